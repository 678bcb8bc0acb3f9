//! The prose in reStructuredText, with the directives and roles of Sphinx.

use std::iter::Peekable;

use super::blocks::{Blocks, Line};
use super::code::looks_like_code;
use super::containers::Contents;
use super::inline::{Inline, Rules};
use super::pattern::Pattern;
use super::{Doubt, Extract};

static INLINE: Rules = Rules::new(&[
    (r"\\\s", Inline::As("")),
    (r"\\([[:punct:]])", Inline::Content),
    (r"\B``[^\s](?s:.*?)``+", Inline::Opaque),
    (r"\B:(?:ref|doc|term|numref):`([^`<]+?)\s*<[^`]*>`", Inline::Content),
    (r"\B:(?:term):`([^`<]+)`", Inline::Name),
    (r"\B:(?:dfn|abbr|ins):`([^`]+)`", Inline::Content),
    (r"\B:(?:emphasis|strong):`([^`]+)`", Inline::Emphasis),
    (r"\B:(del|deleted|s|strike|strike-?(out|through)|line-through):`[^`]+`", Inline::Deleted),
    (r"\B:[\w.+:-]+:`([^`]+)`", Inline::Link),
    (r"\B`([^`<]+?)\s*<[^`]*>`__", Inline::Content),
    (r"\B`([^`<]+?)\s*<[^`]*>`_", Inline::Name),
    (r"\B`([^`\s<][^`]*)`__?", Inline::Name),
    (r"\B_`([^`]+)`|\b_`([^`]+)`", Inline::Opaque),
    (r"\B`[^`\s]([^`]*[^`\s])?`(:[\w.+:-]+:|_+)?", Inline::Opaque),
    (r" ?\[([#*]|#?[\w.-]+)\]_", Inline::As("")),
    (r"\B\|[^|\s]([^|]*[^|\s])?\|_*", Inline::Opaque),
    (r"\b([a-zA-Z\d]+(?:[-._][a-zA-Z\d]+)*)__?\b", Inline::Link),
    (r"\B\*\*([^\s*](?:[^*]*[^\s*])?)\*\*", Inline::Emphasis),
    (r"\B\*([^\s*](?:[^*]*[^\s*])?)\*", Inline::Emphasis),
]);

static DIRECTIVE: Pattern = Pattern::new(r"\.\.\s+([\w.+:-]+?) ?::(\s|$)");
static FOOTNOTE: Pattern = Pattern::new(r"\.\.\s+\[[^\]\s]+\](\s|$)");
static FIELD: Pattern = Pattern::new(r":([^:`\s][^:`]*):(\s|$)");
static ITEM: Pattern = Pattern::new(r"([-*+]|\(?(\d+|#|[a-z])[.)])\s+");
static TABLE: Pattern = Pattern::new(r"\+[-=]+\+|=+( +=+)+$");

/// The options of a command, as an option list starts its items with them.
static OPTIONS: Pattern = Pattern::new(r"((--?|/)\w[\w-]*([ =](\w[\w-]*|<[^>]*>))?(, )?)+(  +|$)");

struct Reader<'o, 's, L: Iterator<Item = Line<'s>>> {
    lines: Peekable<L>,
    blocks: Blocks<'o, 's>,
    /// The column of the open block's last line, and whether that may differ from the next one's.
    indent: usize,
    may_hang: bool,
    /// The column of the unknown directive that the line is in.
    unknown: Option<usize>,
    /// The column of the last line, if that was running text. A block that is indented further
    /// than running text is a quotation.
    text_column: Option<usize>,
    /// The column that the open quotation is indented beyond.
    quotation: Option<usize>,
    /// The column of the glossary that the line is in, and that of its terms once one is read.
    glossary: Option<(usize, Option<usize>)>,
}

pub(super) fn read(out: &mut Extract) {
    let lines = Line::all(out.source).peekable();
    let mut reader = Reader {
        lines,
        blocks: Blocks::new(out, &INLINE),
        indent: 0,
        may_hang: false,
        unknown: None,
        text_column: None,
        quotation: None,
        glossary: None,
    };
    while let Some(line) = reader.lines.next() {
        reader.line(line);
    }
    reader.blocks.end();
}

