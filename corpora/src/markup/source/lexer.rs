//! Finding comments, which takes knowing where strings end.

use std::cell::OnceCell;
use std::ops::Range;

use super::quote::{Block, Quote};
use crate::Set;
use crate::markup::extract::{line_end, past};
use crate::markup::pattern::Pattern;

/// Code within strings within code is followed this deep.
const DEEPEST: usize = 40;

/// What the lexer must know of a language.
pub(super) struct Syntax {
    /// What starts a comment that ends with its line.
    pub markers: &'static [&'static str],
    pub block: Option<Block>,
    /// Of two that open alike, the longer comes first.
    pub quotes: Vec<Quote<'static>>,
    /// Passes any other literal that starts here, and says whether there was one.
    pub literal: fn(&mut Lexer) -> bool,
    /// Whether a colon ends the code in a string's hole.
    pub has_formats: bool,
    /// Whether it takes a parser to be sure where some literals start. A wrong guess then shows as
    /// a string that ends with its line, or as brackets that do not match.
    pub guesses: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    /// From a marker to the end of the line.
    Line,
    /// Between two markers, with so many bytes each.
    Block(usize, usize),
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

/// What the lexer found in a file.
#[derive(Default)]
pub(super) struct Lexed {
    pub comments: Vec<Comment>,
    /// The start of what is never closed.
    pub unclosed: Option<usize>,
    /// Whether it met something that valid code cannot have, or that dialects read differently.
    /// Then it may have taken a string for code, and so a part of a string for a comment.
    pub has_stumbled: bool,
}

/// A here-document, whose text starts on the line after its opener.
pub(super) struct Heredoc {
    /// The line that ends it.
    pub last: String,
    /// The characters that may indent that line.
    pub indent: &'static [char],
}

pub(super) struct Lexer<'s> {
    pub source: &'s str,
    pub at: usize,
    syntax: &'s Syntax,
    /// The last word, string or mark of the code, the one before it, and where the last ended.
    pub last: &'s str,
    pub previous: &'s str,
    pub last_end: usize,
    /// Whether this line has had any code.
    pub has_code: bool,
    /// For each open bracket, the token before it. `closed` is that of the last to close.
    pub brackets: Vec<&'s str>,
    pub closed: &'s str,
    /// The first word of the last line that started outside any bracket.
    pub statement: &'s str,
    /// In YAML, the column of the last key or dash.
    pub parent: Option<usize>,
    pub heredocs: Vec<Heredoc>,
    closers: OnceCell<Set<&'s str>>,
    depth: usize,
    pub found: Lexed,
}

pub(super) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

impl<'s> Lexer<'s> {
    /// Reads `source` from a byte on.
    pub fn run(source: &'s str, from: usize, syntax: &'s Syntax) -> Lexed {
        let mut lexer = Lexer {
            source,
            at: from,
            syntax,
            last: "",
            previous: "",
            last_end: 0,
            has_code: false,
            brackets: Vec::new(),
            closed: "",
            statement: "",
            parent: None,
            heredocs: Vec::new(),
            closers: OnceCell::new(),
            depth: 0,
            found: Lexed::default(),
        };
        if lexer.rest().starts_with('\u{feff}') {
            lexer.pass(1);
        }
        if lexer.rest().starts_with("#!") && !lexer.rest().starts_with("#![") {
            lexer.pass_line();
        }
        lexer.code(None);
        lexer.found.has_stumbled |= syntax.guesses && !lexer.brackets.is_empty();
        lexer.found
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

    /// Whether nothing stands between the last token and this place.
    pub fn is_joined(&self) -> bool {
        self.has_code && self.last_end == self.at
    }

    /// Whether a closer is among those that `list` finds in the file, which it is asked for once.
    /// That settles whether something that may be an opener is one.
    pub fn has_closer(&self, closer: &str, list: fn(&'s str) -> Set<&'s str>) -> bool {
        self.closers.get_or_init(|| list(self.source)).contains(closer)
    }

    /// Passes so many bytes, or up to the end of the character that they end in.
    pub fn pass(&mut self, len: usize) {
        self.at = self.source.ceil_char_boundary(self.at + len);
    }

    pub fn pass_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.pass(self.rest().bytes().take_while(|&byte| wanted(byte)).count());
    }

    pub fn pass_line(&mut self) {
        self.at = line_end(self.source, self.at);
    }

    /// Passes the next `closer` after so many bytes.
    pub fn pass_beyond(&mut self, len: usize, closer: &str) {
        match past(self.source, self.at + len, closer) {
            Some(end) => self.at = end,
            None => self.give_up(self.at),
        }
    }

    /// The length and the group of a pattern's match here. Only the bytes that it `starts` with
    /// are worth the search.
    pub fn peek(&self, starts: &[u8], pattern: &Pattern) -> Option<(usize, &'s str)> {
        let rest = self.rest();
        let len = starts.contains(rest.as_bytes().first()?).then(|| pattern.len(rest))??;
        Some(pattern.group(rest).unwrap_or((len, "")))
    }

    /// Passes a pattern's match, if there is one here.
    pub fn take(&mut self, starts: &[u8], pattern: &Pattern) -> bool {
        let may_match = self.rest().as_bytes().first().is_some_and(|first| starts.contains(first));
        may_match && pattern.len(self.rest()).map(|len| self.pass(len)).is_some()
    }

    /// Passes a string whose closer is made from the group of its opener, if there is one here.
    pub fn raw(&mut self, starts: &[u8], opener: &Pattern, closer: fn(&str) -> String) -> bool {
        self.peek(starts, opener).map(|(len, mark)| self.pass_beyond(len, &closer(mark))).is_some()
    }

    pub fn give_up(&mut self, start: usize) {
        self.found.unclosed.get_or_insert(start);
        self.at = self.source.len();
    }

    pub fn add(&mut self, span: Range<usize>, style: Style) {
        self.found.comments.push(Comment { span, style, is_alone: !self.has_code });
    }

    /// Reads code, up to the `closer` of the hole that it stands in. Says whether that was found.
    fn code(&mut self, closer: Option<u8>) -> bool {
        let outside = self.brackets.len();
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
            if closer.is_some() && self.brackets.len() <= outside {
                // A format, as in `{count:#x}`, is part of the string.
                if Some(byte) == closer || (byte == b':' && self.syntax.has_formats) {
                    self.at += 1;
                    return true;
                }
            }
            if !(self.syntax.literal)(self) {
                if self.comment() {
                    continue;
                }
                self.token(byte);
            }
            (self.previous, self.last) = (self.last, &self.source[start..self.at]);
            self.last_end = self.at;
            let is_first = !std::mem::replace(&mut self.has_code, true);
            if is_first && self.brackets.is_empty() && is_in_word(byte) {
                self.statement = self.last;
            }
        }
        false
    }

