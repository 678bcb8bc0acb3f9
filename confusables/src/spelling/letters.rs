//! The n-gram model of the letters of a language's words.

use igtree::{Instances, NgramsBuilder, Symbol};

/// The letters that one is predicted from.
pub(super) const CONTEXT: usize = 4;

/// A word as symbols: zeros around it, and one for a letter outside the alphabet.
pub(super) fn symbols(word: &str, alphabet: &[char]) -> impl Iterator<Item = Symbol> {
    let symbol = |letter: char| {
        alphabet.iter().position(|&other| other == letter).map_or(1, |at| at as Symbol + 2)
    };
    [0; CONTEXT].into_iter().chain(word.chars().map(symbol)).chain([0])
}

/// The bytes of an n-gram model of the letters of `words`.
pub(super) fn learn<'a>(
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
    let builder = NgramsBuilder::new(&instances, alphabet.len() as u32 + 2);
    builder.map_err(std::io::Error::other)?.least_gain(least_gain).write(&mut bytes)?;
    Ok(bytes)
}
