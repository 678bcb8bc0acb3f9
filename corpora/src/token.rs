//! The one tokenizer, for training and for checking.
//!
//! It reads a *run*: letters and digits, with single connectors between them. What the run
//! holds decides whether it is a word, a number, or something opaque such as a path. So nothing
//! inside an address is ever seen as a word, and no finding needs to be filtered out later.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use unicode_normalization::char::is_combining_mark;

use crate::word::{is_apostrophe, is_hyphen, is_invisible};

/// Stands in prose for what fills a place in the sentence but is not to be read, such as code.
pub const PLACEHOLDER: &str = "\u{fffc}";

/// A run of more bytes than this is no word in any language, and is stepped over.
const MAX_WORD: usize = 128;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `they're`, `well-known`, `e.g.`
    Word,
    /// `42`, `3.5`, `1960s`
    Number,
    /// Punctuation, or any other symbol.
    Mark,
    /// A URL, address, path, hash or identifier.
    Opaque,
    /// A blank line.
    Break,
}

/// A token, and its bytes in the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub span: Range<usize>,
}

/// How text is cut into tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tokenizer {
    /// By the rules of any language that writes spaces.
    #[default]
    Unicode,
    /// At white space alone, for text that is already tokenized.
    Whitespace,
    /// As `Unicode`, and what stands between backticks is code, even in plain text.
    Backticks,
}

impl Tokenizer {
    /// The tokens of `text`.
    pub fn tokens(self, text: &str) -> impl Iterator<Item = Token> {
        self.scan(text, false)
    }

    pub(crate) fn scan(self, text: &str, has_middle_dot: bool) -> impl Iterator<Item = Token> {
        Scanner { text, at: 0, tokenizer: self, has_middle_dot }
    }
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    tokenizer: Tokenizer,
    has_middle_dot: bool,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200b}'
}

fn continues_run(c: char) -> bool {
    c.is_alphanumeric()
        || (!c.is_ascii() && (is_combining_mark(c) || is_invisible(c) || c == '\u{200c}'))
}

/// Whether some white space holds a blank line or a paragraph separator.
fn ends_paragraph(space: &str) -> bool {
    let has_two_breaks = || crate::lines(space).nth(1).is_some_and(|line| line.end < space.len());
    space.len() > 1 && (has_two_breaks() || space.contains('\u{2029}'))
}

impl Iterator for Scanner<'_> {
    type Item = Token;

    #[inline]
    fn next(&mut self) -> Option<Token> {
        // Most tokens are ASCII letters or a stop, with little else between them and white space.
        let bytes = self.text.as_bytes();
        let start = self.at + usize::from(bytes.get(self.at) == Some(&b' '));
        let len = bytes[start..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let plain = match bytes[start + len..] {
            [b' ', ..] if len > 0 => Some((Kind::Word, len)),
            [b',' | b'.', b' ' | b'\n', ..] if self.tokenizer != Tokenizer::Whitespace => {
                let is_address = &bytes[start..start + len] == b"www";
                (!is_address).then_some(if len > 0 { (Kind::Word, len) } else { (Kind::Mark, 1) })
            }
            _ => None,
        };
        if let Some((kind, len @ ..=MAX_WORD)) = plain {
            self.at = start + len;
            return Some(Token { kind, span: start..self.at });
        }
        self.scan()
    }
}

