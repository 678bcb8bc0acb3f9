//! The prose in the lines of a comment, whichever tool it is written for.

use crate::markup::blocks::{Blocks, Line};
use crate::markup::code::looks_like_code;
use crate::markup::pattern::{Inline, Pattern, Rules};
use crate::markup::{Doubt, Extract};

static INLINE: Rules = Rules::new(&[
    (r"\[`[^`]+`\](\([^)\s]*\)|\[[^\]]*\])?", Inline::Opaque),
    (r"`[^`'\s]+'|(:[\w:]+:)?(``(?s:.+?)``|`[^`]+`)_*", Inline::Opaque),
    (r"\[([^\[\]]+)\](?:\([^)\s]*\)|\[[^\]]+\])", Inline::Content),
    (r"\[([^\[\]]* [^\[\]]*)\]", Inline::Name),
    (r"\w*(\[[^\[\]\s]*\]|\{+[^{}]*\}+)|\w+\([^()]*\)|\|\w+\||\B\+\w+\+\B|&#?\w+;", Inline::Opaque),
    (r"(?s)<(c|code|tt|kbd|var|samp)>.*?</\w+>|[@\\](c|p|a|ref)\s+\S+", Inline::Opaque),
    (
        r"</?(p|li|ul|ol|br|summary|remarks|returns|value|para|param|typeparam|exception|h\d|d[dtl]|t[drh])\b[^<>]*>",
        Inline::As("\n\n"),
    ),
    (r"</?(a|b|i|em|strong)\b[^<>]*>", Inline::As("")),
    (r"\w*<[\w/][^<>]*>|\w*\\\S+|\b[a-zA-Z]+_+\b|\b_+[a-zA-Z]\w*", Inline::Opaque),
    (r#"\B'[\w-]+'\B|\B"[\w-]+"\B|\B\*\w+\*\B|\*+[a-z]\w*\b(\s|$)"#, Inline::Opaque),
    (r"\B\*\*([^*]+)\*\*", Inline::Content),
]);

/// A line for a tool, or one that holds only names.
static DIRECTIVE: Pattern = Pattern::new(
    r"(?x)(?i:copyright|\(c\)|authors?:|maintainers?:)|SPDX-|-\*-|\+build|line\ \S+:\d|export\ \w+$|/(usr|bin)/|!|sys\s
    | (go|lint|nolint|rubocop|swiftlint|pylint|type|mypy|pyright|ruff|flake8|fmt|isort|pragma|vim?|ex|coding|encoding|motjuste|cspell
      |frozen_string_literal|typed|yaml-language-server|codespell|phpcs|checkstyle|CHECK[\w-]*|RUN):
    | (eslint|prettier|biome|istanbul|jshint|clang-format|ktlint|yamllint)[\ -] | (noqa|nosec|NOLINT|shellcheck|noinspection|IWYU|ReSharper)
    | globals?\ \w+(,|$) | \[[^\]]+\]:\ | \.\.\ _ | <reference | :r?type\b
    | @(ts-|type|see|author|since|version|import|link|package|template|var|property|name|file|module|license|copyright)",
);
/// A line that opens an example, and one that closes it.
static FENCE: Pattern = Pattern::new(r"```|~~~|[@\\](code|verbatim)\b|.*<pre\b|<(code|example)>$");
static FENCE_END: Pattern = Pattern::new(r"```|~~~|[@\\]end|.*</(pre|code|example)>");
/// A line after which what is indented further is an example.
static EXAMPLE: Pattern = Pattern::new(
    r"(?i).*::$|\.\. (code|math|test|doctest).*::|(\w+ )?(examples?|usage|synopsis|e\.g\.):$",
);
/// What introduces the description of a parameter, or of anything else.
static TAG: Pattern = Pattern::new(
    r"(?x)[@\\](t?param|arg|throws?|exception|raises?|retval)(\[[\w,]+\])?\s+([{\[][^}\]]*[}\]]\s+)?\S+(\s+\$\w+)?(\s+-)?
    | [@\\](brief|details|returns?|yields?|note|warning|deprecated|todo|remarks?|description|summary)\b(\s+[{\[][^}\]]*[}\]])?
    | :\w[\w\ ]*:(\s|$) | \.\.\ [\w-]+:: | \*{0,2}\w+\ :\ .* | (TODO|FIXME|XXX|HACK|NOTE|SAFETY)(\([^)]*\))?:?\s
    | ([-*+]|\d+[.)]|\#+)\s+((Parameter\ )?\w+:\s)?",
);
/// A name and what it is, as the sections of a docstring list them.
static ENTRY: Pattern = Pattern::new(r"\*{0,2}\w+( \([^)]*\))?(:| --?)(\s|$)");

