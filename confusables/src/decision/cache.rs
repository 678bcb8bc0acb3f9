//! What one check of a document hands on to the next.
//!
//! Nearly all the work of a check is gathering evidence, and that depends on one paragraph alone.
//! What the whole document adds is cheap and is done anew, so the findings are always those of a
//! fresh check.

use std::ops::Range;
use std::sync::Arc;

use corpora::Map;
use language::Passage;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::evidence::Gathered;

/// The evidence of the last check. It holds for one model and one set of options.
#[derive(Default)]
pub struct Cache {
    /// By the key of a paragraph, the offsets in it that have candidates, with their first evidence.
    pub(super) paragraphs: Generations<Vec<(usize, Gathered)>>,
    /// By the key of a position: all its evidence.
    pub(super) positions: Generations<Gathered>,
}

/// What this check has used, and what the one before did. All that is older is gone.
#[derive(Default)]
pub(super) struct Generations<T> {
    present: Map<u64, Arc<T>>,
    past: Map<u64, Arc<T>>,
}

impl<T> Generations<T> {
    pub fn get(&mut self, key: u64, make: impl FnOnce() -> T) -> Arc<T> {
        let recall = || self.past.remove(&key).unwrap_or_else(|| Arc::new(make()));
        self.present.entry(key).or_insert_with(recall).clone()
    }

    pub fn age(&mut self) {
        self.past = std::mem::take(&mut self.present);
    }
}

pub(super) fn paragraph_key(passage: &Passage, paragraph: Range<usize>) -> u64 {
    xxh3_64(passage.text[passage.span(paragraph)].as_bytes())
}

/// The key of a position in its paragraph, with any corrections in place.
pub(super) fn position_key(passage: &Passage, paragraph: Range<usize>, at: usize) -> Option<u64> {
    // Hashing a huge paragraph for each position would take longer than the work itself.
    const MOST_TOKENS: usize = 2000;
    let slots = Some(&passage.slots[paragraph.clone()]).filter(|all| all.len() <= MOST_TOKENS)?;
    let own = slots.iter().flat_map(|slot| [slot.id, slot.endings[1].into()]);
    let state = own.chain(passage.window(at..at + 1).ids()).chain([(at - paragraph.start) as u32]);
    let state: Vec<u8> = state.flat_map(u32::to_le_bytes).collect();
    Some(xxh3_64_with_seed(&state, paragraph_key(passage, paragraph)))
}
