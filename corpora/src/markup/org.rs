//! The prose in Org.

use super::blocks::{Blocks, Line};
use super::containers::Contents;
use super::inline::{Inline, Rules};
use super::pattern::Pattern;
use super::{Doubt, Extract};
use crate::Set;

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
        r"\b(src|call)_[\w-]+(\[[^\]]*\])?(\{([^{}]|\{[^{}]*\})*\}|\([^)]*\))|<[a-z]+:[^>\n]+>|\\[a-zA-Z]+(\{[^}]*\})*",
        Inline::Opaque,
    ),
    (r"(?s)\\\(.*?\\\)|\\\[.*?\\\]|\$\$.*?\$\$|\B\$[^\s$]([^$]*[^\s$])?\$\B", Inline::Opaque),
    (r"\B\*([^\s*](?:[^*]*[^\s*])?)\*\B", Inline::Emphasis),
    (r"\B/([^\s/](?:[^/]*[^\s/])?)/\B", Inline::Emphasis),
    (r"\b_([^\s_](?:[^_]*[^\s_])?)_\b", Inline::Emphasis),
    (r"\B\+[^\s+]([^+]*[^\s+])?\+\B", Inline::Deleted),
]);

static HEADLINE: Pattern = Pattern::new(r"\*+ +([A-Z]{4,} +)?(\[#\w\] +)?");
static BLOCK: Pattern = Pattern::new(
    r"(?i)#\+begin_(src|example|export|comment)\b|:(properties|logbook):$|\\begin\{(\w+)",
);
static OPENER: Pattern = Pattern::new(r"(?i)#\+begin[_:] ?([\w-]+)|:([\w-]+):$");
static CLOSER: Pattern = Pattern::new(r"(?i)#\+end[_:]|:end:$");
static RESULTS: Pattern = Pattern::new(r"(?i)#\+results\b");
static CAPTION: Pattern = Pattern::new(r"(?i)#\+(title|subtitle|caption|description):");
static ITEM: Pattern = Pattern::new(r"([-+*]|\d+[.)])( +|$)(\[[ X-]\] )?|\[fn:[\w-]+\] ");
/// Keywords, examples and planning.
static OTHER: Pattern = Pattern::new(r"#\+|:( |$)|(SCHEDULED|DEADLINE|CLOSED|CLOCK):|\|-|-{5,}$");

pub(super) fn read(out: &mut Extract) {
    doubt_names(out);
    let mut lines = Line::all(out.source);
    // Where each open block or drawer starts, if no fix is made in it, and why not.
    let mut open: Vec<Option<(usize, Doubt)>> = Vec::new();
    let mut blocks = Blocks::new(out, &INLINE);
    let mut is_in_results = false;
    while let Some(line) = lines.next() {
        // What a block of code printed goes on to a blank line.
        is_in_results = RESULTS.starts(line.text) || (is_in_results && !line.text.is_empty());
        if is_in_results {
            blocks.out.doubt(Doubt::LikeCode, line.span());
        }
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
        } else if CLOSER.starts(line.text) {
            blocks.end();
            if let Some((start, doubt)) = open.pop().flatten() {
                blocks.out.doubt(doubt, start..line.start);
            }
        } else if let Some((_, name)) = OPENER.group(line.text) {
            blocks.end();
            open.push(Contents::of(name).doubt().map(|doubt| (line.start, doubt)));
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

/// Doubts the words that mean something to Org wherever they stand: the document's own keywords
/// for tasks, and its radio targets.
fn doubt_names(out: &mut Extract) {
    static KEYWORDS: Pattern = Pattern::new(r"(?i)#\+(?:seq_|typ_)?todo:(.*)");
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
    }
    let source = out.source;
    let keywords = source.lines().filter_map(|line| Some(KEYWORDS.group(line)?.1));
    let targets = source.split("<<<").skip(1).filter_map(|rest| Some(rest.split_once(">>>")?.0));
    let names: Set<String> =
        keywords.chain(targets).flat_map(words).map(str::to_lowercase).collect();
    if names.is_empty() {
        return;
    }
    for word in words(source).filter(|word| names.contains(&word.to_lowercase())) {
        let start = word.as_ptr().addr() - source.as_ptr().addr();
        out.doubt(Doubt::Name, start..start + word.len());
    }
}
