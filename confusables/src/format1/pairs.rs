//! Roughly how often each token followed each other one, for a quick estimate of a word's fit.
//!
//! The section is a hash table whose buckets are eight little-endian 16-bit entries. An entry is
//! a fingerprint above five bits for the logarithm of the count, and zero is an empty place.

use corpora::{BOUNDARY, Id};
use language::Language;

const BUCKET_BYTES: usize = 16;
const COUNT_BITS: u32 = 5;
/// Each step of a stored count multiplies it by this.
const STEP: f32 = 1.6;

#[derive(Default)]
pub(super) struct Pairs(pub bytes::Bytes);

impl Pairs {
    /// Whether the model does without the table.
    pub fn is_empty(&self) -> bool {
        self.0.len() < BUCKET_BYTES
    }

    fn count(&self, first: Id, second: Id) -> f32 {
        let product = (u128::from(first) << 32 | u128::from(second)) * 0x9e37_79b9_7f4a_7c15;
        let hash = (product as u64 ^ (product >> 64) as u64).wrapping_mul(0x2545_f491_4f6c_dd1d);
        let fingerprint = ((hash >> 16) as u16 >> COUNT_BITS).max(1);
        let buckets = self.0.as_chunks::<BUCKET_BYTES>().0;
        let bucket = &buckets[(((hash >> 32) * buckets.len() as u64) >> 32) as usize];
        let entries = bucket.as_chunks().0.iter().map(|&entry| u16::from_le_bytes(entry));
        let found = entries.filter(|entry| entry >> COUNT_BITS == fingerprint).reduce(|a, b| a | b);
        found.map_or(0.0, |entry| STEP.powi((entry % (1 << COUNT_BITS)).into()))
    }

    /// About how often the corpus would have a term between two others, if its pairs were all that
    /// mattered. The table must not be empty.
    pub fn fit(&self, language: &Language, [before, id, after]: [Id; 3]) -> f32 {
        // What a pair that was never seen counts for, at most.
        const UNSEEN: f32 = 0.3;
        let own = language.weight(id);
        let unseen = |other| UNSEEN * (own * language.prior(other)).min(1.0);
        let goes_on = match after {
            BOUNDARY => language.prior(after),
            _ => (self.count(id, after) + unseen(after)) / own,
        };
        (self.count(before, id) + unseen(before)) * goes_on
    }
}
