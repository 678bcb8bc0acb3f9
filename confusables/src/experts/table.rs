//! One set's weights, stored: a hash table that is read in one cache line.
//!
//! A bucket is eight 16-bit fingerprints, then eight rows of signed bytes. Features go in from the
//! most valuable down, and one that finds its bucket full is dropped.

use bytes::Bytes;

use super::regression::Weights;
use crate::sets::Scores;

const WAYS: usize = 8;
/// Fuller buckets drop more features, and emptier ones waste bytes.
const FEATURES_A_BUCKET: usize = 7;
/// The weight of one step of a stored byte.
const STEP: f32 = 1.0 / 96.0;

fn bucket_size(width: usize) -> usize {
    WAYS * (2 + width)
}

/// The bytes that a table of so many features takes.
pub(crate) fn size(features: usize, width: usize) -> usize {
    features.div_ceil(FEATURES_A_BUCKET) * bucket_size(width)
}

/// A feature's bucket, and its fingerprint, which is never zero.
#[inline]
fn place(hash: u64, buckets: usize) -> (usize, u16) {
    ((((hash >> 32) * buckets as u64) >> 32) as usize, (hash as u16).max(1))
}

pub(crate) fn encode(weights: &Weights) -> Vec<u8> {
    let width = weights.width;
    let mut bytes = vec![0; size(weights.hashes.len(), width)];
    let mut filled = vec![0; bytes.len() / bucket_size(width)];
    let mut order: Vec<usize> = (0..weights.hashes.len()).collect();
    order.sort_by(|&a, &b| weights.worth[b].total_cmp(&weights.worth[a]));
    for feature in order {
        let (bucket, fingerprint) = place(weights.hashes[feature], filled.len());
        let (way, bytes) = (filled[bucket], &mut bytes[bucket * bucket_size(width)..]);
        if way < WAYS {
            bytes[2 * way..][..2].copy_from_slice(&fingerprint.to_le_bytes());
            let values = &weights.values[feature * width..][..width];
            for (byte, value) in bytes[2 * WAYS + way * width..].iter_mut().zip(values) {
                *byte = (value / STEP).round() as i8 as u8;
            }
            filled[bucket] += 1;
        }
    }
    bytes
}

#[derive(Clone)]
pub(crate) struct Table {
    pub bytes: Bytes,
    width: usize,
}

impl Table {
    pub fn new(bytes: Bytes, members: usize) -> Table {
        Table { bytes, width: members - 1 }
    }

    /// Each member's log odds against the first.
    pub fn score(&self, hashes: &[u64]) -> Scores {
        const ONES: u128 = u128::MAX / 0xffff;
        let (size, mut sums) = (bucket_size(self.width), [0i32; crate::sets::MOST_MEMBERS]);
        let buckets = self.bytes.len() / size;
        if buckets == 0 {
            return Scores::default();
        }
        // Touching every bucket first has the memory fetch them all at once.
        let touch = |hash: u64| self.bytes[place(hash, buckets).0 * size + WAYS];
        std::hint::black_box(hashes.iter().fold(0, |sum, &hash| sum ^ touch(hash)));
        for &hash in hashes {
            let (bucket, fingerprint) = place(hash, buckets);
            let (fingerprints, rows) =
                self.bytes[bucket * size..][..size].split_first_chunk().expect("a bucket has them");
            // All eight are compared at once, and no branch waits for the memory to arrive.
            let differences = u128::from_le_bytes(*fingerprints) ^ (ONES * u128::from(fingerprint));
            let matches = differences.wrapping_sub(ONES) & !differences & ONES << 15;
            let way = matches.trailing_zeros() as usize / 16 % WAYS;
            for (sum, &byte) in sums[1..].iter_mut().zip(&rows[way * self.width..][..self.width]) {
                *sum += i32::from(byte as i8) * i32::from(matches != 0);
            }
        }
        sums.map(|sum| sum as f32 * STEP)
    }
}
