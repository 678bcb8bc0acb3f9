//! The prose in AsciiDoc, as Asciidoctor reads it.

use super::blocks::{Blocks, Line};
use super::pattern::{Inline, Pattern, Rules};
use super::{Doubt, Extract};

static INLINE: Rules = Rules::new(&[
    (r"``([^`']+)''", Inline::Content),
    (r#""`|`""#, Inline::As("\"")),
    (
        r"``[^`]+``|\B`[^`\s]([^`]*[^`\s])?`|(?s:\+\+\+.*?\+\+\+|\+\+.+?\+\+|\$\$.*?\$\$)",
        Inline::Opaque,
    ),
    (r"\B\+[^+\s]([^+]*[^+\s])?\+\B|\{[\w:-]+\}|&#?\w+;", Inline::Opaque),
    (r"\[\[[^\]]*\]\]\]?|\(\(\([^)]*\)\)\)|\[[.#][\w.#-]+\]|(?m: \+\r?$)", Inline::As("")),
    (r"<<([^,>]+),([^>]+)>>", Inline::LabelledLink),
    (r"<<([^>]+)>>", Inline::Link),
    (r"footnote:[\w-]*\[([^\]]*)\]", Inline::Aside),
    (r#"\b(?:xref:|link:|mailto:|https?://)([^\s\[]+)\[([^\]=^]+)\^?\]"#, Inline::LabelledLink),
    (r"\b[a-z]+:([^\s\[]*)\[[^\]]*\]", Inline::Link),
    (r"\b[a-z]+://[^\s\[]+|<[\w-]+>", Inline::Opaque),
    (r"\*\*([^*]+)\*\*", Inline::Content),
    (r"__([^_]+)__", Inline::Content),
    (r"\B\*([^\s*](?:[^*]*[^\s*])?)\*\B", Inline::Content),
    (r"\b_([^\s_](?:[^_]*[^\s_])?)_\b", Inline::Content),
    (r"\B#([^\s#](?:[^#]*[^\s#])?)#\B", Inline::Content),
]);

static TITLE: Pattern = Pattern::new(r"(=+|#+) ");
static ATTRIBUTES: Pattern = Pattern::new(r"\[.*\]$");
/// The styles of blocks that hold no prose.
static VERBATIM: Pattern = Pattern::new(
    r"\[(source|listing|literal|pass|comment|stem|latexmath|asciimath|plantuml|graphviz|ditaa|mermaid|synopsis|verse\]|,)",
);
/// An attribute's definition, a macro, or the `+` that joins blocks.
static OTHER: Pattern = Pattern::new(r":!?[\w-]+!?:( |$)|[\w-]+::\S*\[.*\]$|\+$");
static ITEM: Pattern = Pattern::new(
    r"(\*+|-|\.+|\d+\.|<(\d+|\.)>)\s+(\[[ x*]\] )?|(NOTE|TIP|IMPORTANT|WARNING|CAUTION): ",
);
static TERM: Pattern = Pattern::new(r"(.*?[^:;])(:{2,4}|;;)(\s|$)");

/// Whether a line makes a title of the one before, in the older way.
fn underlines(title: Line, line: Line) -> bool {
    line.is_rule(2)
        && line.text.starts_with(['=', '-', '~', '^', '+'])
        && title.text.chars().count().abs_diff(line.text.len()) <= 1
}

pub(super) fn read(out: &mut Extract) {
    let mut lines = Line::all(out.source).peekable();
    let mut blocks = Blocks::new(out, &INLINE);
    // Whether attributes have said that the next block is no prose, and whether a term came last.
    let (mut is_verbatim, mut is_after_term, mut is_in_table) = (false, false, false);
    while let Some(line) = lines.next() {
        let is_delimiter = line.indent == 0
            && (line.is_rule(4) || line.text == "--" || line.text.starts_with("```"));
        if line.text.is_empty() || (line.indent == 0 && OTHER.starts(line.text)) {
            blocks.end();
            is_after_term &= line.text.is_empty();
            let mut last = line;
            while last.text.ends_with(" \\")
                && let Some(next) = lines.next()
            {
                last = next;
            }
        } else if is_delimiter {
            blocks.end();
            let closer = if line.text.starts_with('`') { "```" } else { line.text };
            let hides = std::mem::take(&mut is_verbatim)
                || (line.text != "--" && line.text.starts_with(['-', '.', '+', '/', '`']));
            if hides && !lines.any(|line| line.indent == 0 && line.text == closer) {
                blocks.out.unclosed(line.start);
            }
        } else if line.text.starts_with("//") {
            blocks.end();
            blocks.out.comment(line.span());
        } else if line.indent == 0 && ATTRIBUTES.starts(line.text) {
            blocks.end();
            is_verbatim |= VERBATIM.starts(line.text);
        } else if !blocks.is_open()
            && line.text.starts_with('.')
            && line.text[1..].starts_with(char::is_alphabetic)
        {
            blocks.single(line.skip(1));
        } else if let Some(len) =
            TITLE.len(line.text).filter(|_| !blocks.is_open() && line.indent == 0)
        {
            blocks.heading(line.skip(len));
        } else if !blocks.is_open() && lines.next_if(|&next| underlines(line, next)).is_some() {
            blocks.single(line);
            blocks.out.doubt(Doubt::Aligned, line.span());
        } else if line.text.starts_with("|===") {
            blocks.end();
            is_in_table = !is_in_table;
        } else if is_in_table && line.text.contains('|') {
            line.split("|").for_each(|cell| blocks.start(cell));
        } else if let Some(len) = ITEM.len(line.text).filter(|_| !is_verbatim) {
            blocks.start(line.skip(len));
        } else if let Some((len, term)) = TERM.group(line.text).filter(|_| !is_verbatim) {
            blocks.single(line.take(term.len()));
            blocks.add(line.skip(len));
            is_after_term = !blocks.is_open();
        } else if std::mem::take(&mut is_verbatim)
            || (line.indent > 0 && !blocks.is_open() && !is_after_term && !is_in_table)
        {
            while lines.next_if(|line| !line.text.is_empty() && line.text != "+").is_some() {}
        } else {
            is_after_term = false;
            blocks.add(line);
        }
    }
    blocks.end();
}
