//! The prose in AsciiDoc, as Asciidoctor reads it.

use std::iter::Peekable;

use super::blocks::{Blocks, Line};
use super::containers::Contents;
use super::extract::among;
use super::inline::{Inline, Rules};
use super::pattern::Pattern;
use super::{Doubt, Extract};

static INLINE: Rules = Rules::new(&[
    (
        r"\[[\w. #-]*\b(line-through|del|strike)\b[\w. #-]*\](##(?s:.+?)##|#[^#]+#|\*+[^*]+\*+|_+[^_]+_+)",
        Inline::Deleted,
    ),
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
    (
        r#"\b(?:xref:|link:|mailto:|https?://)([^\s\[]+)\["?([^\]=^"]+?)\^?"?(?:,\s*\w+=[^\]]*)?\]"#,
        Inline::LabelledLink,
    ),
    (r"\b[a-z]+:([^\s\[]*)\[[^\]]*\]", Inline::Link),
    (r"\b[a-z]+://[^\s\[]+|<[\w-]+>", Inline::Opaque),
    (r"\*\*([^*]+)\*\*", Inline::Emphasis),
    (r"__([^_]+)__", Inline::Emphasis),
    (r"\B\*([^\s*](?:[^*]*[^\s*])?)\*\B", Inline::Emphasis),
    (r"\b_([^\s_](?:[^_]*[^\s_])?)_\b", Inline::Emphasis),
    (r"\B#([^\s#](?:[^#]*[^\s#])?)#\B", Inline::Content),
]);

static TITLE: Pattern = Pattern::new(r"(=+|#+) ");
static ATTRIBUTES: Pattern = Pattern::new(r"\[.*\]$");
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

