//! Which words can stand for each other (Hutchinson 2004, 2005).
//!
//! A word or phrase is described by the distribution of the tokens around it. Words that never
//! stand for each other make a good confusable set, and words that do make false alarms.

use std::collections::BTreeMap;

use corpora::{Corpus, Id};

use crate::experts::located::{Located, locate};

/// How far around a word is looked.
const REACH: isize = 2;

/// Tokens rarer than this many are pooled, or any two rare words would seem to share nothing.
pub const COMMON: Id = 300;

/// More occurrences than this hardly change a distribution.
const MOST_OCCURRENCES: usize = 20_000;

/// A token, and its offset from the word.
pub type Context = (isize, Id);

/// The company that a word or phrase keeps.
pub struct Profile {
    /// How often the corpus has it.
    pub occurrences: usize,
    counts: BTreeMap<Context, f32>,
    total: f32,
}

/// Below this divergence, nearly every context of one word is also a context of the other. It was
/// read off known pairs in English, such as `toward` and `towards`.
pub const SYNONYMOUS: f32 = 0.2;

impl Profile {
    /// The profile of each folded word or phrase.
    pub fn of(corpus: &Corpus, phrases: &[String]) -> Vec<Profile> {
        let located = locate(corpus, phrases.iter().map(|phrase| vec![phrase.clone()]));
        let profile = |one: &Located| Profile::new(corpus, &one.positions[0], one.ids[0].len());
        located.iter().map(profile).collect()
    }

    pub(crate) fn new(corpus: &Corpus, positions: &[u32], len: usize) -> Profile {
        let mut counts = BTreeMap::new();
        for &at in positions.iter().step_by(positions.len().div_ceil(MOST_OCCURRENCES).max(1)) {
            for offset in (-REACH..0).chain(1..=REACH) {
                let edge = if offset < 0 { at as usize } else { at as usize + len - 1 };
                let id = corpus.ids[edge.wrapping_add_signed(offset)];
                *counts.entry((offset, id.min(COMMON))).or_default() += 1.0;
            }
        }
        Profile { occurrences: positions.len(), total: counts.values().sum(), counts }
    }

    fn probability(&self, context: &Context) -> f32 {
        self.counts.get(context).map_or(0.0, |count| count / self.total)
    }

    /// Each context with its probability here, and in `other` after smoothing.
    pub fn beside(&self, other: &Profile) -> impl Iterator<Item = (Context, f32, f32)> {
        self.counts.iter().map(|(context, count)| {
            let smoothed = 0.95 * other.probability(context) + 0.05 * count / self.total;
            (*context, count / self.total, smoothed)
        })
    }

    /// D, the skewed Kullback-Leibler divergence from this word's contexts to another's, in bits.
    pub fn divergence(&self, other: &Profile) -> f32 {
        self.beside(other).map(|(_, p, q)| p * (p / q).log2()).sum::<f32>().max(0.0)
    }
}

/// With fewer uses of a word, its contexts show nothing.
pub(crate) const LEAST_USES: u32 = 20;

/// Whether the contexts of the second, rarer word are about as like the first one's as an equally
/// small sample of its own are, as with `solo` and `sólo`.
pub(crate) fn share_contexts(corpus: &Corpus, Located { positions, .. }: &Located) -> bool {
    // It was read off known pairs in Spanish. Those that writers confuse have 1.7 or more.
    const MOST_RATIO: f32 = 1.4;
    /// With many uses of each, both divergences are next to nothing, and their ratio is chance.
    const CHANCE: f32 = 0.02;
    let (common, rare) = (&positions[0], &positions[1]);
    let step = (common.len() / rare.len().max(1)).max(2);
    let [sample, rest] = [true, false].map(|is_sample| {
        let own = common.iter().enumerate().filter(|(at, _)| (at % step == 0) == is_sample);
        Profile::new(corpus, &own.map(|(_, &position)| position).collect::<Vec<_>>(), 1)
    });
    Profile::new(corpus, rare, 1).divergence(&rest) < MOST_RATIO * sample.divergence(&rest) + CHANCE
}
