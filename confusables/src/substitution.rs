//! Which words can stand for each other (Hutchinson 2004, 2005).
//!
//! A word or phrase is described by the distribution of the tokens around it. Words that never
//! stand for each other make a good confusable set, and words that do make false alarms.

use std::collections::BTreeMap;

use corpora::{BOUNDARY, Corpus, Id};
use serde::Serialize;

use crate::experts::located::locate;

/// How far around a word is looked.
const REACH: usize = 2;

/// Tokens rarer than this many are pooled, or any two rare words would seem to share nothing.
const COMMON: Id = 300;

/// More occurrences than this hardly change a distribution.
const MOST_OCCURRENCES: usize = 20_000;

/// A token, and its offset from the word.
type Context = (isize, Id);

/// The company that a word or phrase keeps.
pub struct Profile {
    /// How often the corpus has it.
    pub occurrences: usize,
    counts: BTreeMap<Context, f32>,
    total: f32,
}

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

/// Below this D one word's contexts are all but a subset of the other's, and above the next they
/// are mostly not. They were read off known pairs in English, such as `toward`/`towards` and
/// `than`/`then`.
const LOW: f32 = 0.2;
const HIGH: f32 = 1.2;

impl Comparison {
    /// The relation that the measures indicate.
    pub fn relation(&self) -> Relation {
        let ([there, back], [there_variance, back_variance]) = (self.divergence, self.variance);
        match (there.min(back), there.max(back)) {
            (_, ..LOW) => Relation::Synonyms,
            (HIGH.., _) => Relation::Exclusive,
            (low, high)
                if low < 1.5 * LOW
                    && high > 1.3 * low
                    && (there < back) == (there_variance < back_variance) =>
            {
                if there < back {
                    Relation::FirstIsSpecialCase
                } else {
                    Relation::SecondIsSpecialCase
                }
            }
            _ => Relation::Contingent,
        }
    }

    pub(crate) fn least_divergence(&self) -> f32 {
        self.divergence[0].min(self.divergence[1])
    }

    pub(crate) fn may_be_synonyms(&self) -> bool {
        self.least_divergence() < LOW
    }
}

impl Profile {
    /// The profile of each folded word or phrase.
    pub fn of(corpus: &Corpus, phrases: &[String]) -> Vec<Profile> {
        let located = locate(corpus, phrases.iter().map(|phrase| vec![phrase.clone()]));
        located
            .iter()
            .zip(phrases)
            .map(|(found, phrase)| {
                Profile::new(corpus, &found.positions[0], phrase.split(' ').count())
            })
            .collect()
    }

    pub(crate) fn new(corpus: &Corpus, positions: &[u32], len: usize) -> Profile {
        let mut counts = BTreeMap::new();
        for &at in positions.iter().step_by(positions.len().div_ceil(MOST_OCCURRENCES).max(1)) {
            for distance in 1..=REACH {
                for (offset, at) in [
                    (-(distance as isize), at as usize - distance),
                    (distance as isize, at as usize + len - 1 + distance),
                ] {
                    *counts.entry((offset, corpus.ids[at].min(COMMON))).or_default() += 1.0;
                }
            }
        }
        Profile { occurrences: positions.len(), total: counts.values().sum(), counts }
    }

    fn probability(&self, context: &Context) -> f32 {
        self.counts.get(context).map_or(0.0, |count| count / self.total)
    }

    /// Each context with its probability here, and in `other` after smoothing.
    fn beside<'a>(&'a self, other: &'a Profile) -> impl Iterator<Item = (Context, f32, f32)> + 'a {
        self.counts.iter().map(|(context, count)| {
            (
                *context,
                count / self.total,
                0.95 * other.probability(context) + 0.05 * count / self.total,
            )
        })
    }

    fn divergence(&self, other: &Profile) -> f32 {
        self.beside(other).map(|(_, p, q)| p * (p / q).log2()).sum::<f32>().max(0.0)
    }

    fn variance(&self, other: &Profile) -> f32 {
        let mean: f32 = self.beside(other).map(|(_, p, q)| -p * q.log2()).sum();
        self.beside(other).map(|(_, p, q)| p * (-q.log2() - mean).powi(2)).sum()
    }

    /// D and V, both ways.
    pub fn compare(&self, other: &Profile) -> Comparison {
        Comparison {
            divergence: [self.divergence(other), other.divergence(self)],
            variance: [self.variance(other), other.variance(self)],
        }
    }

    /// The contexts that most set this word apart from `other`, such as `more ___`.
    pub fn typical(&self, other: &Profile, corpus: &Corpus, most: usize) -> Vec<String> {
        let mut telling: Vec<_> = self
            .beside(other)
            .filter(|&((_, id), p, q)| id > BOUNDARY && id < COMMON && p > q)
            .collect();
        telling
            .sort_by(|(_, a, qa), (_, b, qb)| (b * (b / qb).ln()).total_cmp(&(a * (a / qa).ln())));
        let pattern = |((offset, id), ..): (Context, f32, f32)| {
            let (token, gap) =
                (&corpus.vocabulary.term(id).usual, "* ".repeat(offset.unsigned_abs() - 1));
            if offset < 0 { format!("{token} {gap}___") } else { format!("___ {gap}{token}") }
        };
        telling.into_iter().take(most).map(pattern).collect()
    }

    /// The index of the nearest of some other profiles.
    pub fn nearest<'a>(&self, others: impl Iterator<Item = (usize, &'a Profile)>) -> Option<usize> {
        others
            .map(|(index, other)| (self.divergence(other), index))
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, index)| index)
    }
}
