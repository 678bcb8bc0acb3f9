//! Gradient boosting with trees that ask one question at each level, so scoring takes no branch.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Choices, to_probabilities};

const DEPTH: usize = 5;
/// With the linear score. A power of two spares each question a bounds check.
pub(super) const MOST_FEATURES: usize = 64;
const BINS: usize = 32;
const LEARNING_RATE: f32 = 0.25;
/// Added to each leaf's curvature, so that a leaf with few rows says little.
const DAMPING: f32 = 8.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Tree {
    /// A feature and a threshold for each level. The feature past the last is the linear score.
    questions: [(u8, f32); DEPTH],
    leaves: [f32; 1 << DEPTH],
}

impl Tree {
    /// Adds its score for each of some rows, which are given as a column for each feature.
    #[inline]
    pub fn add<const N: usize>(&self, columns: &[[f32; N]; MOST_FEATURES], sums: &mut [f32; N]) {
        let mut leaves = [0u32; N];
        for &(feature, threshold) in &self.questions {
            let column = &columns[usize::from(feature) % MOST_FEATURES];
            for (leaf, &value) in leaves.iter_mut().zip(column) {
                *leaf = *leaf << 1 | u32::from(value > threshold);
            }
        }
        for (sum, leaf) in sums.iter_mut().zip(leaves) {
            *sum += self.leaves[leaf as usize % self.leaves.len()];
        }
    }
}

/// One feature of every row, as the number of thresholds that it is above.
struct Column {
    thresholds: Vec<f32>,
    bins: Vec<u8>,
}

/// The sums of the loss's first and second derivatives over some rows.
type Sums = [f32; 2];

fn worth([slope, curvature]: Sums) -> f32 {
    slope * slope / (curvature + DAMPING)
}

fn add(a: Sums, b: Sums) -> Sums {
    [a[0] + b[0], a[1] + b[1]]
}

impl Column {
    fn new(values: Vec<f32>) -> Column {
        let mut sample: Vec<f32> =
            values.iter().copied().step_by(values.len() / 50_000 + 1).collect();
        sample.sort_unstable_by(f32::total_cmp);
        // The ends are cut finer, since that is where findings are.
        let quantile =
            |bin: usize| 0.5 - 0.5 * (std::f32::consts::PI * bin as f32 / BINS as f32).cos();
        let mut thresholds: Vec<f32> =
            (1..BINS).map(|bin| sample[(quantile(bin) * sample.len() as f32) as usize]).collect();
        thresholds.dedup();
        let bin = |value: &f32| thresholds.partition_point(|threshold| threshold < value) as u8;
        Column { bins: values.iter().map(bin).collect(), thresholds }
    }

    /// The worth of the best question about this feature, and the index of its threshold.
    fn best_question(&self, leaves: &[u8], derivatives: &[Sums]) -> (f32, usize) {
        let mut sums = [[[0.0; 2]; BINS]; 1 << (DEPTH - 1)];
        for ((&bin, &leaf), &derivatives) in self.bins.iter().zip(leaves).zip(derivatives) {
            let sum = &mut sums[usize::from(leaf) % sums.len()][usize::from(bin) % BINS];
            *sum = add(*sum, derivatives);
        }
        let mut worths = [0.0; BINS];
        for sums in sums {
            let (all, mut below) = (sums.into_iter().fold([0.0; 2], add), [0.0; 2]);
            for (total, sum) in worths.iter_mut().zip(sums) {
                below = add(below, sum);
                *total += worth(below) + worth([all[0] - below[0], all[1] - below[1]]);
            }
        }
        let questions = worths.into_iter().zip(0..self.thresholds.len());
        questions.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }
}

/// Grows trees without end, each correcting the linear `scores` of the rows and the trees before it.
pub(super) fn grow<const N: usize>(
    choices: &Choices<N>,
    mut scores: Vec<f32>,
) -> impl Iterator<Item = Tree> {
    let column = |feature: usize| {
        let rows = choices.rows.iter().zip(&scores);
        Column::new(rows.map(|(row, linear)| *row.get(feature).unwrap_or(linear)).collect())
    };
    let columns: Vec<Column> = (0..=N).into_par_iter().map(column).collect();
    std::iter::repeat_with(move || {
        let mut shares = scores.clone();
        let mut derivatives = Vec::with_capacity(shares.len());
        for (rows, answer) in &choices.decisions {
            to_probabilities(&mut shares[rows.clone()]);
            for (index, p) in shares[rows.clone()].iter().enumerate() {
                derivatives.push([p - f32::from(*answer == Some(index)), p * (1.0 - p)]);
            }
        }
        let mut leaves = vec![0u8; scores.len()];
        let questions = [(); DEPTH].map(|()| {
            let best = columns.par_iter().map(|column| column.best_question(&leaves, &derivatives));
            let best = best.collect::<Vec<_>>().into_iter().enumerate();
            let (feature, (_, threshold)) =
                best.max_by(|a, b| a.1.0.total_cmp(&b.1.0)).expect("there are columns");
            for (leaf, &bin) in leaves.iter_mut().zip(&columns[feature].bins) {
                *leaf = *leaf << 1 | u8::from(bin > threshold as u8);
            }
            (feature as u8, columns[feature].thresholds[threshold])
        });
        let mut sums = [[0.0; 2]; 1 << DEPTH];
        for (&leaf, own) in leaves.iter().zip(derivatives) {
            sums[usize::from(leaf)] = add(sums[usize::from(leaf)], own);
        }
        let steps = sums.map(|[slope, curvature]| -slope / (curvature + DAMPING));
        let values = steps.map(|step| LEARNING_RATE * step.clamp(-3.0, 3.0));
        scores.iter_mut().zip(leaves).for_each(|(score, leaf)| *score += values[usize::from(leaf)]);
        Tree { questions, leaves: values }
    })
}
