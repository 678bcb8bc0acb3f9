//! Whether a string that is not known looks like a word all the same: by its letters, as a
//! derivation, or as a compound.

use corpora::tools::Suffixes;
use igtree::{Instances, Ngrams, NgramsBuilder, Symbol};

use language::Language;

const CONTEXT: usize = 4;

/// A word as symbols: zeros around it, and one for a letter outside the alphabet.
fn symbols(word: &str, alphabet: &[char]) -> impl Iterator<Item = Symbol> {
    let symbol = |letter: char| {
        alphabet.iter().position(|&other| other == letter).map_or(1, |at| at as Symbol + 2)
    };
    [0; CONTEXT].into_iter().chain(word.chars().map(symbol)).chain([0])
}

/// The bytes of an n-gram model of the letters of `words`.
pub(super) fn learn_letters<'a>(
    words: impl Iterator<Item = &'a str>,
    alphabet: &[char],
    least_gain: f32,
) -> std::io::Result<Vec<u8>> {
    let (mut all, mut positions, mut bytes) = (Vec::new(), Vec::new(), Vec::new());
    for word in words.chain([""]) {
        let from = all.len() + CONTEXT;
        all.extend(symbols(word, alphabet));
        positions.extend(from as u32..all.len() as u32);
    }
    let instances =
        Instances::new(&all, positions, (1..=CONTEXT as isize).map(|back| -back).collect());
    NgramsBuilder::new(&instances, alphabet.len() as u32 + 2)
        .map_err(std::io::Error::other)?
        .least_gain(least_gain)
        .write(&mut bytes)?;
    Ok(bytes)
}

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

impl Shape {
    /// What its letters alone say.
    pub fn of_letters(word: &str, language: &Language, letters: &Ngrams) -> Shape {
        let mut shape = Shape::default();
        let symbols: Vec<Symbol> = symbols(word, &language.lexicon.header().alphabet).collect();
        for at in CONTEXT..symbols.len() {
            let letter = letters.history(&symbols, at).probability(symbols[at]).max(1e-9).ln();
            (shape.letters, shape.worst_letter) =
                (shape.letters + letter, shape.worst_letter.min(letter));
        }
        shape
    }

    pub fn of(word: &str, language: &Language, letters: &Ngrams, suffixes: &Suffixes) -> Shape {
        let mut shape = Shape::of_letters(word, language, letters);
        for (_, rank) in suffixes.forms(word).filter(|(form, _)| language.is_established(form)) {
            shape.derivation = shape.derivation.max(6.0 - (rank as f32).ln_1p());
            shape.relatives += 1.0;
        }
        let len = word.chars().count();
        for (before, (at, letter)) in word.char_indices().enumerate().skip(1) {
            let is_part = |part: &str| part.chars().count() > 2 && language.is_established(part);
            let (first, second) = word.split_at(at);
            shape.head = shape.head.max(if is_part(second) { (len - before) as f32 } else { 0.0 });
            if is_part(first) {
                shape.stem = before as f32;
                // One letter may link the parts, as in `Arbeitsamt`.
                for (second, link) in [(second, 0.0), (&second[letter.len_utf8()..], 2.0)]
                    .into_iter()
                    .filter(|part| is_part(part.0))
                {
                    let rarer =
                        language.lexicon.count_of(first).min(language.lexicon.count_of(second));
                    shape.compound = shape.compound.max((rarer as f32 + 2.0).ln() - link);
                }
            }
        }
        shape
    }
}
