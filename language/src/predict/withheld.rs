//! The words that are not offered: blocked ones, offensive ones and misspellings.

use std::sync::Mutex;

use corpora::{Map, Set};
use igtree::store::{Reader, Writer};

const SECTION: &str = "offensive";

/// The offensive words of a model's language, folded.
pub struct Offensive(Set<String>);

impl Offensive {
    /// Writes a list that takes the place of the one that is built in.
    pub fn write(file: &mut Writer, mut folded: Vec<String>) -> std::io::Result<()> {
        folded.sort_unstable();
        folded.dedup();
        file.value(SECTION, &folded)
    }

    /// The model's own list, or else the English one if the model `may_be_english`.
    pub(super) fn open(file: &Reader, may_be_english: bool) -> Result<Offensive, igtree::Error> {
        let lines = include_str!("offensive-en.txt").lines();
        let english = lines.filter(|line| may_be_english && !line.starts_with('#'));
        let own = file.optional(SECTION)?;
        Ok(Offensive(
            own.map_or_else(|| english.map(Into::into).collect(), Set::from_iter::<Vec<_>>),
        ))
    }

    /// Whether it has a folded word, or a word that this is made of.
    pub(super) fn has(&self, folded: &str) -> bool {
        has_part(&self.0, folded)
    }
}

/// Whether some `words` have a folded word, a part of it between hyphens, or its owner, as in `Ann's`.
pub(super) fn has_part(words: &Set<String>, folded: &str) -> bool {
    let mut parts = folded.split('-').chain([folded]);
    parts.any(|part| words.contains(part) || words.contains(part.trim_end_matches("'s")))
}

/// Something that can tell a misspelling, as the checker can.
pub trait Speller {
    /// The log odds that a folded word is misspelled in a sentence, if there is any doubt of it.
    fn doubt(&self, word: &str, sentence: &str) -> Option<f32>;
}

/// What a speller has lately said of words. Each keystroke asks about much the same ones.
#[derive(Default)]
pub(super) struct Doubts(Mutex<Map<[String; 2], Option<f32>>>);

impl Doubts {
    pub fn of(&self, speller: &dyn Speller, word: &str, sentence: String) -> Option<f32> {
        const MOST: usize = 20_000;
        let lock = || self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let key = [word.to_owned(), sentence];
        let known = lock().get(&key).copied();
        known.unwrap_or_else(|| {
            let (doubt, mut doubts) = (speller.doubt(word, &key[1]), lock());
            if doubts.len() >= MOST {
                doubts.clear();
            }
            doubts.insert(key, doubt);
            doubt
        })
    }
}

/// Whether a string that is used so many times is a word, for all the `doubt` of its spelling.
///
/// A string that is used twice is a word unless it is more likely a typo than not, and one that is 99%
/// sure stays a typo up to a hundred uses.
pub fn is_believed(doubt: Option<f32>, uses: u32) -> bool {
    doubt.is_none_or(|log_odds| log_odds < -0.8 + 1.2 * (uses.max(1) as f32).ln())
}
