//! Whether a text reads as a manual or as everyday prose.
//!
//! In a manual most unknown words are jargon, and in a letter most are mistakes. So a check is told
//! how technical each stretch of a text is, and a letter is not offered a manual's words. No text needs
//! a label for this: in training, the pages that have code stand for manuals.

use std::io;

use bytes::Bytes;
use corpora::{Corpus, Id, OPAQUE};
use igtree::store::{Reader, Writer};

use crate::choice::probability;
use crate::{Passage, Slot};

const SECTION: &str = "register";

/// The step of a stored log ratio.
const STEP: f32 = 1.0 / 32.0;

/// The tokens that are judged together, and the blocks on each side that are taken in with them.
pub const BLOCK: usize = 128;
const REACH: usize = 4;

/// The names of the signs that a stretch is prose, in the order of [`Signs`].
pub const SIGNS: [&str; 3] = ["bias", "wording", "code"];

/// One, then how much a stretch's words lean towards manuals, then the root of its share of code.
pub type Signs = [f32; SIGNS.len()];

/// For each common term, the log of how much likelier it is on a page with code than on one without.
/// It is empty if the model does not say.
#[derive(Clone, Debug, Default)]
pub struct Register(Bytes);

impl Register {
    /// Counts those ratios for the first `terms` of a corpus, and writes them.
    pub fn write(file: &mut Writer, corpus: &Corpus, terms: Id) -> io::Result<()> {
        const MOST_TERMS: usize = 16_000;
        const PAGE: usize = 2000;
        const LEAST_CODE: usize = 4;
        /// Each count is smoothed with so many uses, shared between the two sorts of page.
        const SMOOTHING: f32 = 20.0;
        let (mut counts, mut totals) =
            (vec![[0u32; 2]; MOST_TERMS.min(terms as usize)], [1.0f64; 2]);
        for page in corpus.ids.chunks(PAGE) {
            let sort = usize::from(page.iter().filter(|&&id| id == OPAQUE).count() >= LEAST_CODE);
            totals[sort] += page.len() as f64;
            for &id in page.iter().filter(|&&id| corpus.vocabulary.term(id).is_spelled()) {
                counts.get_mut(id as usize).into_iter().for_each(|count| count[sort] += 1);
            }
        }
        let shares = totals.map(|total| (total / (totals[0] + totals[1])) as f32);
        let ratio = |count: &[u32; 2]| {
            let [prose, manual] = [0, 1].map(|sort| count[sort] as f32 / shares[sort] + SMOOTHING);
            ((manual / prose).ln() / STEP).round() as i8 as u8
        };
        file.section(SECTION, &Vec::from_iter(counts.iter().map(ratio)))
    }

    /// Reads the ratios from a model file.
    pub fn open(file: &Reader) -> Register {
        Register(file.section(SECTION).unwrap_or_default())
    }

    fn log_ratio(&self, id: Id) -> f32 {
        self.0.get(id as usize).map_or(0.0, |&ratio| f32::from(ratio as i8) * STEP)
    }

    /// The signs of each block of a passage.
    pub fn signs(&self, passage: &Passage) -> Vec<Signs> {
        /// A short text says little, as if it had so many more tokens that say nothing.
        const NEUTRAL: f32 = 10.0;
        let sum = |slots: &[Slot]| {
            let wording = slots.iter().map(|slot| self.log_ratio(slot.id)).sum();
            let code = slots.iter().filter(|slot| slot.id == OPAQUE).count();
            [slots.len() as f32, wording, code as f32]
        };
        let blocks = Vec::from_iter(passage.slots.chunks(BLOCK).map(sum));
        let signs = |block: usize| {
            let near = &blocks[block.saturating_sub(REACH)..blocks.len().min(block + REACH + 1)];
            let [tokens, wording, code] =
                [0, 1, 2].map(|at| near.iter().map(|sums| sums[at]).sum::<f32>());
            [1.0, wording / (tokens + NEUTRAL), (code / (tokens + NEUTRAL)).sqrt()]
        };
        (0..blocks.len()).map(signs).collect()
    }

    /// The probability that the text before `at` is a manual, if the model can tell. With nothing to go
    /// by, it is more likely prose.
    pub(crate) fn of_manual(&self, passage: &Passage, at: usize) -> Option<f32> {
        const REACH: usize = 60;
        const CODE: f32 = 2.0;
        let near = passage.slots[at.saturating_sub(REACH)..at].iter();
        let signs = near.map(|slot| if slot.id == OPAQUE { CODE } else { self.log_ratio(slot.id) });
        let log_odds = -1.5 + 0.4 * signs.sum::<f32>();
        (!self.0.is_empty()).then(|| probability(log_odds))
    }

    /// How many times likelier a term is in a text that is a `manual` with some probability than in an
    /// even mixture. The n-grams know some of that already, so only a part counts.
    pub(crate) fn factor(&self, manual: f32, id: Id) -> f32 {
        let ratio = self.log_ratio(id).exp();
        (2.0 * (manual * ratio + 1.0 - manual) / (ratio + 1.0)).powf(0.7)
    }
}
