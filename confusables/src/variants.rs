//! The words that a dictionary has in two spellings. Neither is a slip for the other.

use corpora::{Corpus, Id};
use igtree::store::Writer;
use language::Language;
use rayon::prelude::*;

use crate::experts::located::locate;
use crate::profile::{LEAST_USES, share_contexts};
use crate::spelling::phonics::have_same_letters;
use crate::spelling::{Spelling, VARIANTS};

/// Whether each of two words takes every ending that the other does, as `maîtrise` and `maitrise` do.
fn share_endings(language: &Language, spelling: &Spelling, pair: [&str; 2]) -> bool {
    // Any two nouns share a plural, so one ending shows little unless the letters are the same.
    let least_forms = if have_same_letters(pair[0], pair[1]) { 1 } else { 2 };
    let [a, b] = pair.map(|word| {
        let forms =
            spelling.suffixes.forms(word).filter(|form| language.lexicon.may_suggest(&form.0));
        Vec::from_iter(forms.map(|(_, change)| change))
    });
    a == b && a.len() >= least_forms
}

/// Finds and writes them, among the listed words that sound the same or differ only in accents.
pub fn write(file: &mut Writer, corpus: &Corpus) -> Result<(), igtree::Error> {
    let draft = file.draft()?;
    let (language, spelling) = (&Language::open(&draft)?, &Spelling::open(&draft)?);
    let (lexicon, is_listed) =
        (&language.lexicon, |id: Id| language.lexicon.traits(id).is_trusted());
    let texts = |pair: &[Id; 2]| pair.map(|id| lexicon.text(id));
    let is_close = |pair: &[Id; 2]| {
        let [a, b] = texts(pair);
        pair[0] < pair[1]
            && pair.iter().all(|&id| is_listed(id))
            && spelling.suffixes.rank(a, b).is_none()
            && (have_same_letters(a, b) || spelling.phonics.are_heard_alike(a, b))
    };
    let close = (0..lexicon.header().terms).into_par_iter().flat_map_iter(|rare| {
        spelling.alike(lexicon.text(rare)).map(move |common| [common, rare]).filter(is_close)
    });
    let (used, mut variants): (Vec<_>, Vec<_>) =
        close.partition(|pair| lexicon.count(pair[1]) >= LEAST_USES);
    variants.retain(|pair| share_endings(language, spelling, texts(pair)));
    let located = locate(corpus, used.iter().map(|pair| texts(pair).map(String::from).to_vec()));
    let used = used.into_iter().zip(&located).filter(|(_, pair)| share_contexts(corpus, pair));
    variants.extend(used.map(|(pair, _)| pair));
    variants.sort_unstable();
    Ok(file.value(VARIANTS, &variants)?)
}
