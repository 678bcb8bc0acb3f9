//! Learning to choose among candidates, which is what every decision here comes down to.
//!
//! Each candidate is a row of features and gets a score: its log odds against a default, which is
//! usually to leave the text as it is. The score is linear, plus small trees for what is not. The
//! weights start from a prior, so that a corpus too small to learn them still gets a sound answer.

pub(crate) mod adam;
mod boost;
mod layered;
mod linear;

use std::ops::Range;

use rayon::iter::ParallelIterator;
use serde::{Deserialize, Serialize};

use self::boost::Tree;
pub use self::layered::{Layered, Named};

/// Decisions whose answers are known.
#[derive(Default)]
pub struct Choices<const N: usize> {
    rows: Vec<[f32; N]>,
    /// Each decision's rows, and which of them was right, if it was not the default.
    decisions: Vec<(Range<usize>, Option<usize>)>,
}

impl<const N: usize> Choices<N> {
    /// Adds a decision: its candidates, and which was right if the default was not.
    pub fn push(&mut self, rows: impl IntoIterator<Item = [f32; N]>, answer: Option<usize>) {
        let start = self.rows.len();
        self.rows.extend(rows);
        if self.rows.len() > start {
            self.decisions.push((start..self.rows.len(), answer));
        }
    }

    /// How many of the answers were the default, or how many were not, whichever is fewer.
    pub fn of_rarer_answer(&self) -> usize {
        let changes = self.decisions.iter().filter(|(_, answer)| answer.is_some()).count();
        changes.min(self.decisions.len() - changes)
    }

    /// All the decisions of some parts, in order.
    pub fn concat(parts: impl ParallelIterator<Item = Self>) -> Self {
        let mut all = Choices::default();
        for part in parts.collect::<Vec<_>>() {
            for (rows, answer) in part.decisions {
                all.push(part.rows[rows].iter().copied(), answer);
            }
        }
        all
    }
}

/// Scores candidates.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Chooser {
    weights: Vec<f32>,
    trees: Vec<Tree>,
}

impl Chooser {
    /// A chooser with these weights for the first features, and none for the rest.
    pub fn new(weights: &[f32]) -> Chooser {
        Chooser { weights: weights.to_vec(), trees: Vec::new() }
    }

    /// The weight of a feature in the linear part.
    pub fn weight(&self, feature: usize) -> f32 {
        self.weights.get(feature).copied().unwrap_or(0.0)
    }

    /// Refits the weights. `trust` is roughly how many decisions the present ones are worth.
    pub fn refit<const N: usize>(&self, choices: &Choices<N>, trust: f64) -> Chooser {
        Chooser::new(&linear::fit(choices, &self.weights, trust))
    }

    /// Refits the weights and grows `trees` on top, if there are enough answers of both kinds.
    pub fn boost<const N: usize>(&self, choices: &Choices<N>, trees: usize) -> Chooser {
        const LEAST_TO_FIT: usize = 30;
        const LEAST_TO_BOOST: usize = 500;
        if choices.of_rarer_answer() < LEAST_TO_FIT {
            return self.clone();
        }
        let mut chooser = self.refit(choices, 10.0);
        if choices.of_rarer_answer() >= LEAST_TO_BOOST {
            let scores = choices.rows.iter().map(|row| chooser.score(row)).collect();
            chooser.trees = boost::grow(choices, scores).take(trees).collect();
        }
        chooser
    }

    /// The log odds of a candidate against the default.
    #[inline]
    pub fn score<const N: usize>(&self, row: &[f32; N]) -> f32 {
        self.score_abreast::<N, 1>(std::slice::from_ref(row))[0]
    }

    /// The same for each of some candidates, and quicker than one at a time.
    pub fn score_all<const N: usize>(&self, rows: &[[f32; N]]) -> Vec<f32> {
        const ABREAST: usize = 12;
        let scores = rows.chunks(ABREAST).flat_map(|rows| self.score_abreast::<N, ABREAST>(rows));
        scores.take(rows.len()).collect()
    }

    #[inline]
    fn score_abreast<const N: usize, const ROWS: usize>(&self, rows: &[[f32; N]]) -> [f32; ROWS] {
        let mut linear = [0.0; ROWS];
        for (linear, row) in linear.iter_mut().zip(rows) {
            *linear = self.weights.iter().zip(row).map(|(weight, feature)| weight * feature).sum();
        }
        let mut columns = [linear; boost::MOST_FEATURES];
        for (at, row) in rows.iter().enumerate() {
            columns.iter_mut().zip(row).for_each(|(column, &feature)| column[at] = feature);
        }
        let mut sums = [0.0; ROWS];
        self.trees.iter().for_each(|tree| tree.add(&columns, &mut sums));
        std::array::from_fn(|at| linear[at] + sums[at])
    }
}

/// Scored items from the highest down. Equals keep their order.
pub fn ranked<T>(scored: impl IntoIterator<Item = (f32, T)>) -> Vec<(f32, T)> {
    let mut scored = Vec::from_iter(scored);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored
}

/// The `most` items with the highest scores, in that order.
pub fn best<T>(scored: impl Iterator<Item = (f32, T)>, most: usize) -> impl Iterator<Item = T> {
    ranked(scored).into_iter().take(most).map(|(_, item)| item)
}

/// ln Σ eˣ.
pub fn log_sum(scores: impl Iterator<Item = f32> + Clone) -> f32 {
    let most = scores.clone().fold(f32::MIN, f32::max);
    most + scores.map(|score| (score - most).exp()).sum::<f32>().ln()
}

/// Turns the scores of a decision's candidates into probabilities, and gives the default's.
pub fn to_probabilities(scores: &mut [f32]) -> f32 {
    let total = log_sum(scores.iter().copied().chain([0.0]));
    scores.iter_mut().for_each(|score| *score = (*score - total).exp());
    (-total).exp()
}

/// The probability that log odds stand for.
pub fn probability(odds: f32) -> f32 {
    1.0 / (1.0 + (-odds).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draw(odds: impl Fn(f32, f32) -> f32) -> Choices<3> {
        let (mut rng, mut choices) = (fastrand::Rng::with_seed(1), Choices::default());
        for _ in 0..8000 {
            let [a, b] = [(); 2].map(|()| rng.f32() * 4.0 - 2.0);
            choices.push([[a, b, 1.0]], (rng.f32() < probability(odds(a, b))).then_some(0));
        }
        choices
    }

    #[test]
    fn the_weights_that_made_the_answers_are_recovered() {
        let chooser = Chooser::new(&[]).refit(&draw(|a, b| 2.0 * a - b + 0.5), 1.0);
        assert!(
            chooser
                .weights
                .iter()
                .zip([2.0, -1.0, 0.5])
                .all(|(found, made)| (found - made).abs() < 0.15),
            "{chooser:?}"
        );
    }

    #[test]
    fn trees_learn_what_is_not_linear() {
        let chooser = Chooser::new(&[]).boost(&draw(|a, _| 3.0 - 3.0 * a.abs()), 40);
        assert!(chooser.score(&[0.0, 0.0, 1.0]) > 1.5 && chooser.score(&[1.9, 0.0, 1.0]) < -1.5);
        let rows = Vec::from_iter((-15..15).map(|step| [step as f32 / 8.0, 0.5, 1.0]));
        assert!(chooser.score_all(&rows).into_iter().eq(rows.iter().map(|row| chooser.score(row))));
    }
}
