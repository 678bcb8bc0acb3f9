//! Sets whose choice hangs on how the next word begins, as that of `a` and `an` does.
//!
//! Other evidence knows the next token as a word, and is at a loss before a name, an acronym or a
//! piece of code. This knows it by its first letters. Which sets it suits is found in the corpus.

use std::collections::BTreeMap;
use std::io;

use corpora::Corpus;
use igtree::store::{Reader, Writer};
use serde::{Deserialize, Serialize};

use super::located::Located;

/// For each beginning in order, the distinct words that followed each of a set's two members.
#[derive(Serialize, Deserialize)]
struct Table(Vec<(String, [u32; 2])>);

/// The tables, by the number of their set.
#[derive(Default, Serialize, Deserialize)]
pub struct Onsets(BTreeMap<usize, Table>);

/// The beginnings of a token, the shortest first. Capitals, or a letter that stands alone, are
/// probably spelled out, and are kept apart.
fn beginnings(token: &str) -> Vec<String> {
    let letters: Vec<char> = token.chars().take_while(|c| c.is_alphabetic()).take(4).collect();
    let is_spelled_out = letters.get(1).is_none_or(|second| second.is_uppercase());
    let beginning = |len: usize| {
        let start = String::from_iter(&letters[..len]);
        if is_spelled_out { start.to_uppercase() } else { start.to_lowercase() }
    };
    (if is_spelled_out { 1 } else { 2 }..=letters.len()).map(beginning).collect()
}

impl Table {
    /// The log odds of the second member against the first, if any word began so.
    fn odds(&self, token: &str) -> Option<f32> {
        // Each beginning's counts are smoothed with this many words of the shorter one.
        const SMOOTHING: f32 = 1.0;
        const WIDEST: f32 = 9.0;
        let refine = |shorter: Option<[f32; 2]>, counts: &[u32; 2]| {
            let (shorter, all) = (shorter.unwrap_or([0.5; 2]), counts[0] as f32 + counts[1] as f32);
            Some([0, 1].map(|member| {
                (counts[member] as f32 + SMOOTHING * shorter[member]) / (all + SMOOTHING)
            }))
        };
        let counts = |start: &String| {
            let at = self.0.binary_search_by(|(own, _)| own.cmp(start)).ok()?;
            Some(&self.0[at].1)
        };
        let [first, second] = beginnings(token).iter().map_while(counts).fold(None, refine)?;
        Some((second / first).ln().clamp(-WIDEST, WIDEST))
    }

    fn of<'a>(examples: impl Iterator<Item = &'a (&'a str, usize)>) -> Table {
        let mut counts = BTreeMap::<String, [u32; 2]>::new();
        for &(word, member) in examples {
            for start in beginnings(word) {
                counts.entry(start).or_default()[member] += 1;
            }
        }
        Table(counts.into_iter().collect())
    }

    /// A set's table, if it tells each member nine times in ten before words that it has not met.
    fn learn(corpus: &Corpus, set: &Located) -> Option<Table> {
        const LEAST_WORDS: usize = 200;
        let [[_], [_]] = <&[_; 2]>::try_from(&set.ids[..]).ok()?.each_ref().map(Vec::as_slice)
        else {
            return None;
        };
        let next = |member: usize| {
            let terms = set.positions[member]
                .iter()
                .map(|&at| corpus.vocabulary.term(corpus.ids[at as usize + 1]));
            terms
                .filter(|term| term.usual.starts_with(char::is_alphabetic))
                .map(move |term| (&*term.usual, member))
        };
        let mut counts = BTreeMap::<&str, [u32; 2]>::new();
        next(0)
            .chain(next(1))
            .for_each(|(word, member)| counts.entry(word).or_default()[member] += 1);
        // Each word counts once, for the member that it mostly follows.
        let examples: Vec<_> = counts
            .into_iter()
            .map(|(word, [first, second])| (word, usize::from(second > first)))
            .collect();
        let trial = Table::of(examples.iter().step_by(2));
        let is_told = |member: usize| {
            let tested = examples.iter().skip(1).step_by(2).filter(|one| one.1 == member);
            let answers: Vec<f32> = tested.filter_map(|one| trial.odds(one.0)).collect();
            let right = answers.iter().filter(|&&odds| usize::from(odds > 0.0) == member).count();
            answers.len() >= LEAST_WORDS / 2 && 10 * right >= 9 * answers.len()
        };
        let mut table = (is_told(0) && is_told(1)).then(|| Table::of(examples.iter()))?;
        table.0.retain(|(_, [first, second])| first + second > 1);
        Some(table)
    }
}

impl Onsets {
    /// Learns and writes the tables of the sets that they suit.
    pub fn write(file: &mut Writer, corpus: &Corpus, sets: &[Located]) -> io::Result<()> {
        let tables = sets
            .iter()
            .enumerate()
            .filter_map(|(index, set)| Some((index, Table::learn(corpus, set)?)));
        file.value("experts.onsets", &Onsets(tables.collect()))
    }

    pub(super) fn open(file: &Reader) -> Result<Onsets, igtree::Error> {
        if file.has("experts.onsets") {
            file.value("experts.onsets")
        } else {
            Ok(Onsets::default())
        }
    }

    pub(crate) fn has(&self, set: usize) -> bool {
        self.0.contains_key(&set)
    }

    /// The log odds against the `written` member of a set, by the token that comes `next`.
    pub(crate) fn margin(&self, set: usize, written: usize, next: &str) -> Option<f32> {
        let odds = self.0.get(&set)?.odds(next.trim_start_matches(['`', '\u{fffc}']))?;
        Some(if written == 0 { odds } else { -odds })
    }
}
