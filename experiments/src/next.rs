//! Scoring next-word prediction on a text.

use std::ops::Range;

use corpora::fold;
use language::predict::{Aids, Predictor, Query};
use rayon::prelude::*;
use serde::Serialize;

use crate::scores;

/// How well a model predicts a text.
#[derive(Clone, Debug, Serialize)]
pub struct Scores {
    /// The tokens that have a probability.
    pub tokens: usize,
    /// The share of tokens that have none, being neither known nor earlier in the text.
    pub unknown: f64,
    /// The perplexity of the others, punctuation included and case ignored.
    pub perplexity: f64,
    /// The words that were typed for the figures below, each after the start of its own line.
    pub words: usize,
    /// The share that were offered first before a key was pressed.
    pub top1: f64,
    /// The share that were then among the suggestions.
    pub top_k: f64,
    /// The share of keystrokes saved, if one key accepts a suggestion and the space after it.
    pub keystrokes_saved: f64,
}

/// What typing one word took.
struct Typed {
    /// Its rank before a key was pressed.
    rank: Option<usize>,
    /// The keys for it and its space, with suggestions and without.
    keys: usize,
    unaided_keys: usize,
}

fn type_word(predictor: &Predictor, text: &str, word: Range<usize>, suggestions: usize) -> Typed {
    const CONTEXT_BYTES: usize = 4000;
    let query = Query { top: suggestions, complete: true, ..Query::default() };
    let written = &text[word.clone()];
    let (meant, from) =
        (fold(written), text.floor_char_boundary(word.start.saturating_sub(CONTEXT_BYTES)));
    let rank = |typed: usize| {
        let offers = predictor.predict(&text[from..word.start + typed], &query, Aids::default());
        offers.iter().position(|offer| fold(&offer.word) == meant)
    };
    let letters = written.char_indices().take_while(|&(typed, _)| rank(typed).is_none()).count();
    Typed { rank: rank(0), keys: letters + 1, unaided_keys: written.chars().count() + 1 }
}

/// Every word that follows a space, with its line. A line that has a blank of its own is left out.
fn words(documents: &[String]) -> impl Iterator<Item = (&str, Range<usize>)> {
    let lines = documents.iter().flat_map(|text| text.lines());
    lines.filter(|line| !line.contains("___")).flat_map(|line| {
        let words = scores::words(line).filter(|span| line[..span.start].ends_with(' '));
        words.map(move |span| (line, span))
    })
}

/// Scores `documents`. At most `most_words`, spread evenly, are typed.
pub fn score(
    predictor: &Predictor,
    documents: &[String],
    suggestions: usize,
    most_words: usize,
) -> Scores {
    let probabilities: Vec<Option<f32>> = documents
        .par_iter()
        .flat_map_iter(|text| predictor.probabilities(text))
        .map(|(_, probability)| probability)
        .collect();
    let known = || probabilities.iter().flatten();
    let tokens = known().count();
    let surprise: f64 = known().map(|&probability| -f64::from(probability).ln()).sum();

    let sample = scores::spread(words(documents).collect(), most_words.max(1));
    let typed: Vec<Typed> = sample
        .into_par_iter()
        .map(|(text, span)| type_word(predictor, text, span, suggestions))
        .collect();
    let within = |top: usize| {
        let offered = typed.iter().filter(|word| word.rank.is_some_and(|rank| rank < top));
        offered.count() as f64 / typed.len() as f64
    };
    let keys: usize = typed.iter().map(|word| word.keys).sum();
    let unaided_keys: usize = typed.iter().map(|word| word.unaided_keys).sum();
    Scores {
        tokens,
        unknown: 1.0 - tokens as f64 / probabilities.len() as f64,
        perplexity: (surprise / tokens as f64).exp(),
        words: typed.len(),
        top1: within(1),
        top_k: within(suggestions),
        keystrokes_saved: 1.0 - keys as f64 / unaided_keys as f64,
    }
}
