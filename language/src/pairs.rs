//! Roughly how often each token followed each other one. Only models of format 1 have this.
//!
//! The n-gram trie knows this too, but a search in it waits for memory some ten times over. Here
//! a pair is one read, and many reads wait together, so every rival of every word can be screened.
//!
//! The section is a hash table whose buckets are eight little-endian 16-bit entries. An entry is
//! a fingerprint above five bits for the logarithm of the count, and zero is an empty place.

use bytes::Bytes;
use corpora::Id;
use igtree::store::Reader;

const WAYS: usize = 8;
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

/// The table of pairs.
pub struct Pairs {
    bytes: Bytes,
    counts: [f32; 1 << COUNT_BITS],
}

impl Pairs {
    /// Opens the table of a model file.
    pub fn open(file: &Reader) -> Result<Pairs, igtree::Error> {
        Ok(Pairs::new(file.section("pairs").unwrap_or_default()))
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
