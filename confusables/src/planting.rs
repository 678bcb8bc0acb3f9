//! A position of clean text at which the sources are asked, in turn, to plant a slip.

use corpora::{Id, Map};
use fastrand::Rng;
use language::Passage;

use crate::learners::Learners;
use crate::rates::{EMPTY, Meant, planted_rate};

/// A planted error that replaces `len` tokens.
pub(crate) struct Slip {
    pub len: usize,
    /// The folded words that the writer put for them. There may be none.
    pub written: String,
}

impl Slip {
    pub fn new(len: usize, written: impl Into<String>) -> Slip {
        Slip { len, written: written.into() }
    }
}

/// For each word that may be meant, the words that the rates list as slips for it.
pub(crate) type SlipsByMeant = Map<Id, Vec<(Id, Meant)>>;

pub(crate) struct Planting<'a> {
    pub learners: &'a Learners,
    pub slips: &'a SlipsByMeant,
    pub passage: &'a Passage<'a>,
    pub at: usize,
    /// The token there, folded.
    pub word: String,
    pub rng: &'a mut Rng,
    /// A random number, less the chance of each slip that has not happened so far.
    pub drawn: f32,
}

impl Planting<'_> {
    /// Whether a slip with this real log `rate` is the one to plant here.
    pub fn happens(&mut self, rate: f32) -> bool {
        let before = self.drawn;
        self.drawn -= planted_rate(rate).exp();
        before >= 0.0 && self.drawn < 0.0
    }

    /// Perhaps a listed slip of one `source`, for the token or, with a `len` of 0, for the gap before it.
    pub fn listed(&mut self, source: &str, len: usize) -> Option<Slip> {
        let Planting { learners: Learners { language, rates, .. }, slips, .. } = *self;
        let meant = if len == 0 { EMPTY } else { self.passage.slots[self.at].id };
        let mut own = slips.get(&meant)?.iter().filter(|(_, one)| rates.source_of(one) == source);
        let &(written, _) = own.find(|(_, one)| self.happens(one.rate))?;
        Some(Slip::new(len, if written == EMPTY { "" } else { language.lexicon.text(written) }))
    }
}
