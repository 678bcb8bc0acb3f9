//! The prose in Org.

use super::Extract;
use super::blocks::{Blocks, Line};
use super::pattern::{Inline, Pattern, Rules};

static INLINE: Rules = Rules::new(&[
    (r"\[\[([^\]]+)\]\[([^\]]+)\]\]", Inline::LabelledLink),
    (r"\[\[([^\]]+)\]\]", Inline::Link),
    (r"\[fn:[\w-]*:([^\]]*)\]", Inline::Aside),
    (r"\[fn:[\w-]+\]|\[\d*(%|/\d*)\]|\\\\", Inline::As("")),
    (r"\B=[^\s](?s:.*?[^\s])??=\B|\B~[^\s](?s:.*?[^\s])??~\B", Inline::Opaque),
    (
        r"<<+[^>\n]+>>+|[<\[]\d{4}-\d\d-\d\d[^>\]\n]*[>\]]|\[cite[^\]]*\]|\{\{\{.*?\}\}\}|@@\w+:.*?@@",
        Inline::Opaque,
    ),
    (
        r"\b(src|call)_[\w-]+(\[[^\]]*\])?(\{[^}]*\}|\([^)]*\))|\\[a-zA-Z]+(\{[^}]*\})*",
        Inline::Opaque,
    ),
    (r"(?s)\\\(.*?\\\)|\\\[.*?\\\]|\$\$.*?\$\$|\B\$[^\s$]([^$]*[^\s$])?\$\B", Inline::Opaque),
    (r"\B\*([^\s*](?:[^*]*[^\s*])?)\*\B", Inline::Content),
    (r"\B/([^\s/](?:[^/]*[^\s/])?)/\B", Inline::Content),
    (r"\b_([^\s_](?:[^_]*[^\s_])?)_\b", Inline::Content),
]);

static HEADLINE: Pattern = Pattern::new(r"\*+ +([A-Z]{4,} +)?(\[#\w\] +)?");
static BLOCK: Pattern = Pattern::new(
    r"(?i)#\+begin_(src|example|export|comment)\b|:(properties|logbook):$|\\begin\{(\w+)",
);
static CAPTION: Pattern = Pattern::new(r"(?i)#\+(title|subtitle|caption|description):");
static ITEM: Pattern = Pattern::new(r"([-+*]|\d+[.)])( +|$)(\[[ X-]\] )?|\[fn:[\w-]+\] ");
/// Keywords, examples, drawers' ends and planning.
static OTHER: Pattern =
    Pattern::new(r"#\+|:( |$)|:[\w-]+:$|(SCHEDULED|DEADLINE|CLOSED|CLOCK):|\|-|-{5,}$");

pub(super) fn read(out: &mut Extract) {
    let mut lines = Line::all(out.source);
    let mut blocks = Blocks::new(out, &INLINE);
    while let Some(line) = lines.next() {
        if let Some((_, name)) = BLOCK.group(line.text) {
            blocks.end();
            let closer = match line.text.as_bytes()[0] {
                b'#' => format!("#+end_{name}"),
                b':' => ":end:".to_owned(),
                _ => format!("\\end{{{name}"),
            };
            let closes = |line: Line| {
                line.text
                    .get(..closer.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(&closer))
            };
            if !line.text.contains(&closer) && !lines.any(closes) {
                blocks.out.unclosed(line.start);
            }
        } else if let Some(len) = HEADLINE.len(line.text).filter(|_| line.indent == 0) {
            let title = line.skip(len);
            let tags = title.text.rfind(" :").filter(|_| title.text.ends_with(':'));
            blocks.heading(title.take(tags.unwrap_or(title.text.len())));
        } else if let Some(len) = CAPTION.len(line.text) {
            blocks.single(line.skip(len));
        } else if line.text == "#" || line.text.starts_with("# ") {
            blocks.end();
            blocks.out.comment(line.span());
        } else if line.text.is_empty() || OTHER.starts(line.text) {
            blocks.end();
        } else if line.text.starts_with('|') {
            line.split("|").for_each(|cell| blocks.single(cell));
        } else if let Some(len) = ITEM.len(line.text) {
            line.skip(len).split(" :: ").for_each(|part| blocks.start(part));
        } else {
            blocks.add(line);
        }
    }
    blocks.end();
}
