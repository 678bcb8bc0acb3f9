//! Whether a string that is not known looks like a word all the same: by its letters, as a
//! derivation, or as a compound.

use igtree::Symbol;
use language::Language;

use super::Spelling;
use super::letters::{CONTEXT, symbols};

#[derive(Clone, Copy, Default)]
pub(crate) struct Shape {
    /// The log probability of its letters, and of the least likely one.
    pub letters: f32,
    pub worst_letter: f32,
    /// How common a change of ending makes it a known word, and how many changes do.
    pub derivation: f32,
    pub relatives: f32,
    /// The letters of the longest known word that it ends with, and of the longest that it starts
    /// with.
    pub head: f32,
    pub stem: f32,
    /// The log count of the rarer part, if it is two known words.
    pub compound: f32,
}

impl Spelling {
    /// What the letters of a string alone say.
    pub(crate) fn shape_by_letters(&self, language: &Language, word: &str) -> Shape {
        let mut shape = Shape::default();
        let symbols: Vec<Symbol> = symbols(word, &language.lexicon.header().alphabet).collect();
        for at in CONTEXT..symbols.len() {
            let letter = self.letters.history(&symbols, at).probability(symbols[at]).max(1e-9).ln();
            shape.letters += letter;
            shape.worst_letter = shape.worst_letter.min(letter);
        }
        shape
    }

    pub(crate) fn shape(&self, language: &Language, word: &str) -> Shape {
        let mut shape = self.shape_by_letters(language, word);
        for (_, rank) in self.forms(language, word) {
            shape.derivation = shape.derivation.max(6.0 - (rank as f32).ln_1p());
            shape.relatives += 1.0;
        }
        let (len, lexicon) = (word.chars().count(), &language.lexicon);
        for (before, (at, letter)) in word.char_indices().enumerate().skip(1) {
            let is_part = |part: &str| part.chars().count() > 2 && language.has_met(part);
            let (first, second) = word.split_at(at);
            shape.head = shape.head.max(if is_part(second) { (len - before) as f32 } else { 0.0 });
            if is_part(first) {
                shape.stem = before as f32;
                // One letter may link the parts, as in `Arbeitsamt`.
                let seconds = [(second, 0.0), (&second[letter.len_utf8()..], 2.0)];
                for (second, link) in seconds.into_iter().filter(|part| is_part(part.0)) {
                    let rarer = lexicon.count_of(first).min(lexicon.count_of(second));
                    shape.compound = shape.compound.max((rarer as f32 + 2.0).ln() - link);
                }
            }
        }
        shape
    }
}
