//! The verdict on one position.

use language::choice::{log_sum, ranked};
use language::lexicon::Lexicon;

use super::candidates::Candidate;
use super::evidence::Gathered;
use super::features::Features;
use super::site::Site;
use super::{Decision, Policy};
use crate::rates::Source;

/// Whether a model has so little text, and no word list, that many good words are new to it.
pub(super) fn knows_little(lexicon: &Lexicon) -> bool {
    const ENOUGH_TOKENS: u64 = 30_000_000;
    !lexicon.has_lists() && lexicon.header().tokens < ENOUGH_TOKENS
}

/// The candidates for a position, weighed.
pub(super) struct Objection {
    /// Each with its log odds against the text as written, the best first. There is at least one.
    pub candidates: Vec<(f32, Candidate)>,
    /// The features of the best.
    pub features: Features,
    /// The log odds that the text is wrong there.
    pub log_odds: f32,
}

impl Decision {
    /// The log odds of a candidate against the text as written.
    pub(super) fn score(&self, site: &Site, candidate: &Candidate, features: &Features) -> f32 {
        let (row, rates) = (features.row(), site.knowledge.rates);
        // The policy leans on the context network, which has not met the words of a user's own set.
        if candidate.verdict.is_some_and(|verdict| rates.is_own_set(verdict.set)) {
            return self.chooser.score(&row);
        }
        self.policy.of(candidate.source).correct(self.chooser.score(&row), &row)
    }

    /// The most that the log odds of an objection may come to, once the `first` evidence is complete.
    pub(super) fn most_log_odds(&self, site: &Site, first: &Gathered, repeats: usize) -> f32 {
        // At this margin, half of the leeway loses none of 3,000 findings in English documentation.
        const WIDE_MARGIN: f32 = 12.0;
        const LEEWAY: f32 = 1.0;
        let most = first.iter().map(|one| {
            let features = site.in_document(one, repeats);
            let score =
                |beside_margin| self.score(site, &one.0, &Features { beside_margin, ..features });
            score(0.0).max(score(WIDE_MARGIN))
        });
        log_sum(Vec::from_iter(most).into_iter()) + LEEWAY
    }

    /// The objection to a position, if it has candidates.
    pub(super) fn weigh(&self, site: &Site, all: &Gathered, repeats: usize) -> Option<Objection> {
        let whole = all.iter().map(|one| (&one.0, site.in_document(one, repeats)));
        let scored = Vec::from_iter(whole.map(|one| (self.score(site, one.0, &one.1), one)));
        let log_odds = log_sum(scored.iter().map(|(score, _)| *score));
        let scored = ranked(scored);
        let (_, (_, features)) = *scored.first()?;
        let candidates = scored.into_iter().map(|(score, (one, _))| (score, one.clone())).collect();
        Some(Objection { candidates, features, log_odds })
    }
}

impl Objection {
    pub fn best(&self) -> &Candidate {
        &self.candidates[0].1
    }

    /// What is held against a threshold for flagging.
    pub fn flag_score(&self, policy: &Policy) -> f32 {
        self.log_odds + policy.of(self.best().source).allowance
    }

    /// What is held against the threshold for fixing: the log odds that the best candidate is right,
    /// against all else, where the log of the writer's `carelessness` is so high.
    pub fn fix_score(&self, policy: &Policy, lexicon: &Lexicon, carelessness: f32) -> f32 {
        let best = self.best();
        // Slips nearby are reason to doubt a real word, but never to be sure of it.
        let is_real_word = best.source == Source::Set;
        // Names and jargon come in pairs too, so only the other slips count.
        let of_others = (carelessness.exp() - 1.0).max(1.0).ln();
        let as_written = if is_real_word { 0.0 } else { -of_others };
        let others = self.candidates[1..].iter().map(|(score, _)| *score).chain([as_written]);
        // A set earns its credit by having seen both words in many contexts.
        let is_untried = is_real_word && (best.onset.is_some() || knows_little(lexicon));
        let credit = policy.of(best.source).credit;
        self.candidates[0].0 - log_sum(others) + if is_untried { credit.min(0.0) } else { credit }
    }
}
