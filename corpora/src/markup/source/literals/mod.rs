//! The literals that a table of quotes cannot describe: raw strings, regular expressions,
//! here-documents and the like. Each language's function passes one if it starts here, and says so.

pub(super) mod braced;
pub(super) mod functional;
pub(super) mod javascript;
pub(super) mod perl;
pub(super) mod php;
pub(super) mod python;
pub(super) mod ruby;
pub(super) mod scripting;
pub(super) mod shell;
pub(super) mod sql;
pub(super) mod yaml;

use super::lexer::{Lexer, Style};
use super::quote::Quote;
use crate::Set;
use crate::markup::extract::{among, line_end};
use crate::markup::pattern::Pattern;

impl Lexer<'_> {
    /// Whether an operand comes next, so that a slash opens a pattern and does not divide. One does
    /// after an operator, and after some `keywords`.
    fn expects_operand(&self, keywords: &str) -> bool {
        match self.last.as_bytes() {
            [] => true,
            // `i++` and TypeScript's `value!` are whole operands.
            [b'+' | b'-'] if self.previous == self.last => false,
            [b'!'] if ends_operand(&self.source[..self.last_end - 1]) => false,
            [mark] if mark.is_ascii_punctuation() => !b")]}_$".contains(mark),
            _ => self.previous != "." && among(keywords, self.last),
        }
    }

    /// As [`Self::expects_operand`], in a language where a call needs no brackets.
    fn expects_argument(&self, keywords: &str) -> bool {
        // `total /2` divides, since a pattern would end on its line.
        static PATTERN: Pattern = Pattern::new(r"[^/]|/[^/\n]*/");
        let is_set_off = !self.is_joined() && !self.rest()[1..].starts_with([' ', '=', '\r', '\n']);
        self.expects_operand(keywords)
            || (is_set_off
                && PATTERN.starts(self.rest())
                && self.last.starts_with(|c: char| c.is_ascii_lowercase()))
    }

    /// Takes the lines from here to one that starts with `closer` as documentation.
    fn lines_until(&mut self, closer: &str, style: Style) {
        let start = if style == Style::Pod { self.at } else { line_end(self.source, self.at) };
        let end = self.source[start..].find(closer).map_or(self.source.len(), |len| start + len);
        self.add(start..end, style);
        self.at = line_end(self.source, self.source.len().min(end + 1));
    }

    /// Passes a string, and takes its text as documentation if the rest of the source is `wanted`.
    fn docstring(&mut self, quote: &Quote, wanted: fn(&str) -> bool) {
        let (start, count) = (self.at + quote.open.len(), self.found.comments.len());
        self.string(quote);
        let text = self.source[start..self.at].strip_suffix(quote.close);
        // Comments never overlap, so one in a hole rules the string out.
        if let Some(text) =
            text.filter(|_| self.found.comments.len() == count && wanted(self.rest()))
        {
            self.add(start..start + text.len(), Style::Text);
        }
    }
}

fn ends_operand(code: &str) -> bool {
    code.ends_with(|c: char| c.is_alphanumeric() || "_)]".contains(c))
}

/// The lines of a file that are one word each, as the last lines of here-documents are.
fn lone_words(source: &str) -> Set<&str> {
    source.lines().map(str::trim).filter(|line| !line.contains(' ')).collect()
}
