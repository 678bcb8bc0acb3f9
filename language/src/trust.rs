//! Fitting how far a check trusts the n-grams of learned text.

use corpora::{OPAQUE, UNKNOWN};
use igtree::Ngrams;

use crate::Passage;
use crate::memory::{CONTEXT, context};

/// What a trie and the model give each token of a passage that the trie has not seen.
pub fn trials(
    ngrams: &Ngrams,
    passage: &Passage,
    by_model: impl Iterator<Item = Option<f32>>,
) -> Vec<[f32; 2]> {
    let trial = |(at, by_model): (usize, Option<f32>)| {
        let (after, id) =
            (ngrams.history(&context(passage.before(at)), CONTEXT), passage.slots[at].id);
        let offered = (1.0 - after.probability(UNKNOWN) - after.probability(OPAQUE)).max(0.01);
        Some([if id > OPAQUE { after.probability(id) / offered } else { 0.0 }, by_model?])
    };
    passage.tokens().zip(by_model).filter_map(trial).collect()
}

/// The trie's share of a probability that makes some [`trials`] likeliest, by expectation-maximization.
pub fn fit(trials: &[[f32; 2]]) -> f32 {
    // The share starts from so many imagined tokens, of which the model wins nearly all. So a little
    // text is trusted little.
    const IMAGINED: f32 = 20.0;
    let refine = |share: f32, _| {
        let won =
            |[own, by_model]: &[f32; 2]| share * own / (share * own + (1.0 - share) * by_model);
        (0.025 * IMAGINED + trials.iter().map(won).sum::<f32>()) / (IMAGINED + trials.len() as f32)
    };
    (0..30).fold(0.5, refine)
}
