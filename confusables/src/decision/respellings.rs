//! The candidates that mend the letters of a word, or a space too many or too few.

use language::choice::best;

use super::Knowledge;
use super::candidates::Candidate;
use super::site::Site;
use crate::rates::{Rates, Source};
use crate::spelling::corrections::{Correction, KNOWN, merge_chance};
use crate::spelling::doubtful_part;

const MOST_CORRECTIONS: usize = 7;

/// The mean of [`merge_chance`] over the spaces of a text.
const MEAN_MERGE_CHANCE: f32 = 0.025;

/// The log rate at which the space between two words is lost.
pub(super) fn merge_rate(knowledge: Knowledge, first: &str, second: &str) -> f32 {
    knowledge.rates.total(Source::Merge) + (merge_chance(first, second) / MEAN_MERGE_CHANCE).ln()
}

impl Site<'_> {
    /// The likeliest corrections of a string that may be no word.
    pub fn corrections(&self) -> Vec<Candidate> {
        let Knowledge { language, spelling, rates, .. } = self.knowledge;
        let Some(part) = doubtful_part(language, &self.word) else { return Vec::new() };
        let (word, is_whole) = (&self.word[part.clone()], part.len() == self.word.len());
        let mut corrections =
            spelling.corrections(language, word, self.written(1)[0].has_capital());
        // A word that passes for unknown, to teach the decision, is not its own correction.
        corrections.retain(|one| one.text != word && (is_whole || one.slots.len() == 1));
        let candidates = corrections.into_iter().map(|Correction { text, slots, chance }| {
            let (source, mut rate, chance) = match text.split_once(' ') {
                Some((first, second)) => {
                    (Source::Merge, merge_rate(self.knowledge, first, second), 0.0)
                }
                // A list said so, which no planted slip can teach.
                None if chance == KNOWN => (Source::Misspelling, 3.0, -3.0),
                None => (Source::Misspelling, rates.total(Source::Misspelling), chance),
            };
            if let Some(counted) = rates.counted(word).find(|meant| meant.id == slots[0].id) {
                rate = rate.max(counted.rate - chance).min(rate + 4.0);
            }
            let words = [&self.word[..part.start], &text, &self.word[part.end..]].concat();
            let candidate =
                Candidate { words, slots, chance, ..self.candidate(source, 1, "", rate) };
            (rate + chance + self.estimate(1, &candidate.slots), candidate)
        });
        best(candidates, MOST_CORRECTIONS).collect()
    }

    /// The word that the token makes with the next.
    pub fn joined(&self) -> Option<Candidate> {
        let (Knowledge { language, experts, rates, .. }, next) = (self.knowledge, self.at + 1);
        let joined = [&*self.word, &self.next].concat();
        let is_joined = |&id: &_| language.establishes(id, &joined) && self.passage.is_word(next);
        let id = language.lexicon.id(&joined).filter(is_joined)?;
        let candidate = self.candidate(Source::Split, 2, &joined, split_rate(rates));
        let is_likely = candidate.rate + self.margin(&candidate) > self.least_odds();
        (is_likely && !experts.covers_phrase(id, self.written(2))).then_some(candidate)
    }
}

/// The log rate at which a space falls into a word. Only about one word in fifty invites it.
pub(super) fn split_rate(rates: &Rates) -> f32 {
    rates.total(Source::Split) + 50f32.ln()
}
