//! The prose in the lines of a comment, whichever tool it is written for.

use crate::markup::blocks::{Blocks, Line};
use crate::markup::code::looks_like_code;
use crate::markup::pattern::{Inline, Pattern, Rules};
use crate::markup::{Doubt, Extract, Markup};

static INLINE: Rules = Rules::new(&[
    (r"(motjuste|codespell|cspell|spell-?checker|typos):[^\n]*", Inline::As("")),
    (r"\[`[^`]+`\](\([^)\s]*\)|\[[^\]]*\])?", Inline::Opaque),
    (r"`[^`'\s]+'|(:[\w:]+:)?(``(?s:.+?)``|`[^`]+`)_*", Inline::Opaque),
    (r"\[([^\[\]]+)\](?:\([^)\s]*\)|\[[^\]]+\])", Inline::Content),
    (r"\[([^\[\]]* [^\[\]]*)\]", Inline::Name),
    (r"\\\w+(\{([^{}]|\{[^{}]*\})*\})+|\B@[^@\s][^@\n]*[^@\s]@\B", Inline::Opaque),
    (
        r"\w*(\[[^\[\]\s]*\]|[#$]?\{+[^{}]*\}+)|\w+\([^()]*\)|\|\w+\||\B\+\w+\+\B|&#?\w+;",
        Inline::Opaque,
    ),
    (r"(?s)<(c|code|tt|kbd|var|samp)>.*?</\w+>|[@\\](c|p|a|ref)\s+\S+", Inline::Opaque),
    (
        r"</?(p|li|ul|ol|br|summary|remarks|returns|value|para|param|typeparam|exception|h\d|d[dtl]|t[drh])\b[^<>]*>",
        Inline::As("\n\n"),
    ),
    (r"</?(a|b|i|em|strong)\b[^<>]*>", Inline::As("")),
    // One word in italics may be the name of an argument.
    (r"\B\*([a-zA-Z]+)\*\B", Inline::Name),
    (r"\b_([a-zA-Z]+)_\b", Inline::Name),
    (r"\B\*\*([^*]+)\*\*", Inline::Content),
    (r"\B\*([a-zA-Z']+(?:\s+[a-zA-Z']+)+)\*\B", Inline::Content),
    (r"\b_([a-zA-Z']+(?:\s+[a-zA-Z']+)+)_\b", Inline::Content),
    (r"\w*<[\w/][^<>]*>|\w*\\\S+|\b[a-zA-Z]+_+\b|\b_+[a-zA-Z]\w*", Inline::Opaque),
    (r#"\B'[\w-]+'\B|\B"[\w-]+"\B|\B\*\w+\*\B|\*+[a-z]\w*\b"#, Inline::Opaque),
    (r"\B'([^'\s][^'\n]*[^'\s])'\B", Inline::Name),
]);

/// Lines that are so surely no prose that they are not even checked.
static DIRECTIVE: Pattern = Pattern::new(
    r"(?x)(?i:copyright|\(c\)|authors?:|maintainers?:)|SPDX-|-\*-|\+build|line\ \S+:\d|export\ \w+$|/(usr|bin)/|!|sys\s+\w+\(
    | (go|lint|nolint|rubocop|swiftlint|pylint|type|mypy|pyright|ruff|flake8|fmt|isort|pragma|vim?|ex|coding|encoding
      |frozen_string_literal|typed|yaml-language-server|phpcs|checkstyle|CHECK[\w-]*|RUN):
    | (eslint|prettier|biome|istanbul|jshint|clang-format|ktlint|yamllint)[\ -] | (noqa|nosec|NOLINT|shellcheck|noinspection|IWYU|ReSharper)
    | globals?\ \w+(,|$) | \[[^\]]+\]:\ | \.\.\ _ | <reference | :r?type\b | compdef\ 
    | @(ts-|type|see|author|since|version|import|link|package|template|var|property|name|file|module|license|copyright
      |export|rdname|inherit|include|keywords|method|family|aliases|class|field|alias)",
);
/// A line that opens an example which another line closes.
static EXAMPLE_TAG: Pattern = Pattern::new(
    r"[@\\](code|verbatim|dot|msc|startuml|\w+only)\b|.*<pre\b|<(code|example)>$|\{\{\{",
);
static EXAMPLE_END: Pattern = Pattern::new(r"[@\\]end|.*</(pre|code|example)>|.*\}\}\}");
/// A line after which what is indented further is an example.
static EXAMPLE_LEAD: Pattern = Pattern::new(
    r"(?i).*::$|\.\. (code|math|test|doctest).*::|(\w+ )?(examples?|usage|synopsis|e\.g\.):$",
);
/// A line of an interactive session.
static PROMPT: Pattern = Pattern::new(r">>>|(iex(\(\d+\))?|julia|scala|ghci|irb\S*)> ");
/// What introduces the description of a parameter, or of anything else.
static TAG: Pattern = Pattern::new(
    r"(?x)[@\\](t?param|arg|throws?|exception|raises?|retval)(\[[\w,]+\])?\s+([{\[][^}\]]*[}\]]\s+)?\S+(\s+\$\w+)?(\s+-)?
    | [@\\](brief|short|details|returns?|yields?|note|warning|deprecated|todo|remarks?|desc|description|summary|title)\b(\s+[{\[][^}\]]*[}\]])?
    | :\w[\w\ ]*:(\s|$) | \.\.\ [\w-]+:: | \*{0,2}\w+\ :\ .* | (TODO|FIXME|XXX|HACK|NOTE|SAFETY)(\([^)]*\))?:?\s
    | ([-*+]|\d+[.)]|\#+)\s+((Parameter\ )?\w+:\s)?",
);
/// What any other tag starts with.
static UNKNOWN_TAG: Pattern = Pattern::new(r"[@\\+][!a-zA-Z][\w.:-]+(\s|$|[=(])|\.\.\ [\w-]+::");
/// A name and what it is, as the sections of a docstring list them.
static ENTRY: Pattern = Pattern::new(r"\*{0,2}\w+( \([^)]*\))?(:| --?)(\s|$)");
/// The sections of numpydoc that list names and types, each with its description indented below.
static LISTING: Pattern = Pattern::new(
    "(?i)((other )?parameters|returns|yields|receives|raises|warns|attributes|methods|see also)$",
);

