//! What is known of a term besides its count, in one byte.

use corpora::{Case, Kind, Term};

/// A term's usual case, and what sort of token it is.
#[derive(Clone, Copy)]
pub struct Traits(pub(crate) u8);

impl Traits {
    const WORD: u8 = 1 << 2;
    const SPELLED: u8 = 1 << 3;
    const TRUSTED: u8 = 1 << 4;
    const OFTEN_LOWER: u8 = 1 << 5;
    const CASES: [Case; 4] = [Case::Lower, Case::Title, Case::Upper, Case::Mixed];

    pub(crate) fn of(term: &Term, is_trusted: bool) -> Traits {
        let flags = [
            (term.kind == Kind::Word, Self::WORD),
            (term.is_spelled(), Self::SPELLED),
            (is_trusted, Self::TRUSTED),
            (term.lower > term.count / 12, Self::OFTEN_LOWER),
        ];
        let flags: u8 = flags.into_iter().map(|(is_set, bit)| u8::from(is_set) * bit).sum();
        Traits(Case::of(&term.usual) as u8 | flags)
    }

    /// How it is usually capitalized.
    pub fn case(self) -> Case {
        Self::CASES[usize::from(self.0 & 3)]
    }

    /// Whether it is a word, and neither a number nor a mark.
    pub fn is_word(self) -> bool {
        self.0 & Self::WORD != 0
    }

    /// Whether it has a spelling to check.
    pub fn is_spelled(self) -> bool {
        self.0 & Self::SPELLED != 0
    }

    /// Whether it is often written without capitals, though that may not be usual.
    pub fn is_often_lower(self) -> bool {
        self.0 & Self::OFTEN_LOWER != 0
    }

    /// Whether it nearly always has capitals.
    pub fn is_name(self) -> bool {
        self.case() != Case::Lower && !self.is_often_lower()
    }

    /// Whether a word list has it.
    pub fn is_trusted(self) -> bool {
        self.0 & Self::TRUSTED != 0
    }
}
