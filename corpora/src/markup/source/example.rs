//! Where the examples in a comment start and end.

use crate::Markup;
use crate::markup::blocks::Line;
use crate::markup::pattern::Pattern;

/// A line that opens an example which another line closes.
static EXAMPLE_TAG: Pattern = Pattern::new(
    r"[@\\](code|verbatim|dot|msc|startuml|\w+only)\b|[@\\]f[\[{]|.*<(?i:pre)\b|<(code|example)( [^<>]*)?>$|<!\[CDATA\[$|\{\{\{",
);
static EXAMPLE_END: Pattern =
    Pattern::new(r"[@\\]end|.*(</(?i:pre|code|example)>|\}\}\}|[@\\]f[\]}]|\]\]>)");
/// A line of an interactive session.
static PROMPT: Pattern = Pattern::new(r">>>|(iex(\(\d+\))?|julia|scala|ghci|irb\S*)> ");

/// An example that is being passed over, by how far it goes.
#[derive(Clone, Copy)]
pub(super) enum Example<'s> {
    /// Up to a line of at least these marks.
    Fenced(&'s str),
    /// Up to the tag that ends an example.
    Delimited,
    /// Until so many braces are closed.
    Braced(usize),
    /// Up to the next tag.
    Tagged,
    Paragraph,
    /// Whatever is indented further than this.
    Beyond(usize),
}

impl<'s> Example<'s> {
    /// The example that a line opens, given its `text` after any tag or bullet.
    pub fn opened_by(line: Line<'s>, text: &'s str, language: Markup) -> Option<Example<'s>> {
        let quoted = text.trim_start_matches(['>', ' ']);
        let (marks, info) =
            quoted.split_at(quoted.len() - quoted.trim_start_matches(['`', '~']).len());
        // A longer row of marks underlines a title.
        if (3..=6).contains(&marks.len()) && !info.contains('`') {
            Some(Example::Fenced(marks))
        } else if language == Markup::Haskell && text == "@" {
            Some(Example::Fenced(text))
        } else if EXAMPLE_TAG.starts(line.text) && !EXAMPLE_END.starts(line.text) {
            Some(Example::Delimited)
        } else if text.starts_with("{@snippet")
            || text == "{@code"
            || text.ends_with("\\preformatted{")
        {
            Example::Braced(0).after(line).1
        } else if line.text.starts_with("@example") || line.text.starts_with("@usage") {
            Some(Example::Tagged)
        } else if PROMPT.starts(text) || (language == Markup::Haskell && text.starts_with('>')) {
            Some(Example::Paragraph)
        } else {
            None
        }
    }

    /// Whether it takes a line, and what is left of it after that.
    pub fn after(self, line: Line) -> (bool, Option<Self>) {
        let until = |is_last: bool| (true, (!is_last).then_some(self));
        let takes = match self {
            Example::Fenced(marks) => {
                let rest = line.text.trim_start_matches(['>', ' ']).strip_prefix(marks);
                return until(rest.is_some_and(|rest| rest.chars().all(|c| marks.contains(c))));
            }
            Example::Delimited => return until(EXAMPLE_END.starts(line.text)),
            Example::Braced(open) => {
                let count = |brace| line.text.matches(brace).count();
                let open = (open + count('{')).saturating_sub(count('}'));
                return (true, (open > 0).then_some(Example::Braced(open)));
            }
            Example::Tagged => !line.text.starts_with('@'),
            Example::Paragraph => !line.text.is_empty(),
            Example::Beyond(indent) => line.text.is_empty() || line.indent > indent,
        };
        (takes, takes.then_some(self))
    }
}
