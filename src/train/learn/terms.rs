//! Which of a text's unknown strings are its terms, and which are its typos.

use confusables::{CheckOptions, Kind, Sensitivity, spelling};
use corpora::{Corpus, OPAQUE, Term};
use rayon::prelude::*;

use super::notes::Notes;
use crate::Model;

/// The log odds that a string is misspelled in a sentence, if the model doubts it at all.
fn doubt(base: &Model, word: &str, sentence: &str) -> Option<f32> {
    const NEAR: usize = 5;
    let rules = &base.0.language.orthography;
    let tokens: Vec<_> = rules.tokens(sentence).map(|token| token.span).collect();
    let at = tokens.iter().position(|span| rules.fold(&sentence[span.clone()]) == word)?;
    let near = tokens[at.saturating_sub(NEAR)].start..tokens[(at + NEAR).min(tokens.len() - 1)].end;
    let others = tokens
        .iter()
        .map(|span| rules.fold(&sentence[span.clone()]))
        .skip(at.saturating_sub(NEAR))
        .take(2 * NEAR + 1);
    let options = CheckOptions {
        sensitivity: Sensitivity::High,
        kinds: vec![Kind::NonWord, Kind::Merge],
        accepted: others.filter(|other| other != word).collect(),
        ..CheckOptions::default()
    };
    let confidence =
        base.0.proofreader.check(&sentence[near], &options, None).first()?.confidence.min(0.99999);
    Some((confidence / (1.0 - confidence)).ln())
}

/// The terms to add, sorted by their text, and how many recurring strings were typos.
///
/// A term needs a witness besides itself: another sentence, the code, or a house set. And each
/// further sentence counts only so much against the base model's doubt.
pub(super) fn choose<'a>(
    notes: &Notes,
    corpus: &'a Corpus,
    sets: &[Vec<String>],
) -> (Vec<&'a Term>, u64) {
    // With these, a word is a term at two sentences unless it is more likely a typo than not, and
    // one that is 99% sure stays a typo up to a hundred.
    const MOST_DOUBT: f32 = -0.8;
    const PER_LOG_SENTENCE: f32 = 1.2;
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
        let allowed = MOST_DOUBT + PER_LOG_SENTENCE * (witnesses(term, *count) as f32).ln();
        !term.is_spelled()
            || doubt(notes.base, &term.text, sentences[*last]).is_none_or(|odds| odds < allowed)
    });
    let mut terms = spelling::added::without_slips(believed.map(|(term, _)| *term).collect());
    let typos = (recurring.len() - terms.len()) as u64;
    terms.extend(named.into_iter().map(|(term, _)| term));
    terms.sort_unstable_by_key(|term| &term.text);
    (terms, typos)
}
