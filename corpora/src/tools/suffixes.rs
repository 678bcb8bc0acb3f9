//! A language's endings, found without knowing the language.

use serde::{Deserialize, Serialize};

use crate::{Map, Vocabulary};

const MOST_LETTERS: usize = 4;

/// The shortest stem. Shorter words differ by a letter by chance more often than by grammar.
const LEAST_STEM: usize = 3;

/// The changes of ending that most often turn one word of a corpus into another, such as nothing
/// to `s`, or `ed` to `es`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Suffixes {
    /// Pairs of endings in order, commonest first. The two start with different letters.
    changes: Vec<(String, String)>,
}

impl Suffixes {
    /// The 200 commonest changes, as in Reynaert (2006).
    pub fn learn(vocabulary: &Vocabulary) -> Suffixes {
        let mut stems = Map::<&str, Vec<&str>>::default();
        let words =
            vocabulary.words().filter(|(_, term)| term.count > 1 && !term.text.contains('-'));
        for (_, term) in words.take(60_000) {
            let starts = term.text.char_indices().map(|(at, _)| at);
            let cuts = starts.chain([term.text.len()]).skip(LEAST_STEM + 1);
            for cut in cuts.collect::<Vec<_>>().into_iter().rev().take(MOST_LETTERS + 1) {
                stems.entry(&term.text[..cut]).or_default().push(&term.text[cut..]);
            }
        }
        let mut counts = Map::<(&str, &str), u32>::default();
        for endings in stems.values() {
            for (a, b) in endings.iter().flat_map(|a| endings.iter().map(move |b| (*a, *b))) {
                if a < b && a.chars().next() != b.chars().next() {
                    *counts.entry((a, b)).or_default() += 1;
                }
            }
        }
        let mut changes: Vec<_> = counts.into_iter().filter(|&(_, count)| count > 2).collect();
        changes.sort_unstable_by_key(|&(change, count)| (std::cmp::Reverse(count), change));
        let commonest = changes.into_iter().take(200);
        Suffixes { changes: commonest.map(|((a, b), _)| (a.into(), b.into())).collect() }
    }

    /// The two endings of each change, the commonest change first.
    pub fn changes(&self) -> &[(String, String)] {
        &self.changes
    }

    /// If two words differ only by one of the changes, its rank. The commonest is 0, and in most
    /// European languages it marks number.
    pub fn rank(&self, a: &str, b: &str) -> Option<usize> {
        let stem = a.chars().zip(b.chars()).take_while(|(a, b)| a == b);
        let (letters, len) =
            stem.fold((0, 0), |(letters, len), (c, _)| (letters + 1, len + c.len_utf8()));
        let (a, b) = (&a[len..], &b[len..]);
        if letters < LEAST_STEM || a.chars().count().max(b.chars().count()) > MOST_LETTERS {
            return None;
        }
        self.changes
            .iter()
            .position(|change| (change.0.as_str(), change.1.as_str()) == (a.min(b), a.max(b)))
    }

    /// The words that `word` would be with another ending, each with the rank of the change.
    pub fn forms<'a>(&'a self, word: &'a str) -> impl Iterator<Item = (String, usize)> + 'a {
        self.changes.iter().enumerate().flat_map(move |(rank, (a, b))| {
            [(a, b), (b, a)].into_iter().filter_map(move |(from, to)| {
                // Few endings share the word's last byte, and that is quicker to compare.
                let stem = (from.is_empty() || from.bytes().last() == word.bytes().last())
                    .then(|| word.strip_suffix(from.as_str()))?
                    .filter(|stem| stem.chars().count() >= LEAST_STEM)?;
                Some(([stem, to].concat(), rank))
            })
        })
    }
}
