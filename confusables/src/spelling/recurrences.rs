//! Where a text has each word that is not established. One that recurs is probably meant.

use corpora::Map;
use language::Passage;

/// The positions of each such word.
pub(crate) struct Recurrences(Map<String, Vec<u32>>);

impl Recurrences {
    pub fn new(passage: &Passage) -> Recurrences {
        let is_doubtful = |&at: &usize| !passage.language.establishes(passage.slots[at].id, "");
        let mut places = Map::<String, Vec<u32>>::default();
        for at in passage.positions().filter(is_doubtful) {
            places.entry(passage.folded(at)).or_default().push(at as u32);
        }
        Recurrences(places)
    }

    /// How often `word` stands within some pages of `at`, apart from there.
    pub fn around(&self, word: &str, at: usize) -> usize {
        const REACH: usize = 3000;
        let places = self.0.get(word).map_or(&[][..], Vec::as_slice);
        let before = |limit: usize| places.partition_point(|&place| (place as usize) < limit);
        (before(at + REACH) - before(at.saturating_sub(REACH))).saturating_sub(1)
    }
}
