//! Hutchinson's (2004, 2005) comparisons of two words by the company that they keep.

use confusables::profile::{COMMON, Context, Profile, SYNONYMOUS};
use corpora::{BOUNDARY, Corpus};
use serde::Serialize;

/// How two words relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Relation {
    /// Each can stand for the other.
    Synonyms,
    /// The second can stand for the first, but not the first for the second.
    FirstIsSpecialCase,
    /// The reverse.
    SecondIsSpecialCase,
    /// They are interchangeable in some contexts.
    Contingent,
    /// They are never interchangeable.
    Exclusive,
}

/// Hutchinson's measures, from the first word to the second and then back.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Comparison {
    /// D, the skewed Kullback-Leibler divergence, in bits.
    pub divergence: [f32; 2],
    /// V, the variance of the surprise at one word's contexts for someone who expects the other's.
    pub variance: [f32; 2],
}

/// Above this D, most contexts of one word are not the other's. It was read off known pairs in
/// English, such as `than` and `then`.
const EXCLUSIVE: f32 = 1.2;

impl Comparison {
    pub fn relation(&self) -> Relation {
        let ([there, back], [there_variance, back_variance]) = (self.divergence, self.variance);
        let (low, high) = (there.min(back), there.max(back));
        let is_one_way = low < 1.5 * SYNONYMOUS
            && high > 1.3 * low
            && (there < back) == (there_variance < back_variance);
        match (low, high) {
            (_, ..SYNONYMOUS) => Relation::Synonyms,
            (EXCLUSIVE.., _) => Relation::Exclusive,
            _ if !is_one_way => Relation::Contingent,
            _ if there < back => Relation::FirstIsSpecialCase,
            _ => Relation::SecondIsSpecialCase,
        }
    }
}

fn variance(own: &Profile, other: &Profile) -> f32 {
    let mean: f32 = own.beside(other).map(|(_, p, q)| -p * q.log2()).sum();
    own.beside(other).map(|(_, p, q)| p * (-q.log2() - mean).powi(2)).sum()
}

/// D and V, both ways.
pub fn compare(own: &Profile, other: &Profile) -> Comparison {
    Comparison {
        divergence: [own.divergence(other), other.divergence(own)],
        variance: [variance(own, other), variance(other, own)],
    }
}

/// The contexts that most set this word apart from `other`, such as `more ___`.
pub fn typical(own: &Profile, other: &Profile, corpus: &Corpus, most: usize) -> Vec<String> {
    let mut telling: Vec<_> = own
        .beside(other)
        .filter(|&((_, id), p, q)| id > BOUNDARY && id < COMMON && p > q)
        .collect();
    telling.sort_by(|(_, a, qa), (_, b, qb)| (b * (b / qb).ln()).total_cmp(&(a * (a / qa).ln())));
    let pattern = |((offset, id), ..): (Context, f32, f32)| {
        let (token, gap) =
            (&corpus.vocabulary.term(id).usual, "* ".repeat(offset.unsigned_abs() - 1));
        if offset < 0 { format!("{token} {gap}___") } else { format!("___ {gap}{token}") }
    };
    telling.into_iter().take(most).map(pattern).collect()
}
