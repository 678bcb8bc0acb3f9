//! Reading a context, and answering it with words.

use std::sync::{Arc, OnceLock};

use bytes::Bytes;
use corpora::Set;
use igtree::store::Reader;

use super::blank::Blank;
use super::capitals::Capitals;
use super::case::Casing;
use super::next::{NextWord, STEERED};
use super::offer::{Candidate, Gathering};
use super::recall::{Recall, distribution};
use super::typed::{self, REST};
use super::withheld::{Doubts, Offensive, Speller, has_part, is_believed};
use super::{Method, Mixture, Prediction, Query, Specialist};
use crate::all_words::AllWords;
use crate::history::Trie;
use crate::{Language, Passage};

/// Predicts words.
pub struct Predictor {
    language: Arc<Language>,
    /// The paper's IGTree over all words.
    pub all_words: AllWords,
    mixture: Mixture,
    capitals: Capitals,
    offensive: Offensive,
    doubts: Doubts,
    /// Any sentences that `learn` added, one a line, and their trie, which the first prediction grows.
    learned: Option<(Bytes, OnceLock<Trie>)>,
}

/// What a prediction draws on besides the language.
#[derive(Clone, Copy, Default)]
pub struct Aids<'a> {
    /// Chooses among certain words.
    pub specialist: Option<&'a dyn Specialist>,
    /// Keeps misspellings from being offered.
    pub speller: Option<&'a dyn Speller>,
    /// What the writer has written before.
    pub history: Option<&'a Trie>,
    /// The words that are never offered.
    pub blocked: &'a [String],
}

/// How much of the text before the place is read, in bytes. A quarter as much is read after it.
const REACH: usize = 1600;

fn head(text: &str) -> &str {
    &text[..text.floor_char_boundary(REACH / 4)]
}

/// The end of `text`, from the start of a word.
fn tail(text: &str) -> &str {
    let from = text.ceil_char_boundary(text.len().saturating_sub(REACH));
    let whole = text[from..].split_once(char::is_whitespace).filter(|_| from > 0);
    whole.map_or(&text[from..], |(_, rest)| rest)
}

impl Predictor {
    /// Opens the predictor of a model file.
    pub fn open(
        file: &Reader,
        language: Arc<Language>,
        may_be_english: bool,
    ) -> Result<Predictor, igtree::Error> {
        Ok(Predictor {
            language,
            all_words: AllWords::open(file)?,
            mixture: Mixture::open(file)?,
            capitals: Capitals::open(file)?,
            offensive: Offensive::open(file, may_be_english)?,
            doubts: Doubts::default(),
            learned: file.section("memory.text").ok().map(|text| (text, OnceLock::new())),
        })
    }

