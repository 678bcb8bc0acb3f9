//! Regular expressions over ASCII, compiled when first used.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use super::{Doubt, Extract};

/// No match is longer than this, which keeps the time of a reader linear.
const LONGEST: usize = 1024;

fn compile(patterns: &[&str]) -> Regex {
    let mut builder = Regex::builder();
    builder
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .configure(Regex::config().utf8_empty(false));
    builder.build_many(patterns).expect("the readers' patterns are valid")
}

/// A pattern for the start of a text.
pub(super) struct Pattern(&'static str, OnceLock<Regex>);

impl Pattern {
    pub const fn new(pattern: &'static str) -> Pattern {
        Pattern(pattern, OnceLock::new())
    }

    fn parts<'t>(&self, text: &'t str) -> (&Regex, Input<'t>) {
        let input =
            Input::new(text).span(0..text.floor_char_boundary(LONGEST)).anchored(Anchored::Yes);
        (self.1.get_or_init(|| compile(&[self.0])), input)
    }

    /// The length of the match.
    pub fn len(&self, text: &str) -> Option<usize> {
        let (regex, input) = self.parts(text);
        regex.search_half(&input).map(|found| text.floor_char_boundary(found.offset()))
    }

    pub fn starts(&self, text: &str) -> bool {
        self.len(text).is_some()
    }

    /// The length of the match, and the first of its groups that took part in it.
    pub fn group<'t>(&self, text: &'t str) -> Option<(usize, &'t str)> {
        let (len, (regex, input)) = (self.len(text)?, self.parts(text));
        let mut groups = regex.create_captures();
        regex.search_captures(&input, &mut groups);
        Some((len, text.get(groups.iter().skip(1).flatten().next()?.range())?))
    }
}

/// What becomes of the match of a rule. Its first group, if it has one, is its *content*.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inline {
    /// It holds a place in the sentence.
    Opaque,
    /// It reads as this.
    As(&'static str),
    /// Its content is prose.
    Content,
    /// Its content is prose, and a block of its own.
    Aside,
    /// It holds a place, and its content is the target of a link.
    Link,
    /// Its content is the target of a link, and its second group is prose.
    LabelledLink,
    /// Its content is prose that is also the target of a link.
    Name,
}

/// The markup within a block. Of two rules that match at one place, the first wins.
pub(super) struct Rules(&'static [(&'static str, Inline)], OnceLock<Regex>);

impl Rules {
    pub const fn new(rules: &'static [(&'static str, Inline)]) -> Rules {
        Rules(rules, OnceLock::new())
    }

    /// Reads a span, and gives the asides in it, which are still to be read.
    pub fn read(&self, span: Range<usize>, out: &mut Extract) -> Vec<Range<usize>> {
        let regex =
            self.1.get_or_init(|| compile(&self.0.iter().map(|rule| rule.0).collect::<Vec<_>>()));
        let (source, mut groups, mut asides) =
            (&out.source[span.clone()], regex.create_captures(), Vec::new());
        let placed = |part: Range<usize>| {
            span.start + source.floor_char_boundary(part.start)
                ..span.start + source.floor_char_boundary(part.end)
        };
        let mut at = 0;
        while at < source.len() {
            let [sure, end] = [1, 2].map(|times| source.floor_char_boundary(at + times * LONGEST));
            regex.search_captures(&Input::new(source).span(at..end), &mut groups);
            let Some(found) = groups.get_match().filter(|found| found.start() < sure) else {
                out.copy(placed(at..sure));
                at = sure;
                continue;
            };
            out.copy(placed(at..found.start()));
            at = found.end();
            let whole = placed(found.range());
            let [content, label] = [1, 2].map(|group| {
                groups.get_group(group).map_or(whole.end..whole.end, |group| placed(group.range()))
            });
            let action = self.0[found.pattern().as_usize()].1;
            if matches!(action, Inline::Link | Inline::LabelledLink | Inline::Name) {
                out.target(&out.source[content.clone()]);
            }
            match action {
                Inline::Opaque | Inline::Link => out.opaque(whole),
                Inline::As(text) => out.replace(whole, text),
                Inline::Aside => asides.push(content),
                Inline::Content => asides.extend(self.read(content, out)),
                Inline::LabelledLink => asides.extend(self.read(label, out)),
                Inline::Name => {
                    out.doubt(Doubt::Name, whole);
                    out.copy(content);
                }
            }
        }
        asides
    }
}
