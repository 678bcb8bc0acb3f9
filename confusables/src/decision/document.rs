//! What a whole document says of each of its positions.

use corpora::Map;
use language::Passage;
use language::register::BLOCK;

use super::Policy;
use crate::Learners;
use crate::site::Site;

pub(super) struct Document {
    /// The positions of each word that is not established.
    recurrences: Map<String, Vec<u32>>,
    /// For each block of tokens, the probability that it is everyday prose.
    prose: Vec<f32>,
}

/// What the pages around one position say.
#[derive(Clone, Copy)]
pub(super) struct Nearby {
    /// How often they repeat its token, if that is not established.
    pub repeats: usize,
    /// The probability that they are everyday prose, and not a manual.
    pub prose: f32,
}

impl Document {
    pub fn new(learners: &Learners, policy: &Policy, passage: &Passage) -> Document {
        let is_doubtful = |&at: &usize| !passage.language.establishes(passage.slots[at].id, "");
        let mut recurrences = Map::<String, Vec<u32>>::default();
        for at in passage.positions().filter(is_doubtful) {
            recurrences.entry(passage.folded(at)).or_default().push(at as u32);
        }
        let prose =
            learners.register.signs(passage).iter().map(|signs| policy.prose(signs)).collect();
        Document { recurrences, prose }
    }

    /// The probability that the text around a position is everyday prose.
    pub fn prose(&self, at: usize) -> f32 {
        self.prose[at / BLOCK]
    }

    pub fn near(&self, Site { word, at, .. }: &Site) -> Nearby {
        const REACH: usize = 3000;
        let places = self.recurrences.get(word).map_or(&[][..], Vec::as_slice);
        let before = |limit: usize| places.partition_point(|&place| (place as usize) < limit);
        let repeats = (before(at + REACH) - before(at.saturating_sub(REACH))).saturating_sub(1);
        Nearby { repeats, prose: self.prose(*at) }
    }
}
