//! Which of a text's unknown strings are its terms, and which are its typos.

use confusables::spelling;
use corpora::{Corpus, OPAQUE, Term};
use language::predict::{Speller, is_believed};
use rayon::prelude::*;

use super::notes::Notes;

/// The terms to add, sorted by their text, and how many recurring strings were typos.
///
/// A term needs a witness besides itself: another sentence, the code, or a house set. And each
/// further sentence counts only so much against the base model's doubt.
pub(super) fn choose<'a>(
    notes: &Notes,
    corpus: &'a Corpus,
    sets: &[Vec<String>],
) -> (Vec<&'a Term>, u64) {
    let (language, all) = (&notes.base.0.language, corpus.vocabulary.terms());
    // For each term, the sentences that have it, and the last of them.
    let mut seen = vec![(0u32, usize::MAX); all.len()];
    for (sentence, positions) in corpus.documents.iter().enumerate() {
        for &id in &corpus.ids[positions.start as usize..positions.end as usize] {
            let (count, last) = &mut seen[id as usize];
            *count += u32::from(std::mem::replace(last, sentence) != sentence);
        }
    }
    let sentences: Vec<&String> = notes.sentences.values().collect();
    let members: corpora::Set<&str> =
        sets.iter().flatten().flat_map(|member| member.split(' ')).collect();
    let is_new = |term: &Term| {
        language.lexicon.id(&term.text).is_none_or(|id| !language.establishes(id, &term.text))
    };

    let new = all.iter().zip(seen).skip(OPAQUE as usize + 1).filter(|(term, _)| is_new(term));
    let (named, others): (Vec<_>, Vec<_>) =
        new.partition(|(term, _)| members.contains(&*term.text));
    let witnesses = |term: &Term, sentences: u32| {
        sentences + u32::from(notes.identifiers.contains(&*term.text))
    };
    let recurring: Vec<_> =
        others.into_iter().filter(|(term, (count, _))| witnesses(term, *count) > 1).collect();
    let believed = recurring.par_iter().filter(|(term, (count, last))| {
        !term.is_spelled()
            || is_believed(
                notes.base.0.doubt(&term.text, sentences[*last]),
                witnesses(term, *count),
            )
    });
    let mut terms = spelling::added::without_slips(believed.map(|(term, _)| *term).collect());
    let typos = (recurring.len() - terms.len()) as u64;
    terms.extend(named.into_iter().map(|(term, _)| term));
    terms.sort_unstable_by_key(|term| &term.text);
    (terms, typos)
}
