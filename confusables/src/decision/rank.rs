//! Ranking the candidates for one position.

use std::io;

use igtree::store::{Reader, Writer};
use language::choice::{Layered, log_sum, ranked};

use super::document::Nearby;
use super::evidence::Gathered;
use super::{Policy, row};
use crate::budget::{Sensitivity, Thresholds};
use crate::candidate::{Candidate, Ranking};
use crate::features::Features;
use crate::site::Site;

/// What is fitted on held-out text.
pub struct Decision {
    pub(super) ranker: Layered<{ row::LEN }>,
    pub(super) policy: Policy,
    pub(super) thresholds: Thresholds,
}

impl Decision {
    /// Writes it to a model file.
    pub fn write(&self, file: &mut Writer) -> io::Result<()> {
        self.policy.write(file)?;
        self.ranker.write(file, "decision.ranker", &row::names())?;
        file.value("decision.thresholds", &self.thresholds)
    }

    /// The log odds that a finding must pass at normal sensitivity, and to be fixed. They are infinite in a
    /// model with next to no text.
    pub fn thresholds(&self) -> [f32; 2] {
        [self.thresholds.flag(Sensitivity::Normal), self.thresholds.fix()]
    }

    pub(crate) fn open(file: &Reader) -> Result<Decision, igtree::Error> {
        Ok(Decision {
            ranker: Layered::read(file, "decision.ranker", &row::names())?,
            policy: Policy::open(file)?,
            thresholds: file.value("decision.thresholds")?,
        })
    }

    /// The log odds of a candidate against the text as written.
    pub(super) fn score(&self, candidate: &Candidate, features: &Features) -> f32 {
        // Such a rate was tried out with the expert's margin, which has weighed all the evidence. The ranker
        // and the policy were fitted on other sets, and at the same alarms they mend fewer swaps.
        if candidate.is_tuned() {
            return features.rate + features.margin;
        }
        let row = row::of(candidate.source, features);
        self.policy.correct(candidate.source, features.prose, self.ranker.score(&row), &row)
    }

    /// The most that the log odds of a ranking may come to, once the `first` evidence is complete.
    pub(super) fn most_log_odds(&self, site: &Site, first: &Gathered, nearby: Nearby) -> f32 {
        // At this margin, half of the leeway loses none of 3,000 findings in English documentation.
        const WIDE_MARGIN: f32 = 12.0;
        const LEEWAY: f32 = 1.0;
        let most = first.iter().map(|one| {
            let features = site.in_document(one, nearby);
            let score = |beside_margin| self.score(&one.0, &Features { beside_margin, ..features });
            score(0.0).max(score(WIDE_MARGIN))
        });
        log_sum(Vec::from_iter(most).into_iter()) + LEEWAY
    }

    /// The ranking of a position, if it has candidates.
    pub(super) fn weigh(&self, site: &Site, all: &Gathered, nearby: Nearby) -> Option<Ranking> {
        let whole = all.iter().map(|one| (&one.0, site.in_document(one, nearby)));
        let scored = Vec::from_iter(whole.map(|one| (self.score(one.0, &one.1), one)));
        let log_odds = log_sum(scored.iter().map(|(score, _)| *score));
        let scored = ranked(scored);
        let (_, (_, features)) = *scored.first()?;
        let candidates = scored.into_iter().map(|(score, (one, _))| (score, one.clone())).collect();
        Some(Ranking { candidates, features, log_odds })
    }
}

impl Ranking {
    /// What is held against the threshold for flagging at a sensitivity.
    pub(super) fn flag_score(&self, policy: &Policy, level: Sensitivity) -> f32 {
        let (best, prose) = (self.best(), self.features.prose);
        let allowance = policy.allowance(best.source, prose, level as usize);
        self.log_odds + if best.is_tuned() { 0.0 } else { allowance }
    }

    /// What is held against the threshold for fixing: the log odds that the best candidate is right,
    /// against all else, where the log of the writer's `carelessness` is so high.
    pub(super) fn fix_score(&self, policy: &Policy, site: &Site, carelessness: f32) -> f32 {
        let (best, lexicon) = (self.best(), &site.passage.language.lexicon);
        // Slips nearby are reason to doubt a real word, but never to be sure of it.
        let is_real_word = best.verdict.is_some();
        // Names and jargon come in pairs too, so only the other slips count.
        let of_others = (carelessness.exp() - 1.0).max(1.0).ln();
        let as_written = if is_real_word { 0.0 } else { -of_others };
        let others = self.candidates[1..].iter().map(|(score, _)| *score).chain([as_written]);
        // A set earns its credit by having seen both words in many contexts.
        let is_untried = is_real_word && (best.onset.is_some() || lexicon.knows_little());
        let credit = policy.credit(best.source, self.features.prose);
        let credit = match best.verdict.and_then(|verdict| verdict.caution) {
            Some(caution) => credit.min(0.0) - caution,
            None if is_untried => credit.min(0.0),
            None => credit,
        };
        // That the dictionary lacks a word is reason to report it, but it may be foreign or new.
        let Features { rejected, respelled, .. } = self.features;
        let by_dictionary = policy
            .of_features(best.source, &Features { rejected, respelled, ..Features::default() });
        self.candidates[0].0 - by_dictionary - log_sum(others) + credit
    }
}
