//! The text that `learn` added. A trie of its n-grams is evidence for checks and blanks, and the next
//! word is predicted from its sentences as it is from a history.
//!
//! People learn from a folder and then check that same folder. So a check leaves out one occurrence
//! of whatever it asks about, and a mistake cannot vouch for itself.

use std::io;

use bytes::Bytes;
use corpora::Id;
use igtree::store::{Reader, Writer};
use igtree::{History, Instances, Ngrams, NgramsBuilder};

use crate::lexicon::{Lexicon, automaton};
use crate::{Slot, View};

/// The tokens that one is predicted from.
pub(crate) const CONTEXT: usize = 4;

/// A user's own text, by the ids of the lexicon.
pub struct Memory {
    /// Its n-grams.
    pub ngrams: Ngrams,
    /// Their share of a probability, where the model has the rest.
    trust: f32,
    /// The words of its code.
    identifiers: fst::Set<Bytes>,
}

pub(crate) fn context(before: &[Slot]) -> [Id; CONTEXT] {
    let mut ids = [corpora::BOUNDARY; CONTEXT];
    ids.iter_mut().rev().zip(before.iter().rev()).for_each(|(id, slot)| *id = slot.id);
    ids
}

/// Grows the trie of the tokens `at` some positions of `ids`. There must be one at least.
pub fn grow(lexicon: &Lexicon, ids: &[Id], at: Vec<u32>) -> Result<Vec<u8>, igtree::Error> {
    let (instances, mut bytes) = (Instances::new(ids, at, View::Words.offsets()), Vec::new());
    NgramsBuilder::new(&instances, lexicon.added.ids().end)?.write(&mut bytes)?;
    Ok(bytes)
}

impl Memory {
    /// Writes a trie that [`grow`] gave, and some identifiers in ascending order.
    pub fn write<'a>(
        file: &mut Writer,
        trie: &[u8],
        trust: f32,
        identifiers: impl Iterator<Item = &'a str>,
    ) -> io::Result<()> {
        file.section("memory.ngrams", trie)?;
        file.value("memory.trust", &trust)?;
        let identifiers = fst::Set::from_iter(identifiers).map_err(io::Error::other)?;
        file.section("memory.identifiers", identifiers.as_fst().as_bytes())
    }

    pub(crate) fn open(file: &Reader) -> Result<Option<Memory>, igtree::Error> {
        if !file.has("memory.ngrams") {
            return Ok(None);
        }
        Ok(Some(Memory {
            ngrams: Ngrams::from_bytes(file.section("memory.ngrams")?)?,
            trust: file.value("memory.trust")?,
            identifiers: automaton(file, "memory.identifiers", "its identifiers")?.into(),
        }))
    }

    /// Whether the user's code has a folded word.
    pub fn has_identifier(&self, folded: &str) -> bool {
        self.identifiers.contains(folded)
    }

    /// All such words.
    pub fn identifiers(&self) -> Vec<String> {
        self.identifiers.stream().into_strs().unwrap_or_default()
    }

    /// What its trie knows of the place after some tokens.
    fn history(&self, before: &[Slot]) -> History<'_> {
        self.ngrams.history(&context(before), CONTEXT)
    }

    /// How many times likelier the token at `at` is with the memory than with the probability that
    /// the model gives it.
    pub(crate) fn gain(&self, run: &[Slot], at: usize, by_model: f32) -> f32 {
        let slot = &run[at];
        let own = self.history(&run[..at]).probability_without_one(slot.id);
        1.0 - self.trust + self.trust * own / by_model.max(1e-12)
    }
}