/// What is passed over.
#[derive(Clone, Copy)]
enum Skip<'s> {
    /// Up to a line of at least these marks.
    Fenced(&'s str),
    /// Up to the tag that ends an example.
    Example,
    /// Until so many braces are closed.
    Braced(usize),
    /// Up to the next tag.
    Tagged,
    Paragraph,
    /// Whatever is indented further than this.
    Beyond(usize),
}

impl<'s> Skip<'s> {
    /// What a line opens, given its `text` after any tag or bullet.
    fn opened_by(line: Line<'s>, text: &'s str, language: Markup) -> Option<Skip<'s>> {
        let marks = &text[..text.len() - text.trim_start_matches(['`', '~']).len()];
        if marks.len() >= 3 && !text[marks.len()..].contains('`') && marks.len() <= 6 {
            Some(Skip::Fenced(marks))
        } else if language == Markup::Haskell && text == "@" {
            Some(Skip::Fenced(text))
        } else if EXAMPLE_TAG.starts(line.text) && !EXAMPLE_END.starts(line.text) {
            Some(Skip::Example)
        } else if text.starts_with("{@snippet")
            || text == "{@code"
            || text.ends_with("\\preformatted{")
        {
            Skip::Braced(0).after(line).1
        } else if line.text.starts_with("@example") || line.text.starts_with("@usage") {
            Some(Skip::Tagged)
        } else if PROMPT.starts(text) || (language == Markup::Haskell && text.starts_with('>')) {
            Some(Skip::Paragraph)
        } else {
            None
        }
    }

    /// Whether it takes a line, and what is passed over after that.
    fn after(self, line: Line) -> (bool, Option<Self>) {
        let until = |is_last: bool| (true, (!is_last).then_some(self));
        let takes = match self {
            Skip::Fenced(marks) => return until(line.text.starts_with(marks) && line.is_rule(1)),
            Skip::Example => return until(EXAMPLE_END.starts(line.text)),
            Skip::Braced(open) => {
                let count = |brace| line.text.matches(brace).count();
                let open = (open + count('{')).saturating_sub(count('}'));
                return (true, (open > 0).then_some(Skip::Braced(open)));
            }
            Skip::Tagged => !line.text.starts_with('@'),
            Skip::Paragraph => !line.text.is_empty(),
            Skip::Beyond(indent) => line.text.is_empty() || line.indent > indent,
        };
        (takes, takes.then_some(self))
    }
}

/// How a comment ends.
pub(super) struct Ending {
    pub leaves_example_open: bool,
}

struct Reader<'o, 's> {
    blocks: Blocks<'o, 's>,
    language: Markup,
    /// The lines of the block that is being gathered.
    open: Vec<Line<'s>>,
    skip: Option<Skip<'s>>,
    /// The least indentation of any line, and the column of the last prose, past any tag.
    margin: usize,
    column: usize,
    /// The start of the lines since a blank one.
    paragraph: Option<usize>,
    /// The column of the names in the open section of numpydoc.
    listing: Option<usize>,
    /// The first character of the last tag, if that was an unknown one.
    unknown_tag: Option<char>,
    /// The column of a sentence that ended with a colon, if all since is indented further.
    lead: Option<usize>,
}

