//! One expert for each confusable set: an IGTree, and by default further evidence beside it.

pub(crate) mod calibrate;
pub(crate) mod discover;
mod features;
pub(crate) mod learn;
mod members;
mod quality;
mod regression;
mod table;
pub(crate) mod thresholds;

use std::ops::Range;

use corpora::Id;
use igtree::Tree;
use igtree::store::Reader;
use serde::{Deserialize, Serialize};

pub use self::features::Evidence;
pub(crate) use self::features::Features;
pub(crate) use self::members::{Members, Occurrence};
pub use self::quality::{Quality, Silence};
use self::table::Table;
use crate::budget::Thresholds;
use crate::choice::Chooser;
use crate::language::{Language, Passage, Slot, Window};
use crate::sets::MOST_MEMBERS;

/// What is learned from the training text about one set.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Learned {
    pub members: Vec<String>,
    /// Each member's class in the tree, and its occurrences in the training text.
    pub classes: Vec<u32>,
    pub examples: Vec<u32>,
    /// Its bytes within the sections of trees and of weights.
    pub tree: Range<usize>,
    pub weights: Range<usize>,
}

/// What is fitted on held-out text.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Calibrated {
    pub chooser: Chooser,
    /// For each member as written, for each member as meant.
    pub thresholds: Vec<Thresholds>,
    pub quality: Quality,
}

/// The features of one member in one context: the tree's and the regression's log odds, the four
/// views of fluency, cohesion, the member's log frequency, and whether the tree chose it.
pub(crate) type Row = [f32; 9];

/// A number for each member.
pub(crate) type Scores = [f32; MOST_MEMBERS];

pub(crate) struct Expert {
    pub learned: Learned,
    pub calibrated: Calibrated,
    pub slots: Vec<Vec<Slot>>,
    pub tree: Tree,
    table: Table,
}

impl Expert {
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Whether the expert has weights, and is more than the paper's IGTree.
    pub fn has_weights(&self) -> bool {
        !self.learned.weights.is_empty()
    }

    pub fn thresholds(&self, written: usize, meant: usize) -> &Thresholds {
        &self.calibrated.thresholds[written * self.len() + meant]
    }

    /// Each member's log odds against the first, by the regression alone.
    pub fn glance(&self, features: &Features) -> Scores {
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
        // The spans of words are an eighth of the features, and settle a common word in a common place.
        features.extract(window, Evidence::Spans);
        if thresholds::best_rival(&self.glance(features)[..self.len()], written).1
            < SETTLED_BY_SPANS
        {
            return None;
        }
        features.extract(window, most);
        let glance = self.glance(features);
        let (rival, odds) = thresholds::best_rival(&glance[..self.len()], written);
        // Where the rival is much the rarer, the other evidence has more to add.
        let rarity = (self.learned.examples[written] as f32
            / self.learned.examples[rival].max(1) as f32)
            .ln();
        (odds + 0.5 * rarity.max(0.0) > SETTLED).then_some(glance)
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
        window: &Window,
        glance: &Scores,
        most: Evidence,
    ) -> Vec<Row> {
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
            [
                tree,
                glance[member],
                words,
                fine,
                coarse,
                skipping,
                cohesion,
                frequency,
                f32::from(member == chosen),
            ]
        };
        self.slots.iter().enumerate().map(row).collect()
    }

    /// Each member's log probability, up to a constant.
    pub fn weigh(&self, rows: &[Row]) -> Scores {
        weigh(&self.calibrated.chooser, rows)
    }
}

fn weigh(chooser: &Chooser, rows: &[Row]) -> Scores {
    let mut scores = Scores::default();
    scores.iter_mut().zip(rows).for_each(|(score, row)| *score = chooser.score(row));
    scores
}

pub(crate) struct Experts {
    pub all: Vec<Expert>,
    /// The kinds of evidence that they use.
    pub evidence: Evidence,
    members: Members,
}

