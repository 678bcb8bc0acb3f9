//! The words that a corpus has often although its dictionary rejects them, such as the spellings of
//! before a reform.
//!
//! Most rejected words are names, jargon or foreign, and the corpus vouches for those. But one that is
//! another way to write an accepted word is a misspelling, however often it occurs.

use corpora::tools::Suffixes;
use corpora::{Corpus, Id, Map, Term, UNKNOWN};
use language::lexicon::WordLists;
use rayon::prelude::*;

use crate::experts::located::locate;
use crate::profile::{LEAST_USES, share_contexts};
use crate::spelling::Sounds;
use crate::spelling::distance::for_each_edit;
use crate::spelling::error_model::ErrorModel;
use crate::spelling::phonics::bare;

/// Whether some word lists have so many of a corpus's words in lower case that they must be a dictionary.
pub fn is_dictionary(corpus: &Corpus, lists: &WordLists) -> bool {
    let (mut all, mut listed) = (0, 0);
    for (_, term) in corpus.vocabulary.words().filter(|(_, term)| !term.text.ends_with('\'')) {
        all += u64::from(term.lower);
        listed += if lists.contains_key(&*term.text) { u64::from(term.lower) } else { 0 };
    }
    10 * listed > 8 * all
}

/// The terms that stand beside other unlisted words in most of their uses, as those of a foreign phrase do.
fn among_strangers(corpus: &Corpus, is_unlisted: &[bool]) -> Vec<bool> {
    let mut leads = vec![0; is_unlisted.len()];
    for &[before, id, after] in corpus.ids.array_windows() {
        leads[id as usize] +=
            if is_unlisted[before as usize] || is_unlisted[after as usize] { 2 } else { -1 };
    }
    leads.into_iter().map(|lead: i64| lead > 0).collect()
}

/// What shows that a rejected word is a misspelling.
#[derive(Clone, Copy, PartialEq)]
pub enum Proof {
    /// It has an accepted word's letters with other accents.
    Accents,
    /// It is said as an accepted word is, or is one likely slip from it, and both have the same contexts.
    Contexts,
    /// It is as close, but the corpus has too few uses to compare. Only a long word counts, since that seldom
    /// has a neighbour by chance. It may still be jargon, so it is only treated as any unknown word is.
    Length,
}

/// Each such misspelling that occurs `least` times or more, with the term to count it as. The words of a
/// user's sets are `spared`.
pub fn misspellings(
    corpus: &Corpus,
    lists: &WordLists,
    spared: &corpora::Set<&str>,
    (sounds, suffixes): (&Sounds, &Suffixes),
    least: u32,
) -> Vec<(Id, Id, Proof)> {
    /// A shorter string sounds like some word, or is a slip from one, by chance.
    const LEAST_LETTERS: usize = 4;
    const LONG: usize = 7;
    /// The log chance of a likely slip: a vowel for another, or a letter that is lost, doubled or moved.
    const LIKELY: f32 = -4.6;
    let (vocabulary, phonics) = (&corpus.vocabulary, sounds.phonics());
    let (errors, term) = (ErrorModel::learn(&[], &phonics), |id: Id| vocabulary.term(id));
    let is_unlisted = |term: &Term| {
        term.is_spelled() && !term.text.ends_with('\'') && !lists.contains_key(&*term.text)
    };
    let is_unlisted = Vec::from_iter(vocabulary.terms().iter().map(is_unlisted));
    let is_foreign = among_strangers(corpus, &is_unlisted);
    let is_ordinary = |(_, term): &(Id, &Term)| 2 * term.lower > term.count;
    let (rejected, accepted): (Vec<_>, Vec<_>) =
        vocabulary.words().filter(is_ordinary).partition(|(id, _)| is_unlisted[*id as usize]);

    let listed: corpora::Set<String> = lists.keys().map(|word| bare(word)).collect();
    // Of two words with one key, the commoner is entered last and stays.
    let by = |key: &dyn Fn(&str) -> String| -> Map<String, Id> {
        accepted.iter().rev().map(|(id, term)| (key(&term.text), *id)).collect()
    };
    let (by_letters, by_sound) = (by(&bare), by(&|word| phonics.heard(word)));
    let alphabet = vocabulary.alphabet();
    let doubtful = rejected.into_par_iter().filter(|(id, Term { text, count, .. })| {
        *count >= least
            && !is_foreign[*id as usize]
            && !spared.contains(&**text)
            && !text.contains('-')
    });
    let by_ear_or_slip = |text: &str| {
        let mut near = Vec::from_iter(by_sound.get(&phonics.heard(text)).copied());
        for_each_edit(text, &alphabet, |other| {
            let is_likely =
                || errors.log_chance(other, text) > LIKELY && suffixes.rank(text, other).is_none();
            if lists.contains_key(other) && is_likely() {
                near.push(vocabulary.id(other).unwrap_or(UNKNOWN));
            }
        });
        near.into_iter().max_by_key(|&id| (id != UNKNOWN, term(id).count))
    };
    // Each with the term to count it as, and the proof that it needs.
    let meant = |(id, Term { text, count, .. }): (Id, &Term)| {
        let letters = text.chars().count();
        if letters > 1 && listed.contains(&bare(text)) {
            return Some((
                id,
                by_letters.get(&bare(text)).copied().unwrap_or(UNKNOWN),
                Proof::Accents,
            ));
        }
        match by_ear_or_slip(text).filter(|_| letters >= LEAST_LETTERS)? {
            other if other != UNKNOWN && term(other).count.min(*count) >= LEAST_USES => {
                Some((id, other, Proof::Contexts))
            }
            _ => (letters >= LONG).then_some((id, UNKNOWN, Proof::Length)),
        }
    };
    let (unsure, sure): (Vec<_>, Vec<_>) =
        doubtful.filter_map(meant).partition(|one| one.2 == Proof::Contexts);
    let pair = |&(a, b, _): &(Id, Id, Proof)| {
        [a.min(b), a.max(b)].map(|id| term(id).text.to_string()).to_vec()
    };
    let located = locate(corpus, unsure.iter().map(pair));
    let borne_out =
        unsure.into_iter().zip(located).filter(|(_, pair)| share_contexts(corpus, pair));
    sure.into_iter().chain(borne_out.map(|(one, _)| one)).collect()
}
