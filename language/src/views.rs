//! The n-gram models. Each is a *view* of the corpus: as words, or as their classes.

use igtree::store::Reader;
use igtree::{Ngrams, Symbol};

use crate::Slot;
use crate::classes::{COARSE, FINE};

/// One of the n-gram models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// The words themselves.
    Words,
    /// Their fine classes.
    FineClasses,
    /// Their coarse classes.
    CoarseClasses,
}

impl View {
    /// Every view, in the order of a [`Fit`](crate::Fit).
    pub const ALL: [View; 3] = [View::Words, View::FineClasses, View::CoarseClasses];

    /// The name of its section in a model file.
    pub fn section(self) -> &'static str {
        ["ngrams.words", "ngrams.fine", "ngrams.coarse"][self as usize]
    }

    /// The positions that it predicts a token from, the nearest first.
    pub fn offsets(self) -> Vec<isize> {
        match self {
            View::Words | View::FineClasses => vec![-1, -2, -3, -4],
            View::CoarseClasses => vec![-1, -2, -3, -4, -5],
        }
    }

    /// The grain of its classes, if it is a view of classes.
    pub fn grain(self) -> Option<usize> {
        [None, Some(FINE), Some(COARSE)][self as usize]
    }

    /// What stands for a token in it.
    #[inline]
    pub fn symbol(self, slot: &Slot) -> Symbol {
        self.grain().map_or(slot.symbol, |grain| slot.classes[grain].into())
    }
}

/// The trie of each view.
pub struct Views([Ngrams; 3]);

impl Views {
    pub fn open(file: &Reader) -> Result<Views, igtree::Error> {
        let [words, fine, coarse] =
            View::ALL.map(|view| Ngrams::from_bytes(file.section(view.section())?));
        Ok(Views([words?, fine?, coarse?]))
    }

    pub fn ngrams(&self, view: View) -> &Ngrams {
        &self.0[view as usize]
    }
}
