//! One position of a passage, with what has been worked out about it so far.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use corpora::UNKNOWN;
use language::{Passage, Place, Slot};

use super::Knowledge;
use super::candidates::Candidate;
use crate::CheckOptions;
use crate::screen::{Question, Suspicions};

/// One position of a passage.
pub(super) struct Site<'a> {
    pub knowledge: Knowledge<'a>,
    pub passage: &'a Passage<'a>,
    pub at: usize,
    /// The token there, folded.
    pub word: String,
    /// The places that the next few tokens take, by how many they are.
    places: [OnceCell<Box<Place<'a>>>; language::MOST_FILLERS + 1],
    /// The estimates of those tokens as they are written.
    estimates: [OnceCell<f32>; language::MOST_FILLERS + 1],
    suspicions: OnceCell<Suspicions>,
    ahead: Ahead,
}

/// A run of tokens from the site on, folded and laid end to end.
#[derive(Default)]
struct Ahead {
    positions: Range<usize>,
    text: String,
    /// Where each starts in the text, and where the last ends.
    starts: Vec<usize>,
}

impl Ahead {
    fn new(passage: &Passage, positions: Range<usize>) -> Ahead {
        let (mut text, mut word) = (String::with_capacity(8 * positions.len()), String::new());
        let ends = positions.clone().map(|at| {
            passage.language.orthography.fold_into(passage.written(at), &mut word);
            text.push_str(&word);
            text.len()
        });
        let starts = std::iter::once(0).chain(ends).collect();
        Ahead { positions, text, starts }
    }

    /// The text of `len` tokens, if it has them.
    fn get(&self, at: usize, len: usize) -> Option<&str> {
        let first = at.checked_sub(self.positions.start)?;
        Some(&self.text[*self.starts.get(first)?..*self.starts.get(first + len)?])
    }
}

impl<'a> Site<'a> {
    pub fn new(knowledge: Knowledge<'a>, passage: &'a Passage<'a>, at: usize) -> Self {
        let (places, estimates, suspicions, ahead) = Default::default();
        let word = passage.folded(at);
        Site { knowledge, passage, at, word, places, estimates, suspicions, ahead }
    }

    /// Moves on to the next position.
    pub fn advance(&mut self) {
        self.at += 1;
        if self.at + 1 >= self.ahead.positions.end {
            self.look_ahead();
        }
        self.word.clear();
        self.word.push_str(self.ahead.get(self.at, 1).unwrap_or_default());
        (self.places, self.estimates, self.suspicions) = Default::default();
    }

    /// Has the memory fetch what will be looked up for each of the next tokens. That takes far less
    /// time for many together than for each in its turn.
    fn look_ahead(&mut self) {
        const TOKENS: usize = 33;
        let positions = self.at..self.passage.slots.len().min(self.at + TOKENS);
        self.ahead = Ahead::new(self.passage, positions.clone());
        let pairs = positions.clone().filter_map(|at| self.ahead.get(at, 2));
        self.knowledge.language.lexicon.fetch(pairs);
        if let Some(screen) = self.knowledge.screen {
            screen.fetch(&self.passage.slots[positions]);
        }
    }

    /// The token and the next as one folded word.
    pub fn with_next(&self) -> Cow<'_, str> {
        let afresh = || Cow::Owned(self.word.clone() + &self.passage.folded(self.at + 1));
        self.ahead.get(self.at, 2).map_or_else(afresh, Cow::Borrowed)
    }

    pub fn tokens(&self, len: usize) -> Range<usize> {
        self.at..self.at + len
    }

    pub fn written(&self, len: usize) -> &[Slot] {
        &self.passage.slots[self.tokens(len)]
    }

    pub fn place(&self, len: usize) -> &Place<'a> {
        let window = || self.passage.window(self.tokens(len));
        self.places[len].get_or_init(|| Box::new(Place::new(self.knowledge.language, window())))
    }

    pub fn has_network(&self) -> bool {
        self.knowledge.language.network.is_some()
    }

    /// The log probability of some words in the place of `len` tokens, by the quickest means.
    pub fn estimate(&self, len: usize, slots: &[Slot]) -> f32 {
        match self.has_network() {
            true => self.place(len).log_probability(slots),
            false => self.knowledge.language.fit_by_words(&self.place(len).window, slots),
        }
    }

    /// The same for those tokens as they are written.
    pub fn estimate_written(&self, len: usize) -> f32 {
        *self.estimates[len].get_or_init(|| self.estimate(len, self.written(len)))
    }

    /// How much likelier than the text a candidate is, by those estimates.
    pub fn margin(&self, candidate: &Candidate) -> f32 {
        self.estimate(candidate.len, &candidate.slots) - self.estimate_written(candidate.len)
    }

    /// Whether the text here is so plainly right that a question need not be asked.
    pub fn is_cleared(&self, question: Question, options: &CheckOptions) -> bool {
        let Some(screen) = self.knowledge.screen else {
            let near = &self.passage.slots[self.at - 1..self.at + 2];
            return near.iter().all(|slot| slot.symbol != UNKNOWN)
                && self.passage.has_trigram(self.at);
        };
        let suspicions =
            self.suspicions.get_or_init(|| screen.suspicions(&self.passage.slots, self.at));
        screen.clears(*suspicions, question, options.is_thorough())
    }

    /// The word that a finding takes in, if a word is to be put here or `len` tokens taken out:
    /// the next, or else the one before.
    pub fn neighbour(&self, len: usize) -> Option<usize> {
        let word = [self.at + len, self.at - 1].into_iter().find(|&at| self.passage.is_word(at));
        // Nothing comes between a clitic and its word, and the word never goes.
        word.filter(|_| !self.passage.follows_clitic(self.at))
    }
}
