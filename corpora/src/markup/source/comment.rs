//! The prose in the lines of a comment, whichever tool it is written for.

use super::example::Example;
use crate::markup::blocks::{Blocks, Line};
use crate::markup::code::looks_like_code;
use crate::markup::inline::{Inline, Rules};
use crate::markup::pattern::Pattern;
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
    (r"\B('[^'\s][^'\n]*[^'\s]')\B", Inline::Name),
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
/// A line with so many bare words that it is worth checking, whatever it starts with.
static CLAUSE: Pattern = Pattern::new(r".* ([a-z']+,? ){6}");
/// A line after which what is indented further is an example.
static EXAMPLE_LEAD: Pattern = Pattern::new(
    r"(?i).*::$|\.\. (code|math|test|doctest).*::|(\w+ )?(examples?|usage|synopsis|e\.g\.):$",
);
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

/// How a comment ends.
pub(super) struct Ending {
    pub leaves_example_open: bool,
}

struct Reader<'o, 's> {
    blocks: Blocks<'o, 's>,
    language: Markup,
    /// The lines of the block that is being gathered.
    open: Vec<Line<'s>>,
    example: Option<Example<'s>>,
    /// The least indentation of any line, and the column of the last prose, past any tag.
    margin: usize,
    column: usize,
    /// The start of the lines since a blank one.
    paragraph: Option<usize>,
    /// The column of the names in the open section of numpydoc.
    listing: Option<usize>,
    /// The first character of the last tag, if that was an unknown one.
    unknown_tag: Option<char>,
    /// Whether the open block started with a tag, so that its lines may hang.
    is_tagged: bool,
    /// The column of a line that ended a sentence, if all since is indented further.
    lead: Option<usize>,
}

pub(super) fn read<'s>(lines: &[Line<'s>], language: Markup, out: &mut Extract<'s>) -> Ending {
    let indents = lines.iter().filter(|line| !line.text.is_empty()).map(|line| line.indent);
    let margin = indents.min().unwrap_or(0);
    let mut reader = Reader {
        blocks: Blocks::new(out, &INLINE),
        language,
        open: Vec::new(),
        example: None,
        margin,
        column: margin,
        paragraph: None,
        listing: None,
        unknown_tag: None,
        is_tagged: false,
        lead: None,
    };
    for (at, &line) in lines.iter().enumerate() {
        if !reader.line(line, &lines[at + 1..], at == 0) {
            reader.end_block();
        }
    }
    reader.end_block();
    Ending { leaves_example_open: matches!(reader.example, Some(Example::Fenced(_))) }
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
        (is_taken, self.example) =
            self.example.map_or((false, None), |example| example.after(line));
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
        self.example = Example::opened_by(line, text.text, self.language);
        if self.example.is_some() || !line.text.contains(char::is_alphabetic) {
            return false;
        }
        if DIRECTIVE.starts(line.text) {
            if !CLAUSE.starts(line.text) {
                return false;
            }
            self.blocks.out.doubt(Doubt::UnknownConstruct, line.span());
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
            self.example = Some(Example::Beyond(line.indent - 1));
            return false;
        }
        if looks_like_code(text.text) {
            // The lines around code may be code too.
            let rest = after.iter().take(20).take_while(|line| !line.text.is_empty());
            let end = rest.last().unwrap_or(&line).span().end;
            self.blocks.out.doubt(Doubt::LikeCode, self.paragraph.unwrap_or(line.start)..end);
            self.example = Some(Example::Beyond(line.indent));
            return false;
        }
        if tag.is_some() || is_marked || UNKNOWN_TAG.starts(line.text) {
            self.end_block();
            self.unknown_tag = line.text.chars().next().filter(|_| tag.is_none() && !is_marked);
        }
        self.is_tagged = tag.is_some() || (self.is_tagged && !self.open.is_empty());
        self.doubt(line, tag.is_some());
        self.open.push(text);
        self.column = if tag.is_some() { text.indent.min(line.indent + 4) } else { line.indent };
        self.example = EXAMPLE_LEAD.starts(line.text).then_some(Example::Beyond(line.indent));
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
        // `Returns:` is the title of a section, and a longer line announces an example.
        let announces = line.text.ends_with(':') && line.text.split(' ').count() > 2;
        if (announces && !is_tagged) || (line.text.ends_with('.') && !self.is_tagged) {
            self.lead.get_or_insert(line.indent);
        }
    }
}
