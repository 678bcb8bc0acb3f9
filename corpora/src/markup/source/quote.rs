//! The marks around strings and block comments.

pub(super) const TRIPLE: &str = "\"\"\"";

/// The marks around a comment that may span lines.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub open: &'static str,
    pub close: &'static str,
    pub nests: bool,
}

/// A kind of string.
#[derive(Clone, Copy)]
pub(super) struct Quote<'a> {
    pub open: &'a str,
    pub close: &'a str,
    /// Whether a backslash takes away the meaning of the next character.
    pub escapes: bool,
    /// Whether it may go on past the end of a line.
    pub is_long: bool,
    /// Whether its opener, within it, takes a closer of its own.
    pub nests: bool,
    /// Whether it ends with the last of a row of quotes, and not with the first that could end it.
    pub is_greedy: bool,
    /// What opens code within it.
    pub holes: &'a [&'a str],
    /// What looks like the closer or a hole, and is neither.
    pub literals: &'a [&'a str],
}

impl<'a> Quote<'a> {
    pub const fn short(mark: &'a str) -> Self {
        Quote { is_long: false, ..Quote::long(mark) }
    }

    pub const fn long(mark: &'a str) -> Self {
        Quote {
            open: mark,
            close: mark,
            escapes: true,
            is_long: true,
            nests: false,
            is_greedy: false,
            holes: &[],
            literals: &[],
        }
    }

    /// The string that the first character of `text` opens, as in Perl's `q(...)` or `q|...|`.
    pub fn delimited(text: &'a str) -> Self {
        let open = &text[..text.ceil_char_boundary(1)];
        let bracket = ["()", "[]", "{}", "<>"].into_iter().find(|pair| &pair[..1] == open);
        let close = bracket.map_or(open, |pair| &pair[1..]);
        Quote { close, nests: bracket.is_some(), ..Quote::long(open) }
    }

    pub const fn raw(self) -> Self {
        Quote { escapes: false, ..self }
    }

    pub const fn greedy(self) -> Self {
        Quote { is_greedy: true, ..self }
    }

    pub const fn with(self, holes: &'a [&'a str]) -> Self {
        Quote { holes, ..self }
    }

    pub const fn except(self, literals: &'a [&'a str]) -> Self {
        Quote { literals, ..self }
    }
}
