//! Learning a weight for each feature of one set: logistic regression, fitted with AdaGrad.

use corpora::Map;
use language::Window;
use language::choice::to_probabilities;

use super::features;
use crate::sets::MOST_MEMBERS;

// Held-out accuracy on the English sets is flat around these: halving or doubling the rate, or
// doubling the epochs and the dropout, costs 0.1 to 0.2 points.
const EPOCHS: usize = 3;
const LEARNING_RATE: f32 = 0.07;
/// Added to each sum of squared gradients, so that a feature's first example does not settle it.
const DAMPING: f32 = 0.15;
/// Each example hides this share of its features, so that none comes to lean on another that
/// unfamiliar text will lack.
const DROPOUT: f32 = 0.25;

/// The learned features of one set.
#[derive(Default)]
pub(crate) struct Weights {
    /// The members but the first, which is the default and scores zero.
    pub width: usize,
    pub hashes: Vec<u64>,
    /// Roughly the training loss that dropping each feature would add.
    pub worth: Vec<f32>,
    /// `width` for each feature.
    pub values: Vec<f32>,
}

/// A set's examples, as the numbers of their features.
pub(crate) struct Examples {
    hashes: Vec<u64>,
    features: Vec<u32>,
    /// Each example's member, and where its features start and end.
    examples: Vec<(u8, u32, u32)>,
}

impl Examples {
    /// Gathers the features that `wanted` admits and that occur more than once.
    pub fn gather(
        windows: impl Iterator<Item = (usize, Window)>,

        wanted: impl Fn(u64) -> bool,
    ) -> Examples {
        // Each distinct feature by its number, with whether it recurs.
        let (mut numbers, mut all) = (Map::<u64, u32>::default(), Vec::<(u64, bool)>::new());
        let (mut features, mut examples) = (Vec::new(), Vec::new());
        for (member, window) in windows {
            let start = features.len() as u32;
            for hash in features::hashes(&window).into_iter().filter(|&hash| wanted(hash)) {
                let number = *numbers.entry(hash).or_insert(all.len() as u32);
                match all.get_mut(number as usize) {
                    Some((_, recurs)) => *recurs = true,
                    None => all.push((hash, false)),
                }
                features.push(number);
            }
            examples.push((member as u8, start, features.len() as u32));
        }
        drop(numbers);

        let renumbered = language::array::starts(all.iter().map(|&(_, recurs)| recurs.into()));
        let mut kept = 0;
        for (_, start, end) in &mut examples {
            for at in std::mem::replace(start, kept)..*end {
                let number = features[at as usize] as usize;
                features[kept as usize] = renumbered[number];
                kept += u32::from(all[number].1);
            }
            *end = kept;
        }
        let hashes = all.into_iter().filter_map(|(hash, recurs)| recurs.then_some(hash)).collect();
        Examples { hashes, features, examples }
    }

    /// Fits the weights. `sampled` is the share of each member's occurrences that are examples;
    /// the weights are those of the whole corpus all the same.
    pub fn fit(mut self, sampled: &[f32]) -> Weights {
        let width = sampled.len() - 1;
        // Each weight beside the sum of its squared gradients.
        let mut cells = vec![[0.0f32; 2]; self.hashes.len() * width];
        let (mut rng, mut shown) = (fastrand::Rng::with_seed(0), Vec::new());
        for _ in 0..EPOCHS {
            // The indexes are drawn as 32 bits, so that the order is the same on any machine.
            (1..self.examples.len())
                .for_each(|at| self.examples.swap(at, rng.u32(0..=at as u32) as usize));
            for &(member, start, end) in &self.examples {
                let features = &self.features[start as usize..end as usize];
                shown.resize(features.len(), 0);
                let mut len = 0;
                for &feature in features {
                    shown[len] = feature as usize * width;
                    len += usize::from(rng.f32() >= DROPOUT);
                }
                let mut scores = [0.0; MOST_MEMBERS];
                for (output, score) in scores[..width].iter_mut().enumerate() {
                    let sum: f32 = shown[..len].iter().map(|cell| cells[cell + output][0]).sum();
                    *score = sum + (sampled[output + 1] / sampled[0]).ln();
                }
                to_probabilities(&mut scores[..width]);
                for (output, probability) in scores[..width].iter().enumerate() {
                    let slope = probability - f32::from(usize::from(member) == output + 1);
                    for cell in shown[..len].iter().take_while(|_| slope.abs() > 1e-3) {
                        let [weight, squares] = &mut cells[cell + output];
                        *squares += slope * slope;
                        *weight -= LEARNING_RATE * slope / (*squares + DAMPING).sqrt();
                    }
                }
            }
        }
        let of_cell = |[weight, squares]: &[f32; 2]| weight * weight * squares;
        let worth = cells.chunks(width).map(|cells| cells.iter().map(of_cell).sum());
        let values = cells.iter().map(|[weight, _]| weight * (1.0 - DROPOUT)).collect();
        Weights { width, worth: worth.collect(), values, hashes: self.hashes }
    }
}

impl Weights {
    /// Drops the features that are worth less than `least`.
    pub fn prune(&self, least: f32) -> Weights {
        let mut kept = Weights { width: self.width, ..Weights::default() };
        for at in (0..self.hashes.len()).filter(|&at| self.worth[at] >= least) {
            kept.hashes.push(self.hashes[at]);
            kept.worth.push(self.worth[at]);
            kept.values.extend(&self.values[at * self.width..][..self.width]);
        }
        kept
    }
}