pub(super) fn read<'s>(lines: &[Line<'s>], language: Markup, out: &mut Extract<'s>) -> Ending {
    let indents = lines.iter().filter(|line| !line.text.is_empty()).map(|line| line.indent);
    let margin = indents.min().unwrap_or(0);
    let mut reader = Reader {
        blocks: Blocks::new(out, &INLINE),
        language,
        open: Vec::new(),
        skip: None,
        margin,
        column: margin,
        paragraph: None,
        listing: None,
        unknown_tag: None,
        lead: None,
    };
    for (at, &line) in lines.iter().enumerate() {
        if !reader.line(line, &lines[at + 1..], at == 0) {
            reader.end_block();
        }
    }
    reader.end_block();
    Ending { leaves_example_open: matches!(reader.skip, Some(Skip::Fenced(_))) }
}

impl<'s> Reader<'_, 's> {
    fn end_block(&mut self) {
        self.blocks.cell(&std::mem::take(&mut self.open));
    }

    /// Reads a line, and says whether its block may go on in the lines `after` it.
    fn line(&mut self, line: Line<'s>, after: &[Line<'s>], is_first: bool) -> bool {
        let opens_paragraph = self.paragraph.is_none();
        self.paragraph = self.paragraph.or(Some(line.start)).filter(|_| !line.text.is_empty());
        // JSDoc's tags go on until the next, and those of other tools end with their paragraph.
        self.unknown_tag.take_if(|mark| line.text.is_empty() && *mark != '@');
        let is_taken;
        (is_taken, self.skip) = self.skip.map_or((false, None), |skip| skip.after(line));
        if is_taken || line.text.is_empty() {
            return false;
        }
        // Haddock marks documentation so.
        let is_marked = self.language == Markup::Haskell && line.text.starts_with(['|', '^']);
        let line = if is_marked { Line { indent: line.indent, ..line.skip(1) } } else { line };
        let tag = TAG
            .len(line.text)
            .or_else(|| ENTRY.len(line.text).filter(|_| line.indent > self.margin));
        let text = line.skip(tag.unwrap_or(0));
        self.skip = Skip::opened_by(line, text.text, self.language);
        if self.skip.is_some()
            || !line.text.contains(char::is_alphabetic)
            || DIRECTIVE.starts(line.text)
        {
            return false;
        }
        if after.first().is_some_and(|next| next.is_rule(3) && next.text.starts_with('-')) {
            self.listing = LISTING.starts(line.text).then_some(line.indent);
        } else if self.listing == Some(line.indent)
            && (tag.is_some() || line.text.split(' ').count() < 5)
        {
            self.column = line.indent + 4;
            return false;
        }
        if opens_paragraph && !is_first && tag.is_none() && line.indent >= self.column + 2 {
            self.skip = Some(Skip::Beyond(line.indent - 1));
            return false;
        }
        if looks_like_code(text.text) {
            // The lines around code may be code too.
            let rest = after.iter().take(20).take_while(|line| !line.text.is_empty());
            let end = rest.last().unwrap_or(&line).span().end;
            self.blocks.out.doubt(Doubt::LikeCode, self.paragraph.unwrap_or(line.start)..end);
            self.skip = Some(Skip::Beyond(line.indent));
            return false;
        }
        if tag.is_some() || is_marked || UNKNOWN_TAG.starts(line.text) {
            self.end_block();
            self.unknown_tag = line.text.chars().next().filter(|_| tag.is_none() && !is_marked);
        }
        self.doubt(line, tag.is_some());
        self.open.push(text);
        self.column = if tag.is_some() { text.indent.min(line.indent + 4) } else { line.indent };
        self.skip = EXAMPLE_LEAD.starts(line.text).then_some(Skip::Beyond(line.indent));
        true
    }

    /// Notes why a line that is read as prose may be none.
    fn doubt(&mut self, line: Line<'s>, is_tagged: bool) {
        self.lead = self.lead.filter(|&column| line.indent >= column + 2 && !is_tagged);
        if self.unknown_tag.is_some() {
            self.blocks.out.doubt(Doubt::UnknownConstruct, line.span());
        } else if self.lead.is_some() {
            self.blocks.out.doubt(Doubt::LikeCode, line.span());
        }
        // `Returns:` heads a section, and a longer line announces an example.
        if !is_tagged && line.text.ends_with(':') && line.text.split(' ').count() > 2 {
            self.lead.get_or_insert(line.indent);
        }
    }
}
