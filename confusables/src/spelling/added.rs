//! The spelling of the words that a user's own text adds.

use std::io;

use corpora::Term;
use igtree::store::{Reader, Writer};
use language::lexicon::Lexicon;
use rayon::prelude::*;

use super::neighbours::Neighbours;

const NAME: &str = "memory.neighbours";

/// Writes what finds a lexicon's added words from their misspellings.
pub fn write(file: &mut Writer, lexicon: &Lexicon) -> io::Result<()> {
    let words = lexicon.added.ids().filter(|&id| lexicon.traits(id).is_spelled());
    Neighbours::new(words.map(|id| (id, lexicon.text(id)))).write(file, NAME)
}

pub(super) fn open(file: &Reader) -> Result<Option<Neighbours>, igtree::Error> {
    file.has("memory.neighbours.ids").then(|| Neighbours::open(file, NAME)).transpose()
}

/// The terms that are not one slip from a far commoner one among them. A short word has neighbours
/// by chance, and a longer or shorter ending makes another form of the same word.
pub fn without_slips(terms: Vec<&Term>) -> Vec<&Term> {
    const FAR_COMMONER: u32 = 10;
    const LEAST_LETTERS: usize = 5;
    let common = (0..).zip(&terms).filter(|(_, term)| term.count >= FAR_COMMONER);
    let common = Neighbours::new(common.map(|(index, term)| (index, &*term.text)));
    let is_slip = |Term { text, count, .. }: &Term| {
        let near = || common.near(text, 1, |index| &terms[index as usize].text);
        let is_meant = |other: &Term| {
            let is_form = other.text.starts_with(&**text) || text.starts_with(&*other.text);
            other.count / FAR_COMMONER >= *count && !is_form
        };
        text.chars().count() >= LEAST_LETTERS
            && near().into_iter().any(|index| is_meant(terms[index as usize]))
    };
    terms.par_iter().copied().filter(|term| !term.is_spelled() || !is_slip(term)).collect()
}
