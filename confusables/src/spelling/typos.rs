//! The slips in the training text itself: to learn the error model from, and not to learn as words.

use std::collections::BTreeMap;

use bitvec::vec::BitVec;
use corpora::tools::{Suffixes, typos};
use corpora::{Corpus, Id, Map, Set, Term, UNKNOWN};
use rayon::prelude::*;

use super::distance::reach;
use super::error_model::Triple;
use super::neighbours::Neighbours;

/// A word is at least this many times as frequent as a slip for it.
const LEAST_RATIO: u32 = 10;

/// How often a context must have the word that was meant.
const LEAST_IN_CONTEXT: u32 = 10;

/// The typos of a corpus.
#[derive(Default)]
pub struct Typos {
    /// Examples for the error model.
    pub triples: Vec<Triple>,
    /// Each typo, and the term to count it as.
    pub merges: Vec<(Id, Id)>,
}

/// The tokens on each side of some occurrences of each of `words`.
fn contexts(corpus: &Corpus, words: impl Iterator<Item = Id>) -> Map<Id, Vec<[Id; 2]>> {
    const MOST: usize = 30;
    let mut contexts: Map<Id, Vec<[Id; 2]>> = words.map(|id| (id, Vec::new())).collect();
    let wanted = flags(corpus, contexts.keys().copied());
    for &[before, id, after] in corpus.ids.array_windows().filter(|run| wanted[run[1] as usize]) {
        let seen = contexts.entry(id).or_default();
        seen.extend((seen.len() < MOST).then_some([before, after]));
    }
    contexts
}

fn flags(corpus: &Corpus, ids: impl Iterator<Item = Id>) -> BitVec {
    let mut flags = BitVec::repeat(false, corpus.vocabulary.terms().len());
    ids.for_each(|id| flags.set(id as usize, true));
    flags
}

/// How often the corpus has each of some trigrams.
fn count_trigrams(corpus: &Corpus, trigrams: impl Iterator<Item = [Id; 3]>) -> Map<[Id; 3], u32> {
    let mut counts: Map<[Id; 3], u32> = trigrams.map(|trigram| (trigram, 0)).collect();
    let middles = flags(corpus, counts.keys().map(|trigram| trigram[1]));
    for trigram in corpus.ids.array_windows::<3>().filter(|trigram| middles[trigram[1] as usize]) {
        counts.get_mut(trigram).into_iter().for_each(|count| *count += 1);
    }
    counts
}

/// Whitelaw's triples: in each context of a rare term, the commonest of the much commoner words
/// near it counts as meant. Gives each term, that word, and the share of contexts that say so.
fn by_context(corpus: &Corpus, doubtful: &[Id], suffixes: &Suffixes) -> Vec<(Id, Id, f32)> {
    const MOST_NEAR: usize = 4;
    let term = |id: Id| corpus.vocabulary.term(id);
    let common = corpus.vocabulary.words().take_while(|(_, term)| term.count >= LEAST_IN_CONTEXT);
    let index = Neighbours::new(common.take(40_000).map(|(id, term)| (id, &*term.text)));
    let near = |&id: &Id| {
        let word = &*term(id).text;
        let within = |edits: usize| {
            let mut near = index.near(word, edits, |id| &term(id).text);
            near.retain(|&other| term(other).count / LEAST_RATIO >= term(id).count);
            near.sort_unstable();
            near
        };
        let far = || within(reach(word.chars().count().saturating_sub(3)));
        let mut near = Some(within(1)).filter(|near| !near.is_empty()).unwrap_or_else(far);
        let is_form = near.iter().any(|&other| suffixes.rank(word, &term(other).text).is_some());
        near.truncate(MOST_NEAR);
        (!near.is_empty() && !is_form).then_some((id, near))
    };
    let near: Vec<(Id, Vec<Id>)> = doubtful.par_iter().filter_map(near).collect();
    let contexts = contexts(corpus, near.iter().map(|(id, _)| *id));
    let trigrams = near.iter().flat_map(|(id, near)| {
        contexts[id].iter().flat_map(move |&[before, after]| {
            near.iter().chain([id]).map(move |&word| [before, word, after])
        })
    });
    let counts = count_trigrams(corpus, trigrams);
    let judge = |(id, near): &(Id, Vec<Id>)| {
        let least = if term(*id).count > 4 { 2 } else { LEAST_IN_CONTEXT };
        let meant = |&[before, after]: &[Id; 2]| {
            let there = |&word: &Id| (counts[&[before, word, after]], word);
            let (count, commonest) = near.iter().chain([id]).map(there).max()?;
            (commonest != *id && count >= least).then_some(commonest)
        };
        let votes: Vec<Id> = contexts[id].iter().filter_map(meant).collect();
        let tally = |&word: &Id| (votes.iter().filter(|&&vote| vote == word).count(), word);
        let (count, word) = near.iter().map(tally).max()?;
        (count > 0).then(|| (*id, word, count as f32 / contexts[id].len() as f32))
    };
    near.iter().filter_map(judge).collect()
}

