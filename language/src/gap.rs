//! A quick estimate of how well a word fits between two tokens, from the table of pairs alone.

use std::hint::black_box;

use corpora::{BOUNDARY, Id};

use crate::Language;

/// The place between two tokens, as the pairs see it.
pub struct Gap<'a> {
    language: &'a Language,
    before: Id,
    after: Id,
    /// Their shares of the corpus.
    shares: [f32; 2],
}

impl<'a> Gap<'a> {
    /// The place between the terms `before` and `after`.
    pub fn new(language: &'a Language, before: Id, after: Id) -> Self {
        let tokens = language.lexicon.header().tokens as f32;
        Gap {
            language,
            before,
            after,
            shares: [before, after].map(|id| language.weight(id) / tokens),
        }
    }

    /// Has the memory fetch what [`Gap::fit`] will read for some terms, all at once.
    pub fn prepare(&self, ids: impl Iterator<Item = Id>) {
        let touch = |pair| self.language.pairs.bucket(pair).0[0];
        black_box(ids.fold(0, |sum, id| sum ^ touch([self.before, id]) ^ touch([id, self.after])));
    }

    /// About how often the corpus would have a term here, if its pairs were all that mattered.
    #[inline]
    pub fn fit(&self, id: Id) -> f32 {
        // What a pair that was never seen counts for, at most.
        const UNSEEN: f32 = 0.3;
        let own = self.language.weight(id);
        let count =
            |pair, share: f32| self.language.pairs.count(pair) + UNSEEN * (own * share).min(1.0);
        let goes_on = match self.after {
            BOUNDARY => self.shares[1],
            after => count([id, after], self.shares[1]) / own,
        };
        count([self.before, id], self.shares[0]) * goes_on
    }

    /// The same, if words stood next to each other by chance.
    #[inline]
    pub fn fit_by_chance(&self, id: Id) -> f32 {
        self.language.weight(id) * self.shares[0] * self.shares[1]
    }
}
