//! Sharing the false-alarm budget among the directions of all sets.
//!
//! Every direction must pass one common threshold, by more the commoner the word that it suggests
//! and the rarer the word that it doubts, which spends the budget where the odds are best. A
//! direction whose own held-out alarms are out of proportion to the slips that it could find gets a
//! higher one, and one that would then find next to nothing stays silent.

use super::{Scores, Silence};
use crate::budget::{Budget, FIX, Sensitivity, Thresholds, passed_by};

const BUDGET: Budget = Budget { alarms: [0.05, 0.165, 1.0, 0.0215], floors: [4.0, 2.0, 0.5, 5.0] };

/// The false alarms that a direction may raise for each occurrence of the word that it suggests.
const ALARMS_AN_OCCURRENCE: [f32; 4] = [0.003, 0.008, 0.04, 0.002];

/// With fewer training examples of either word, an expert would only learn which is commoner.
pub(super) const LEAST_EXAMPLES: u32 = 8;

/// A held-out occurrence of a member.
pub(super) struct Case {
    pub member: usize,
    pub scores: Scores,
    pub caution: f32,
}

/// One direction of a set: a member as written, and another as meant.
pub(super) struct Direction {
    /// The odds against the written member where it was right, descending.
    clean: Vec<f32>,
    /// The same where the other was right, and would have been suggested.
    swapped: Vec<f32>,
    /// How often the other was right.
    chances: usize,
    /// What it must pass each common threshold by.
    handicaps: [f32; 4],
    pub thresholds: Thresholds,
    pub silence: Option<Silence>,
}

/// The rival of `written` with the best score, and its log odds against it.
pub(crate) fn best_rival(scores: &[f32], written: usize) -> (usize, f32) {
    let rivals = (0..scores.len()).filter(|&member| member != written);
    let best = rivals.max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(written);
    (best, scores[best] - scores[written])
}

/// How much better its odds must be than another direction's, from the shares of the corpus that
/// its two words have. The figures gave the best recall at one budget on text from other sources.
fn handicap([written, meant]: [f32; 2]) -> f32 {
    const ORDINARY: f32 = 3e-4;
    const RARE: f32 = 5e-5;
    // People get a word wrong less often the commoner it is: `of` hardly ever, `principal` often.
    let unlikely_slip = (0.6 * (meant / ORDINARY).ln()).clamp(-0.9, 2.5);
    // A word that is rare in the corpus has uses that it never showed, and is common in some texts.
    let unknown_uses = 0.3 * (RARE / written).ln().max(0.0);
    unlikely_slip + unknown_uses
}

impl Direction {
    /// Every direction of a set, by written member and then by meant, with its own thresholds.
    pub fn all(examples: &[u32], tokens: u64, cases: &[Case]) -> Vec<Direction> {
        let len = examples.len();
        let new = |index| Direction::new([index / len, index % len], examples, tokens, cases);
        (0..len * len).map(new).collect()
    }

    fn new([written, meant]: [usize; 2], examples: &[u32], tokens: u64, cases: &[Case]) -> Self {
        let cases_of = |member: usize| cases.iter().filter(move |case| case.member == member);
        let odds_of_meant = |case: &Case| {
            let (rival, odds) = best_rival(&case.scores[..examples.len()], written);
            (rival == meant).then_some(odds - case.caution)
        };
        let mut clean: Vec<f32> = cases_of(written).filter_map(odds_of_meant).collect();
        clean.sort_unstable_by(|a, b| b.total_cmp(a));
        let chances = cases_of(meant).count();
        let thresholds = ALARMS_AN_OCCURRENCE.map(|rate| passed_by(&clean, rate * chances as f32));
        let frequency = |member: usize| examples[member].max(1) as f32 / tokens as f32;
        let mut direction = Direction {
            clean,
            swapped: cases_of(meant).filter_map(odds_of_meant).collect(),
            chances,
            handicaps: [handicap([written, meant].map(frequency)); 4],
            thresholds: Thresholds(thresholds),
            silence: None,
        };
        if written == meant || examples[written].min(examples[meant]) < LEAST_EXAMPLES {
            direction.silence(Silence::TooFewExamples);
        }
        direction
    }

    /// Lets it flag at lower odds than the others. Fixing takes as much as before.
    pub fn favour(&mut self) {
        const ADVANTAGE: f32 = 1.5;
        for level in 0..FIX {
            self.handicaps[level] = -ADVANTAGE;
            self.thresholds.0[level] = self.thresholds.0[level].max(BUDGET.floors[level]);
        }
    }

    fn silence(&mut self, why: Silence) {
        (self.thresholds, self.silence) = (Thresholds::NEVER, self.silence.or(Some(why)));
    }

    fn passing(&self, odds: &[f32]) -> usize {
        odds.iter().filter(|&&odds| odds > self.thresholds.flag(Sensitivity::Normal)).count()
    }

    pub fn false_alarms(&self) -> usize {
        self.passing(&self.clean)
    }

    /// The share of swaps that are found, if there were any to try.
    pub fn recall(&self) -> Option<f32> {
        (self.chances > 0).then(|| self.passing(&self.swapped) as f32 / self.chances as f32)
    }

    /// Raises the thresholds to at least `common`, and falls silent if little is then found.
    pub fn raise(&mut self, common: Thresholds) {
        const LEAST_RECALL: f32 = 0.05;
        const LEAST_CHANCES_TO_JUDGE: usize = 20;
        for (level, own) in self.thresholds.0.iter_mut().enumerate() {
            *own = own.max(common.0[level] + self.handicaps[level]);
        }
        self.thresholds.set_fix(self.thresholds.fix().max(self.thresholds.flag(Sensitivity::Low)));
        if self.chances >= LEAST_CHANCES_TO_JUDGE && self.recall() < Some(LEAST_RECALL) {
            self.silence(Silence::OverBudget);
        }
    }
}

/// The lowest common thresholds at which all directions together meet the budget for `words`.
pub(super) fn common<'a>(
    directions: impl Iterator<Item = &'a Direction> + Clone,
    words: usize,
) -> Thresholds {
    Thresholds(std::array::from_fn(|level| {
        let passing = directions.clone().flat_map(|own| {
            own.clean
                .iter()
                .take_while(move |&&odds| odds > own.thresholds.0[level])
                .map(|odds| odds - own.handicaps[level])
        });
        let mut scores: Vec<f32> = passing.collect();
        scores.sort_unstable_by(|a, b| b.total_cmp(a));
        BUDGET.threshold(level, &scores, words)
    }))
}

/// The mean recall over the directions that could be tried.
pub(super) fn mean_recall(directions: &[Direction]) -> f32 {
    let len = directions.len().isqrt();
    let rivals = directions.iter().enumerate().filter(|(index, _)| index / len != index % len);
    let recalls: Vec<f32> = rivals.filter_map(|(_, direction)| direction.recall()).collect();
    recalls.iter().fold(0.0, |sum, recall| sum + recall) / recalls.len().max(1) as f32
}
