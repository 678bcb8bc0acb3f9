//! Choosing a set's rates so that it raises a given number of false alarms.
//!
//! The log odds of such a set's candidate are its rate plus the expert's margin. So each right use in held-out
//! text shows the rate at which a check would first object to it, and the set gets the rate at which just so
//! many are objected to.
//!
//! Alarms are rare, and a small sample has few or none. But a use where the expert is 95% sure also stands
//! for the uses, one in twenty, that have such a context and the other word. Those are counted too, and the
//! more, the smaller the sample is.

use language::choice::log_sum;
use serde::{Deserialize, Serialize};

use crate::sets::Scores;

/// The wrong fixes that a set may make in 1,000 right uses, whatever its budget of alarms.
const WRONG_FIXES: f32 = 0.01;

/// The rates of a set that were chosen to meet a budget of false alarms.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tuned {
    /// For each member as written, for each member as meant.
    pub rates: Vec<f32>,
    /// How much lower those rates are taken to be when it comes to fixing.
    pub caution: f32,
}

/// A right use of a member, with the expert's score for each member in its place.
pub(super) struct RightUse {
    pub written: usize,
    pub scores: Scores,
}

/// The factor that makes true log odds of an expert's scores for so many members. An expert that has had
/// little text is seldom as sure as it could be.
fn temper(uses: &[RightUse], members: usize) -> f32 {
    /// The log of the factor is taken to be within about this of zero.
    const SPREAD: f32 = 0.4;
    /// Any expert is too sure of its widest margins.
    const OF_WIDEST: f32 = 0.8;
    let loss = |log_factor: f32| {
        let of_use = |RightUse { written, scores }: &RightUse| {
            let scores = scores.map(|score| log_factor.exp() * score);
            log_sum(scores[..members].iter().copied()) - scores[*written]
        };
        uses.iter().map(of_use).sum::<f32>() + 0.5 * (log_factor / SPREAD).powi(2)
    };
    let tried =
        (-2..=5).map(|step| 0.2 * step as f32).map(|log_factor| (loss(log_factor), log_factor));
    OF_WIDEST * tried.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(1.0, |best| best.1.exp())
}

/// The lowest margin that no more than a `share` of right uses exceed. It counts only the uses of the members
/// that are `wanted`, and adds what is `raised` to the score of each member that may be meant.
fn margin_for(
    share: f32,
    uses: &[RightUse],
    raised: &[f32],
    wanted: impl Fn(usize) -> bool,
) -> f32 {
    /// With so many alarms to spend, those that were seen count as much as those that are expected.
    const ENOUGH: f32 = 3.0;
    /// So many more uses are imagined, and one alarm whose margin has an exponential tail of this scale.
    const IMAGINED: f32 = 10.0;
    const SCALE: f32 = 1.5;
    let (members, temper) = (0..raised.len(), temper(uses, raised.len()));
    let budget = share * (IMAGINED + uses.iter().filter(|one| wanted(one.written)).count() as f32);
    let trust = budget / (budget + ENOUGH);
    let mut margins = Vec::new();
    for RightUse { written, scores } in uses {
        let total = log_sum(members.clone().map(|member| temper * scores[member]));
        for member in members.clone().filter(|&member| wanted(member)) {
            let rivals = members.clone().filter(|&rival| rival != member);
            let best = rivals.map(|rival| scores[rival] + raised[rival]).fold(f32::MIN, f32::max);
            let expected = (temper * scores[member] - total).exp();
            let weight = trust * f32::from(member == *written) + (1.0 - trust) * expected;
            margins.push((best - scores[member], weight));
        }
    }
    margins.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.total_cmp(&a.1)));
    // The margin at which the imagined alarm takes all that is `left` of the budget.
    let (mut left, least) = (budget, |left: f32| -SCALE * left.ln());
    for (margin, weight) in margins {
        if left <= weight || margin <= least(left - weight) {
            return margin.max(least(left));
        }
        left -= weight;
    }
    least(left)
}

/// The rates at which so many `alarms` in 1,000 uses like these pass a `threshold`.
fn rates(examples: &[u32], uses: &[RightUse], alarms: f32, threshold: f32) -> Vec<f32> {
    /// A member that is seldom meant goes wrong more often, by this power of how seldom.
    const RARITY: f32 = 0.4;
    /// No one member gets more than so many times the set's share of alarms.
    const MOST_FOR_ONE: f32 = 8.0;
    let (most, share) = (examples.iter().copied().max().unwrap_or(1) as f32, alarms / 1000.0);
    let raised =
        Vec::from_iter(examples.iter().map(|&own| RARITY * (most / own.max(1) as f32).ln()));
    let of_set = margin_for(share, uses, &raised, |_| true);
    let for_written = |written: usize| {
        let margin =
            of_set.max(margin_for(MOST_FOR_ONE * share, uses, &raised, |one| one == written));
        raised.iter().map(move |raised| (threshold - margin + raised).min(0.0))
    };
    (0..examples.len()).flat_map(for_written).collect()
}

impl Tuned {
    /// One rate for every slip among so many members.
    pub fn flat(members: usize, rate: f32) -> Tuned {
        Tuned { rates: vec![rate; members * members], caution: 0.0 }
    }

    /// The rates that meet a budget of `alarms`, for a set with so many `examples` of each member, and a
    /// decision with these thresholds for flagging and for fixing.
    pub(super) fn fit(
        examples: &[u32],
        uses: &[RightUse],
        alarms: f32,
        [flag, fix]: [f32; 2],
    ) -> Tuned {
        let (rates, for_fixing) =
            (rates(examples, uses, alarms, flag), rates(examples, uses, WRONG_FIXES, fix));
        let len = examples.len();
        let slips = (0..len * len).filter(|direction| direction / len != direction % len);
        let caution = slips.map(|slip| rates[slip] - for_fixing[slip]).fold(0.0, f32::max);
        Tuned { rates, caution }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Uses of two members, by an expert whose odds are true.
    fn uses(count: usize, rng: &mut fastrand::Rng) -> Vec<RightUse> {
        let one = |_| {
            let mut scores = Scores::default();
            scores[1] = 20.0 * rng.f32() - 10.0;
            RightUse {
                written: usize::from(rng.f32() < language::choice::probability(scores[1])),
                scores,
            }
        };
        (0..count).map(one).collect()
    }

    #[test]
    fn a_sample_of_any_size_gives_about_the_alarms_that_are_asked_for() {
        let mut rng = fastrand::Rng::with_seed(0);
        let other = uses(100_000, &mut rng);
        for count in [200, 1000, 20_000] {
            let rates = Tuned::fit(&[50, 50], &uses(count, &mut rng), 5.0, [1.0, 4.0]).rates;
            let is_alarm = |RightUse { written, scores }: &&RightUse| {
                rates[1 + written] + scores[1 - written] - scores[*written] > 1.0
            };
            let alarms = other.iter().filter(is_alarm).count();
            assert!((200..700).contains(&alarms), "{count}: {alarms}");
        }
    }

    #[test]
    fn a_larger_budget_of_alarms_makes_no_more_fixes() {
        let uses = uses(1000, &mut fastrand::Rng::with_seed(0));
        let [few, many] =
            [5.0, 50.0].map(|alarms| Tuned::fit(&[50, 50], &uses, alarms, [1.0, 4.0]));
        assert!(many.rates[1] > few.rates[1] + 1.0);
        assert!((many.rates[1] - many.caution - (few.rates[1] - few.caution)).abs() < 0.5);
    }
}
