//! False-alarm budgets, and the thresholds that meet them.

use serde::{Deserialize, Serialize};

/// How readily the checker objects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Sensitivity {
    /// Fewer false alarms, more misses.
    Low,
    /// The default.
    #[default]
    Normal,
    /// Fewer misses, more false alarms.
    High,
}

impl Sensitivity {
    /// Each, from the lowest.
    pub const ALL: [Sensitivity; 3] = [Sensitivity::Low, Sensitivity::Normal, Sensitivity::High];

    /// Its name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        LEVELS[self as usize]
    }
}

/// The log odds that a finding must pass: at each sensitivity, and then to be fixed unasked.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Thresholds(pub [f32; 4]);

/// The name of each threshold in a policy.
pub(crate) const LEVELS: [&str; 4] = ["low", "normal", "high", "fix"];

/// The place of the threshold for fixing, after those of the sensitivities.
pub(crate) const FIX: usize = 3;

impl Thresholds {
    pub const NEVER: Thresholds = Thresholds([f32::INFINITY; 4]);

    pub fn flag(&self, sensitivity: Sensitivity) -> f32 {
        self.0[sensitivity as usize]
    }

    pub fn fix(&self) -> f32 {
        self.0[FIX]
    }
}

/// The least threshold at which the `scores` of right words, in so many `words`, raise no more than
/// so many `alarms` in 1,000.
pub(crate) fn threshold_for(mut scores: Vec<f32>, words: usize, alarms: f32) -> f32 {
    scores.sort_unstable_by(|a, b| b.total_cmp(a));
    // One more is let through, since any text may hold a true mistake.
    scores.get((alarms * words as f32 / 1000.0) as usize + 1).copied().unwrap_or(f32::MIN)
}

/// How many words to count some held-out `words` as, for a corpus of so many `tokens`.
///
/// A budget is so many alarms a word, so counting fewer tightens it. The narrower a corpus is, the
/// more alarms other text will raise. How many more was measured on web text, with English corpora
/// of 10 and 50 million tokens.
pub(crate) fn discounted(words: usize, tokens: u64) -> usize {
    (words as f32 * (tokens as f32 / 50e6).clamp(0.15, 1.0).powf(0.55)) as usize
}
