//! Information gain and gain ratio: how much each feature says about the class.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::partition::Groups;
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
    fn compute(n: u32) -> i128 {
        i128::from(n) * (f64::from(n.max(1)).log2() * ONE).round() as i128
    }
    static SMALL: LazyLock<Vec<i128>> = LazyLock::new(|| (0..1024).map(compute).collect());
    SMALL.get(n as usize).copied().unwrap_or_else(|| compute(n))
}

/// One thread's counts for one feature.
#[derive(Clone, Default)]
struct Tally {
    /// For each value, its count within the class in hand and within the classes before.
    counts: Vec<[u32; 2]>,
    /// Σ n·log₂n over the pairs of class and value so far.
    joint: i128,
}

impl Tally {
    /// `seen` is room for the distinct values.
    fn add_class(&mut self, values: &[Symbol], seen: &mut Vec<Symbol>) {
        let largest = values.iter().fold(0, |largest, &value| value.max(largest)) as usize;
        if largest >= self.counts.len() {
            self.counts.resize(largest + 1, [0; 2]);
        }
        // Whether a value is new is a coin toss, so it is noted without a branch.
        let mut distinct = seen.len();
        seen.resize(distinct + values.len(), 0);
        for &value in values {
            let count = &mut self.counts[value as usize][0];
            seen[distinct] = value;
            distinct += usize::from(*count == 0);
            *count += 1;
        }
        seen.truncate(distinct);
    }

    fn close_class(&mut self, seen: &mut Vec<Symbol>) {
        for value in seen.drain(..) {
            let [within, before] = self.counts[value as usize];
            self.counts[value as usize] = [0, before + within];
            self.joint += n_log_n(within);
        }
    }
}

/// Counts the runs of classes that no other thread has taken. Gives Σ n·log₂n over those classes.
fn tally<'a>(
    instances: &Instances,
    classes: impl Iterator<Item = &'a [u32]>,
) -> (i128, Vec<Tally>) {
    // A block of windows is fetched once, and its columns are counted from the cache.
    const BLOCK: usize = 512;
    let offsets = instances.offsets();
    let mut tallies = vec![Tally::default(); offsets.len()];
    let mut seen = vec![Vec::new(); offsets.len()];
    let mut column = Vec::with_capacity(BLOCK);
    let mut class_sum = 0;
    for class in classes {
        class_sum += n_log_n(class.len() as u32);
        for block in class.chunks(BLOCK) {
            for ((tally, seen), &offset) in tallies.iter_mut().zip(&mut seen).zip(offsets) {
                column.clear();
                column.extend(block.iter().map(|&position| instances.value(position, offset)));
                tally.add_class(&column, seen);
            }
        }
        tallies.iter_mut().zip(&mut seen).for_each(|(tally, seen)| tally.close_class(seen));
    }
    (class_sum, tallies)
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
    let (class_sums, tallies): (Vec<i128>, Vec<_>) = (0..workers).into_par_iter().map(work).unzip();

    let all = n_log_n(instances.len() as u32);
    let class_sum: i128 = class_sums.iter().sum();
    let bits = |sum: i128| (sum as f64 / ONE / instances.len().max(1) as f64).max(0.0);
    let stats = |feature: usize| {
        let tallies = || tallies.iter().map(|tallies| &tallies[feature]);
        let symbols = tallies().map(|tally| tally.counts.len()).max().unwrap_or(0);
        let count = |value| {
            tallies()
                .filter_map(|tally| tally.counts.get(value))
                .map(|count: &[u32; 2]| count[1])
                .sum()
        };
        let counts = (0..symbols).map(count).filter(|&count: &u32| count > 0);
        let (values, value_sum) =
            counts.fold((0, 0), |(values, sum), n| (values + 1, sum + n_log_n(n)));
        let joint: i128 = tallies().map(|tally| tally.joint).sum();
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
