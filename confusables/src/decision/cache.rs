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
    /// By the hash of a paragraph, the offsets in it that have candidates, with their first evidence.
    paragraphs: Generations<Vec<(usize, Gathered)>>,
    /// By the hash of a position and its paragraph, with any corrections in place: all its evidence.
    corrected: Generations<Gathered>,
}

/// What this check has used, and what the one before did. All that is older is gone.
#[derive(Default)]
struct Generations<T> {
    present: Map<u64, Arc<T>>,
    past: Map<u64, Arc<T>>,
}

impl<T> Generations<T> {
    fn get(&mut self, key: u64, make: impl FnOnce() -> T) -> Arc<T> {
        let recall = || self.past.remove(&key).unwrap_or_else(|| Arc::new(make()));
        self.present.entry(key).or_insert_with(recall).clone()
    }

    fn age(&mut self) {
        self.past = std::mem::take(&mut self.present);
    }
}

fn hash(passage: &Passage, paragraph: Range<usize>) -> u64 {
    xxh3_64(passage.text[passage.span(paragraph)].as_bytes())
}

impl Cache {
    pub(super) fn begin(&mut self) {
        self.paragraphs.age();
        self.corrected.age();
    }

    pub(super) fn paragraph(
        &mut self,
        passage: &Passage,
        tokens: Range<usize>,
        gather: impl FnOnce() -> Vec<(usize, Gathered)>,
    ) -> Arc<Vec<(usize, Gathered)>> {
        self.paragraphs.get(hash(passage, tokens), gather)
    }

    pub(super) fn corrected(
        &mut self,
        passage: &Passage,
        paragraph: Range<usize>,
        at: usize,
        gather: impl FnOnce() -> Gathered,
    ) -> Arc<Gathered> {
        // Hashing a huge paragraph for each position would take longer than the work itself.
        const MOST_TOKENS: usize = 2000;
        if paragraph.len() > MOST_TOKENS {
            return Arc::new(gather());
        }
        let slots = passage.slots[paragraph.clone()].iter();
        // All unknown words have one id, so their letters and classes tell them apart.
        let own = slots.flat_map(|slot| {
            let ([a, b, c], start) = (slot.classes, u16::from_le_bytes(slot.initials));
            [slot.id, slot.endings[1].into(), start.into(), a.into(), b.into(), c.into()]
        });
        let place =
            passage.window(at..at + 1).ids().into_iter().chain([(at - paragraph.start) as u32]);
        let state: Vec<u8> = own.chain(place).flat_map(u32::to_le_bytes).collect();
        self.corrected.get(xxh3_64_with_seed(&state, hash(passage, paragraph)), gather)
    }
}
