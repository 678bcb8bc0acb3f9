//! How often each term stands twice in a row, as `that` does and `the` does not. The n-grams cannot
//! tell, since they prune rare pairs.

use std::collections::BTreeMap;
use std::io;

use corpora::{Corpus, Id};
use igtree::store::{Reader, Writer};

/// The counts of doubled terms, if the model has them.
pub struct Doubles(Option<Vec<(Id, u32)>>);

impl Doubles {
    /// Counts those of a corpus among its commonest `terms`.
    pub fn write(file: &mut Writer, corpus: &Corpus, terms: Id) -> io::Result<()> {
        let mut counts: BTreeMap<Id, u32> = BTreeMap::new();
        for [id, _] in corpus.ids.array_windows().filter(|[a, b]| a == b && *a < terms) {
            *counts.entry(*id).or_default() += 1;
        }
        file.value("doubles", &Vec::from_iter(counts))
    }

    pub(crate) fn open(file: &Reader) -> Result<Doubles, igtree::Error> {
        Ok(Doubles(file.optional("doubles")?))
    }

    /// The log of how many uses a term has for each time that it may be doubled on purpose, given its
    /// `count`. That is once more than the corpus shows, and a standard deviation.
    pub fn log_rarity(&self, id: Id, count: u32) -> f32 {
        /// Words such as `the` and `of` are doubled up to this often in edited text, always by mistake.
        const BY_MISTAKE: f32 = 2e-4;
        let Some(doubles) = &self.0 else { return 0.0 };
        let doubled = doubles.binary_search_by_key(&id, |one| one.0).map_or(0, |at| doubles[at].1);
        let (count, doubled) = (count as f32, doubled as f32);
        count.ln_1p() - ((doubled - BY_MISTAKE * count).max(0.0) + doubled.sqrt()).ln_1p()
    }
}
