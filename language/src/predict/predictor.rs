//! Reading a context, and putting the answers in its case.

use std::sync::Arc;

use corpora::{Case, Id, Kind, OPAQUE, Orthography};

use igtree::store::Reader;

use super::blank::Blank;
use super::next::NextWord;
use super::{Method, Mixture, Prediction, Query, Specialist};
use crate::all_words::AllWords;
use crate::{Language, Passage};

/// Predicts words.
pub struct Predictor {
    language: Arc<Language>,
    /// The paper's IGTree over all words.
    pub all_words: AllWords,
    mixture: Mixture,
}

/// How much of the text before the place is read, in bytes. A quarter as much is read after it.
const MEMORY: usize = 1600;

fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(MEMORY / 4)]
}

/// The end of `text`, from the start of a word.
fn tail(text: &str) -> &str {
    let from = text.ceil_char_boundary(text.len().saturating_sub(MEMORY));
    let whole = text[from..].split_once(char::is_whitespace).filter(|_| from > 0);
    whole.map_or(&text[from..], |(_, rest)| rest)
}

/// The text before the first blank, which is three underscores or more, and any text after it.
fn around_blank(context: &str) -> (&str, Option<&str>) {
    match context.split_once("___") {
        Some((before, after)) => (before, Some(after.trim_start_matches('_'))),
        None => (context, None),
    }
}

/// The case of a word at `at`, of which some may be `typed`.
fn fitting_case(passage: &Passage, at: usize, typed: &str) -> Case {
    let is_shouted = (at.saturating_sub(3)..at).all(|at| passage.slots[at].case == Case::Upper);
    match passage.language.orthography.case_of(typed) {
        _ if is_shouted => Case::Upper,
        Case::Lower if passage.starts_sentence(at) => Case::Title,
        case => case,
    }
}

/// The text before its last word, and that word, if nothing follows it.
fn split_last_word<'a>(text: &'a str, rules: &Orthography) -> (&'a str, &'a str) {
    let whole = text.trim_end_matches(|c| corpora::is_apostrophe(c) || c == '-' || c == '·');
    let last = rules.tokens(whole).last();
    let last = last.filter(|token| token.kind == Kind::Word && token.span.end == whole.len());
    text.split_at(last.map_or(text.len(), |token| token.span.start))
}

impl Predictor {
    /// Opens the predictor of a model file.
    pub fn open(file: &Reader, language: Arc<Language>) -> Result<Predictor, igtree::Error> {
        let all_words = AllWords::open(file)?;
        Ok(Predictor { language, all_words, mixture: Mixture::open(file)? })
    }

    /// The likeliest words after `context`, or in its blank (`___`) if it has one.
    pub fn predict(
        &self,
        context: &str,
        query: &Query,
        specialist: Option<&dyn Specialist>,
    ) -> Vec<Prediction> {
        let (before, after) = around_blank(context);
        let (before, typed) = match query.complete {
            true => split_last_word(tail(before), &self.language.orthography),
            false => (tail(before), ""),
        };
        let text = [before, after.map_or("", head)].concat();
        let (passage, at) = Passage::with_blank(&self.language, &text, before.len());
        let (lexicon, prefix) = (&self.language.lexicon, self.language.orthography.fold(typed));
        let admits = |id: Id| {
            id > OPAQUE
                && (query.punctuation || lexicon.traits(id).is_word())
                && (prefix.is_empty() || lexicon.text(id).starts_with(&prefix))
        };
        let blank = Blank { passage: &passage, at, all_words: &self.all_words };
        let mut words = match after {
            _ if !query.among.is_empty() => blank.choose(query, after.is_some(), specialist),
            Some(_) => blank.fill(&self.mixture, query, &prefix, admits),
            None => NextWord::new(&self.mixture, &passage, at, query.method)
                .likeliest(query.top, &prefix, admits),
        };
        words.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        words.truncate(query.top);

        let case = fitting_case(&passage, at, typed);
        let curls_apostrophes = query.among.is_empty() && context.contains('’');
        for Prediction { word, .. } in &mut words {
            *word = self.language.orthography.apply(case, word);
            if curls_apostrophes {
                *word = word.replace('\'', "’");
            }
        }
        words
    }

    /// The probability that [`Predictor::predict`] gives each token of `text` after those before it,
    /// with the token's bytes. A token that is neither known nor earlier in the text has none.
    pub fn probabilities(&self, text: &str) -> Vec<(std::ops::Range<usize>, Option<f32>)> {
        let passage = Passage::new(&self.language, text);
        let tokens = passage.tokens();
        let next = |at| NextWord::new(&self.mixture, &passage, at, Method::Default);
        tokens.map(|at| (passage.span(at..at + 1), next(at).probability_of_written())).collect()
    }
}