impl Scanner<'_> {
    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    fn skip(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.rest().find(|c| !wanted(c)).unwrap_or(self.rest().len());
    }

    fn scan(&mut self) -> Option<Token> {
        let from = self.at;
        self.skip(|c| is_space(c) || is_invisible(c));
        if ends_paragraph(&self.text[from..self.at]) {
            return Some(Token { kind: Kind::Break, span: from..self.at });
        }
        let (start, first) = (self.at, self.rest().chars().next()?);
        let kind = if self.tokenizer == Tokenizer::Whitespace {
            self.skip(|c| !is_space(c));
            let has_letter = self.text[start..self.at].contains(char::is_alphabetic);
            if has_letter { Kind::Word } else { Kind::Mark }
        } else if first.is_alphanumeric() {
            self.run()
        } else if let Some(len) = self.code_span() {
            self.at += len;
            self.suffix_of_code()
        } else if let Some(sigil) = self.sigil() {
            self.at += sigil;
            self.run();
            Kind::Opaque
        } else {
            // `...` and `--` are one mark each.
            self.at += first.len_utf8();
            self.skip(|c| (c == first && ".-_=*#`'~/\\".contains(c)) || is_combining_mark(c));
            if self.text[start..].starts_with(PLACEHOLDER) {
                self.suffix_of_code()
            } else {
                Kind::Mark
            }
        };
        Some(Token { kind, span: start..self.at })
    }

    /// The length of `` `code` `` with its backticks. A backtick that a quotation opens with, and
    /// that an apostrophe closes, starts none.
    fn code_span(&self) -> Option<usize> {
        const LONGEST: usize = 200;
        let inner = self.rest().trim_start_matches('`');
        let fence = &self.rest()[..self.rest().len() - inner.len()];
        if self.tokenizer != Tokenizer::Backticks || fence.is_empty() {
            return None;
        }
        let (code, after) = inner[..inner.floor_char_boundary(LONGEST)].split_once(fence)?;
        let opens_another = code.ends_with(is_space) && after.starts_with(char::is_alphanumeric);
        (!opens_another && !code.contains(['\n', '\r'])).then_some(code.len() + 2 * fence.len())
    }

    /// The `s` of `` `Vec`s `` and the `'d` of `` `grep`'d `` are not words of their own.
    fn suffix_of_code(&mut self) -> Kind {
        let joined = self.rest().trim_start_matches(|c| is_apostrophe(c) || is_hyphen(c));
        if self.rest().len() - joined.len() <= 3 && joined.starts_with(char::is_alphanumeric) {
            self.at = self.text.len() - joined.len();
            self.run();
        }
        Kind::Opaque
    }

    /// The length of the start of `/usr`, `~/notes`, `.profile`, `--flag`, `@name` or `$HOME`.
    fn sigil(&self) -> Option<usize> {
        let len =
            self.rest().bytes().take(8).take_while(|byte| b"/\\.~@#$%-&".contains(byte)).count();
        let (sigil, after) = self.rest().split_at(len);
        let opens = self.text[..self.at]
            .chars()
            .next_back()
            .is_none_or(|c| is_space(c) || "([{<\"'“‘`=".contains(c));
        let is_prose = sigil.is_empty()
            || sigil.ends_with("..")
            || sigil == "-" && after.chars().take(3).all(char::is_alphabetic);
        (opens && !is_prose && after.starts_with(char::is_alphabetic)).then_some(len)
    }

    fn run(&mut self) -> Kind {
        let start = self.at;
        let mut is_code = false;
        loop {
            self.skip(continues_run);
            if self.rest().starts_with("://")
                || self.rest().starts_with(":\\")
                || &self.text[start..self.at] == "www"
            {
                return self.address();
            }
            let Some((len, code)) = self.connector() else { break };
            self.at += len;
            is_code |= code;
        }
        let run = &self.text[start..self.at];
        if is_code
            && (self.rest().starts_with('/')
                || run.contains('/') && self.rest().starts_with(['?', '#']))
        {
            return self.address();
        }
        if is_code
            || run.len() > MAX_WORD
            || self.rest().starts_with("()")
            || self.rest().starts_with("==")
        {
            return Kind::Opaque;
        }
        if run.contains(char::is_numeric) {
            return if is_hash(run) { Kind::Opaque } else { Kind::Number };
        }
        if !run.contains('.') {
            return Kind::Word;
        }
        // `e.g.` and `Ph.D.` are words, with their last full stop; `notes.txt` is not.
        if run.split('.').any(|part| part.chars().count() > 2) {
            return Kind::Opaque;
        }
        self.at += usize::from(self.rest().starts_with('.'));
        Kind::Word
    }

    /// The length of what joins the run to more of it, and whether only code joins that way.
    fn connector(&self) -> Option<(usize, bool)> {
        let rest = self.rest();
        let first = rest.chars().next()?;
        let code = rest.bytes().take(4).take_while(|byte| b"_/\\@=+&:.-~".contains(byte)).count();
        let len = code.max(first.len_utf8());
        let next = rest[len..].chars().next().filter(|c| c.is_alphanumeric())?;
        let between_digits = next.is_numeric() && self.text[..self.at].ends_with(char::is_numeric);
        match &rest[..len] {
            "," | ":" | "/" if between_digits => Some((len, false)),
            "." | "-" | ".-" => Some((len, false)),
            "·" if self.has_middle_dot && next.is_alphabetic() => Some((len, false)),
            ":" => None,
            "::" => Some((len, true)),
            joint if code > 0 => joint.contains(|c| !".-:".contains(c)).then_some((len, true)),
            _ => (is_apostrophe(first) || is_hyphen(first)).then_some((len, false)),
        }
    }

    /// Takes the rest of a URL, but not the punctuation of the sentence around it.
    fn address(&mut self) -> Kind {
        let from = self.at;
        self.skip(|c| !is_space(c) && !"<>\"“”—".contains(c));
        self.at =
            from + self.text[from..self.at].trim_end_matches(|c| ".,;:!?)]}'’".contains(c)).len();
        Kind::Opaque
    }
}

