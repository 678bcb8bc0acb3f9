//! The verdict on one position.

use language::choice::log_sum;

use super::Decision;
use super::candidates::{Candidate, Site};
use super::features::Features;
use crate::CheckOptions;
use crate::rates::Source;
use crate::spelling::recurrences::Recurrences;

/// The candidates for a position, weighed.
pub(super) struct Objection {
    /// Each with its log odds against the text as written, the best first. There is at least one.
    pub candidates: Vec<(f32, Candidate)>,
    /// The features of the best.
    pub features: Features,
    /// The log odds that the text is wrong there.
    pub odds: f32,
}

impl Decision {
    pub(super) fn weigh(
        &self,
        site: &Site,
        options: &CheckOptions,
        recurrences: &Recurrences,
    ) -> Option<Objection> {
        let candidates = site.candidates(options);
        let features = site.evidence(&candidates, recurrences.around(&site.word, site.at));
        let scores: Vec<f32> =
            features.iter().map(|features| self.chooser.score(&features.row())).collect();
        let best = (0..scores.len()).rev().max_by(|&a, &b| scores[a].total_cmp(&scores[b]))?;
        let odds = log_sum(scores.iter().copied());
        let mut candidates: Vec<_> = scores.into_iter().zip(candidates).collect();
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        Some(Objection { candidates, features: features[best], odds })
    }
}

impl Objection {
    pub fn best(&self) -> &Candidate {
        &self.candidates[0].1
    }

    /// The log odds that the best candidate is right, against all else, if slips are `carelessness`
    /// likelier here than usual. There are none for an edit that is never made unasked: a word that
    /// is only unexpected may be right, and no model knows which word a sentence lacks.
    pub fn odds_of_fix(&self, carelessness: f32) -> Option<f32> {
        let others = self.candidates[1..].iter().map(|(score, _)| *score).chain([-carelessness]);
        let may_be_fixed = matches!(
            self.best().source,
            Source::Set | Source::Doubled | Source::Misspelling | Source::Merge
        );
        may_be_fixed.then(|| self.candidates[0].0 - log_sum(others))
    }
}
