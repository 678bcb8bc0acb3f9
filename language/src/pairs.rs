//! Roughly how often each token followed each other one.
//!
//! The n-gram trie knows this too, but a search in it waits for memory some ten times over. Here
//! a pair is one read, and many reads wait together, so every rival of every word can be screened.
//!
//! The section is a hash table whose buckets are eight little-endian 16-bit entries. An entry is
//! a fingerprint above five bits for the logarithm of the count, and zero is an empty place.

use std::io;

use bytes::Bytes;
use corpora::{Id, UNKNOWN};
use igtree::store::{Reader, Writer};

use crate::bigrams::Side;

const WAYS: usize = 8;
/// On average. A full bucket drops its rarest pair, which at this load loses one pair in forty.
const PAIRS_A_BUCKET: usize = 5;
const COUNT_BITS: u32 = 5;
const COUNT_MASK: u16 = (1 << COUNT_BITS) - 1;
/// Each step of a stored count multiplies it by this.
const STEP: f32 = 1.6;

/// A pair's bucket, and its fingerprint, which is never zero.
#[inline]
fn place([first, second]: [Id; 2], buckets: usize) -> (usize, u16) {
    let product = (u128::from(first) << 32 | u128::from(second)) * 0x9e37_79b9_7f4a_7c15;
    let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x2545_f491_4f6c_dd1d);
    let bucket = ((hash >> 32) * buckets as u64) >> 32;
    (bucket as usize, ((hash >> 16) as u16 >> COUNT_BITS).max(1))
}

fn encode(pairs: impl Iterator<Item = ([Id; 2], f32)> + Clone) -> Vec<u8> {
    let mut buckets = vec![[0u16; WAYS]; pairs.clone().count().div_ceil(PAIRS_A_BUCKET)];
    for (pair, count) in pairs {
        let (bucket, fingerprint) = place(pair, buckets.len());
        let steps = (count.log(STEP).round() as u16).min(COUNT_MASK);
        let worth = |entry: u16| (entry != 0, entry & COUNT_MASK);
        let entry = fingerprint << COUNT_BITS | steps;
        let least = buckets[bucket].iter_mut().min_by_key(|entry| worth(**entry));
        if let Some(least) = least.filter(|least| worth(**least) < worth(entry)) {
            *least = entry;
        }
    }
    buckets.into_iter().flatten().flat_map(u16::to_le_bytes).collect()
}

/// The table of pairs.
pub struct Pairs {
    bytes: Bytes,
    counts: [f32; 1 << COUNT_BITS],
}

impl Pairs {
    /// Writes the pairs of the first `terms` ids. With no `ids`, a model does without them.
    pub fn write(file: &mut Writer, ids: &[Id], terms: Id) -> io::Result<()> {
        let is_stored = |id: &Id| *id < terms && *id != UNKNOWN;
        let pairs = ids.array_windows().filter(|pair| pair.iter().all(is_stored));
        let followers = Side::new(terms as usize, pairs.map(|&[first, second]| (first, second)));
        let after = |first: Id| {
            followers.of(first as usize).iter().map(move |&(next, count)| ([first, next], count))
        };
        file.section("pairs", &encode((0..terms).flat_map(after)))
    }

    /// Opens the table of a model file.
    pub fn open(file: &Reader) -> Result<Pairs, igtree::Error> {
        Ok(Pairs::new(file.section("pairs")?))
    }

    fn new(bytes: Bytes) -> Pairs {
        Pairs { bytes, counts: std::array::from_fn(|steps| STEP.powi(steps as i32)) }
    }

    /// Whether the model does without the table.
    pub fn is_empty(&self) -> bool {
        self.bytes.len() < 2 * WAYS
    }

    /// The entries of a pair's bucket, and its fingerprint.
    #[inline]
    pub(super) fn bucket(&self, pair: [Id; 2]) -> (&[u8; 2 * WAYS], u16) {
        let buckets = self.bytes.as_chunks().0;
        let (bucket, fingerprint) = place(pair, buckets.len());
        (buckets.get(bucket).unwrap_or(&[0; 2 * WAYS]), fingerprint)
    }

    #[inline]
    pub(super) fn count(&self, pair: [Id; 2]) -> f32 {
        let (bucket, fingerprint) = self.bucket(pair);
        let entries = bucket.as_chunks().0.iter().map(|&entry| u16::from_le_bytes(entry));
        let found = entries.map(|entry| entry * u16::from(entry >> COUNT_BITS == fingerprint));
        let entry = found.fold(0, |all, entry| all | entry);
        self.counts[usize::from(entry & COUNT_MASK)] * f32::from(entry != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_come_back_within_a_step_and_few_are_lost_or_made_up() {
        let pairs = (0..20_000).map(|n: u32| ([n / 100, n % 100], (1 + n % 7 * n % 5000) as f32));
        let table = Pairs::new(encode(pairs.clone()).into());
        let is_near = |(pair, count): (_, f32)| (table.count(pair) / count).log(STEP).abs() < 0.51;
        assert!(pairs.filter(|&pair| is_near(pair)).count() > 19_000);
        assert!((0..20_000).filter(|&n| table.count([n, 100]) > 0.0).count() < 100);
    }
}
