//! The candidates that mend the letters of a word, or a space too many or too few.

use std::ops::Range;

use corpora::Case;

use super::Knowledge;
use super::candidates::{Candidate, best};
use super::site::Site;
use crate::rates::{Rates, Source};
use crate::spelling::corrections::{Correction, KNOWN, merge_chance};

const MOST_CORRECTIONS: usize = 7;

/// The mean of [`merge_chance`] over the spaces of a text.
const MEAN_MERGE_CHANCE: f32 = 0.025;

/// The log rate at which the space between two words is lost.
pub(super) fn merge_rate(knowledge: Knowledge, first: &str, second: &str) -> f32 {
    knowledge.rates.total(Source::Merge) + (merge_chance(first, second) / MEAN_MERGE_CHANCE).ln()
}

impl Site<'_> {
    /// The bytes of the word that may be misspelled: all of it, or a part between its hyphens.
    pub fn doubtful_part(&self) -> Option<Range<usize>> {
        let (language, word, mut start) = (self.knowledge.language, &self.word, 0);
        if !word.contains('-') {
            return Some(0..word.len());
        }
        for part in word.split('-') {
            if part.chars().count() > 3 && !language.is_established(part) {
                let is_closed_elsewhere = language.is_established(&word.replace('-', ""));
                return (!is_closed_elsewhere).then_some(start..start + part.len());
            }
            start += part.len() + 1;
        }
        None
    }

    /// The likeliest corrections of a string that may be no word.
    pub fn corrections(&self) -> Vec<Candidate> {
        let Knowledge { language, spelling, rates, .. } = self.knowledge;
        let Some(part) = self.doubtful_part() else { return Vec::new() };
        let (word, is_whole) = (&self.word[part.clone()], part.len() == self.word.len());
        let is_capital = self.written(1)[0].case != Case::Lower;
        let corrections = spelling.corrections(language, word, is_capital);
        // A word that passes for unknown, to teach the decision, is not its own correction.
        let corrections = corrections
            .into_iter()
            .filter(|one| one.text != word && (is_whole || one.slots.len() == 1));
        let candidates = corrections.map(|Correction { text, slots, chance }| {
            let mut rate = rates.total(Source::Misspelling);
            let (source, chance) = match text.split_once(' ') {
                Some((first, second)) => {
                    rate = merge_rate(self.knowledge, first, second);
                    (Source::Merge, 0.0)
                }
                None if chance == KNOWN => {
                    // A list said so, which no planted slip can teach.
                    rate = 3.0;
                    (Source::Misspelling, -3.0)
                }
                None => (Source::Misspelling, chance),
            };
            if let Some(counted) = rates.counted(word).find(|meant| meant.id == slots[0].id) {
                rate = rate.max(counted.rate - chance).min(rate + 4.0);
            }
            let words = [&self.word[..part.start], &text, &self.word[part.end..]].concat();
            let candidate = Candidate {
                source,
                len: 1,
                words,
                slots,
                rate,
                chance,
                verdict: None,
                onset: None,
            };
            (rate + chance + self.estimate(1, &candidate.slots), candidate)
        });
        best(candidates, MOST_CORRECTIONS).collect()
    }

    /// The word that the token makes with the next.
    pub fn joined(&self, least: f32) -> Option<Candidate> {
        let (Knowledge { language, experts, rates, .. }, next) = (self.knowledge, self.at + 1);
        let joined = self.with_next();
        let is_joined = |&id: &_| language.establishes(id, &joined) && self.is_word(next);
        let id = language.lexicon.id(&joined).filter(is_joined)?;
        let candidate = self.candidate(Source::Split, 2, &joined, split_rate(rates));
        let margin = self.estimate(2, &candidate.slots) - self.estimate_written(2);
        (candidate.rate + margin > least && !experts.covers_phrase(id, self.written(2)))
            .then_some(candidate)
    }
}

/// The log rate at which a space falls into a word. Only about one word in fifty invites it.
pub(super) fn split_rate(rates: &Rates) -> f32 {
    rates.total(Source::Split) + 50f32.ln()
}
