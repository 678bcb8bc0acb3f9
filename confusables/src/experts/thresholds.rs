//! Sharing the false-alarm budget among the directions of all sets.
//!
//! Every direction must pass one common threshold, by more the commoner the word that it
//! suggests, which spends the budget where the odds are
//! best. A direction whose own held-out alarms are out of proportion to the slips that it could
//! find gets a higher one, and one that would then find next to nothing stays silent.

use super::{Scores, Silence};
use crate::budget::{Budget, Sensitivity, Thresholds, passed_by};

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

/// People get a word wrong less often the commoner it is: `of` hardly ever, `principal` often. So
/// the prior odds of a slip fall with about the square root of the frequency of the word meant.
fn handicap(examples: u32, tokens: u64) -> f32 {
    const ORDINARY_FREQUENCY: f32 = 3e-4;
    (0.5 * (examples.max(1) as f32 / tokens as f32 / ORDINARY_FREQUENCY).ln()).clamp(-0.3, 2.5)
}

impl Direction {
    /// Every direction of a set, by written member and then by meant, with its own thresholds.
    pub fn all(examples: &[u32], tokens: u64, cases: &[Case]) -> Vec<Direction> {
        let len = examples.len();
        let direction = |written: usize, meant: usize| {
            let odds = |member: usize| {
                let own = cases.iter().filter(move |case| case.member == member);
                let rivals =
                    own.map(|case| (best_rival(&case.scores[..len], written), case.caution));
                rivals
                    .filter(|((rival, _), _)| *rival == meant)
                    .map(|((_, odds), caution)| odds - caution)
                    .collect::<Vec<_>>()
            };
            let (mut clean, chances) =
                (odds(written), cases.iter().filter(|case| case.member == meant).count());
            clean.sort_unstable_by(|a, b| b.total_cmp(a));
            let thresholds = Thresholds(
                ALARMS_AN_OCCURRENCE.map(|rate| passed_by(&clean, rate * chances as f32)),
            );
            let mut direction = Direction {
                clean,
                swapped: odds(meant),
                chances,
                handicaps: [handicap(examples[meant], tokens); 4],
                thresholds,
                silence: None,
            };
            if written == meant || examples[written].min(examples[meant]) < LEAST_EXAMPLES {
                direction.silence(Silence::TooFewExamples);
            }
            direction
        };
        (0..len * len).map(|index| direction(index / len, index % len)).collect()
    }

    /// Lets it flag at lower odds than the others. Fixing takes as much as before.
    pub fn favour(&mut self) {
        const ADVANTAGE: f32 = 1.5;
        for level in 0..3 {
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
        self.thresholds.0[3] = self.thresholds.fix().max(self.thresholds.flag(Sensitivity::Low));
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
