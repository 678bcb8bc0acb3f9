//! How well a word would fit where its variant stands.

use bitvec::bitvec;

use crate::{BOUNDARY, Corpus, Id, Map};

/// A variant's contexts are often one phrase repeated, so only some count, and less than fully.
const MOST_CONTEXTS: usize = 12;

/// Any two words of one class share the neighbours that are merely common, such as `the`.
const BY_CHANCE: f32 = 0.7;

/// For each pair of a variant and a word, how much better than chance the word fits between the
/// variant's neighbours.
pub(super) fn evidence(corpus: &Corpus, pairs: &[(Id, Id)]) -> Vec<f32> {
    let contexts = contexts(corpus, pairs);
    let bigrams_of = |&(wrong, right): &(Id, Id)| {
        contexts[&wrong].iter().flat_map(move |&(before, after)| [[before, right], [right, after]])
    };
    let mut counts: Map<[Id; 2], u32> =
        pairs.iter().flat_map(bigrams_of).map(|bigram| (bigram, 0)).collect();
    let is_word = among(corpus, pairs.iter().map(|&(_, right)| right));
    for bigram in corpus.ids.array_windows().filter(|&&[a, b]| is_word(a) || is_word(b)) {
        if let Some(count) = counts.get_mut(bigram) {
            *count += 1;
        }
    }
    let association = |bigram: [Id; 2]| {
        let [a, b] = bigram.map(|id| corpus.vocabulary.term(id).count as f32);
        ((counts[&bigram] as f32 + 0.3) / (a * b / corpus.ids.len() as f32 + 0.3)).ln()
    };
    let evidence = |pair| {
        let inner = bigrams_of(pair).filter(|bigram| !bigram.contains(&BOUNDARY));
        let sum: f32 = inner.map(|bigram| association(bigram) - BY_CHANCE).sum();
        sum / (contexts[&pair.0].len() as f32).sqrt()
    };
    pairs.iter().map(evidence).collect()
}

/// The first few distinct pairs of neighbours of each variant.
fn contexts(corpus: &Corpus, pairs: &[(Id, Id)]) -> Map<Id, Vec<(Id, Id)>> {
    let is_variant = among(corpus, pairs.iter().map(|&(wrong, _)| wrong));
    let mut contexts = Map::<Id, Vec<(Id, Id)>>::default();
    for &[before, id, after] in corpus.ids.array_windows().filter(|&&[_, id, _]| is_variant(id)) {
        let seen = contexts.entry(id).or_default();
        if seen.len() < MOST_CONTEXTS && !seen.contains(&(before, after)) {
            seen.push((before, after));
        }
    }
    contexts
}

/// A test for some ids that is fast enough for every token of the corpus.
fn among(corpus: &Corpus, ids: impl Iterator<Item = Id>) -> impl Fn(Id) -> bool {
    let mut flags = bitvec![0; corpus.vocabulary.terms().len()];
    ids.for_each(|id| flags.set(id as usize, true));
    move |id| flags[id as usize]
}
