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
    /// Words, without the one just before. It adds nothing to the others, so only models of
    /// formats 1 and 2 have it.
    Skipping,
}

impl View {
    /// Every view, in the order of a [`Fit`](crate::Fit).
    pub const ALL: [View; 4] =
        [View::Words, View::FineClasses, View::CoarseClasses, View::Skipping];

    /// Those that are trained.
    pub const TRAINED: [View; 3] = [View::Words, View::FineClasses, View::CoarseClasses];

    /// The name of its section in a model file.
    pub fn section(self) -> &'static str {
        ["ngrams.words", "ngrams.fine", "ngrams.coarse", "ngrams.skipping"][self as usize]
    }

    /// The positions that it predicts a token from, the nearest first.
    pub fn offsets(self) -> Vec<isize> {
        match self {
            View::Words | View::FineClasses => vec![-1, -2, -3, -4],
            View::CoarseClasses => vec![-1, -2, -3, -4, -5],
            View::Skipping => vec![-2, -3],
        }
    }

    /// The grain of its classes, if it is a view of classes.
    pub fn grain(self) -> Option<usize> {
        [None, Some(FINE), Some(COARSE), None][self as usize]
    }

    /// What stands for a token in it.
    #[inline]
    pub fn symbol(self, slot: &Slot) -> Symbol {
        self.grain().map_or(slot.symbol, |grain| slot.classes[grain].into())
    }
}

pub struct Views(Vec<Ngrams>);

impl Views {
    pub fn open(file: &Reader) -> Result<Views, igtree::Error> {
        let all = if file.has(View::Skipping.section()) { &View::ALL[..] } else { &View::TRAINED };
        let open = |view: &View| Ngrams::from_bytes(file.section(view.section())?);
        all.iter().map(open).collect::<Result<_, _>>().map(Views)
    }

    /// Those that the model has.
    pub fn all(&self) -> &'static [View] {
        &View::ALL[..self.0.len()]
    }

    /// The trie of a view, or that of the words if the model lacks it.
    pub fn ngrams(&self, view: View) -> &Ngrams {
        self.0.get(view as usize).unwrap_or(&self.0[0])
    }
}
