//! Information gain and gain ratio: how much each feature says about the class.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::partition::{Groups, count_symbols};
use crate::{Instances, Symbol};

/// The measure that orders the features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighting {
    /// Information gain, as in van den Bosch (2006).
    #[default]
    Gain,
    /// Gain divided by the feature's own entropy, which does not favour features with many values.
    GainRatio,
}

/// What one feature says about the class.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FeatureStats {
    /// The entropy of the class less its mean entropy given the feature, in bits.
    pub gain: f64,
    /// The gain divided by the entropy of the feature.
    pub gain_ratio: f64,
    /// How many distinct values the feature took.
    pub values: usize,
}

/// Sums of n·log₂n are kept in fixed point, so that they do not depend on the order of their
/// terms, nor therefore on the number of threads.
const ONE: f64 = (1u64 << 48) as f64;

fn n_log_n(n: u32) -> i128 {
    i128::from(n) * (f64::from(n.max(1)).log2() * ONE).round() as i128
}

/// The counts of one feature's values within one class.
#[derive(Clone, Default)]
struct Tally {
    counts: Vec<u32>,
    /// The values whose counts are not zero.
    seen: Vec<Symbol>,
}

impl Tally {
    fn add(&mut self, values: &[Symbol]) {
        let largest = values.iter().fold(0, |largest, &value| value.max(largest)) as usize;
        if largest >= self.counts.len() {
            self.counts.resize(largest + 1, 0);
        }
        // Whether a value is new is a coin toss, so it is noted without a branch.
        let mut distinct = self.seen.len();
        self.seen.resize(distinct + values.len(), 0);
        let (counts, seen) = (&mut self.counts[..], &mut self.seen[..]);
        for &value in values {
            let count = &mut counts[value as usize];
            seen[distinct] = value;
            distinct += usize::from(*count == 0);
            *count += 1;
        }
        self.seen.truncate(distinct);
    }

    /// Clears the counts, and gives their Σ n·log₂n.
    fn take(&mut self) -> i128 {
        static SMALL: LazyLock<Vec<i128>> = LazyLock::new(|| (0..1024).map(n_log_n).collect());
        let (small, counts) = (&SMALL[..], &mut self.counts[..]);
        let counts = self.seen.drain(..).map(|value| std::mem::take(&mut counts[value as usize]));
        counts.map(|n| small.get(n as usize).copied().unwrap_or_else(|| n_log_n(n))).sum()
    }
}

/// Gives Σ n·log₂n over some classes, and for each feature the same over its values in each class.
fn tally<'a>(instances: &Instances, classes: impl Iterator<Item = &'a [u32]>) -> (i128, Vec<i128>) {
    // A block of windows is fetched once, and its columns are counted from the cache.
    const BLOCK: usize = 1024;
    let offsets = instances.offsets();
    let mut tallies = vec![Tally::default(); offsets.len()];
    let (mut class_sum, mut joints, mut column) = (0, vec![0; offsets.len()], Vec::new());
    // A class with one instance adds nothing to any sum.
    for class in classes.filter(|class| class.len() > 1) {
        class_sum += n_log_n(class.len() as u32);
        let blocks = class.len().div_ceil(BLOCK);
        for (block, number) in class.chunks(BLOCK).zip(1..) {
            for (feature, &offset) in offsets.iter().enumerate() {
                // The features of a small class take turns at one table, which stays in the cache.
                let tally = &mut tallies[if blocks == 1 { 0 } else { feature }];
                column.clear();
                column.extend(block.iter().map(|&position| instances.value(position, offset)));
                tally.add(&column);
                if number == blocks {
                    joints[feature] += tally.take();
                }
            }
        }
    }
    (class_sum, joints)
}

/// The statistics of every feature.
pub(crate) fn feature_stats(instances: &Instances) -> Vec<FeatureStats> {
    const RUN: usize = 1 << 16;
    // Each worker has a table for each feature, so many workers would cost much memory.
    const MOST_WORKERS: usize = 4;
    let classes = Groups::new(instances, 0);
    let runs = classes.runs(RUN);
    let next = AtomicUsize::new(0);
    let workers = rayon::current_num_threads().min(MOST_WORKERS).min(runs.len());
    let work = |_| {
        let own = std::iter::from_fn(|| runs.get(next.fetch_add(1, Ordering::Relaxed)));
        tally(instances, own.flat_map(|run| classes.iter(run.clone())).map(|(_, group)| group))
    };
    let (class_sums, joints): (Vec<i128>, Vec<_>) = (0..workers).into_par_iter().map(work).unzip();

    let all = n_log_n(instances.len() as u32);
    let class_sum: i128 = class_sums.iter().sum();
    let bits = |sum: i128| (sum as f64 / ONE / instances.len().max(1) as f64).max(0.0);
    let stats = |feature: usize| {
        let counts = count_symbols(instances, instances.positions(), instances.offsets()[feature]);
        let counts = counts.into_iter().filter(|&count| count > 0);
        let (values, value_sum) =
            counts.fold((0, 0), |(values, sum), n| (values + 1, sum + n_log_n(n)));
        let joint: i128 = joints.iter().map(|joints| joints[feature]).sum();
        let gain = bits(all - class_sum - value_sum + joint);
        let gain_ratio = if values > 1 { gain / bits(all - value_sum) } else { 0.0 };
        FeatureStats { gain, gain_ratio, values }
    };
    (0..instances.offsets().len()).into_par_iter().map(stats).collect()
}

/// The features, best first. Equal weights keep the leftmost first.
pub(crate) fn feature_order(stats: &[FeatureStats], weighting: Weighting) -> Vec<usize> {
    // Weights that differ only by rounding are equal.
    const RESOLUTION: f64 = 1e-11;
    let weight = |feature: &FeatureStats| match weighting {
        Weighting::Gain => feature.gain,
        Weighting::GainRatio => feature.gain_ratio,
    };
    let mut order: Vec<usize> = (0..stats.len()).collect();
    order.sort_by_key(|&feature| -(weight(&stats[feature]) / RESOLUTION).round() as i64);
    order
}
