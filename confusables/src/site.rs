//! One position of a passage, with what has been worked out about it so far.

use std::cell::OnceCell;
use std::ops::Range;

use corpora::UNKNOWN;
use language::{Passage, Place, Slot};

use crate::CheckOptions;
use crate::learners::Learners;
use crate::rates::Meant;
use crate::screen::{Question, Scores};

/// One position of a passage.
pub(crate) struct Site<'a> {
    pub learners: &'a Learners,
    pub options: &'a CheckOptions,
    pub passage: &'a Passage<'a>,
    pub at: usize,
    /// The token there and the next, folded.
    pub word: String,
    pub next: String,
    /// The places that the next few tokens take, by how many they are.
    places: [OnceCell<Box<Place<'a>>>; language::MOST_FILLERS + 1],
    /// The estimates of those tokens as they are written.
    estimates: [OnceCell<f32>; language::MOST_FILLERS + 1],
    scores: OnceCell<Scores>,
    /// The likeliest words that the rates list for the gap before the token, and for the token.
    pub listed: [OnceCell<Vec<Meant>>; 2],
}

impl<'a> Site<'a> {
    pub fn new(
        learners: &'a Learners,
        options: &'a CheckOptions,
        passage: &'a Passage<'a>,
        at: usize,
    ) -> Self {
        let (places, estimates, scores, listed) = Default::default();
        let [word, next] = [at, at + 1].map(|at| passage.folded(at));
        Site { learners, options, passage, at, word, next, places, estimates, scores, listed }
    }

    /// Moves on to the next position, which is quicker than making its site anew.
    pub fn advance(&mut self) {
        self.at += 1;
        std::mem::swap(&mut self.word, &mut self.next);
        let next = self.passage.written(self.passage.positions().end.min(self.at + 1));
        self.passage.language.orthography.fold_into(next, &mut self.next);
        (self.places, self.estimates, self.scores, self.listed) = Default::default();
    }

    pub fn tokens(&self, len: usize) -> Range<usize> {
        self.at..self.at + len
    }

    pub fn written(&self, len: usize) -> &[Slot] {
        &self.passage.slots[self.tokens(len)]
    }

    pub fn place(&self, len: usize) -> &Place<'a> {
        let window = || self.passage.window(self.tokens(len));
        self.places[len].get_or_init(|| Box::new(Place::new(self.passage.language, window())))
    }

    pub fn has_network(&self) -> bool {
        self.learners.language.network.is_some()
    }

    /// The log probability of some words in the place of `len` tokens, by the quickest means.
    pub fn estimate(&self, len: usize, slots: &[Slot]) -> f32 {
        match self.has_network() {
            true => self.place(len).log_probability(slots),
            false => self.learners.language.fit_by_words(&self.place(len).window, slots),
        }
    }

    /// The same for those tokens as they are written.
    pub fn estimate_written(&self, len: usize) -> f32 {
        *self.estimates[len].get_or_init(|| self.estimate(len, self.written(len)))
    }

    /// A candidate whose rate and cheap margin add up to less than this is dropped. Each is as high
    /// as it can be without a loss in English documentation.
    pub fn least_odds(&self) -> f32 {
        if self.has_network() && !self.options.is_thorough() { -4.5 } else { -6.5 }
    }

    /// Whether the token at `at` is followed by its own double.
    pub fn is_doubled(&self, at: usize) -> bool {
        let passage = self.passage;
        passage.slots[at].id == passage.slots[at + 1].id
            && passage.folded(at) == passage.folded(at + 1)
    }

    /// Whether the token is an ordinary word in use, and not an acronym or a mention.
    pub fn is_checked(&self) -> bool {
        let (passage, at) = (self.passage, self.at);
        passage.is_word(at) && !passage.is_acronym(at) && !passage.is_mention(at..at + 1)
    }

    /// Whether the token is beyond doubt a word.
    pub fn is_established(&self) -> bool {
        self.passage.language.establishes(self.passage.slots[self.at].id, &self.word)
    }

    /// Whether the text here is so plainly right that a question need not be asked.
    pub fn is_cleared(&self, question: Question) -> bool {
        let Some(screen) = &self.learners.screen else {
            let near = &self.passage.slots[self.at - 1..self.at + 2];
            return near.iter().all(|slot| slot.symbol != UNKNOWN)
                && self.passage.has_trigram(self.at);
        };
        let scores = self.scores.get_or_init(|| screen.scores(&self.passage.slots, self.at));
        screen.clears(*scores, question, self.options.is_thorough())
    }

    /// The word that a finding takes in, if a word is to be put here or `len` tokens taken out:
    /// the next, or else the one before.
    pub fn neighbour(&self, len: usize) -> Option<usize> {
        let word = [self.at + len, self.at - 1].into_iter().find(|&at| self.passage.is_word(at));
        // Nothing comes between a clitic and its word, and the word never goes.
        word.filter(|_| !self.passage.follows_clitic(self.at))
    }
}
