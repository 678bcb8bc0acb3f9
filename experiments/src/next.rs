//! Scoring next-word prediction on a text.

use confusables::{Model, Query};
use corpora::{Kind, Tokenizer, fold};
use rayon::prelude::*;
use serde::Serialize;

/// How well a model predicts a text.
#[derive(Clone, Debug, Serialize)]
pub struct Scores {
    /// The tokens that have a probability.
    pub tokens: usize,
    /// The share of tokens that have none, being neither known nor earlier in the text.
    pub unknown: f64,
    /// The perplexity of the others, punctuation included and case ignored.
    pub perplexity: f64,
    /// The words that were typed for the figures below.
    pub words: usize,
    /// The share that were offered first before a key was pressed.
    pub top1: f64,
    /// The share that were among the suggestions then.
    pub top_k: f64,
    /// The share of keystrokes saved, if one key accepts a suggestion and the space after it.
    pub keystrokes_saved: f64,
}

/// The rank of `word` before a key is pressed, and the keys that it takes with its space.
fn type_word(
    model: &Model,
    text: &str,
    word: std::ops::Range<usize>,
    suggestions: usize,
) -> (Option<usize>, usize) {
    let (query, meant) =
        (Query { top: suggestions, complete: true, ..Query::default() }, fold(&text[word.clone()]));
    let from = text.floor_char_boundary(word.start.saturating_sub(4000));
    let rank = |typed: usize| {
        model
            .predict(&text[from..word.start + typed], &query)
            .iter()
            .position(|offer| fold(&offer.word) == meant)
    };
    let prefixes = || text[word.clone()].char_indices().map(|(at, _)| at);
    (rank(0), 1 + prefixes().take_while(|&typed| rank(typed).is_none()).count())
}

/// Scores `documents`. At most `most_words`, spread evenly, are typed.
pub fn score(model: &Model, documents: &[String], suggestions: usize, most_words: usize) -> Scores {
    let probabilities: Vec<Option<f32>> = documents
        .par_iter()
        .flat_map_iter(|text| model.probabilities(text))
        .map(|(_, probability)| probability)
        .collect();
    let tokens = probabilities.iter().flatten().count();
    let surprise: f64 =
        probabilities.iter().flatten().map(|&probability| -f64::from(probability).ln()).sum();
    let words = documents.iter().filter(|text| !text.contains("___")).flat_map(|text| {
        Tokenizer::Unicode
            .tokens(text)
            .filter(|token| token.kind == Kind::Word)
            .map(move |token| (text, token.span))
    });
    let words: Vec<_> =
        words.step_by(probabilities.len().div_ceil(most_words.max(1)).max(1)).collect();
    let typed: Vec<_> = words
        .par_iter()
        .map(|(text, span)| type_word(model, text, span.clone(), suggestions))
        .collect();
    let within = |top: usize| {
        typed.iter().filter(|(rank, _)| rank.is_some_and(|rank| rank < top)).count() as f64
            / typed.len() as f64
    };
    let unaided: usize =
        words.iter().map(|(text, span)| text[span.clone()].chars().count() + 1).sum();
    Scores {
        tokens,
        unknown: 1.0 - tokens as f64 / probabilities.len() as f64,
        perplexity: (surprise / tokens as f64).exp(),
        words: words.len(),
        top1: within(1),
        top_k: within(suggestions),
        keystrokes_saved: 1.0
            - typed.iter().map(|(_, keys)| keys).sum::<usize>() as f64 / unaided as f64,
    }
}
