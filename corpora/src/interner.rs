//! Numbering strings, which is most of the work of reading a corpus.

use crate::{Cause, Map};

/// Strings numbered in the order that they were first seen.
#[derive(Default)]
pub(crate) struct Interner {
    /// Nearly every token fits in its own key, so that finding it follows no pointer.
    short: Map<[u64; 2], u32>,
    long: Map<String, u32>,
    pub strings: Vec<Box<str>>,
}

impl Interner {
    /// The number of the string at `span` in `text`.
    #[inline]
    pub fn intern(&mut self, text: &str, span: std::ops::Range<usize>) -> u32 {
        let (len, strings) = (span.len(), &mut self.strings);
        let mut add = || {
            strings.push(text[span.clone()].into());
            strings.len() as u32 - 1
        };
        if len >= 16 {
            return *self.long.entry_ref(&text[span.clone()]).or_insert_with(add);
        }
        // Reading on past the token and masking is faster than a copy of unknown length.
        let window = text.as_bytes()[span.start..].first_chunk().copied().unwrap_or_else(|| {
            let mut window = [0; 16];
            window[..len].copy_from_slice(&text.as_bytes()[span.clone()]);
            window
        });
        let key = u128::from_le_bytes(window) & ((1 << (8 * len)) - 1) | (len as u128) << 120;
        *self.short.entry([key as u64, (key >> 64) as u64]).or_insert_with(&mut add)
    }
}

/// For each index of `counts`, its rank from the highest count down. The first `fixed` keep theirs.
pub(crate) fn ranks(counts: &[u32], fixed: usize) -> Vec<u32> {
    let mut order: Vec<usize> = (0..counts.len()).collect();
    order[fixed..].sort_by_key(|&index| std::cmp::Reverse(counts[index]));
    let mut ranks = vec![0; counts.len()];
    (0..).zip(order).for_each(|(rank, index)| ranks[index] = rank);
    ranks
}

/// Refuses a corpus that may grow to more `positions` than 32 bits can number.
pub(crate) fn require_room(positions: usize) -> Result<(), Cause> {
    let limit = || Cause::Limit { what: "the corpus", limit: "four billion tokens".into() };
    if positions < u32::MAX as usize { Ok(()) } else { Err(limit()) }
}
