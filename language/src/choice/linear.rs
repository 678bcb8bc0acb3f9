//! Conditional logistic regression, by Newton's method.

use rayon::prelude::*;

use super::{Choices, to_probabilities};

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
        for (i, row) in self.hessian.iter_mut().enumerate() {
            add_scaled(&mut row[..=i], weight * vector[i], vector);
        }
    }

    fn add_decision(&mut self, rows: &[[f32; N]], answer: Option<usize>, shares: &mut [f32]) {
        let default = to_probabilities(shares);
        self.loss -=
            f64::from(answer.map_or(default, |index| shares[index]).max(f32::MIN_POSITIVE)).ln();
        let mut mean = [0.0; N];
        for (row, &share) in rows.iter().zip(&*shares).filter(|(_, share)| **share > 1e-6) {
            let row = row.map(f64::from);
            add_scaled(&mut mean, share.into(), &row);
            self.add_outer(share.into(), &row);
        }
        self.add_outer(-1.0, &mean);
        for (i, gradient) in self.gradient.iter_mut().enumerate() {
            *gradient += mean[i] - answer.map_or(0.0, |index| rows[index][i].into());
        }
    }

    fn at(choices: &Choices<N>, weights: &[f64; N], prior: &[f64; N], trust: f64) -> Self {
        // Fixed chunks, added up in order, give the same sums at any number of threads.
        let score =
            |row: &[f32; N]| row.iter().zip(weights).map(|(x, w)| x * *w as f32).sum::<f32>();
        let parts = choices.decisions.par_chunks(4096).map(|decisions| {
            let mut slope = Slope::ZERO;
            for (rows, answer) in decisions {
                let rows = &choices.rows[rows.clone()];
                slope.add_decision(rows, *answer, &mut Vec::from_iter(rows.iter().map(score)));
            }
            slope
        });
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

pub(super) fn fit<const N: usize>(choices: &Choices<N>, prior: &[f32], trust: f64) -> [f32; N] {
    let prior: [f64; N] =
        std::array::from_fn(|i| prior.get(i).map_or(0.0, |&weight| weight.into()));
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