/// What is passed over.
#[derive(Clone, Copy)]
enum Skip {
    Fenced,
    /// Up to the next tag.
    Tagged,
    Paragraph,
    /// Whatever is indented further than this.
    Beyond(usize),
}

impl Skip {
    /// Whether it takes a line, and what is passed over after that.
    fn takes(self, line: Line) -> (bool, Option<Skip>) {
        let takes = match self {
            Skip::Fenced => return (true, Some(self).filter(|_| !FENCE_END.starts(line.text))),
            Skip::Tagged => !line.text.starts_with('@'),
            Skip::Paragraph => !line.text.is_empty(),
            Skip::Beyond(indent) => line.text.is_empty() || line.indent > indent,
        };
        (takes, takes.then_some(self))
    }
}

pub(super) fn read(lines: &[Line], out: &mut Extract) {
    let mut blocks = Blocks::new(out, &INLINE);
    let (mut open, mut skip) = (Vec::new(), None::<Skip>);
    let margin = lines
        .iter()
        .filter(|line| !line.text.is_empty())
        .map(|line| line.indent)
        .min()
        .unwrap_or(0);
    // The column of the last prose, past any tag, and the start of the lines since a blank one.
    let (mut column, mut paragraph) = (margin, None);
    for (at, &line) in lines.iter().enumerate() {
        let is_taken;
        (is_taken, skip) = skip.map_or((false, None), |skip| skip.takes(line));
        let is_first = paragraph.is_none();
        paragraph = paragraph.or(Some(line.start)).filter(|_| !line.text.is_empty());
        // Go's tests compare what follows with what an example prints.
        if ["Output:", "Unordered output:"].iter().any(|mark| line.text.starts_with(mark)) {
            break;
        }
        let tag =
            TAG.len(line.text).or_else(|| ENTRY.len(line.text).filter(|_| line.indent > margin));
        if is_taken
            || !line.text.contains(char::is_alphabetic) && !FENCE.starts(line.text)
            || DIRECTIVE.starts(line.text)
        {
        } else if FENCE.starts(line.text) {
            skip = (!line.text.contains("</pre>") && !line.text[3..].contains("```"))
                .then_some(Skip::Fenced);
        } else if line.text.starts_with("@example") {
            skip = Some(Skip::Tagged);
        } else if line.text.starts_with(">>>") {
            skip = Some(Skip::Paragraph);
        } else if is_first && at > 0 && tag.is_none() && line.indent >= column + 2 {
            skip = Some(Skip::Beyond(line.indent - 1));
        } else if looks_like_code(line.skip(tag.unwrap_or(0)).text) {
            // The lines around code may be code too.
            let rest = lines[at..].iter().take(20).take_while(|line| !line.text.is_empty());
            blocks.out.doubt(
                Doubt::LikeCode,
                paragraph.unwrap_or(line.start)..rest.last().unwrap_or(&line).span().end,
            );
            skip = Some(Skip::Beyond(line.indent));
        } else {
            if tag.is_some() {
                blocks.cell(&std::mem::take(&mut open));
            }
            let text = line.skip(tag.unwrap_or(0));
            open.push(text);
            column = if tag.is_some() { text.indent.min(line.indent + 4) } else { line.indent };
            skip = EXAMPLE.starts(line.text).then_some(Skip::Beyond(line.indent));
            continue;
        }
        blocks.cell(&std::mem::take(&mut open));
    }
    blocks.cell(&open);
}
