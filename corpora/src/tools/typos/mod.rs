//! A corpus's typos, after CICCL (Reynaert 2006).
//!
//! Each word that is frequent for its length collects its variants by anagram key, and four
//! filters set aside those that are words in their own right. Most that pass are still rare words
//! or names. So a variant must also be likelier as a slip than as a word, given its letters and
//! the words that it stands between.

mod letters;
mod variants;

use bitvec::vec::BitVec;
use rayon::prelude::*;

use self::letters::Letters;
use self::variants::{Filters, anagram_key, variants};
use crate::{Corpus, Id, Map, Set, Vocabulary};

/// A typo and what it should be.
#[derive(Clone, Copy, Debug)]
pub struct Typo {
    /// The typo.
    pub wrong: Id,
    /// The word that was meant.
    pub right: Id,
    /// The log odds that it is a typo of that word and not a word itself.
    pub odds: f32,
}

/// What to search with.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// Whether to reach two edits away, and not only one.
    pub two_edits: bool,
    /// Folded words that are never typos.
    pub trusted: Option<&'a Set<String>>,
    /// Another language's words. A variant that is commoner there is not a typo.
    pub foreign: Option<&'a Vocabulary>,
}

/// The typos of `corpus`, commonest first.
pub fn find(corpus: &Corpus, options: Options) -> Vec<Typo> {
    let vocabulary = &corpus.vocabulary;
    let filters = Filters::new(vocabulary, options);
    let mut pairs = variants(vocabulary, &filters, options.two_edits);
    pairs.par_sort_unstable();
    pairs.dedup();
    let contexts = context_evidence(corpus, &pairs);
    let letters = Letters::learn(vocabulary);
    let alphabet = vocabulary.alphabet().len() as f32;
    let rare = vocabulary.words().filter(|&(id, _)| !filters.frequent[id as usize]).count() as f32;

    // The share of words that are mistyped is not known either, so it is estimated in turn.
    let mut rate: f32 = 1e-3;
    let as_words: Vec<f32> = pairs
        .par_iter()
        .map(|&(wrong, _)| rare.ln() + letters.log_probability(&vocabulary.term(wrong).text))
        .collect();
    let tokens: f32 = vocabulary.words().map(|(_, term)| term.count as f32).sum();
    let mut typos = Vec::new();
    for _ in 0..4 {
        let weigh = |((&(wrong, right), context), as_word): ((&(Id, Id), &f32), &f32)| {
            let (typo, word) = (vocabulary.term(wrong), vocabulary.term(right));
            let expected =
                word.count as f32 * rate * slip_probability(&typo.text, &word.text, alphabet);
            // The more often a variant recurs beyond what chance slips explain, the more it is meant.
            let recurrence = (typo.count as f32 / (1.0 + expected)).max(1.0).ln();
            Typo {
                wrong,
                right,
                odds: expected.min(1.0).ln() - as_word.min(0.0) + context - recurrence,
            }
        };
        let weighed: Vec<Typo> = pairs.iter().zip(&contexts).zip(&as_words).map(weigh).collect();
        let best = weighed
            .chunk_by(|a, b| a.wrong == b.wrong)
            .filter_map(|rivals| rivals.iter().max_by(|a, b| a.odds.total_cmp(&b.odds)));
        typos = best.copied().filter(|typo| typo.odds > LEAST_ODDS).collect();
        rate = (typos.iter().map(|typo| vocabulary.term(typo.wrong).count as f32).sum::<f32>()
            / tokens)
            .max(1e-5);
    }
    typos
}

/// The letter model is too weak to give rare words their due, so even odds are not enough.
const LEAST_ODDS: f32 = 1.0;

/// The chance that a slip in `right` gives `wrong`, if the four kinds of edit are equally likely.
fn slip_probability(wrong: &str, right: &str, alphabet: f32) -> f32 {
    let len = right.chars().count() as f32;
    let doubled = |a: &str| a.chars().zip(a.chars().skip(1)).filter(|(a, b)| a == b).count();
    let brings_letter =
        wrong.chars().count() >= len as usize && anagram_key(wrong) != anagram_key(right);
    let brings_letter =
        brings_letter && !(wrong.len() > right.len() && doubled(wrong) > doubled(right));
    let first = 1.0 / (4.0 * len * if brings_letter { alphabet } else { 1.0 });
    if strsim::osa_distance(wrong, right) > 1 { first / (10.0 * len * alphabet) } else { first }
}

/// For each pair, how much better than chance the word fits between the variant's neighbours.
fn context_evidence(corpus: &Corpus, pairs: &[(Id, Id)]) -> Vec<f32> {
    // The contexts of one variant are often one phrase repeated, so only some count, and less than fully.
    const MOST_CONTEXTS: usize = 12;
    let vocabulary = &corpus.vocabulary;
    let (mut is_variant, mut is_word): (BitVec, BitVec) = Default::default();
    for flags in [&mut is_variant, &mut is_word] {
        flags.resize(vocabulary.terms().len(), false);
    }
    for &(wrong, right) in pairs {
        is_variant.set(wrong as usize, true);
        is_word.set(right as usize, true);
    }
    let mut contexts = Map::<Id, Vec<(Id, Id)>>::default();
    for &[before, id, after] in
        corpus.ids.array_windows().filter(|window| is_variant[window[1] as usize])
    {
        let seen = contexts.entry(id).or_default();
        seen.extend(
            (seen.len() < MOST_CONTEXTS && !seen.contains(&(before, after)))
                .then_some((before, after)),
        );
    }
    let bigrams_of = |&(wrong, right): &(Id, Id)| {
        contexts[&wrong].iter().flat_map(move |&(before, after)| [[before, right], [right, after]])
    };
    let mut bigrams: Map<[Id; 2], u32> =
        pairs.iter().flat_map(bigrams_of).map(|bigram| (bigram, 0)).collect();
    for bigram in corpus
        .ids
        .array_windows::<2>()
        .filter(|pair| is_word[pair[0] as usize] || is_word[pair[1] as usize])
    {
        if let Some(count) = bigrams.get_mut(bigram) {
            *count += 1;
        }
    }
    let association = |bigram: [Id; 2]| {
        let [a, b] = bigram.map(|id| vocabulary.term(id).count as f32);
        ((bigrams[&bigram] as f32 + 0.3) / (a * b / corpus.ids.len() as f32 + 0.3)).ln()
    };
    // Any two words of one class share the neighbours that are merely common, such as `the`.
    const BY_CHANCE: f32 = 0.7;
    let evidence = |pair| {
        let sum: f32 = bigrams_of(pair)
            .map(|bigram| {
                if bigram.contains(&crate::BOUNDARY) {
                    0.0
                } else {
                    association(bigram) - BY_CHANCE
                }
            })
            .sum();
        sum / (contexts[&pair.0].len() as f32).sqrt()
    };
    pairs.iter().map(evidence).collect()
}
