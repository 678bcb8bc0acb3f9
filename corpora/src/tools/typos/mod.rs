//! A corpus's typos, after CICCL (Reynaert 2006).
//!
//! Each word that is frequent for its length collects its variants by anagram key, and four
//! filters set aside those that are words in their own right. Most that pass are still rare words
//! or names. So a variant must also be likelier as a slip than as a word, given its letters and
//! the words that it stands between.

mod contexts;
mod letters;
mod variants;

use rayon::prelude::*;

use self::letters::Letters;
pub use self::variants::Options;
use self::variants::{Filters, anagram_key, variants};
use crate::{Corpus, Id};

/// A typo and what it should be.
#[derive(Clone, Copy, Debug)]
pub struct Typo {
    pub wrong: Id,
    pub right: Id,
    /// The log odds that it is a typo of that word and not a word itself.
    pub odds: f32,
}

/// The typos of `corpus`, commonest first.
pub fn find(corpus: &Corpus, options: Options) -> Vec<Typo> {
    let vocabulary = &corpus.vocabulary;
    let filters = Filters::new(vocabulary, options);
    let mut pairs = variants(vocabulary, &filters, options.two_edits);
    pairs.par_sort_unstable();
    pairs.dedup();
    let contexts = contexts::evidence(corpus, &pairs);
    let letters = Letters::learn(vocabulary);
    let alphabet = vocabulary.alphabet().len() as f32;
    let rare = vocabulary.words().filter(|&(id, _)| !filters.frequent[id as usize]).count() as f32;

    let as_words: Vec<f32> = pairs
        .par_iter()
        .map(|&(wrong, _)| rare.ln() + letters.log_probability(&vocabulary.term(wrong).text))
        .collect();
    let weigh = |pair: usize, rate: f32| {
        let (wrong, right) = pairs[pair];
        let (typo, word) = (vocabulary.term(wrong), vocabulary.term(right));
        let expected =
            word.count as f32 * rate * slip_probability(&typo.text, &word.text, alphabet);
        // The more often a variant recurs beyond what slips explain, the likelier it is meant.
        let recurrence = (typo.count as f32 / (1.0 + expected)).max(1.0).ln();
        let odds = expected.min(1.0).ln() - as_words[pair].min(0.0) + contexts[pair] - recurrence;
        Typo { wrong, right, odds }
    };

    // The share of words that are mistyped is not known either, so it is estimated in turn.
    let tokens: f32 = vocabulary.words().map(|(_, term)| term.count as f32).sum();
    let (mut typos, mut rate) = (Vec::new(), 1e-3);
    for _ in 0..4 {
        let weighed: Vec<Typo> = (0..pairs.len()).map(|pair| weigh(pair, rate)).collect();
        let best = weighed
            .chunk_by(|a, b| a.wrong == b.wrong)
            .filter_map(|rivals| rivals.iter().max_by(|a, b| a.odds.total_cmp(&b.odds)));
        typos = best.copied().filter(|typo| typo.odds > LEAST_ODDS).collect();
        let mistyped: f32 = typos.iter().map(|typo| vocabulary.term(typo.wrong).count as f32).sum();
        rate = (mistyped / tokens).max(1e-5);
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
