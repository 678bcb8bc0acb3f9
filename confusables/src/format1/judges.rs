//! The weights and thresholds of each decision, as they are stored.

use language::choice::Chooser;
use serde::Deserialize;

use super::non_word::Misspelling;
use crate::budget::Thresholds;

/// One decision: how to score it, and how high a score must be.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Judge {
    pub chooser: Chooser,
    pub thresholds: Thresholds,
    /// What turns a score into log odds in text as people write it, where slips are fewer.
    pub shift: f32,
}

/// The weights and thresholds for all that is not an expert's business.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Judges {
    pub(super) ranker: Chooser,
    /// Whether a string is misspelled, and whether its first correction is right.
    pub(super) non_word: Judge,
    pub(super) fixer: Chooser,
    pub(super) real_word: Judge,
    pub(super) split: Judge,
    /// For the noisy channel alone and for cohesion alone.
    pub methods: [Thresholds; 2],
}

impl Judges {
    /// Ranks the corrections, and gives their scores, and the scores for flagging and for fixing.
    pub(super) fn judge_non_word(&self, misspelling: &mut Misspelling) -> (Vec<f32>, [f32; 2]) {
        let (scores, summary) = misspelling.rank(&self.ranker);
        let [flag, fix] = [&self.non_word.chooser, &self.fixer]
            .map(|chooser| chooser.score(&summary) - misspelling.caution);
        (scores, [flag, fix + misspelling.plainness()])
    }
}
