//! CICCL's search by anagram keys, and its filters.

use bitvec::vec::BitVec;
use rayon::prelude::*;

use crate::tools::Suffixes;
use crate::{Id, Map, Set, Term, Vocabulary};

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// Whether to reach two edits away, and not only one.
    pub two_edits: bool,
    /// Folded words that are never typos.
    pub trusted: Option<&'a Set<String>>,
    /// Another language's words. A variant that is commoner there is not a typo.
    pub foreign: Option<&'a Vocabulary>,
}

/// A word is this many times as frequent as any typo of it.
const LEAST_RATIO: u32 = 10;

fn letter_key(letter: char) -> u64 {
    u64::from(letter).wrapping_pow(5)
}

pub(super) fn anagram_key(word: &str) -> u64 {
    word.chars().map(letter_key).fold(0, u64::wrapping_add)
}

/// The keys of no letter, of each of `letters`, and perhaps of each pair of them.
fn key_changes(letters: impl Iterator<Item = char>, pairs: bool) -> Vec<u64> {
    let singles: Vec<u64> = letters.map(letter_key).chain([0]).collect();
    let partners = if pairs { &singles[..] } else { &[0] };
    let mut keys: Vec<u64> =
        singles.iter().flat_map(|a| partners.iter().map(|b| a.wrapping_add(*b))).collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// Pairs of a variant that passes the filters and a frequent word near it.
pub(super) fn variants(
    vocabulary: &Vocabulary,
    filters: &Filters,
    two_edits: bool,
) -> Vec<(Id, Id)> {
    let mut by_key = Map::<u64, Vec<Id>>::default();
    for (id, term) in vocabulary.words().filter(|&(id, term)| filters.may_be_typo(id, term)) {
        by_key.entry(anagram_key(&term.text)).or_default().push(id);
    }
    let added = key_changes(vocabulary.alphabet().into_iter(), two_edits);
    let focus: Vec<_> = vocabulary
        .words()
        .filter(|&(id, term)| filters.frequent[id as usize] && term.count >= LEAST_RATIO)
        .collect();
    let collect = |&(right, word): &(Id, &Term)| {
        let key = anagram_key(&word.text);
        let most_edits = if two_edits && word.text.chars().count() > 4 { 2 } else { 1 };
        let removed = key_changes(word.text.chars(), two_edits);
        let keys = removed.iter().flat_map(|removed| {
            added.iter().map(move |added| key.wrapping_sub(*removed).wrapping_add(*added))
        });
        let is_typo = |&wrong: &Id| {
            let variant = vocabulary.term(wrong);
            variant.count <= word.count / LEAST_RATIO
                && strsim::osa_distance(&variant.text, &word.text) <= most_edits
                && filters.may_be_typo_of(variant, word)
        };
        let near = keys.filter_map(|key| by_key.get(&key)).flatten().copied();
        Vec::from_iter(near.filter(is_typo).map(|wrong| (wrong, right)))
    };
    focus.par_iter().flat_map_iter(collect).collect()
}

pub(super) struct Filters<'a> {
    vocabulary: &'a Vocabulary,
    options: Options<'a>,
    /// For each term, whether it is more frequent than the average for its length.
    pub frequent: BitVec,
    suffixes: Suffixes,
    /// The tokens of the corpus for each token of the foreign one.
    foreign_scale: f64,
}

impl<'a> Filters<'a> {
    pub fn new(vocabulary: &'a Vocabulary, options: Options<'a>) -> Self {
        let mut by_length = Map::<usize, (u64, u64)>::default();
        for (_, term) in vocabulary.words() {
            let (tokens, types) = by_length.entry(term.text.chars().count()).or_default();
            (*tokens, *types) = (*tokens + u64::from(term.count), *types + 1);
        }
        let is_frequent = |term: &Term| {
            term.is_spelled() && {
                let (tokens, types) = by_length[&term.text.chars().count()];
                u64::from(term.count) * types > tokens
            }
        };
        let size = |vocabulary: &Vocabulary| {
            vocabulary.words().map(|(_, term)| f64::from(term.count)).sum::<f64>()
        };
        let foreign_scale = options.foreign.map_or(0.0, |foreign| size(vocabulary) / size(foreign));
        let frequent = vocabulary.terms().iter().map(is_frequent).collect();
        Filters {
            vocabulary,
            options,
            frequent,
            suffixes: Suffixes::learn(vocabulary),
            foreign_scale,
        }
    }

    fn may_be_typo(&self, id: Id, term: &Term) -> bool {
        let is_part = |part: &str| {
            part.chars().count() > 3
                && self.vocabulary.id(part).is_some_and(|id| self.frequent[id as usize])
        };
        let is_compound = |word: &str| {
            word.char_indices().any(|(at, _)| is_part(&word[..at]) && is_part(&word[at..]))
        };
        let abroad = self.options.foreign.map_or(0, |foreign| foreign.count(&term.text));
        !self.frequent[id as usize]
            && term.text.chars().count() > 2
            && f64::from(abroad) * self.foreign_scale <= f64::from(term.count)
            && !self.options.trusted.is_some_and(|trusted| trusted.contains(&*term.text))
            && !is_compound(&term.text)
    }

    fn may_be_typo_of(&self, variant: &Term, word: &Term) -> bool {
        // A name is a slip only of a word that takes a capital too. Hyphens are a matter of style.
        let is_name = variant.lower == 0 && word.lower > word.count / 10;
        let bare = |term: &Term| term.text.replace(['-', '\''], "");
        !is_name
            && self.suffixes.rank(&variant.text, &word.text).is_none()
            && bare(variant) != bare(word)
    }
}
