//! Zesch's (2012) two methods for real-word errors, each on its own, for comparison. Training fits
//! their thresholds, and the experiments score them.

use std::ops::Range;

use corpora::Id;
use language::Passage;
use rayon::prelude::*;

use crate::budget::{Budget, Thresholds};
use crate::spelling::{Spelling, Status};

/// What one method holds against a word.
#[derive(Clone, Debug)]
pub struct Suspicion {
    /// The word's bytes in the text.
    pub span: Range<usize>,
    /// The neighbour that the method prefers.
    pub suggestion: String,
    /// How far the preference is past the method's threshold. Above zero it is a finding.
    pub margin: f32,
}

/// The best rival by the noisy channel, and the best by cohesion, with their scores.
fn best_rivals(spelling: &Spelling, passage: &Passage, at: usize) -> [Option<(Id, f32)>; 2] {
    const RECURRENCE_REACH: usize = 200;
    let (language, word, written) = (passage.language, passage.folded(at), passage.slots[at]);
    if Status::of(passage, at, &word) != Status::Established || passage.looks_like_name(at) {
        return [None; 2];
    }
    let (lexicon, topics) = (&language.lexicon, &language.topics);
    let mut rivals = spelling.rivals(language, written.id, &word);
    rivals.retain(|rival| !lexicon.are_regional_variants(&word, lexicon.text(rival.id)));
    let higher = |a: &(Id, f32), b: &(Id, f32)| a.1.total_cmp(&b.1);

    let statistical = (!passage.has_trigram(at)).then(|| {
        let window = passage.window(at..at + 1);
        let fit = |id| language.fit_by_words(&window, &[language.bare_slot(id)]);
        let own = fit(written.id);
        let gains = rivals.iter().map(|rival| (rival.id, 0.5 * rival.chance + fit(rival.id) - own));
        gains.filter(|(_, gain)| *gain > 0.0).max_by(higher)
    });
    let is_alone = || passage.recurrences(written.id, at, RECURRENCE_REACH) == 0;
    let cohesion = (topics.has(written.id) && is_alone()).then(|| {
        let topic = passage.topic(at..at + 1);
        let own = topics.cohesion(&topic, written.id);
        let ids = rivals.iter().map(|rival| rival.id).filter(|&id| topics.has(id));
        // Cosines are spread over the range of the other method's log odds.
        ids.map(|id| (id, 10.0 * (topics.cohesion(&topic, id) - own))).max_by(higher)
    });
    [statistical.flatten(), cohesion.flatten()]
}

/// The threshold of each method, from held-out passages of so many `words`.
pub(crate) fn fit(spelling: &Spelling, passages: &[&Passage], words: usize) -> [Thresholds; 2] {
    const BUDGET: Budget = Budget { alarms: [0.05, 0.18, 6.0, 0.005], floors: [0.0; 4] };
    let step = words.div_ceil(150_000).max(1);
    let best: Vec<_> = (passages.par_iter().step_by(step))
        .flat_map_iter(|passage| passage.positions().map(|at| best_rivals(spelling, passage, at)))
        .collect();
    [0, 1].map(|method| {
        BUDGET.fit(best.iter().filter_map(|best| Some(best[method]?.1)).collect(), words / step)
    })
}

/// What each method holds against the words of a passage, given the `least` score of its findings.
pub(crate) fn suspicions(
    spelling: &Spelling,
    passage: &Passage,
    least: [f32; 2],
) -> [Vec<Suspicion>; 2] {
    let mut found = [Vec::new(), Vec::new()];
    for at in passage.positions() {
        for (method, best) in best_rivals(spelling, passage, at).into_iter().enumerate() {
            found[method].extend(best.map(|(id, score)| Suspicion {
                span: passage.span(at..at + 1),
                suggestion: passage.language.lexicon.usual(id),
                margin: score - least[method],
            }));
        }
    }
    found
}
