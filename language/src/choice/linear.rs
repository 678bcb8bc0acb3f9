//! A linear ranker, fitted by conditional logistic regression and Newton's method.

use std::io;

use igtree::store::{Reader, Writer};
use rayon::prelude::*;

use super::{Choices, to_probabilities};

/// Scores a candidate by the weighted sum of its `N` features.
#[derive(Clone, Copy, Debug)]
pub struct Linear<const N: usize>(pub [f32; N]);

impl<const N: usize> Linear<N> {
    /// A ranker with these weights for the first features, and none for the rest.
    pub fn new(first: &[f32]) -> Self {
        Linear(std::array::from_fn(|at| first.get(at).copied().unwrap_or(0.0)))
    }

    /// The log odds of a candidate against the default.
    #[inline]
    pub fn score(&self, row: &[f32; N]) -> f32 {
        self.0.iter().zip(row).map(|(weight, feature)| weight * feature).sum()
    }

    /// Refits the weights. `trust` is roughly how many decisions the present ones are worth.
    pub fn refit(&self, choices: &Choices<N>, trust: f64) -> Self {
        Linear(fit(choices, self.0.map(f64::from), trust))
    }

    /// Writes some rankers to one section, with the `names` of their features.
    pub fn write(
        file: &mut Writer,
        section: &str,
        names: &[&str; N],
        rankers: &[Self],
    ) -> io::Result<()> {
        file.value(section, &(&names[..], Vec::from_iter(rankers.iter().map(|one| &one.0[..]))))
    }

    /// Reads such a section. A feature that it does not name gets no weight.
    pub fn read(
        file: &Reader,
        section: &str,
        names: &[&str; N],
    ) -> Result<Vec<Self>, igtree::Error> {
        let (stored, rows): (Vec<String>, Vec<Vec<f32>>) = file.value(section)?;
        let places: Vec<usize> =
            stored.iter().map(|name| position(names, name)).collect::<Result<_, _>>()?;
        let ranker = |row: Vec<f32>| {
            let mut weights = [0.0; N];
            places.iter().zip(row).for_each(|(&place, weight)| weights[place] = weight);
            Linear(weights)
        };
        Ok(rows.into_iter().map(ranker).collect())
    }
}

/// The place among `names` of a feature that a model file names.
pub(super) fn position(names: &[&str], name: &str) -> Result<usize, igtree::Error> {
    let lacking =
        || igtree::Error::Damaged(format!("it weighs {name:?}, which this release lacks"));
    names.iter().position(|known| *known == name).ok_or_else(lacking)
}

/// The loss at some weights, with its gradient and the lower half of its Hessian.
struct Slope<const N: usize> {
    loss: f64,
    gradient: [f64; N],
    hessian: [[f64; N]; N],
}

fn add_scaled(sum: &mut [f64], scale: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += scale * other);
}

impl<const N: usize> Slope<N> {
    const ZERO: Self = Slope { loss: 0.0, gradient: [0.0; N], hessian: [[0.0; N]; N] };

    fn add_outer(&mut self, weight: f64, vector: &[f64; N]) {
        for (i, row) in self.hessian.iter_mut().enumerate().filter(|(i, _)| vector[*i] != 0.0) {
            add_scaled(&mut row[..=i], weight * vector[i], vector);
        }
    }

    fn add_decision(
        &mut self,
        rows: &[[f32; N]],
        answer: Option<usize>,
        shares: &mut [f32],
        importance: f64,
    ) {
        let default = to_probabilities(shares);
        self.loss -= importance
            * f64::from(answer.map_or(default, |index| shares[index]).max(f32::MIN_POSITIVE)).ln();
        let mut mean = [0.0; N];
        for (row, &share) in rows.iter().zip(&*shares).filter(|(_, share)| **share > 1e-6) {
            let row = row.map(f64::from);
            add_scaled(&mut mean, share.into(), &row);
            self.add_outer(importance * f64::from(share), &row);
        }
        self.add_outer(-importance, &mean);
        for (i, gradient) in self.gradient.iter_mut().enumerate() {
            *gradient += importance * (mean[i] - answer.map_or(0.0, |index| rows[index][i].into()));
        }
    }