/// What a line of attributes says that the next block holds, if it says anything.
fn style(attributes: &str) -> Option<Contents> {
    static STYLE: Pattern = Pattern::new(r#"\[["']?([\w-]+)["']?[,.#%\]]"#);
    /// Columns of code or of whole documents, and cells that something other than a bar separates.
    static TABLE: Pattern =
        Pattern::new(r#".*\b(cols=["']?[\d\s,;%*~<>^.dehs]*[alm]|format=|separator=)"#);
    const PLAIN: &str = "appendix discrete example float horizontal normal partintro preface qanda arabic loweralpha";
    match STYLE.group(attributes) {
        _ if attributes.starts_with("[,") || among("[verse] [.line-through]", attributes) => {
            Some(Contents::Verbatim)
        }
        _ if TABLE.starts(attributes) => Some(Contents::Unknown),
        Some((_, name)) if !among(PLAIN, name) => Some(Contents::of(name)),
        _ => None,
    }
}

struct Reader<'o, 's, L: Iterator<Item = Line<'s>>> {
    lines: Peekable<L>,
    blocks: Blocks<'o, 's>,
    /// What attributes have said of the next block.
    style: Option<Contents>,
    /// The line that ends the open block in which no fix is made, and why none is. A blank line
    /// ends a paragraph.
    doubted: Option<(&'s str, Doubt)>,
    is_after_term: bool,
    is_in_table: bool,
    /// Whether the open cell has a style of its own.
    is_in_styled_cell: bool,
}

pub(super) fn read(out: &mut Extract) {
    let mut reader = Reader {
        lines: Line::all(out.source).peekable(),
        blocks: Blocks::new(out, &INLINE),
        style: None,
        doubted: None,
        is_after_term: false,
        is_in_table: false,
        is_in_styled_cell: false,
    };
    while let Some(line) = reader.lines.next() {
        if reader.doubted.take_if(|(closer, _)| *closer == line.text).is_some() {
            // The line that closes a quotation must not open another.
            if line.text.starts_with('_') {
                reader.blocks.end();
                continue;
            }
        } else if let Some((_, doubt)) = reader.doubted {
            reader.blocks.out.doubt(doubt, line.span());
        }
        if !reader.preamble(line) {
            reader.block(line);
        }
    }
    reader.blocks.end();
}

impl<'s, L: Iterator<Item = Line<'s>>> Reader<'_, 's, L> {
    /// Reads a line that may stand between a block and its attributes, and says if it was one.
    fn preamble(&mut self, line: Line<'s>) -> bool {
        if line.text.is_empty() || (line.indent == 0 && OTHER.starts(line.text)) {
            self.is_after_term &= line.text.is_empty();
            let mut last = line;
            while last.text.ends_with(" \\")
                && let Some(next) = self.lines.next()
            {
                last = next;
            }
        } else if line.text.starts_with("//") && !line.is_rule(4) {
            self.blocks.out.comment(line.span());
        } else if line.indent == 0 && ATTRIBUTES.starts(line.text) {
            self.style = style(line.text).or(self.style);
        } else if !self.blocks.is_open()
            && line.text.starts_with('.')
            && line.text[1..].starts_with(char::is_alphabetic)
        {
            self.blocks.add(line.skip(1));
        } else {
            return false;
        }
        self.blocks.end();
        true
    }

    fn block(&mut self, line: Line<'s>) {
        static DELIMITER: Pattern = Pattern::new(r"--$|```|[|,:!]===+$");
        let style = self.style.take();
        let is_delimiter = line.indent == 0 && (line.is_rule(4) || DELIMITER.starts(line.text));
        let is_quotation = style.is_none() && is_delimiter && line.text.starts_with('_');
        let contents = if is_quotation { Some(Contents::Quotation) } else { style };
        if let Some(doubt) =
            contents.filter(|&it| it != Contents::Verbatim).and_then(Contents::doubt)
            && self.doubted.is_none()
        {
            self.doubted = Some((if is_delimiter { line.text } else { "" }, doubt));
            self.blocks.out.doubt(doubt, line.span());
        }
        let (is_verbatim, is_open) = (style == Some(Contents::Verbatim), self.blocks.is_open());
        if is_delimiter {
            self.delimiter(line, is_verbatim);
        } else if let Some(len) = TITLE.len(line.text).filter(|_| !is_open && line.indent == 0) {
            self.blocks.heading(line.skip(len));
        } else if !is_open && self.lines.next_if(|&next| underlines(line, next)).is_some() {
            self.blocks.single(line);
            self.blocks.out.doubt(Doubt::Aligned, line.span());
        } else if self.is_in_table && !is_verbatim {
            self.row(line);
        } else if let Some(len) = ITEM.len(line.text).filter(|_| !is_verbatim) {
            self.blocks.start(line.skip(len));
        } else if let Some((len, term)) = TERM.group(line.text).filter(|_| !is_verbatim) {
            self.blocks.single(line.take(term.len()));
            self.blocks.add(line.skip(len));
            self.is_after_term = !self.blocks.is_open();
        } else if is_verbatim || (line.indent > 0 && !is_open && !self.is_after_term) {
            let goes_on =
                |line: &Line| !line.text.is_empty() && line.text != "+" && line.text != "|===";
            while self.lines.next_if(goes_on).is_some() {}
        } else {
            self.is_after_term = false;
            self.blocks.add(line);
        }
    }

    fn delimiter(&mut self, line: Line<'s>, is_verbatim: bool) {
        self.blocks.end();
        let closer = if line.text.starts_with('`') { "```" } else { line.text };
        if line.text.starts_with(['|', '!']) {
            (self.is_in_table, self.is_in_styled_cell) =
                (self.is_in_table ^ line.text.starts_with('|'), false);
        } else if is_verbatim
            || (line.text != "--" && line.text.starts_with(['-', '.', '+', '/', '`', ',', ':']))
        {
            self.doubted.take_if(|(own, _)| *own == closer);
            if !self.lines.any(|line| line.indent == 0 && line.text == closer) {
                self.blocks.out.unclosed(line.start);
            }
        }
    }

    /// Reads a line of a table. The letter before a cell's bar is its style.
    fn row(&mut self, line: Line<'s>) {
        static STYLED: Pattern = Pattern::new(r"[\d.+*<>^]*[alm]$");
        let (mut from, mut is_first) = (0, true);
        let bars = line.text.match_indices('|').filter(|(at, _)| !line.text[..*at].ends_with('\\'));
        for end in bars.map(|(at, _)| at).chain([line.text.len()]) {
            let cell = Line::new(self.blocks.out.source, line.start + from..line.start + end);
            if std::mem::take(&mut is_first) {
                self.blocks.add(cell);
            } else {
                self.blocks.start(cell);
            }
            if self.is_in_styled_cell {
                self.blocks.out.doubt(Doubt::UnknownConstruct, cell.span());
            }
            if end < line.text.len() {
                self.is_in_styled_cell =
                    line.text[from..end].rsplit(' ').next().is_some_and(|spec| STYLED.starts(spec));
            }
            from = end + 1;
        }
    }
}