impl<'s, L: Iterator<Item = Line<'s>>> Reader<'_, 's, L> {
    /// Passes over the lines that are indented further than `indent`, and gives where they end.
    fn skip_beyond(&mut self, indent: usize) -> Option<usize> {
        self.blocks.end();
        let skipped = std::iter::from_fn(|| {
            self.lines.next_if(|line| line.text.is_empty() || line.indent > indent)
        });
        skipped.filter(|line| !line.text.is_empty()).last().map(|line| line.span().end)
    }

    /// Passes over the rest of a block.
    fn skip_block(&mut self, least_indent: usize) {
        self.blocks.end();
        let goes_on = |line: &Line| !line.text.is_empty() && line.indent >= least_indent;
        while self.lines.next_if(goes_on).is_some() {}
    }

    fn doubt_quotation(&mut self, line: Line) {
        let above = self.text_column.take().filter(|_| !self.blocks.is_open());
        let is_beyond = |column: &usize| line.indent > *column;
        self.quotation = self.quotation.filter(is_beyond).or(above.filter(is_beyond));
        if self.quotation.is_some() {
            self.blocks.out.doubt(Doubt::Quotation, line.span());
        }
    }

    fn line(&mut self, mut line: Line<'s>) {
        if !line.text.is_empty() {
            self.doubt_quotation(line);
        }
        if line.text.is_empty()
            || (line.indent != self.indent && !self.may_hang)
            || line.indent < self.indent
        {
            self.blocks.end();
        }
        self.unknown = self.unknown.filter(|&indent| line.text.is_empty() || line.indent > indent);
        if self.unknown.is_some() {
            self.blocks.out.doubt(Doubt::UnknownConstruct, line.span());
            if looks_like_code(line.text) {
                return self.skip_block(line.indent);
            }
        }
        self.glossary.take_if(|(indent, _)| !line.text.is_empty() && line.indent <= *indent);
        if let Some((_, terms)) = self.glossary.as_mut().filter(|_| !line.text.is_empty())
            && *terms.get_or_insert(line.indent) == line.indent
        {
            self.blocks.out.doubt(Doubt::Name, line.span());
        }
        let is_hanging = self.may_hang && line.indent > self.indent;
        while let Some(len) = ITEM
            .len(line.text)
            .filter(|_| !self.blocks.is_open() || line.text.starts_with(['-', '*']))
        {
            self.blocks.end();
            line = line.skip(len);
        }
        let underlines =
            |next: &Line| next.is_rule(line.text.chars().count().min(4)) && next.text != "::";
        if line.text == ".." || line.text.starts_with(".. ") || line.text.starts_with("__ ") {
            self.explicit(line);
        } else if line.text.starts_with(">>>") {
            self.skip_block(line.indent);
        } else if TABLE.starts(line.text) {
            self.table(line);
        } else if line.is_rule(3) || line.text.is_empty() {
            self.blocks.end();
        } else if let Some((len, name)) =
            FIELD.group(line.text).filter(|_| !self.blocks.is_open() || !is_hanging)
        {
            if ["type", "rtype", "vartype"].iter().any(|kind| name.split(' ').next() == Some(kind))
            {
                self.skip_block(line.indent + 1);
            } else {
                self.hang(line, line.skip(len));
            }
        } else if let Some(len) = OPTIONS
            .len(line.text)
            .filter(|_| !self.blocks.is_open() || self.may_hang && !is_hanging)
        {
            self.hang(line, line.skip(len));
        } else if line.text.starts_with("| ") {
            self.hang(line, line.skip(1));
        } else if !self.blocks.is_open() && self.lines.next_if(underlines).is_some() {
            self.text_column = Some(line.indent);
            // A title must not outgrow its underline.
            self.blocks.single(line);
            self.blocks.out.doubt(Doubt::Aligned, line.span());
        } else {
            (self.indent, self.may_hang) = (line.indent, false);
            self.text_column = Some(line.indent);
            self.text(line, line.indent);
        }
    }

