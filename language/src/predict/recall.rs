//! What a user's own text expects next.

use corpora::{Id, OPAQUE, UNKNOWN};
use igtree::{History, Ngrams};

use crate::memory::{CONTEXT, Memory, Trial, context};
use crate::{Passage, Slot, View};

/// What a memory expects after some tokens.
pub(crate) struct Recall<'a> {
    pub history: History<'a>,
    /// The probability of all the tokens that can be offered.
    total: f32,
}

impl<'a> Recall<'a> {
    fn new(ngrams: &'a Ngrams, before: &[Slot]) -> Self {
        let history = ngrams.history(&context(before), CONTEXT);
        let total = 1.0 - history.probability(UNKNOWN) - history.probability(OPAQUE);
        Recall { history, total: total.max(0.01) }
    }

    pub fn probability(&self, id: Id) -> f32 {
        if id > OPAQUE { self.history.probability(id) / self.total } else { 0.0 }
    }
}

/// Tries a trie on a passage that it has not seen, given the model's probability of each token.
pub fn trials(
    ngrams: &Ngrams,
    passage: &Passage,
    by_model: impl Iterator<Item = Option<f32>>,
) -> Vec<Trial> {
    let trial = |(at, by_model): (usize, Option<f32>)| {
        let recall = Recall::new(ngrams, passage.before(at));
        let by_memory = recall.probability(passage.slots[at].id);
        Some(Trial { depth: recall.history.depth(), by_memory, by_model: by_model? })
    };
    passage.tokens().zip(by_model).filter_map(trial).collect()
}

impl Memory {
    /// What it expects at `at`, and its share of the prediction there. The share dwindles where the
    /// last few tokens are unlike the user's text.
    pub(crate) fn recall(&self, passage: &Passage, at: usize) -> (Recall<'_>, f32) {
        const REACH: usize = 16;
        const PRIOR_ODDS: f32 = 3.0;
        let (language, trust) = (passage.language, self.trust.overall);
        let known = (at.saturating_sub(REACH)..at)
            .filter(|&at| passage.slots[at].id > OPAQUE && !passage.written(at).is_empty());
        let gains = known.map(|at| {
            let (slot, before) = (&passage.slots[at], passage.before(at));
            let by_model = language.log_after(&language.history(View::Words, before), slot).exp();
            let own = self.ngrams.history(&context(before), CONTEXT).probability(slot.id);
            (1.0 - trust + trust * own / by_model).min(10.0)
        });
        let odds = PRIOR_ODDS * gains.product::<f32>();
        let recall = Recall::new(&self.ngrams, passage.before(at));
        let share = self.trust.by_depth[recall.history.depth().min(CONTEXT)] * odds / (odds + 1.0);
        (recall, share)
    }
}
