//! Zesch's (2012) two methods for real-word errors, each on its own, for comparison. The
//! experiments set their thresholds and score them.

use std::ops::Range;

use corpora::Id;
use language::Passage;

use crate::spelling::{Spelling, Status};

/// What one method holds against a word.
#[derive(Clone, Debug)]
pub struct Preference {
    /// The word's bytes in the text.
    pub span: Range<usize>,
    /// The neighbour that the method prefers.
    pub suggestion: String,
    /// How strongly the method prefers it.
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

/// What each method holds against the words of a passage.
pub(crate) fn preferences(spelling: &Spelling, passage: &Passage) -> [Vec<Preference>; 2] {
    let mut found = [Vec::new(), Vec::new()];
    for at in passage.positions() {
        for (method, best) in best_rivals(spelling, passage, at).into_iter().enumerate() {
            found[method].extend(best.map(|(id, score)| Preference {
                span: passage.span(at..at + 1),
                suggestion: passage.language.lexicon.usual(id),
                margin: score,
            }));
        }
    }
    found
}
