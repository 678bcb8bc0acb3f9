//! Sets whose choice hangs on how the next word begins, as that of `a` and `an` does.
//!
//! Other evidence knows the next token as a word, and is at a loss before a name, an acronym or a
//! piece of code. This knows it by its first letters. Which sets it suits is found in the corpus.

use std::collections::BTreeMap;
use std::io;

use corpora::{Corpus, Map, PLACEHOLDER};
use igtree::store::Writer;
use serde::Deserialize;
use xxhash_rust::xxh3::xxh3_64;

use super::located::Located;

pub(super) const SECTION: &str = "experts.onsets";

/// For each beginning, the distinct words that followed each of a set's two members.
type Counts = BTreeMap<String, [u32; 2]>;

/// The same as it is read, with no string to allocate or compare.
#[derive(Deserialize)]
struct Table(Map<Hashed, [u32; 2]>);

/// A string, of which only the hash is kept.
#[derive(PartialEq, Eq, Hash, Deserialize)]
#[serde(from = "&str")]
struct Hashed(u64);

impl From<&str> for Hashed {
    fn from(text: &str) -> Hashed {
        Hashed(xxh3_64(text.as_bytes()))
    }
}

/// The tables, by the number of their set.
#[derive(Default, Deserialize)]
pub struct Onsets(BTreeMap<usize, Table>);

/// A token without the mark that a piece of code starts with.
pub(crate) fn letters_of(token: &str) -> &str {
    token.trim_start_matches(|mark| mark == '`' || PLACEHOLDER.contains(mark))
}

/// The beginnings of a token, the shortest first. Capitals, or a letter that stands alone, are
/// probably spelled out, and are kept apart.
fn beginnings(token: &str) -> impl Iterator<Item = String> {
    let letters = token.char_indices().take_while(|(_, c)| c.is_alphabetic()).take(4);
    let is_spelled_out = letters.clone().nth(1).is_none_or(|(_, second)| second.is_uppercase());
    letters.skip(usize::from(!is_spelled_out)).map(move |(at, last)| {
        let start = &token[..at + last.len_utf8()];
        if is_spelled_out { start.to_uppercase() } else { start.to_lowercase() }
    })
}

fn count<'a>(examples: impl Iterator<Item = &'a (&'a str, usize)>) -> Counts {
    let mut counts = Counts::new();
    for &(word, member) in examples {
        for start in beginnings(word) {
            counts.entry(start).or_default()[member] += 1;
        }
    }
    counts
}

impl Table {
    /// The log odds of the second member against the first, if any word began so.
    fn odds(&self, token: &str) -> Option<f32> {
        // Each beginning's counts are smoothed with this many words of the shorter one.
        const SMOOTHING: f32 = 1.0;
        const WIDEST: f32 = 9.0;
        let refine = |shorter: Option<[f32; 2]>, counts: &[u32; 2]| {
            let (shorter, all) = (shorter.unwrap_or([0.5; 2]), counts[0] as f32 + counts[1] as f32);
            let share =
                |at: usize| (counts[at] as f32 + SMOOTHING * shorter[at]) / (all + SMOOTHING);
            Some([0, 1].map(share))
        };
        let counts = |start: String| self.0.get(&Hashed::from(&*start));
        let [first, second] = beginnings(token).map_while(counts).fold(None, refine)?;
        Some((second / first).ln().clamp(-WIDEST, WIDEST))
    }

    /// A set's counts, if they tell each member nine times in ten before words that they lack.
    fn learn(corpus: &Corpus, set: &Located) -> Option<Counts> {
        const LEAST_WORDS: usize = 200;
        if set.ids.len() != 2 || set.has_phrases() {
            return None;
        }
        let mut counts = BTreeMap::<&str, [u32; 2]>::new();
        for (member, positions) in set.positions.iter().enumerate() {
            let next = |&at: &u32| &*corpus.vocabulary.term(corpus.ids[at as usize + 1]).usual;
            for word in
                positions.iter().map(next).filter(|word| word.starts_with(char::is_alphabetic))
            {
                counts.entry(word).or_default()[member] += 1;
            }
        }
        // Each word counts once, for the member that it mostly follows.
        let mostly = |(word, [first, second]): (_, [u32; 2])| (word, usize::from(second > first));
        let examples: Vec<_> = counts.into_iter().map(mostly).collect();
        let trial = count(examples.iter().step_by(2)).into_iter();
        let trial = Table(trial.map(|(start, counts)| (Hashed::from(&*start), counts)).collect());
        let is_told = |member: usize| {
            let tested = examples.iter().skip(1).step_by(2).filter(|one| one.1 == member);
            let answers: Vec<f32> = tested.filter_map(|one| trial.odds(one.0)).collect();
            let right = answers.iter().filter(|&&odds| usize::from(odds > 0.0) == member).count();
            answers.len() >= LEAST_WORDS / 2 && 10 * right >= 9 * answers.len()
        };
        let mut counts = (is_told(0) && is_told(1)).then(|| count(examples.iter()))?;
        counts.retain(|_, [first, second]| *first + *second > 1);
        Some(counts)
    }
}

impl Onsets {
    /// Learns and writes the tables of the sets that they suit.
    pub fn write(file: &mut Writer, corpus: &Corpus, sets: &[Located]) -> io::Result<()> {
        let table = |(index, set)| Some((index, Table::learn(corpus, set)?));
        file.value(SECTION, &BTreeMap::from_iter(sets.iter().enumerate().filter_map(table)))
    }

    pub(crate) fn has(&self, set: usize) -> bool {
        self.0.contains_key(&set)
    }

    /// The log odds against the `written` member of a set, by the token that comes `next`.
    pub(crate) fn margin(&self, set: usize, written: usize, next: &str) -> Option<f32> {
        let odds = self.0.get(&set)?.odds(letters_of(next))?;
        Some(if written == 0 { odds } else { -odds })
    }
}
