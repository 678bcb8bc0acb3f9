//! Labelling connectives by the words of the two clauses that they join (Hutchinson 2004).
//!
//! There is no parser here, so a clause is what lies between two marks of punctuation.

use corpora::{BOUNDARY, Corpus, Id, Kind};

/// The commonest tokens, which are the ones that are counted.
const COMMON: usize = 300;
const LONGEST_CLAUSE: usize = 15;

/// The root of each common token's share in the clause that a word opens, and then in the other.
pub type Vector = Vec<f32>;

/// Describes a phrase of `len` tokens by its `positions`. Those that open a clause are the ones that
/// count, if there are enough.
pub fn describe(corpus: &Corpus, positions: &[u32], len: usize) -> Vector {
    const ENOUGH: usize = 20;
    let (ids, term) = (&corpus.ids, |id: Id| corpus.vocabulary.term(id));
    let is_break =
        |id: Id| id == BOUNDARY || (term(id).kind == Kind::Mark && &*term(id).text != "\"");
    let is_comma = |at: usize| &*term(ids[at]).text == ",";
    let all = positions.iter().map(|&at| at as usize);
    let opening: Vec<usize> = all.clone().filter(|&at| is_break(ids[at - 1])).collect();
    let mut counts = [[0.0; COMMON + 1]; 2];
    let mut add = |clause: usize, tokens: &mut dyn Iterator<Item = &Id>| {
        let words = tokens.take(LONGEST_CLAUSE).take_while(|&&id| !is_break(id));
        words.map(|&id| counts[clause][COMMON.min(id as usize)] += 1.0).count()
    };
    for at in if opening.len() > ENOUGH { opening } else { all.collect() } {
        let start = at + len + usize::from(is_comma(at + len));
        let end = start + add(0, &mut ids[start..].iter());
        if corpora::ends_sentence(&term(ids[at - 1]).text) && is_comma(end) {
            add(1, &mut ids[end + 1..].iter());
        } else {
            add(1, &mut ids[..at - usize::from(is_break(ids[at - 1]))].iter().rev());
        }
    }
    let roots = |counts: &[f32; COMMON + 1]| {
        let total = counts[..COMMON].iter().sum::<f32>().max(1.0);
        counts[..COMMON].iter().map(|count| (count / total).sqrt()).collect::<Vec<_>>()
    };
    counts.iter().flat_map(roots).collect()
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Centres and scales each feature by the first `known` vectors, and gives each vector length one.
pub fn standardize(vectors: &mut [Vector], known: usize) {
    const LEAST_SPREAD: f32 = 0.01;
    for feature in 0..2 * COMMON {
        let values = || vectors[..known].iter().map(|vector| vector[feature]);
        let mean = values().sum::<f32>() / known as f32;
        let spread =
            (values().map(|value| (value - mean).powi(2)).sum::<f32>() / known as f32).sqrt();
        vectors.iter_mut().for_each(|vector| {
            vector[feature] = (vector[feature] - mean) / (spread + LEAST_SPREAD)
        });
    }
    for vector in vectors {
        let length = dot(vector, vector).sqrt().max(1e-9);
        vector.iter_mut().for_each(|value| *value /= length);
    }
}

/// The label that ridge regression on some examples gives a vector, and the index of the nearest
/// example that has it.
pub fn classify<'a>(examples: &[(&Vector, &'a str)], vector: &Vector) -> Option<(&'a str, usize)> {
    const RIDGE: f32 = 0.3;
    const SWEEPS: usize = 60;
    // Each example's say in the answer, by Gauss and Seidel's method.
    let (mut says, mut rest) = (vec![0.0; examples.len()], vector.clone());
    for _ in 0..SWEEPS {
        for (say, (example, _)) in says.iter_mut().zip(examples) {
            let step = (dot(example, &rest) - RIDGE * *say) / (1.0 + RIDGE);
            *say += step;
            rest.iter_mut().zip(*example).for_each(|(rest, value)| *rest -= step * value);
        }
    }
    // What the examples do not explain is shared evenly, which favours the commoner label.
    let unexplained = (1.0 - says.iter().sum::<f32>()) / examples.len() as f32;
    let with = |label: &'a str| (0..examples.len()).filter(move |&at| examples[at].1 == label);
    let score = |label| with(label).map(|at| says[at] + unexplained).sum::<f32>();
    let label =
        examples.iter().map(|example| example.1).max_by(|a, b| score(a).total_cmp(&score(b)))?;
    let likeness = |&at: &usize| dot(examples[at].0, vector);
    Some((label, with(label).max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?))
}