/// The terms that are two words without their space: the phrase is far commoner, and is seen
/// between the same neighbours.
fn run_together(corpus: &Corpus, doubtful: &[Id]) -> Vec<Id> {
    const LEAST_RATIO: u32 = 40;
    let (vocabulary, count) = (&corpus.vocabulary, |id: Id| corpus.vocabulary.term(id).count);
    let parts = |&id: &Id| {
        let word = &*vocabulary.term(id).text;
        let cut = |(at, _)| vocabulary.id(&word[..at]).zip(vocabulary.id(&word[at..]));
        let (a, b) =
            word.char_indices().filter_map(cut).max_by_key(|&(a, b)| count(a).min(count(b)))?;
        (count(id) > 1 && count(a).min(count(b)) / LEAST_RATIO >= count(id)).then_some((id, a, b))
    };
    let phrases: Vec<(Id, Id, Id)> = doubtful.iter().filter_map(parts).collect();
    let contexts = contexts(corpus, phrases.iter().map(|phrase| phrase.0));
    let trigrams = |&(id, a, b): &(Id, Id, Id)| {
        contexts[&id].iter().map(move |&[before, after]| [[before, a, b], [a, b, after]])
    };
    let counts = count_trigrams(corpus, phrases.iter().flat_map(trigrams).flatten());
    let fits = |phrase: &&(Id, Id, Id)| {
        let seen: Vec<u32> =
            trigrams(phrase).map(|pair| counts[&pair[0]].min(counts[&pair[1]])).collect();
        2 * seen.iter().filter(|&&seen| seen > 0).count() > seen.len()
            && seen.iter().any(|&seen| seen >= count(phrase.0).min(LEAST_RATIO))
    };
    phrases.iter().filter(fits).map(|phrase| phrase.0).collect()
}

/// Finds the corpus's typos. No `trusted` word is one, and every other `known` misspelling is.
pub fn find(
    corpus: &Corpus,
    trusted: &Set<String>,
    known: &[(String, String)],
    suffixes: &Suffixes,
) -> Typos {
    /// A typo may be frequent, but then most of its contexts must show it, and its word be far
    /// commoner.
    const LEAST_SHARE: f32 = 0.5;
    const LEAST_RATIO_IF_FREQUENT: u32 = 25;
    let term = |id: Id| corpus.vocabulary.term(id);
    let doubtful = corpus.vocabulary.words().filter(|(_, Term { text, lower, .. })| {
        *lower > 0 && text.chars().count() > 2 && !text.contains('-') && !trusted.contains(&**text)
    });
    let doubtful: Vec<Id> = doubtful.map(|(id, _)| id).collect();
    let by_keys =
        typos::find(corpus, typos::Options { trusted: Some(trusted), ..Default::default() });
    let by_context = by_context(corpus, &doubtful, suffixes);

    let mut meant = BTreeMap::from_iter(by_keys.iter().map(|typo| (typo.wrong, typo.right)));
    let outnumbers = |right: Id, wrong: Id, ratio| term(right).count / ratio >= term(wrong).count;
    for &(wrong, right, share) in by_context.iter().filter(|one| term(one.0).count > 4) {
        if share >= LEAST_SHARE && outnumbers(right, wrong, LEAST_RATIO_IF_FREQUENT) {
            meant.insert(wrong, right);
        }
    }
    let triple = |wrong: Id, right: Id, share: f32| {
        let [wrong, right] = [wrong, right].map(term);
        (right.text.to_string(), wrong.text.to_string(), share * (wrong.count as f32).sqrt())
    };
    let mut triples =
        Vec::from_iter(meant.iter().map(|(&wrong, &right)| triple(wrong, right, 1.0)));
    // What only a context speaks for is often a rare word, and counts for less.
    let unsure = by_context.iter().filter(|(wrong, ..)| !meant.contains_key(wrong));
    triples.extend(unsure.map(|&(wrong, right, share)| triple(wrong, right, 0.2 * share * share)));
    triples.extend(known.iter().map(|(wrong, right)| (right.clone(), wrong.clone(), 1.0)));

    meant.extend(run_together(corpus, &doubtful).into_iter().map(|id| (id, UNKNOWN)));
    for (wrong, right) in known.iter().filter(|(wrong, _)| !trusted.contains(wrong)) {
        let ids = corpus.vocabulary.id(wrong).zip(corpus.vocabulary.id(right));
        meant.extend(ids.filter(|&(wrong, right)| outnumbers(right, wrong, LEAST_RATIO)));
    }
    let counted_as = |right: &Id| if meant.contains_key(right) { UNKNOWN } else { *right };
    Typos { triples, merges: meant.iter().map(|(&id, right)| (id, counted_as(right))).collect() }
}
