//! The tokens that a text has just used. They come again far more often than the corpus suggests.

use corpora::{Id, OPAQUE, UNKNOWN};

use crate::Passage;

/// How many tokens back are remembered.
const REACH: usize = 300;

/// A term's id, or for a word that the model lacks, this plus the position of its first use.
pub(super) type Key = u32;
const NEW: Key = 1 << 31;

/// How a token has been used.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Uses {
    pub count: f32,
    /// How often after the token that now comes last, and after the last two.
    pub after: [f32; 2],
    /// Its latest position.
    pub last: usize,
}

pub(super) struct Recent {
    /// By ascending key.
    pub uses: Vec<(Key, Uses)>,
    /// The sums over all tokens.
    pub total: Uses,
    /// The words that the model lacks.
    pub new: Vec<(String, Key)>,
}

impl Recent {
    /// What came before `at`.
    pub fn new(passage: &Passage, at: usize) -> Recent {
        let mut recent = Recent { uses: Vec::new(), total: Uses::default(), new: Vec::new() };
        let from = at.saturating_sub(REACH).max(2);
        let keys: Vec<Key> = (from..at).map(|at| recent.key(passage, at)).collect();
        let same = |index: usize, back: usize| {
            index >= back && keys[index - back] == keys[keys.len() - back]
        };
        let words = (0..).zip(&keys).filter(|(_, key)| **key > OPAQUE);
        let mut order: Vec<u64> = words.map(|(index, &key)| u64::from(key) << 32 | index).collect();
        order.sort_unstable();
        for run in order.chunk_by(|a, b| a >> 32 == b >> 32) {
            let mut uses = Uses { count: run.len() as f32, ..Uses::default() };
            for index in run.iter().map(|&packed| packed as u32 as usize) {
                uses.after[0] += f32::from(same(index, 1));
                uses.after[1] += f32::from(same(index, 1) && same(index, 2));
                uses.last = from + index;
            }
            recent.total.count += uses.count;
            recent.total.after[0] += uses.after[0];
            recent.uses.push(((run[0] >> 32) as Key, uses));
        }
        recent
    }

    /// The key of the token at `at`.
    pub fn key(&mut self, passage: &Passage, at: usize) -> Key {
        if passage.slots[at].id != UNKNOWN {
            return passage.slots[at].id;
        }
        let word = passage.folded(at);
        if !corpora::is_spelled(&word) {
            return UNKNOWN;
        }
        self.new.iter().find(|new| new.0 == word).map(|new| new.1).unwrap_or_else(|| {
            self.new.push((word, NEW + at as Key));
            NEW + at as Key
        })
    }

    pub fn uses(&self, key: Key) -> Uses {
        let found = self.uses.binary_search_by_key(&key, |uses| uses.0);
        found.map(|at| self.uses[at].1).unwrap_or_default()
    }
}

/// The id that a key is, or else the position of its word.
pub(super) fn resolve(key: Key) -> Result<Id, usize> {
    if key < NEW { Ok(key) } else { Err((key - NEW) as usize) }
}
