//! Zesch's (2012) two methods for real-word errors, each on its own, for comparison. Training
//! fits their thresholds, and the experiments score them.

use std::ops::Range;

use corpora::{Id, fold};

use super::real_word::{RECURRENCE_REACH, TOPIC_REACH};
use super::{Parts, Speller};
use crate::Sensitivity;
use crate::spelling::Standing;
use language::Passage;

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

impl Speller<'_> {
    /// The best rival by the noisy channel, and the best by cohesion, with their scores.
    pub(super) fn by_method(&self, at: usize) -> [Option<(Id, f32)>; 2] {
        let (passage, language, word) =
            (self.passage, self.passage.language, fold(self.passage.written(at)));
        if !matches!(Standing::of(self.passage, at, &word), Standing::Established)
            || passage.looks_like_name(at)
        {
            return [None; 2];
        }
        let best = |a: &(Id, f32), b: &(Id, f32)| a.1.total_cmp(&b.1);
        let statistical = self
            .real_word(at, &word)
            .into_iter()
            .map(|(id, row)| (id, 0.5 * row[1] + row[2]))
            .max_by(best);
        let (written, topics) = (passage.slots[at].id, &language.topics);
        if !topics.has(written) || passage.recurrences(written, at, RECURRENCE_REACH) > 0 {
            return [statistical, None];
        }
        let topic = topics.topic(&language.lexicon, passage.neighbourhood(at..at + 1, TOPIC_REACH));
        let rivals = self
            .rivals(at, &word)
            .into_iter()
            .map(|rival| rival.id)
            .filter(|&id| topics.has(id) && self.may_replace(at, &word, id));
        // Cosines are spread over the range of the other method's log odds.
        [
            statistical,
            rivals
                .map(|id| {
                    (id, 10.0 * (topics.cohesion(&topic, id) - topics.cohesion(&topic, written)))
                })
                .max_by(best),
        ]
    }
}

impl Parts<'_> {
    /// What the noisy channel alone holds against the words of `text`, and what cohesion alone
    /// does.
    pub fn suspicions(&self, text: &str, sensitivity: Sensitivity) -> [Vec<Suspicion>; 2] {
        let passage = Passage::new(self.language, text);
        let speller = Speller { spelling: self.spelling, experts: self.experts, passage: &passage };
        let mut found = [Vec::new(), Vec::new()];
        for at in passage.positions() {
            for ((found, best), thresholds) in
                found.iter_mut().zip(speller.by_method(at)).zip(self.judges.methods)
            {
                found.extend(best.map(|(id, score)| Suspicion {
                    span: passage.span(at..at + 1),
                    suggestion: self.language.lexicon.usual(id),
                    margin: score - thresholds.flag(sensitivity),
                }));
            }
        }
        found
    }
}