    /// Has `read` pass something that may hold more of its kind, unless that goes too deep.
    pub fn nested(&mut self, read: impl FnOnce(&mut Self)) {
        if self.depth == DEEPEST {
            return self.give_up(self.at);
        }
        self.depth += 1;
        read(self);
        self.depth -= 1;
    }

    /// Passes code within a literal, from its `opener` to the bracket that closes that.
    pub fn hole(&mut self, opener: &str) {
        let (start, last) = (self.at, std::mem::replace(&mut self.last, "("));
        self.pass(opener.len());
        self.nested(|lexer| {
            if !lexer.code(Some(if opener.ends_with('(') { b')' } else { b'}' })) {
                lexer.give_up(start);
            }
        });
        self.last = last;
    }

    fn token(&mut self, byte: u8) {
        let rest = self.rest();
        if let Some(quote) = self.syntax.quotes.iter().find(|quote| rest.starts_with(quote.open)) {
            return self.string(quote);
        }
        match byte {
            b'(' | b'[' | b'{' => self.brackets.push(self.last),
            b')' | b']' | b'}' => {
                self.found.has_stumbled |= self.syntax.guesses && self.brackets.is_empty();
                self.closed = self.brackets.pop().unwrap_or_default();
            }
            _ => {}
        }
        self.pass(rest.bytes().take_while(|&byte| is_in_word(byte)).count().max(1));
    }

    /// Passes the comment that starts here, if there is one.
    pub fn comment(&mut self) -> bool {
        let (start, rest) = (self.at, self.rest());
        if let Some(block) = self.syntax.block.filter(|block| rest.starts_with(block.open)) {
            self.pass(block.open.len());
            let mut depth = 1;
            while depth > 0 {
                let rest = self.rest();
                if rest.is_empty() {
                    self.give_up(start);
                    return true;
                } else if rest.starts_with(block.close) {
                    depth -= 1;
                    self.pass(block.close.len());
                } else if block.nests && rest.starts_with(block.open) {
                    depth += 1;
                    self.pass(block.open.len());
                } else {
                    self.pass(1);
                }
            }
            self.add(start..self.at, Style::Block(block.open.len(), block.close.len()));
        } else if self.syntax.markers.iter().any(|marker| rest.starts_with(marker)) {
            self.pass_line();
            self.add(start..self.at, Style::Line);
        }
        self.at > start
    }

    /// Passes the string that starts here.
    pub fn string(&mut self, quote: &Quote) {
        let (start, mut nested) = (self.at, 0);
        self.pass(quote.open.len());
        loop {
            let rest = self.rest();
            if let Some(literal) = quote.literals.iter().find(|mark| rest.starts_with(**mark)) {
                self.pass(literal.len());
            } else if rest.starts_with(quote.close) {
                self.pass(quote.close.len());
                if nested == 0 {
                    // In `""""`, the first quote is the last of the text.
                    return self
                        .pass_while(|byte| quote.is_greedy && quote.close.as_bytes()[0] == byte);
                }
                nested -= 1;
            } else if rest.is_empty() && quote.is_long {
                return self.give_up(start);
            } else if rest.is_empty() || (rest.starts_with('\n') && !quote.is_long) {
                self.found.has_stumbled |= self.syntax.guesses;
                return;
            } else if let Some(opener) = quote.holes.iter().find(|hole| rest.starts_with(**hole)) {
                self.hole(opener);
            } else {
                nested += usize::from(quote.nests && rest.starts_with(quote.open));
                let escaped = if rest.starts_with("\\\r\n") { 3 } else { 2 };
                self.pass(if quote.escapes && rest.starts_with('\\') { escaped } else { 1 });
            }
        }
    }

    fn pass_heredocs(&mut self) {
        for Heredoc { last, indent } in std::mem::take(&mut self.heredocs) {
            let (start, rest) = (self.at, self.rest());
            let ends = |line: &str| line == last || line.trim_start_matches(indent) == last;
            match crate::lines(rest).find(|line| ends(&rest[line.clone()])) {
                Some(line) => {
                    self.at = past(self.source, start + line.end, "\n").unwrap_or(self.source.len())
                }
                None => self.give_up(start - 1),
            }
        }
    }
}
