//! How often writers make each slip: `it's` for `its` often, `hand` for `and` hardly ever.
//!
//! A *rate* is the log chance that a writer who means one word puts a certain other for it. No
//! corpus of clean text shows it, so it comes from counts of real slips where there are any, and
//! from the slip's type where there are none.

use corpora::{BOUNDARY, Id, UNKNOWN};
use igtree::store::Reader;
use language::array::{Index, Lists};
use language::lexicon::Lexicon;
use serde::{Deserialize, Serialize};

/// The id that stands for the empty word.
pub(crate) const EMPTY: Id = BOUNDARY;

/// The log rate at which a slip with this real log `rate` is planted in text that is learned from.
pub(crate) fn planted_rate(rate: f32) -> f32 {
    0.5 * rate - 0.9
}

/// A word that another may have been written for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meant {
    pub id: Id,
    /// The place of its source among those that the model stores.
    pub source: u8,
    pub rate: f32,
}

impl Meant {
    /// The ids that fit beside a source and a rate in 32 bits.
    pub const IDS: Id = 1 << 20;
    const RATE_STEP: f32 = -0.1;

    pub fn pack(self) -> u32 {
        let steps = (self.rate / Meant::RATE_STEP).round() as u8;
        self.id << 12 | u32::from(self.source) << 8 | u32::from(steps)
    }

    fn unpack(bits: u32) -> Meant {
        let rate = f32::from(bits as u8) * Meant::RATE_STEP;
        Meant { id: bits >> 12, source: (bits >> 8 & 0xf) as u8, rate }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Header {
    /// The name of each source, and the rate of all its slips together for each token of a text.
    /// A stored slip has the place of its source in this list.
    pub totals: Vec<(String, f32)>,
    /// For each set, for each member as written, for each member as meant.
    pub sets: Vec<Vec<f32>>,
}

/// An ending that is written for another that sounds the same, whatever the stem.
#[derive(Serialize, Deserialize)]
pub(crate) struct Ending {
    pub written: String,
    pub meant: String,
    pub rate: f32,
}

/// The rates of a model.
pub struct Rates {
    header: Header,
    /// By the id of a written word.
    lists: Lists,
    /// By the text of a misspelling that was counted.
    misspellings: Index,
    /// By the text of an obscure word, if the model doubts those.
    obscure: Option<Index>,
    endings: Vec<Ending>,
    /// For each rate of a set, how far it was raised above what the counts bear out.
    raised: Vec<Vec<f32>>,
    /// Whether no slips were counted, so that how words sound is the best guide to them.
    pub(crate) are_guessed: bool,
}

impl Rates {
    /// Opens the rates of a model file.
    pub fn open(file: &Reader) -> Result<Rates, igtree::Error> {
        let obscure = file.has("rates.obscure").then(|| Index::open(file, "rates.obscure"));
        Ok(Rates {
            endings: file.optional("rates.endings")?.unwrap_or_default(),
            raised: file.optional("rates.raised")?.unwrap_or_default(),
            are_guessed: file.has("rates.guessed"),
            header: file.value("rates")?,
            lists: Lists::open(file, "rates.words")?,
            misspellings: Index::open(file, "rates.misspellings")?,
            obscure: obscure.transpose()?,
        })
    }

    /// The log rate of all the slips of a source together, for each token of a text.
    pub(crate) fn total(&self, source: &str) -> f32 {
        self.header.totals.iter().find(|one| one.0 == source).map_or(f32::MIN, |one| one.1)
    }

    /// The name of the source of a listed slip.
    pub(crate) fn source_of(&self, meant: &Meant) -> &str {
        self.header.totals.get(usize::from(meant.source)).map_or("", |one| &one.0)
    }

    /// The rate for one direction of a set.
    pub(crate) fn in_set(&self, set: usize, direction: usize) -> f32 {
        self.header.sets.get(set).and_then(|set| set.get(direction)).copied().unwrap_or(f32::MIN)
    }

    /// How much of that rate no count of slips bears out.
    pub(crate) fn raised(&self, set: usize, direction: usize) -> f32 {
        self.raised.get(set).and_then(|set| set.get(direction)).copied().unwrap_or(0.0)
    }

    /// What a word, or the empty word, may have been written for, apart from its sets' members.
    pub(crate) fn meant_by(&self, written: Id) -> impl Iterator<Item = Meant> {
        self.lists.get(written as usize).map(Meant::unpack)
    }

    /// A word with each ending that sounds the same as its own, and the rate of that slip.
    pub(crate) fn sound_alike_forms(&self, word: &str) -> impl Iterator<Item = (String, f32)> {
        const LEAST_STEM: usize = 3;
        self.endings.iter().filter_map(|Ending { written, meant, rate }| {
            let stem =
                word.strip_suffix(written).filter(|stem| stem.chars().count() >= LEAST_STEM)?;
            Some(([stem, meant].concat(), *rate))
        })
    }

    /// The endings that are confused across stems, each pair once.
    pub(crate) fn endings(&self) -> impl Iterator<Item = [&str; 2]> {
        self.endings.iter().map(|one| [&*one.written, &*one.meant]).filter(|[a, b]| a < b)
    }

    /// Whether a term is so rare that it has no list of slips, and the model doubts such words.
    pub(crate) fn is_obscure(&self, lexicon: &Lexicon, id: Id) -> bool {
        let is_unlisted = id as usize >= self.lists.len() && !lexicon.is_added(id);
        self.obscure.is_some() && (id == UNKNOWN || is_unlisted)
    }

    /// What a misspelling or an obscure word is known to be written for.
    pub(crate) fn counted(&self, written: &str) -> impl Iterator<Item = Meant> {
        let key = Index::key(written.as_bytes(), 0);
        let indexes = [&self.misspellings].into_iter().chain(&self.obscure);
        indexes.flat_map(move |index| index.get(key)).map(Meant::unpack)
    }

    /// Every slip of the lists: the written word, and what it stands for.
    pub(crate) fn all(&self) -> impl Iterator<Item = (Id, Meant)> {
        (0..self.lists.len() as Id).flat_map(|id| self.meant_by(id).map(move |meant| (id, meant)))
    }

    /// For each of the first `words` terms, those of them that it is confused with in either
    /// direction, here or in a set.
    pub fn rivals(&self, sets: &[Vec<Id>], words: Id) -> Vec<Vec<Id>> {
        let in_sets =
            sets.iter().flat_map(|set| set.iter().flat_map(|&a| set.iter().map(move |&b| (a, b))));
        let mut rivals = vec![Vec::new(); words as usize];
        for (a, b) in self.all().map(|(written, meant)| (written, meant.id)).chain(in_sets) {
            if a != b && a.max(b) < words {
                rivals[a as usize].push(b);
                rivals[b as usize].push(a);
            }
        }
        for own in &mut rivals {
            own.sort_unstable();
            own.dedup();
        }
        rivals
    }
}

#[cfg(test)]
mod tests {
    use super::Meant;

    #[test]
    fn packing_keeps_a_word_its_source_and_its_rate() {
        let meant = Meant::unpack(Meant { id: Meant::IDS - 1, source: 15, rate: -12.34 }.pack());
        assert!(
            (meant.id, meant.source) == (Meant::IDS - 1, 15) && (meant.rate + 12.3).abs() < 1e-4
        );
    }
}
