//! The candidates for an *obscure* word: one so rare that the rates keep no list of its slips.
//!
//! A large word list has thousands of those, and `wether` is more often a slip than a sheep. Such a
//! word is judged by its letters, as a misspelling is, but it is reported as the real word that it is.

use corpora::Id;
use language::choice::best;

use super::Knowledge;
use super::candidates::{Candidate, MOST_RIVALS};
use super::site::Site;
use crate::rates::Source;

/// The most log odds that a context is taken to add, before the network is asked.
const BY_CONTEXT: f32 = 5.0;

impl Site<'_> {
    /// Whether the token is obscure, if it is a word at all.
    pub fn is_obscure(&self) -> bool {
        let Knowledge { language, rates, .. } = self.knowledge;
        self.has_network() && rates.is_obscure(&language.lexicon, self.passage.slots[self.at].id)
    }

    /// Whether a candidate is one of [`Site::commoner_neighbours`].
    pub fn is_for_obscure_word(&self, candidate: &Candidate) -> bool {
        candidate.source == Source::Neighbour && self.is_obscure()
    }

    /// The commoner words that an obscure word may be a misspelling of.
    pub fn commoner_neighbours(&self) -> Vec<Candidate> {
        let Knowledge { language, spelling, rates, experts, .. } = self.knowledge;
        let (lexicon, id) = (&language.lexicon, self.passage.slots[self.at].id);
        let (rate, least) = (rates.total(Source::Misspelling), self.least_odds());
        // Each word with the log chance of these letters, by the counts or by the error model,
        // whichever is higher.
        let counted = rates.counted(&self.word).map(|one| (one.id, (one.rate - rate).min(0.0)));
        let near = spelling.rivals(language, id, &self.word).into_iter();
        let mut all: Vec<(Id, f32)> = counted.chain(near.map(|one| (one.id, one.chance))).collect();
        all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        all.dedup_by_key(|(meant, _)| *meant);
        all.retain(|&(meant, chance)| {
            rate + chance + language.log_prior(meant) - language.log_prior(id) + BY_CONTEXT > least
                && !experts.covers(id, meant)
                && !lexicon.are_regional_variants(&self.word, lexicon.text(meant))
        });
        let scored = all.into_iter().map(|(meant, chance)| {
            let candidate = self.candidate(Source::Neighbour, 1, lexicon.text(meant), rate);
            (rate + chance + self.margin(&candidate), Candidate { chance, ..candidate })
        });
        best(scored.filter(|(score, _)| *score > least), MOST_RIVALS).collect()
    }
}
