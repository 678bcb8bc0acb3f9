//! The training text, read as the finished model will read it.

use corpora::Corpus;

use crate::{Slot, Window};

/// The training text, with what the models read of each term.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    /// The tokens.
    pub corpus: &'a Corpus,
    /// What the models read of each term, by its id.
    pub slots: &'a [Slot],
}

impl Text<'_> {
    /// What the models read at a position.
    #[inline]
    pub fn slot(&self, at: usize) -> Slot {
        Slot { case: self.corpus.cases[at], ..self.slots[self.corpus.ids[at] as usize] }
    }

    /// The tokens around the `len` tokens from `at`.
    pub fn window(&self, at: usize, len: usize) -> Window {
        Window::around(at..at + len, |at| self.slot(at))
    }
}