    /// Adds a line to its block. If it announces a literal block, that is what lies beyond `indent`.
    fn text(&mut self, line: Line<'s>, indent: usize) {
        if !line.text.ends_with("::") || self.lines.peek().is_some_and(|next| !next.text.is_empty())
        {
            // With no blank line after it, this is a term, but it was meant to announce code.
            if line.text.ends_with("::") {
                self.unknown.get_or_insert(indent);
            }
            return self.blocks.add(line);
        }
        self.blocks.add(line.take(line.text.len() - 1));
        if self.skip_beyond(indent).is_none()
            && self.lines.peek().is_some_and(|next| {
                next.indent == indent
                    && next.text.starts_with(|c: char| c.is_ascii_punctuation())
                    && !next.text.starts_with(".. ")
            })
        {
            self.skip_block(indent);
        }
    }

    /// Starts a block after a marker. Its other lines need only be indented further than that.
    fn hang(&mut self, marker: Line<'s>, text: Line<'s>) {
        self.blocks.end();
        (self.indent, self.may_hang) = (marker.indent + 1, true);
        self.text(text, marker.indent);
    }

    fn explicit(&mut self, line: Line<'s>) {
        static SENTENCE: Pattern = Pattern::new(r"[A-Z][a-z]*(,? [a-z']+){3}");
        static VERSION: Pattern = Pattern::new(r"((\d\S*|next)(\s+|$))*");
        if let Some(len) = FOOTNOTE.len(line.text) {
            return self.hang(line, line.skip(len));
        }
        match DIRECTIVE.group(line.text).map(|(len, name)| (len, name, Contents::of(name))) {
            Some((len, _, Contents::Admonition)) => {
                let text = line.skip(len);
                self.hang(line, text.skip(VERSION.len(text.text).unwrap_or(0)));
                let is_option = |next: &Line| next.indent > line.indent && FIELD.starts(next.text);
                while self.lines.next_if(is_option).is_some() {
                    self.blocks.end();
                }
            }
            Some((.., Contents::Verbatim)) => drop(self.skip_beyond(line.indent)),
            Some((len, name, contents)) => {
                self.blocks.end();
                if name.ends_with("table") {
                    self.blocks.single(line.skip(len));
                }
                // Arguments and options go on to a blank line, which writers forget before a sentence.
                let is_argument = |next: &Line| {
                    next.indent > line.indent
                        && contents != Contents::Quotation
                        && !next.text.is_empty()
                        && !SENTENCE.starts(next.text)
                };
                while self.lines.next_if(is_argument).is_some() {}
                if contents == Contents::Unknown {
                    self.unknown.get_or_insert(line.indent);
                } else if contents == Contents::Quotation {
                    self.quotation.get_or_insert(line.indent);
                } else if name == "glossary" {
                    self.glossary = Some((line.indent, None));
                }
            }
            // An empty comment ends a construct, and hides nothing.
            None if line.text == ".."
                && self.lines.peek().is_none_or(|next| next.text.is_empty()) =>
            {
                self.blocks.end()
            }
            None if line.text.starts_with(".. _") => self.skip_block(line.indent + 1),
            None => {
                let end = self.skip_beyond(line.indent).unwrap_or(line.span().end);
                self.blocks.out.comment(line.start..end);
            }
        }
    }

    /// Reads a table, in which a word of another length would put the columns out of line.
    fn table(&mut self, border: Line<'s>) {
        let is_grid = border.text.starts_with('+');
        let (mut cells, mut end): (Vec<Vec<Line>>, _) = (Vec::new(), border.start);
        let belongs = |line: &Line| {
            if is_grid {
                line.text.starts_with(['+', '|'])
            } else {
                line.text.is_empty() || line.indent >= border.indent
            }
        };
        while let Some(line) = self.lines.next_if(belongs) {
            end = line.span().end;
            let is_border = TABLE.starts(line.text);
            if is_border || !is_grid {
                cells.drain(..).for_each(|cell| self.blocks.cell(&cell));
            }
            if is_border && self.lines.peek().is_none_or(|next| next.text.is_empty()) {
                break;
            }
            let parts = line.split(if is_grid { "|" } else { "  " }).filter(|_| !is_border);
            for (column, part) in parts.filter(|part| is_grid || !part.text.is_empty()).enumerate()
            {
                cells.resize_with(cells.len().max(column + 1), Vec::new);
                cells[column].push(part);
            }
        }
        cells.iter().for_each(|cell| self.blocks.cell(cell));
        self.blocks.out.doubt(Doubt::Aligned, border.start..end);
    }
}
