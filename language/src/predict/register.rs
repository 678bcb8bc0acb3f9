//! Letting the sort of text steer a prediction, so that a letter is not offered a manual's words.

use bytes::Bytes;
use corpora::{Id, OPAQUE};
use igtree::store::Reader;

use crate::Passage;
use crate::choice::probability;

/// For each common term, the log of how much likelier it is in manuals than in everyday prose, in steps
/// of 1/32. It is empty if the model does not say.
#[derive(Clone, Debug, Default)]
pub(super) struct Register(Bytes);

impl Register {
    pub fn open(file: &Reader) -> Register {
        Register(file.section("register").unwrap_or_default())
    }

    fn log_ratio(&self, id: Id) -> f32 {
        self.0.get(id as usize).map_or(0.0, |&ratio| f32::from(ratio as i8) / 32.0)
    }

    /// The probability that the text before `at` is a manual, if the model can tell. With nothing to go
    /// by, it is more likely prose.
    pub fn of_manual(&self, passage: &Passage, at: usize) -> Option<f32> {
        const REACH: usize = 60;
        const CODE: f32 = 2.0;
        let near = passage.slots[at.saturating_sub(REACH)..at].iter();
        let signs = near.map(|slot| if slot.id == OPAQUE { CODE } else { self.log_ratio(slot.id) });
        let log_odds = -1.5 + 0.4 * signs.sum::<f32>();
        (!self.0.is_empty()).then(|| probability(log_odds))
    }

    /// How many times likelier a term is in a text that is a `manual` with some probability than in an
    /// even mixture. The n-grams know some of that already, so only a part counts.
    pub fn factor(&self, manual: f32, id: Id) -> f32 {
        let ratio = self.log_ratio(id).exp();
        (2.0 * (manual * ratio + 1.0 - manual) / (ratio + 1.0)).powf(0.7)
    }
}