/// Whether letters and digits are mixed as in a hash or a key, and not as in `1960s` or `B12`.
fn is_hash(run: &str) -> bool {
    let bytes = run.as_bytes();
    let changes = bytes.windows(2).filter(|pair| {
        pair.iter().all(u8::is_ascii_alphanumeric)
            && pair[0].is_ascii_digit() != pair[1].is_ascii_digit()
    });
    let least = if bytes.iter().all(u8::is_ascii_hexdigit) { 1 } else { 3 };
    bytes.len() >= 7 && changes.count() >= least
}

#[cfg(test)]
mod tests {
    use super::*;

    fn show(text: &str) -> String {
        let shown = Tokenizer::Unicode.tokens(text).map(|token| match token.kind {
            Kind::Opaque => format!("<{}>", &text[token.span]),
            Kind::Break => "¶".into(),
            _ => text[token.span].into(),
        });
        shown.collect::<Vec<String>>().join(" ")
    }

    #[test]
    fn the_quick_path_gives_what_the_full_scan_gives() {
        const PIECES: [&str; 12] =
            ["so", "www.", "www,", "1", ".", ",", " ", "\n", "`", "é", "-", "\u{301}"];
        for number in 0..PIECES.len().pow(4) {
            let piece = |place| PIECES[number / PIECES.len().pow(place) % PIECES.len()];
            let text: String = (0..4).map(piece).chain([" a"]).collect();
            for tokenizer in [Tokenizer::Backticks, Tokenizer::Whitespace] {
                let mut full = Scanner { text: &text, at: 0, tokenizer, has_middle_dot: false };
                assert!(
                    tokenizer.tokens(&text).eq(std::iter::from_fn(|| Scanner::scan(&mut full))),
                    "{text:?}"
                );
            }
        }
    }

    #[test]
    fn words_stay_whole() {
        assert_eq!(
            show("They’re well-known--e.g. the dogs' cafe\u{301}s..."),
            "They’re well-known -- e.g. the dogs ' cafe\u{301}s ..."
        );
        assert_eq!(
            show("Кто-то, हिन्दी: $1,200.50 at 9:30 _now_"),
            "Кто-то , हिन्दी : $ 1,200.50 at 9:30 _ now _"
        );
    }

    #[test]
    fn what_is_not_prose_is_stepped_over() {
        let opaque = "https://example.org/its/teh?a=b#c www.example.org/x example.org/a?teh=1 \
            jo.teh@example.org /usr/teh/bin ~/teh ../teh.md C:\\teh\\its notes.txt snake_case std::teh \
            --teh 3f2a9bc 123e4567-e89b-12d3-a456-426614174000 dGhlaXI+Z29pbmc/ \u{fffc}'s";
        for text in opaque.split(' ') {
            assert_eq!(show(&format!("see ({text}).")), format!("see ( <{text}> ) ."));
        }
    }

    #[test]
    fn backticks_hold_code_but_not_quotations() {
        let text = "Run `git add`s or ``a ` b``, he said `so' and `no'.\n`x`";
        let opaque = Tokenizer::Backticks.tokens(text).filter(|token| token.kind == Kind::Opaque);
        let opaque: Vec<&str> = opaque.map(|token| &text[token.span]).collect();
        assert_eq!(opaque, ["`git add`s", "``a ` b``", "`x`"]);
    }

    #[test]
    fn only_a_blank_line_ends_a_paragraph() {
        assert_eq!(show("a\r\nb\u{a0}c\n  d\r\n \r\ne\r\rf"), "a b c d ¶ e ¶ f");
    }
}
