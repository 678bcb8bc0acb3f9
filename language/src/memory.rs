//! A trie over a user's own text, which is laid over the model's n-grams of words.
//!
//! People learn from a folder and then check that same folder. So a check leaves out one occurrence
//! of whatever it asks about, and a mistake cannot vouch for itself.

use std::io;

use bytes::Bytes;
use corpora::{Id, OPAQUE, UNKNOWN};
use igtree::store::{Reader, Writer};
use igtree::{History, Instances, Ngrams, NgramsBuilder};
use serde::{Deserialize, Serialize};

use crate::lexicon::automaton;
use crate::{Language, Passage, Slot, View};

/// The tokens that one is predicted from.
const CONTEXT: usize = 4;

/// The memory's share of a probability, where the model has the rest.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Trust {
    /// In any context.
    pub overall: f32,
    /// By how many tokens of the context the trie has.
    by_depth: [f32; CONTEXT + 1],
}

/// What the two sides gave one held-out token.
pub struct Trial {
    depth: usize,
    by_memory: f32,
    by_model: f32,
}

impl Trust {
    /// The shares that make some trials likeliest, by expectation-maximization.
    pub fn fit(trials: &[Trial]) -> Trust {
        // Each share starts from so many imagined tokens. Overall they go to the model, so that a
        // little text is trusted little.
        const DOUBT: f32 = 20.0;
        let share = |depth: Option<usize>, prior: f32| {
            let own = trials.iter().filter(|one| depth.is_none_or(|depth| one.depth == depth));
            let refine = |share: f32, _| {
                let (mut won, mut all) = (prior * DOUBT, DOUBT);
                for trial in own.clone() {
                    let part = share * trial.by_memory;
                    won += part / (part + (1.0 - share) * trial.by_model);
                    all += 1.0;
                }
                won / all
            };
            (0..30).fold(0.5, refine)
        };
        let overall = share(None, 0.025);
        Trust { overall, by_depth: std::array::from_fn(|depth| share(Some(depth), overall)) }
    }
}

/// A user's own text, by the ids of the lexicon.
pub struct Memory {
    /// Its n-grams.
    pub ngrams: Ngrams,
    /// How far they are trusted.
    pub trust: Trust,
    /// The words of its code.
    identifiers: fst::Set<Bytes>,
}

fn context(before: &[Slot]) -> [Id; CONTEXT] {
    let mut ids = [corpora::BOUNDARY; CONTEXT];
    ids.iter_mut().rev().zip(before.iter().rev()).for_each(|(id, slot)| *id = slot.id);
    ids
}

/// What a memory expects after some tokens.
pub(crate) struct Recall<'a> {
    pub history: History<'a>,
    /// The probability of all the tokens that can be offered.
    total: f32,
}

impl<'a> Recall<'a> {
    fn new(ngrams: &'a Ngrams, before: &[Slot]) -> Self {
        let history = ngrams.history(&context(before), CONTEXT);
        let total = 1.0 - history.probability(UNKNOWN) - history.probability(OPAQUE);
        Recall { history, total: total.max(0.01) }
    }

    pub fn probability(&self, id: Id) -> f32 {
        if id > OPAQUE { self.history.probability(id) / self.total } else { 0.0 }
    }
}

/// Grows the trie of the tokens `at` some positions of `ids`. There must be one at least.
pub fn grow(language: &Language, ids: &[Id], at: Vec<u32>) -> Result<Vec<u8>, igtree::Error> {
    let (instances, mut bytes) = (Instances::new(ids, at, View::Words.offsets()), Vec::new());
    NgramsBuilder::new(&instances, language.lexicon.added.ids().end)?.write(&mut bytes)?;
    Ok(bytes)
}

/// Tries a trie on a passage that it has not seen, given the model's probability of each token.
pub fn trials(
    ngrams: &Ngrams,
    passage: &Passage,
    by_model: impl Iterator<Item = Option<f32>>,
) -> Vec<Trial> {
    let trial = |(at, by_model): (usize, Option<f32>)| {
        let recall = Recall::new(ngrams, passage.before(at));
        let by_memory = recall.probability(passage.slots[at].id);
        Some(Trial { depth: recall.history.depth(), by_memory, by_model: by_model? })
    };
    passage.tokens().zip(by_model).filter_map(trial).collect()
}

impl Memory {
    /// Writes a trie that [`grow`] gave, and some identifiers in ascending order.
    pub fn write<'a>(
        file: &mut Writer,
        trie: &[u8],
        trust: Trust,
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

    /// How many times likelier the token at `at` is with the memory than with the probability that
    /// the model gives its symbol.
    pub(crate) fn gain(&self, language: &Language, run: &[Slot], at: usize, by_model: f32) -> f32 {
        let slot = &run[at];
        let own =
            self.ngrams.history(&context(&run[..at]), CONTEXT).probability_without_one(slot.id);
        // Both give all unknown words one symbol, but only the model pools rare terms with them.
        let share = if slot.id == UNKNOWN { 1.0 } else { language.share(View::Words, slot) };
        1.0 - self.trust.overall + self.trust.overall * own / (by_model * share).max(1e-12)
    }

    /// What it expects at `at`, and its share of the prediction there. The share dwindles where the
    /// last few tokens are unlike the user's text.
    pub(crate) fn recall(&self, passage: &Passage, at: usize) -> (Recall<'_>, f32) {
        const REACH: usize = 16;
        const PRIOR_ODDS: f32 = 3.0;
        let (language, trust) = (passage.language, self.trust.overall);
        let known = (at.saturating_sub(REACH)..at)
            .filter(|&at| passage.slots[at].id > OPAQUE && !passage.written(at).is_empty());
        let gains = known.map(|at| {
            let (slot, before) = (&passage.slots[at], passage.before(at));
            let by_model = language.log_after(&language.history(View::Words, before), slot).exp();
            let own = self.ngrams.history(&context(before), CONTEXT).probability(slot.id);
            (1.0 - trust + trust * own / by_model).min(10.0)
        });
        let odds = PRIOR_ODDS * gains.product::<f32>();
        let recall = Recall::new(&self.ngrams, passage.before(at));
        let share = self.trust.by_depth[recall.history.depth().min(CONTEXT)] * odds / (odds + 1.0);
        (recall, share)
    }
}
