//! Finding comments, which takes knowing where strings end.

use std::ops::Range;

use super::syntax::{Blocks, Quote, Syntax};
use crate::markup::extract::{line_end, past};

/// Code within strings within code is followed this deep.
const DEEPEST: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// From a marker to the end of the line.
    Line,
    /// Between `/*` and `*/`.
    Block,
    /// With no markers in its span, as a docstring.
    Text,
    Pod,
}

pub(super) struct Comment {
    pub span: Range<usize>,
    pub style: Style,
    /// Whether no code precedes it on its line.
    pub is_alone: bool,
}

pub(super) struct Lexer<'s> {
    pub source: &'s str,
    pub at: usize,
    syntax: &'s Syntax,
    /// The last word, string or mark of the code, and whether one was on this line.
    pub last: &'s str,
    pub has_code: bool,
    /// The brackets that are open, and the first word of the last line outside any.
    pub brackets: usize,
    pub statement: &'s str,
    /// The last lines of the here-documents that start after this line.
    pub heredocs: Vec<&'s str>,
    depth: usize,
    comments: Vec<Comment>,
    unclosed: Option<usize>,
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

impl<'s> Lexer<'s> {
    /// The comments, and the start of anything that is never closed.
    pub fn run(source: &'s str, syntax: &'s Syntax) -> (Vec<Comment>, Option<usize>) {
        let at = if source.starts_with('\u{feff}') { 3 } else { 0 };
        let at = if source[at..].starts_with("#!") && !source[at..].starts_with("#![") {
            line_end(source, at)
        } else {
            at
        };
        let (heredocs, comments) = (Vec::new(), Vec::new());
        let mut lexer = Lexer {
            source,
            at,
            syntax,
            last: "",
            has_code: false,
            brackets: 0,
            statement: "",
            heredocs,
            depth: 0,
            comments,
            unclosed: None,
        };
        lexer.code(None);
        (lexer.comments, lexer.unclosed)
    }

    pub fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    pub fn before(&self) -> &'s str {
        &self.source[..self.at]
    }

    pub fn is_at_line_start(&self) -> bool {
        self.before().ends_with(['\n', '\u{feff}']) || self.at == 0
    }

    /// Passes so many bytes, or up to the end of the character that they end in.
    pub fn pass(&mut self, len: usize) {
        self.at = self.source.ceil_char_boundary(self.at + len);
    }

    /// Passes the next `closer` after so many bytes.
    pub fn pass_beyond(&mut self, len: usize, closer: &str) {
        match past(self.source, self.at + len, closer) {
            Some(end) => self.at = end,
            None => self.give_up(self.at),
        }
    }

    pub fn give_up(&mut self, start: usize) {
        (self.unclosed, self.at) = (self.unclosed.or(Some(start)), self.source.len());
    }

    pub fn add(&mut self, span: Range<usize>, style: Style) {
        self.comments.push(Comment { span, style, is_alone: !self.has_code });
    }

    /// Reads code, up to the `closer` of the hole in a string that it stands in.
    pub fn code(&mut self, closer: Option<u8>) {
        let outside = self.brackets;
        while let Some(&byte) = self.source.as_bytes().get(self.at) {
            let start = self.at;
            if byte.is_ascii_whitespace() {
                self.at += 1;
                if byte == b'\n' {
                    self.has_code = false;
                    self.pass_heredocs();
                }
                continue;
            }
            if Some(byte) == closer && self.brackets <= outside {
                self.at += 1;
                return;
            }
            if !(self.syntax.literal)(self) {
                if self.comment() {
                    continue;
                }
                self.token(byte);
            }
            self.last = &self.source[start..self.at];
            if !std::mem::replace(&mut self.has_code, true)
                && self.brackets == 0
                && is_in_word(byte)
            {
                self.statement = self.last;
            }
        }
    }

    fn token(&mut self, byte: u8) {
        let rest = self.rest();
        if let Some(quote) = self.syntax.quotes.iter().find(|quote| rest.starts_with(quote.open)) {
            return self.string(quote);
        }
        match byte {
            b'(' | b'[' | b'{' => self.brackets += 1,
            b')' | b']' | b'}' => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        self.pass(rest.bytes().take_while(|&byte| is_in_word(byte)).count().max(1));
    }

    fn comment(&mut self) -> bool {
        let (start, rest) = (self.at, self.rest());
        let style = if self.syntax.markers.iter().any(|marker| rest.starts_with(marker)) {
            self.at = line_end(self.source, start);
            Style::Line
        } else if self.syntax.blocks != Blocks::None && rest.starts_with("/*") {
            let mut depth = 0;
            while self.at == start || depth > 0 {
                match self.source.as_bytes()[self.at..] {
                    [b'/', b'*', ..] if depth == 0 || self.syntax.blocks == Blocks::Nested => {
                        (depth, self.at) = (depth + 1, self.at + 2)
                    }
                    [b'*', b'/', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                    [] => {
                        self.give_up(start);
                        return true;
                    }
                    _ => self.at += 1,
                }
            }
            Style::Block
        } else {
            return false;
        };
        self.add(start..self.at, style);
        true
    }

    /// Passes the string that starts here.
    pub fn string(&mut self, quote: &Quote) {
        let (start, mut nested) = (self.at, 0);
        self.pass(quote.open.len());
        let is_bracketed = matches!(quote.open.as_bytes(), [b'(' | b'[' | b'{' | b'<']);
        loop {
            let rest = self.rest();
            if rest.starts_with(quote.close) {
                self.pass(quote.close.len());
                if nested == 0 {
                    return;
                }
                nested -= 1;
            } else if rest.is_empty() || (rest.starts_with('\n') && !quote.is_long) {
                return if quote.is_long {
                    self.give_up(start)
                };
            } else if let Some(hole) = quote
                .holes
                .iter()
                .find(|hole| rest.starts_with(**hole))
                .filter(|_| self.depth < DEEPEST)
            {
                self.pass(hole.len());
                (self.depth, self.last) = (self.depth + 1, "(");
                self.code(Some(if hole.ends_with('(') { b')' } else { b'}' }));
                self.depth -= 1;
            } else {
                nested += usize::from(is_bracketed && rest.starts_with(quote.open));
                let escaped = if rest.starts_with("\\\r\n") { 3 } else { 2 };
                self.pass(if quote.escapes && rest.starts_with('\\') { escaped } else { 1 });
            }
        }
    }

    fn pass_heredocs(&mut self) {
        for last in std::mem::take(&mut self.heredocs) {
            let (start, rest) = (self.at, self.rest());
            // PHP's may be followed by the rest of the statement.
            let ends = |line: &str| {
                line.trim().strip_prefix(last).is_some_and(|after| {
                    after.is_empty()
                        || (!last.is_empty()
                            && after.starts_with([';', ',', ')'])
                            && after.len() < 4)
                })
            };
            match crate::lines(rest).find(|line| ends(&rest[line.clone()])) {
                Some(line) => {
                    self.at = past(self.source, start + line.end, "\n").unwrap_or(self.source.len())
                }
                None => self.give_up(start),
            }
        }
    }
}