impl Experts {
    /// Opens the experts with what calibration found, or before that with priors.
    pub fn open(
        file: &Reader,
        language: &Language,
        calibrated: Option<Vec<Calibrated>>,
    ) -> Result<Experts, igtree::Error> {
        let damaged = || igtree::Error::Damaged("an expert does not fit its set".into());
        let (evidence, learned): (u8, Vec<Learned>) = file.value("experts")?;
        let evidence = *Evidence::ALL.get(usize::from(evidence)).ok_or_else(damaged)?;
        let calibrated = calibrated
            .unwrap_or_else(|| learned.iter().map(|set| calibrate::prior(set, evidence)).collect());
        let (trees, weights) = (file.section("experts.trees")?, file.section("experts.weights")?);
        let open = |(learned, calibrated): (Learned, Calibrated)| {
            let len = learned.members.len();
            let is_whole = (2..=MOST_MEMBERS).contains(&len)
                && [learned.classes.len(), learned.examples.len()] == [len; 2]
                && calibrated.thresholds.len() == len * len;
            let parts = trees.get(learned.tree.clone()).zip(weights.get(learned.weights.clone()));
            let (tree, table) = parts.filter(|_| is_whole).ok_or_else(damaged)?;
            let (tree, table) = (
                Tree::from_bytes(trees.slice_ref(tree))?,
                Table::new(weights.slice_ref(table), len),
            );
            let slots = learned.members.iter().map(|member| language.slots(member)).collect();
            Ok(Expert { learned, calibrated, slots, tree, table })
        };
        let all = learned
            .into_iter()
            .zip(calibrated)
            .map(open)
            .collect::<Result<Vec<_>, igtree::Error>>()?;
        let ids = |expert: &Expert| {
            expert.slots.iter().map(|slots| slots.iter().map(|slot| slot.id).collect()).collect()
        };
        Ok(Experts { members: Members::new(all.iter().map(ids)), all, evidence })
    }

    #[inline]
    pub fn at(&self, passage: &Passage, at: usize) -> impl Iterator<Item = Occurrence> {
        self.members.at(at, |at| passage.slots.get(at).map_or(corpora::UNKNOWN, |slot| slot.id))
    }

    /// Whether some expert decides between these two words.
    pub fn covers(&self, written: Id, other: Id) -> bool {
        let mut sets = self.members.sets_of(written);
        sets.any(|set| {
            self.all[set].slots.iter().any(|slots| matches!(slots[..], [only] if only.id == other))
        })
    }

    /// Whether some expert decides between a word and a phrase.
    pub fn covers_phrase(&self, word: Id, phrase: &[Slot]) -> bool {
        let mut sets = self.members.sets_of(word);
        sets.any(|set| {
            self.all[set]
                .slots
                .iter()
                .any(|slots| slots.iter().map(|slot| slot.id).eq(phrase.iter().map(|slot| slot.id)))
        })
    }

    /// All the evidence of one expert for the place of `tokens`.
    pub fn evidence(&self, expert: &Expert, passage: &Passage, tokens: Range<usize>) -> Vec<Row> {
        let (window, mut features) = (passage.window(tokens.clone()), Features::default());
        features.extract(&window, self.evidence);
        expert.evidence(passage, tokens, &window, &expert.glance(&features), self.evidence)
    }
}

/// How much to take off the log odds against a word, for what the context cannot show: that it is
/// part of a name or a title, or mentioned and not used, or amid words that were never learned.
pub(crate) fn caution(passage: &Passage, tokens: Range<usize>, window: &Window) -> f32 {
    const NAME: f32 = 6.0;
    if passage.is_mention(tokens.clone()) {
        return f32::INFINITY;
    }
    let opens_name = passage.slots[tokens.start].case != corpora::Case::Lower
        && passage.looks_like_name(tokens.end);
    let name = if passage.looks_like_name(tokens.start) { NAME } else { f32::from(opens_name) };
    // A paragraph that ends without punctuation is a heading or a fragment.
    let fragment = 0.5 * (f32::from(window[1].is_boundary()) + f32::from(window.context(3) < 4.0));
    name + fragment + 0.5 * window.unfamiliar(1) + 0.25 * window.unfamiliar(4).powi(2)
}
