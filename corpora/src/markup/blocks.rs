//! What the readers that go by lines share: lines, and gathering them into blocks.

use std::ops::Range;

use super::Extract;
use super::inline::Rules;

/// A line, or the rest of one, without the white space at its ends.
#[derive(Clone, Copy)]
pub(super) struct Line<'s> {
    pub text: &'s str,
    pub start: usize,
    /// The column of its text, from zero.
    pub indent: usize,
}

impl<'s> Line<'s> {
    pub fn all(source: &'s str) -> impl Iterator<Item = Line<'s>> {
        crate::lines(source).map(|span| Line::new(source, span))
    }

    pub fn new(source: &'s str, span: Range<usize>) -> Line<'s> {
        Line { start: span.start, text: source[span].trim_end(), indent: 0 }.skip(0)
    }

    pub fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The rest of the line after `len` bytes.
    pub fn skip(self, len: usize) -> Line<'s> {
        let text = self.text[len..].trim_start_matches([' ', '\t', '\u{feff}']);
        let skipped = &self.text[..self.text.len() - text.len()];
        let advance = |column: usize, c| match c {
            '\t' => (column + 1).next_multiple_of(8),
            '\u{feff}' => column,
            _ => column + 1,
        };
        Line {
            text,
            start: self.start + skipped.len(),
            indent: skipped.chars().fold(self.indent, advance),
        }
    }

    /// The first `len` bytes of the line.
    pub fn take(self, len: usize) -> Line<'s> {
        Line { text: self.text[..len].trim_end(), ..self }
    }

    /// The parts between the occurrences of `separator`.
    pub fn split(self, separator: &str) -> impl Iterator<Item = Line<'s>> {
        let mut start = self.start;
        self.text.split(separator).map(move |part| {
            let line = Line { text: part.trim_end(), start, indent: 0 };
            start += part.len() + separator.len();
            line.skip(0)
        })
    }

    /// Whether it is one ASCII mark, repeated at least `least` times.
    pub fn is_rule(self, least: usize) -> bool {
        let bytes = self.text.as_bytes();
        bytes.len() >= least
            && bytes[0].is_ascii_punctuation()
            && bytes.iter().all(|&byte| byte == bytes[0])
    }
}

/// Gathers lines into blocks, and reads the markup within each.
pub(super) struct Blocks<'o, 's> {
    pub out: &'o mut Extract<'s>,
    rules: &'static Rules,
    open: Option<Range<usize>>,
}

impl<'o, 's> Blocks<'o, 's> {
    pub fn new(out: &'o mut Extract<'s>, rules: &'static Rules) -> Self {
        Blocks { out, rules, open: None }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// Adds a line to the block that is open, which must end on the line before.
    pub fn add(&mut self, line: Line) {
        if !line.text.is_empty() {
            self.open.get_or_insert(line.span()).end = line.span().end;
        }
    }

    pub fn start(&mut self, line: Line) {
        self.end();
        self.add(line);
    }

    /// Makes a block of a line.
    pub fn single(&mut self, line: Line) {
        self.start(line);
        self.end();
    }

    pub fn heading(&mut self, line: Line) {
        self.single(line);
        self.out.heading(line.span(), line.text);
    }

    /// Makes a block of parts of several lines, as a cell of a table is.
    pub fn cell(&mut self, lines: &[Line]) {
        self.end();
        if lines.len() < 2 {
            return lines.iter().for_each(|&line| self.single(line));
        }
        let mut stage = Extract::new(self.out.source);
        for line in lines {
            stage.copy(line.span());
            stage.replace(line.span().end..line.span().end, "\n");
        }
        let read = |out: &mut Extract| {
            read_block(self.rules, 0..out.source.len(), out);
            Ok(())
        };
        self.out.nest(stage, read).expect("rules cannot fail");
    }

    pub fn end(&mut self) {
        if let Some(span) = self.open.take() {
            read_block(self.rules, span, self.out);
        }
    }
}

fn read_block(rules: &Rules, span: Range<usize>, out: &mut Extract) {
    let mut spans = std::collections::VecDeque::from([span]);
    while let Some(span) = spans.pop_front() {
        spans.extend(rules.read(span.clone(), out));
        out.end_block(span.end);
    }
}
