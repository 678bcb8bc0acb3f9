//! Planting errors in clean text, to test a checker where no marked errors exist.

use std::ops::Range;

use fastrand::Rng;

use super::{Item, Suffixes};
use crate::{Case, Kind, Map, Tokenizer, Vocabulary, fold, is_spelled};

#[derive(Clone, Debug)]
pub enum Errors {
    /// One word in each sentence becomes another of its set. Members are folded.
    Sets(Vec<Vec<String>>),
    /// One word in each sentence becomes a known word this many edits away (Zesch 2012).
    Neighbours {
        /// The edit distance.
        edits: usize,
        /// Whether to plant only changes of number, or none. They flatter statistical methods.
        number: bool,
    },
    /// So many deletions, transpositions and insertions a character (Whitelaw et al. 2009).
    Noise(f64),
}

/// Plants errors. The same seed and text give the same errors.
pub struct Planter<'a> {
    errors: Errors,
    vocabulary: &'a Vocabulary,
    alphabet: Vec<char>,
    suffixes: Suffixes,
    /// The words that may be planted, by their number of letters.
    by_length: Map<usize, Vec<&'a str>>,
    rng: Rng,
}

/// A word that is rarer may be a typo itself.
const LEAST_COUNT: u32 = 3;

impl<'a> Planter<'a> {
    /// A planter whose words and letters come from `vocabulary`.
    pub fn new(errors: Errors, vocabulary: &'a Vocabulary, seed: u64) -> Self {
        let mut by_length = Map::<usize, Vec<&str>>::default();
        for (_, term) in vocabulary.words().filter(|(_, term)| term.count >= LEAST_COUNT) {
            by_length.entry(term.text.chars().count()).or_default().push(&term.text);
        }
        let alphabet =
            vocabulary.alphabet().into_iter().filter(|letter| letter.is_alphabetic()).collect();
        Planter {
            errors,
            vocabulary,
            alphabet,
            suffixes: Suffixes::learn(vocabulary),
            by_length,
            rng: Rng::with_seed(seed),
        }
    }

    /// `sentence` with errors planted. A swap that finds no word to swap gives nothing.
    pub fn plant(&mut self, sentence: &str) -> Option<Item> {
        let words = Tokenizer::Unicode.tokens(sentence).filter(|token| token.kind == Kind::Word);
        let mut words: Vec<_> = words
            .map(|token| token.span)
            .filter(|span| is_spelled(&fold(&sentence[span.clone()])))
            .collect();
        if let Errors::Noise(rate) = self.errors {
            let swaps: Vec<_> =
                words.into_iter().filter_map(|span| self.garble(sentence, span, rate)).collect();
            return Some(Item::with_errors(sentence, swaps));
        }
        self.rng.shuffle(&mut words);
        words.into_iter().find_map(|span| {
            let written = &sentence[span.clone()];
            let wrong = self.rng.choice(self.rivals(&fold(written)))?;
            let usual = self.usual(&wrong).unwrap_or(&wrong);
            // A capital that belongs to the right word, as in `I`, is not passed on.
            let has_own_case = span.start > 0 && self.usual(&fold(written)) == Some(written);
            let wrong =
                if has_own_case { usual.to_owned() } else { Case::of(written).apply(usual) };
            Some(Item::with_errors(sentence, [(span, wrong, "real-word")]))
        })
    }

    /// How the corpus mostly writes a folded word.
    fn usual(&self, word: &str) -> Option<&'a str> {
        self.vocabulary.id(word).map(|id| &*self.vocabulary.term(id).usual)
    }

    fn rivals(&self, word: &str) -> Vec<String> {
        match self.errors {
            Errors::Sets(ref sets) => {
                let own = sets.iter().filter(|set| set.iter().any(|member| member == word));
                own.flatten().filter(|member| *member != word).cloned().collect()
            }
            Errors::Neighbours { edits, number } if word.chars().count() > 2 => {
                // The commonest change of ending is taken to be that of number.
                let is_of_number = |other: &str| self.suffixes.rank(word, other) == Some(0);
                let near = self.neighbours(word, edits);
                near.filter(|other| is_of_number(other) == number).map(str::to_owned).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The words that are exactly so many `edits` from `word`.
    fn neighbours(&self, word: &str, edits: usize) -> impl Iterator<Item = &'a str> {
        let letters = |word: &str| word.chars().fold(0u64, |bits, c| bits | 1 << (c as u32 % 64));
        let (len, own) = (word.chars().count(), letters(word));
        (len.saturating_sub(edits).max(2)..=len + edits)
            .filter_map(|len| self.by_length.get(&len))
            .flatten()
            .copied()
            .filter(move |other| (letters(other) ^ own).count_ones() as usize <= 2 * edits)
            .filter(move |other| strsim::osa_distance(word, other) == edits)
    }

    fn garble(
        &mut self,
        text: &str,
        span: Range<usize>,
        rate: f64,
    ) -> Option<(Range<usize>, String, &'static str)> {
        let right = &text[span.clone()];
        let mut letters: Vec<char> = right.chars().collect();
        // The space after a word counts towards the rate, but stays a space.
        let slips = (0..=letters.len()).filter(|_| self.rng.f64() < rate).count();
        for _ in 0..slips {
            match (self.rng.u32(0..3), letters.len() as u32) {
                (0, len @ 2..) => drop(letters.remove(self.rng.u32(0..len) as usize)),
                (1, len @ 2..) => {
                    let at = self.rng.u32(1..len) as usize;
                    letters.swap(at - 1, at);
                }
                (_, len) => {
                    let at = self.rng.u32(0..=len) as usize;
                    letters.insert(at, *self.rng.choice(&self.alphabet)?);
                }
            }
        }
        let wrong: String = letters.into_iter().collect();
        let is_word = self.vocabulary.count(&fold(&wrong)) >= LEAST_COUNT;
        let kind = if is_word { "real-word" } else { "non-word" };
        (wrong != right).then_some((span, wrong, kind))
    }
}

/// The sentences of `text`. One ends at a full stop before a capital, unless a word as short as an
/// abbreviation has a capital before the stop.
pub fn sentences(text: &str) -> Vec<&str> {
    let tokens: Vec<_> = Tokenizer::Unicode.tokens(text).collect();
    let (mut sentences, mut start) = (Vec::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let written =
            |index: usize| tokens.get(index).map_or("", |token| &text[token.span.clone()]);
        let before = written(index.wrapping_sub(1));
        let ends = crate::ends_sentence(written(index))
            && text[token.span.end..].starts_with(char::is_whitespace)
            && !written(index + 1).starts_with(char::is_lowercase)
            && !(before.chars().count() < 4 && Case::of(before) != Case::Lower);
        if ends || token.kind == Kind::Break || index + 1 == tokens.len() {
            sentences.push(text[start..token.span.end].trim());
            start = token.span.end;
        }
    }
    sentences.retain(|sentence| !sentence.is_empty());
    sentences
}