    fn at(choices: &Choices<N>, weights: &[f64; N], prior: &[f64; N], trust: f64) -> Self {
        // Fixed chunks, added up in order, give the same sums at any number of threads.
        let score =
            |row: &[f32; N]| row.iter().zip(weights).map(|(x, w)| x * *w as f32).sum::<f32>();
        let parts =
            choices.decisions.par_chunks(4096).zip(choices.importance.par_chunks(4096)).map(
                |(decisions, importance)| {
                    let mut slope = Slope::ZERO;
                    for ((rows, answer), &importance) in decisions.iter().zip(importance) {
                        let rows = &choices.rows[rows.clone()];
                        slope.add_decision(
                            rows,
                            *answer,
                            &mut Vec::from_iter(rows.iter().map(score)),
                            importance.into(),
                        );
                    }
                    slope
                },
            );
        let mut total = Slope::ZERO;
        for i in 0..N {
            total.loss += trust / 2.0 * (weights[i] - prior[i]).powi(2);
            total.gradient[i] = trust * (weights[i] - prior[i]);
            total.hessian[i][i] = trust;
        }
        for part in parts.collect::<Vec<_>>() {
            total.loss += part.loss;
            add_scaled(&mut total.gradient, 1.0, &part.gradient);
            add_scaled(total.hessian.as_flattened_mut(), 1.0, part.hessian.as_flattened());
        }
        total
    }

    /// Solves hessian · step = gradient, by Cholesky's method.
    fn step(&self) -> [f64; N] {
        let mut lower = self.hessian;
        for i in 0..N {
            for j in 0..=i {
                let rest = lower[i][j] - (0..j).map(|k| lower[i][k] * lower[j][k]).sum::<f64>();
                lower[i][j] = if i == j { rest.max(1e-6).sqrt() } else { rest / lower[j][j] };
            }
        }
        let mut step = self.gradient;
        for i in 0..N {
            step[i] = (step[i] - (0..i).map(|k| lower[i][k] * step[k]).sum::<f64>()) / lower[i][i];
        }
        for i in (0..N).rev() {
            step[i] =
                (step[i] - (i + 1..N).map(|k| lower[k][i] * step[k]).sum::<f64>()) / lower[i][i];
        }
        step
    }
}

fn fit<const N: usize>(choices: &Choices<N>, prior: [f64; N], trust: f64) -> [f32; N] {
    let (mut weights, mut reach) = (prior, 1.0);
    let mut slope = Slope::at(choices, &weights, &prior, trust);
    for _ in 0..30 {
        let step = slope.step();
        let tried = std::array::from_fn(|i| weights[i] - reach * step[i]);
        let there = Slope::at(choices, &tried, &prior, trust);
        let saved = slope.loss - there.loss;
        if saved > 0.0 {
            (weights, slope, reach) = (tried, there, (reach * 2.0).min(1.0));
        } else {
            reach /= 4.0;
        }
        if saved.abs() <= 1e-4 * slope.loss {
            break;
        }
    }
    weights.map(|weight| weight as f32)
}

#[cfg(test)]
mod tests {

    use super::*;
    use crate::choice::probability;

    #[test]
    fn the_weights_that_made_the_answers_are_recovered() {
        let (mut rng, mut choices) = (fastrand::Rng::with_seed(1), Choices::default());
        for _ in 0..8000 {
            let [a, b] = [(); 2].map(|()| rng.f32() * 4.0 - 2.0);
            choices.push([[a, b, 1.0]], (rng.f32() < probability(2.0 * a - b + 0.5)).then_some(0));
        }
        let Linear(found) = Linear::new(&[]).refit(&choices, 1.0);
        assert!(found.iter().zip([2.0, -1.0, 0.5]).all(|(a, b)| (a - b).abs() < 0.15), "{found:?}");
    }

    #[test]
    fn weights_follow_their_names() {
        let mut file = Writer::scratch();
        Linear::write(&mut file, "ranker", &["a", "b"], &[Linear([1.0, 2.0])]).unwrap();
        let file = file.draft().unwrap();
        assert_eq!(
            Linear::read(&file, "ranker", &["b", "new", "a"]).unwrap()[0].0,
            [2.0, 0.0, 1.0]
        );
        assert!(Linear::read(&file, "ranker", &["a"]).is_err());
    }
}
