//! What one expert makes of one place.

use std::ops::Range;

use igtree::Tree;

use super::table::Table;
use super::thresholds::best_rival;
use super::{Calibrated, Evidence, Features, Learned};
use crate::budget::Thresholds;
use crate::sets::MOST_MEMBERS;
use language::choice::Chooser;
use language::{Language, Passage, Place, Slot, Window};

/// The features of one member in one context: the tree's and the regression's log odds, the four
/// views, cohesion, the member's log frequency, whether the tree chose it, and its log probability
/// by the network. Models store a weight for each by its position, so a new one goes at the end.
pub(crate) type Row = [f32; 10];

/// Where a [`Row`] says whether the tree chose its member.
pub(super) const CHOSEN_BY_TREE: usize = 8;

/// A number for each member.
pub(crate) type Scores = [f32; MOST_MEMBERS];

pub(crate) struct Expert {
    pub learned: Learned,
    pub calibrated: Calibrated,
    pub slots: Vec<Vec<Slot>>,
    pub tree: Tree,
    pub(super) table: Table,
}

impl Expert {
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Which member a folded word or phrase is.
    pub fn member(&self, folded: &str) -> Option<usize> {
        self.learned.members.iter().position(|member| member == folded)
    }

    /// Whether the expert has weights, and is more than the paper's IGTree.
    pub fn has_weights(&self) -> bool {
        !self.learned.weights.is_empty()
    }

    pub fn thresholds(&self, written: usize, meant: usize) -> &Thresholds {
        &self.calibrated.thresholds[written * self.len() + meant]
    }

    /// Each member's log odds against the first, by the regression alone.
    pub fn regress(&self, features: &Features) -> Scores {
        let mut scores = Scores::default();
        self.table.score(&features.hashes, &mut scores[..self.len()]);
        scores
    }

    /// Whether it never objects to a member.
    pub fn is_silent(&self, written: usize) -> bool {
        (0..self.len()).all(|meant| *self.thresholds(written, meant) == Thresholds::NEVER)
    }

    /// The regression's scores, unless they already settle that `written` is right. They mostly
    /// do, and the other evidence costs ten times as much.
    pub fn suspect(
        &self,
        window: &Window,
        written: usize,
        most: Evidence,
        features: &mut Features,
    ) -> Option<Scores> {
        const SETTLED: f32 = -0.5;
        const SETTLED_BY_SPANS: f32 = -0.55;
        if !self.has_weights() {
            return (self.ask_tree(window).0 != written).then(Scores::default);
        }
        // The spans of words are an eighth of the features, and settle most common words.
        features.extract(window, Evidence::Spans);
        let (_, odds) = best_rival(&self.regress(features)[..self.len()], written);
        if odds < SETTLED_BY_SPANS {
            return None;
        }
        features.extract(window, most);
        let regression = self.regress(features);
        let (rival, odds) = best_rival(&regression[..self.len()], written);
        // Where the rival is much the rarer, the other evidence has more to add.
        let examples = &self.learned.examples;
        let rarity = (examples[written] as f32 / examples[rival].max(1) as f32).ln();
        (odds + 0.5 * rarity.max(0.0) > SETTLED).then_some(regression)
    }

    /// The member that the tree chooses, and each member's probability along the tree's path.
    pub fn ask_tree(&self, window: &Window) -> (usize, Scores) {
        // Each node's counts are smoothed with this many instances of the node above.
        const SMOOTHING: f32 = 2.0;
        let (mut chosen, mut shares) = (0, [1.0 / self.len() as f32; MOST_MEMBERS]);
        for node in self.tree.path(&window.ids(), Window::REACH) {
            for (member, &class) in self.learned.classes.iter().enumerate() {
                shares[member] = (node.count(class) as f32 + SMOOTHING * shares[member])
                    / (node.instances() as f32 + SMOOTHING);
                chosen = if class == node.class() { member } else { chosen };
            }
        }
        (chosen, shares)
    }

    /// All the evidence for each member in the place of `tokens`, given the regression's.
    pub fn evidence(
        &self,
        passage: &Passage,
        tokens: Range<usize>,
        place: &Place,
        regression: &Scores,
        most: Evidence,
    ) -> Vec<Row> {
        let window = &place.window;
        const TOPIC_REACH: usize = 40;
        let Language { topics, lexicon, .. } = passage.language;
        let (chosen, shares) = self.ask_tree(window);
        let has_topics =
            most >= Evidence::Topic && self.slots.iter().any(|slots| topics.has(slots[0].id));
        let topic =
            has_topics.then(|| topics.topic(lexicon, passage.neighbourhood(tokens, TOPIC_REACH)));
        let row = |(member, slots): (usize, &Vec<Slot>)| {
            let [words, fine, coarse, skipping] = if most >= Evidence::LanguageModel {
                passage.language.fit(window, slots).views
            } else {
                [0.0; 4]
            };
            let cohesion = topic.as_ref().map_or(0.0, |topic| topics.cohesion(topic, slots[0].id));
            let frequency = (self.learned.examples[member] as f32).ln_1p();
            let tree = shares[member].max(1e-9).ln();
            let network =
                if most >= Evidence::Network { place.log_probability(slots) } else { 0.0 };
            let is_chosen = f32::from(member == chosen);
            [
                tree,
                regression[member],
                words,
                fine,
                coarse,
                skipping,
                cohesion,
                frequency,
                is_chosen,
                network,
            ]
        };
        self.slots.iter().enumerate().map(row).collect()
    }

    /// Each member's log probability, up to a constant.
    pub fn weigh(&self, rows: &[Row]) -> Scores {
        weigh(&self.calibrated.chooser, rows)
    }
}

pub(super) fn weigh(chooser: &Chooser, rows: &[Row]) -> Scores {
    let mut scores = Scores::default();
    scores.iter_mut().zip(rows).for_each(|(score, row)| *score = chooser.score(row));
    scores
}
