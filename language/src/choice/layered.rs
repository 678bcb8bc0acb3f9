//! A ranker with one hidden layer.
//!
//! A candidate's score is an offset that is given, plus a linear part, plus the hidden layer's.

use std::io;

use igtree::store::{Reader, Writer};

use super::adam::Adam;
use super::linear::position;
use super::{Choices, to_probabilities};
use crate::vector::add_scaled;

/// The hidden units, with the linear part as the first.
const UNITS: usize = 48;

type Units = [f32; UNITS];

/// A ranker as a model file has it: the row of each feature by its name, the biases, the outputs.
type Stored = (Vec<(String, Vec<f32>)>, Vec<f32>, Vec<f32>);

/// Scores candidates by `N` features, of which the first is the offset.
#[derive(Clone, Debug)]
pub struct Layered<const N: usize> {
    /// A row for each feature, then the biases, then the weight of each unit in the score.
    weights: Vec<Units>,
}

impl<const N: usize> Layered<N> {
    const BIASES: usize = N;
    const OUTPUTS: usize = N + 1;

    /// A ranker with only these linear weights.
    pub fn linear(weights: &[f32; N]) -> Self {
        let mut ranker = Layered { weights: vec![[0.0; UNITS]; N + 2] };
        ranker.weights.iter_mut().zip(weights).for_each(|(row, weight)| row[0] = *weight);
        ranker
    }

    /// Writes it to a section, with the `names` of its features.
    pub fn write(&self, file: &mut Writer, section: &str, names: &[&str; N]) -> io::Result<()> {
        let rows = Vec::from_iter(self.weights.iter().map(|row| &row[..]));
        let features = Vec::from_iter(names.iter().zip(&rows));
        file.value(section, &(features, rows[Self::BIASES], rows[Self::OUTPUTS]))
    }

    /// Reads such a section. A feature that it does not name gets no weight.
    pub fn read(file: &Reader, section: &str, names: &[&str; N]) -> Result<Self, igtree::Error> {
        let (features, biases, outputs): Stored = file.value(section)?;
        let units = |row: Vec<f32>| {
            row.try_into().map_err(|_| igtree::Error::Damaged("a ranker has the wrong size".into()))
        };
        let mut ranker = Self::linear(&[0.0; N]);
        for (name, row) in features {
            ranker.weights[position(names, &name)?] = units(row)?;
        }
        ranker.weights[Self::BIASES] = units(biases)?;
        ranker.weights[Self::OUTPUTS] = units(outputs)?;
        Ok(ranker)
    }

    #[inline]
    fn forward(&self, row: &[f32; N]) -> (f32, Units) {
        let mut units = self.weights[Self::BIASES];
        for (&feature, weights) in row.iter().zip(&self.weights).filter(|one| *one.0 != 0.0) {
            add_scaled(&mut units, feature, weights);
        }
        let hidden = units[1..].iter().zip(&self.weights[Self::OUTPUTS][1..]);
        (units[0] + hidden.map(|(unit, weight)| unit.max(0.0) * weight).sum::<f32>(), units)
    }

    /// The log odds of a candidate against the default.
    pub fn score(&self, row: &[f32; N]) -> f32 {
        self.forward(row).0
    }

    /// Adds to `gradient` what a candidate contributes, if the loss has this `slope` at its score.
    fn backward(&self, row: &[f32; N], units: &Units, slope: f32, gradient: &mut [Units]) {
        let outputs = &self.weights[Self::OUTPUTS];
        let mut slopes: Units =
            std::array::from_fn(|unit| f32::from(units[unit] > 0.0) * outputs[unit]);
        slopes[0] = 1.0;
        // The offset's weights stay as they are.
        for (&feature, own) in row.iter().zip(&mut *gradient).skip(1).filter(|one| *one.0 != 0.0) {
            add_scaled(own, slope * feature, &slopes);
        }
        add_scaled(&mut gradient[Self::BIASES], slope, &slopes);
        add_scaled(&mut gradient[Self::OUTPUTS], slope, &units.map(|unit| unit.max(0.0)));
    }

    /// Learns what to add to a linear ranker. Its features should be of about one size. With few
    /// decisions there are few steps, so the result stays near the start.
    pub fn fit(&self, choices: &Choices<N>) -> Self {
        const BATCH: usize = 256;
        const RATE: f32 = 0.008;
        const DECAY: f32 = 0.03;
        let (mut rng, mut fitted) = (fastrand::Rng::with_seed(0), self.clone());
        for row in &mut fitted.weights[1..N] {
            row[1..].fill_with(|| (rng.f32() - 0.5) * 0.5);
        }
        let mut change = fitted.weights.clone();
        change.iter_mut().for_each(|row| row[0] = 0.0);
        let mut optimizer = Adam::new((N + 2) * UNITS);
        // Many decisions can be read more often before they are learned by heart.
        let epochs = (choices.decisions.len() / 2000).clamp(12, 60);
        let steps = epochs * choices.decisions.len() / BATCH;
        for step in 0..steps {
            let mut gradient = vec![[0.0; UNITS]; N + 2];
            for _ in 0..BATCH {
                let (rows, answer) =
                    &choices.decisions[rng.u32(..choices.decisions.len() as u32) as usize];
                let rows = &choices.rows[rows.clone()];
                let (mut scores, units): (Vec<_>, Vec<_>) =
                    rows.iter().map(|row| fitted.forward(row)).unzip();
                to_probabilities(&mut scores);
                for (at, row) in rows.iter().enumerate() {
                    let slope = scores[at] - f32::from(*answer == Some(at));
                    if slope.abs() > 1e-4 {
                        fitted.backward(row, &units[at], slope, &mut gradient);
                    }
                }
            }
            let rate = RATE * (1.0 - step as f32 / steps as f32);
            optimizer.step(change.as_flattened_mut(), gradient.as_flattened(), rate, DECAY);
            fitted.weights.copy_from_slice(&change);
            fitted.weights.iter_mut().zip(&self.weights).for_each(|(row, old)| row[0] += old[0]);
        }
        fitted
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::choice::probability;

    #[test]
    fn it_learns_what_is_not_linear_and_leaves_the_offset_alone() {
        let (mut rng, mut choices) = (fastrand::Rng::with_seed(1), Choices::default());
        for _ in 0..20_000 {
            let [offset, x] = [(); 2].map(|()| rng.f32() * 4.0 - 2.0);
            choices.push(
                [[offset, x]],
                (rng.f32() < probability(offset + 2.0 - 2.0 * x.abs())).then_some(0),
            );
        }
        let ranker = Layered::linear(&[1.0, 0.0]).fit(&choices);
        assert!(ranker.score(&[0.0, 0.0]) > 1.3 && ranker.score(&[0.0, 1.9]) < -1.3);
        assert!((ranker.score(&[-5.0, 1.0]) - ranker.score(&[0.0, 1.0]) + 5.0).abs() < 1e-3);
    }

    #[test]
    fn weights_follow_their_names() {
        let mut file = Writer::scratch();
        Layered::linear(&[1.0, 3.0]).write(&mut file, "ranker", &["offset", "old"]).unwrap();
        let file = file.draft().unwrap();
        let wider = Layered::read(&file, "ranker", &["offset", "new", "old"]).unwrap();
        assert_eq!(wider.score(&[1.0, 100.0, 2.0]), 7.0);
        assert!(Layered::read(&file, "ranker", &["offset", "other"]).is_err());
    }
}