    /// The text before the place, what is typed of the word there, and any text after the first blank,
    /// which is three underscores or more.
    pub(super) fn split<'t>(
        &self,
        context: &'t str,
        query: &Query,
    ) -> (&'t str, &'t str, Option<&'t str>) {
        let (before, after) = match context.split_once("___").filter(|_| query.blank) {
            Some((before, after)) => (tail(before), Some(head(after.trim_start_matches('_')))),
            None => (tail(context), None),
        };
        let completes = query.complete && query.among.is_empty();
        let typed =
            if completes { typed::last_word(before, &self.language.orthography) } else { "" };
        (&before[..before.len() - typed.len()], typed, after)
    }

    /// Whether a text ends in an elided word such as `l'`. That is one token only if a word leans on it.
    pub(super) fn is_elided(&self, text: &str) -> bool {
        text.ends_with(corpora::is_apostrophe)
            && typed::last_word(text, &self.language.orthography).is_empty()
    }

    /// What is expected at a place, by the learned text and then by any `history`.
    fn recalls<'a>(&'a self, next: &NextWord, history: Option<&'a Trie>) -> Vec<Recall<'a>> {
        let grow = |text: &Bytes| {
            let mut trie = Trie::new(false);
            String::from_utf8_lossy(text).lines().for_each(|line| trie.add(&self.language, line));
            trie
        };
        let learned = self.learned.as_ref().map(|(text, trie)| trie.get_or_init(|| grow(text)));
        learned.into_iter().chain(history).map(|trie| Recall::new(trie, next)).collect()
    }

    /// The part of `context` that an answer takes the place of.
    pub fn replaces<'t>(&self, context: &'t str, query: &Query) -> &'t str {
        self.split(context, query).1
    }

    /// The likeliest words after `context`, or in its blank (`___`) if it has one.
    pub fn predict(&self, context: &str, query: &Query, aids: Aids) -> Vec<Prediction> {
        let (language, (before, typed, after)) = (&*self.language, self.split(context, query));
        let is_elided = self.is_elided(before);
        let text = [before, if is_elided { REST } else { " " }, after.unwrap_or("")].concat();
        let (passage, at) = match is_elided && after.is_none() {
            true => {
                let passage = Passage::new(language, &text);
                let at = passage.positions().end - 1;
                (passage, at)
            }
            false => Passage::with_blank(language, &text, before.len()),
        };
        let next = NextWord::new(&self.mixture, &passage, at, query.method);
        let recalls = match query.method {
            Method::Default => self.recalls(&next, aids.history),
            Method::Igtree => Vec::new(),
        };
        let casing = Casing::new(&next, &recalls, &self.capitals, typed);
        let history = recalls.last().filter(|_| aids.history.is_some());
        let blank = Blank { next: &next, history, all_words: &self.all_words };
        let blocked =
            Set::from_iter(aids.blocked.iter().map(|word| language.orthography.fold(word)));

        if !query.among.is_empty() {
            let mut words = blank.choose(query, after.is_some(), aids.specialist);
            words.retain(|one| !has_part(&blocked, &language.orthography.fold(&one.word)));
            words.sort_by(|a, b| b.probability.total_cmp(&a.probability));
            words.truncate(query.top);
            words.iter_mut().for_each(|one| one.word = casing.impose(&one.word));
            return words;
        }

        let least = if after.is_some() { Blank::CANDIDATES } else { 16 };
        let wanted = query.top.saturating_mul(2).max(least).saturating_add(blocked.len());
        let gathering =
            Gathering { next: &next, recalls: &recalls, casing: &casing, query, typed, wanted };
        let candidates = match after {
            Some(_) => blank.fill(query.method, |more| gathering.candidates(more)),
            None => gathering.candidates(&[]),
        };
        let is_offered = |one: &Candidate, folded: &str| {
            let uses = history.and_then(|it| it.usage(&one.folded)).map_or(0, |usage| usage.count);
            !has_part(&blocked, folded)
                && (!self.offensive.has(&one.folded) || gathering.is_asked_for(one))
                && aids.speller.is_none_or(|speller| self.is_word(one, uses, &gathering, speller))
        };
        let rescales = !typed.is_empty() || after.is_some();
        let mut words = gathering.predictions(candidates, rescales, is_offered);
        if context.contains('’') {
            words.iter_mut().for_each(|one| one.word = one.word.replace('\'', "’"));
        }
        words
    }

    /// Whether a candidate that a history `uses` so many times is no misspelling.
    fn is_word(
        &self,
        one: &Candidate,
        uses: u32,
        gathering: &Gathering,
        speller: &dyn Speller,
    ) -> bool {
        /// No number of uses outweighs these log odds of a misspelling, which are nine to one.
        const SURE: f32 = 2.2;
        if self.language.establishes(one.id(), &one.folded) || !corpora::is_spelled(&one.folded) {
            return true;
        }
        let doubt = self.doubts.of(speller, &one.folded, gathering.sentence_with(one));
        is_believed(doubt, uses) && doubt < Some(SURE)
    }

    /// The probability that [`Predictor::predict`] gives each token of `text` after those before it,
    /// with the token's bytes. A token that is neither known nor earlier in the text has none.
    pub fn probabilities(&self, text: &str) -> Vec<(std::ops::Range<usize>, Option<f32>)> {
        let passage = Passage::new(&self.language, text);
        let probability = |at| {
            let next = NextWord::new(&self.mixture, &passage, at, Method::Default);
            let (recalls, leaders, folded) =
                (self.recalls(&next, None), next.leaders(STEERED), passage.folded(at));
            let probability =
                distribution(&next, &recalls, &leaders, false)(next.key_of(&folded), &folded);
            (probability > 0.0).then_some(probability)
        };
        passage.tokens().map(|at| (passage.span(at..at + 1), probability(at))).collect()
    }
}
