//! What one expert makes of one place.

use std::ops::Range;
use std::sync::OnceLock;

use bytes::Bytes;
use igtree::Tree;
use language::choice::Linear;
use language::lexicon::Lexicon;
use language::{Language, Passage, Place, Slot, View, Window};
use serde::{Deserialize, Serialize};

use super::features;
use super::table::Table;
use super::tuned::Tuned;
use crate::sets::{MOST_MEMBERS, Scores};

/// One of the learners whose opinions an expert combines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BaseLearner {
    /// The set's IGTree.
    Tree,
    /// The set's logistic regression.
    Regression,
    /// One of the n-gram models.
    Ngrams(View),
    /// The context network.
    Network,
}

/// What is known of one member in one context. Each base learner gives its log probability, up to
/// a term that all the members share.
#[derive(Clone, Copy, Default)]
pub(crate) struct Evidence {
    pub tree: f32,
    regression: f32,
    views: [f32; 3],
    pub log_count: f32,
    pub is_tree_choice: bool,
    network: f32,
}

impl Evidence {
    /// The names of its features.
    pub const NAMES: [&str; 8] =
        ["tree", "regression", "words", "fine", "coarse", "log_count", "tree_choice", "network"];

    pub fn features(&self) -> [f32; Evidence::NAMES.len()] {
        let Evidence { tree, regression, views: [words, fine, coarse], log_count, network, .. } =
            *self;
        [tree, regression, words, fine, coarse, log_count, self.is_tree_choice.into(), network]
    }

    /// The row if some learners knew no more than how common the member is.
    pub fn without(mut self, learners: &[BaseLearner]) -> Evidence {
        for learner in learners {
            self.is_tree_choice &= *learner != BaseLearner::Tree;
            *match *learner {
                BaseLearner::Tree => &mut self.tree,
                BaseLearner::Regression => &mut self.regression,
                BaseLearner::Ngrams(view) => &mut self.views[view as usize],
                BaseLearner::Network => &mut self.network,
            } = self.log_count;
        }
        self
    }
}

/// The rival of `written` with the best score, and its log odds against it.
pub(crate) fn best_rival(scores: &[f32], written: usize) -> (usize, f32) {
    let rivals = (0..scores.len()).filter(|&member| member != written);
    let best = rivals.max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(written);
    (best, scores[best] - scores[written])
}

/// Weighs what the base learners say of a member.
pub(crate) type Ranker = Linear<{ Evidence::NAMES.len() }>;

/// How an expert weighs its evidence before it is fitted, and with too little text after that.
pub(super) fn prior(is_pure: bool) -> Ranker {
    Linear::new(if is_pure { &[0.8] } else { &[0.0, 0.7, 0.25, 0.1] })
}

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

/// How an expert did on held-out text.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Quality {
    /// The held-out occurrences of its members.
    pub tested: u32,
    /// How many of them were the member that is commonest in training.
    pub majority: u32,
    /// How many the IGTree alone chose right.
    pub tree_correct: u32,
    /// How many the expert chose right.
    pub correct: u32,
    /// The share of swaps that a check mends at normal sensitivity. Each member is swapped up to
    /// 100 times, so that a rare one weighs about as much as a common one.
    pub recall: f32,
    /// How many held-out words a check would change to another member.
    pub false_alarms: u32,
}

#[derive(Clone)]
pub(crate) struct Expert {
    pub learned: Learned,
    /// Whether a user added it to a finished model.
    pub is_own: bool,
    /// Its own rates, if it does not have those that were estimated with all the others.
    pub tuned: Option<Tuned>,
    /// Whether it is the paper's IGTree and nothing more.
    pub is_pure: bool,
    pub ranker: Ranker,
    pub quality: Quality,
    pub slots: Vec<Vec<Slot>>,
    /// Its IGTree, which is opened when it is first asked. A page asks few of them.
    pub tree: (Bytes, OnceLock<Option<Box<Tree>>>),
    pub table: Table,
}

impl Expert {
    pub fn len(&self) -> usize {
        self.slots.len()
    }

    /// Its IGTree, unless that is damaged.
    pub fn tree(&self) -> Option<&Tree> {
        let (bytes, tree) = &self.tree;
        tree.get_or_init(|| Tree::from_bytes(bytes.clone()).ok().map(Box::new)).as_deref()
    }

    /// Which member a folded word or phrase is.
    pub fn member(&self, folded: &str) -> Option<usize> {
        self.learned.members.iter().position(|member| member == folded)
    }

    /// Whether the expert has weights, and is more than the paper's IGTree.
    pub fn has_weights(&self) -> bool {
        !self.learned.weights.is_empty()
    }

    /// The members as they are usually written.
    pub fn usual_members(&self, lexicon: &Lexicon) -> Vec<String> {
        self.learned.members.iter().map(|member| lexicon.usual_form(member)).collect()
    }

    /// Each member's log odds against the first, by the regression.
    pub fn regress(&self, window: &Window) -> Scores {
        self.table.score(&features::hashes(window))
    }

    /// The regression's scores, unless they already settle that `written` is right. They mostly
    /// do, and the other evidence costs ten times as much.
    pub fn suspect(&self, window: &Window, written: usize) -> Option<Scores> {
        const SETTLED: f32 = -0.5;
        const SETTLED_BY_SPANS: f32 = -0.55;
        if !self.has_weights() {
            return (self.ask_tree(window).0 != written).then(Scores::default);
        }
        // The spans of words are an eighth of the features, and settle most common words.
        let by_spans = self.table.score(&features::word_hashes(window));
        if best_rival(&by_spans[..self.len()], written).1 < SETTLED_BY_SPANS {
            return None;
        }
        let regression = self.regress(window);
        let (rival, odds) = best_rival(&regression[..self.len()], written);
        // Where the rival is much rarer, the other evidence has more to add.
        let examples = &self.learned.examples;
        let rarity = (examples[written] as f32 / examples[rival].max(1) as f32).ln();
        (odds + 0.5 * rarity.max(0.0) > SETTLED).then_some(regression)
    }

    /// The member that the tree chooses, and each member's probability along the tree's path.
    pub fn ask_tree(&self, window: &Window) -> (usize, Scores) {
        // Each node's counts are smoothed with this many instances of the node above.
        const SMOOTHING: f32 = 2.0;
        let (mut chosen, mut shares) = (0, [1.0 / self.len() as f32; MOST_MEMBERS]);
        let ids = window.ids();
        for node in self.tree().into_iter().flat_map(|tree| tree.path(&ids, Window::REACH)) {
            for (member, &class) in self.learned.classes.iter().enumerate() {
                shares[member] = (node.count(class) as f32 + SMOOTHING * shares[member])
                    / (node.instances() as f32 + SMOOTHING);
                chosen = if class == node.class() { member } else { chosen };
            }
        }
        (chosen, shares)
    }

    /// The context that the tree answers from, and how often training had two members there.
    pub fn tree_counts(&self, window: &Window, members: [usize; 2]) -> (&[isize], [u32; 2]) {
        let Some(tree) = self.tree() else { return (&[], [0; 2]) };
        let node = tree.classify(&window.ids(), Window::REACH);
        let counts = members.map(|member| node.count(self.learned.classes[member]));
        (&tree.offsets()[..node.depth()], counts)
    }

    /// All the evidence for each member in the place of `tokens`.
    pub fn all_evidence(&self, passage: &Passage, tokens: Range<usize>) -> Vec<Evidence> {
        let place = Place::new(passage.language, passage.window(tokens.clone()));
        self.evidence(passage.language, &place, &self.regress(&place.window))
    }

    /// The same, given the place and what the regression says.
    pub fn evidence(
        &self,
        language: &Language,
        place: &Place,
        regression: &Scores,
    ) -> Vec<Evidence> {
        let (chosen, shares) = self.ask_tree(&place.window);
        let row = |(member, slots): (usize, &Vec<Slot>)| {
            let by_tree = Evidence {
                tree: shares[member].max(1e-9).ln(),
                log_count: (self.learned.examples[member] as f32).ln_1p(),
                is_tree_choice: member == chosen,
                ..Evidence::default()
            };
            if self.is_pure {
                return by_tree;
            }
            let (views, network) =
                (language.fit(&place.window, slots).views, place.log_probability(slots));
            Evidence { regression: regression[member], views, network, ..by_tree }
        };
        self.slots.iter().enumerate().map(row).collect()
    }

    /// Each member's log probability, up to a constant.
    pub fn weigh(&self, rows: &[Evidence]) -> Scores {
        weigh(&self.ranker, rows)
    }
}

pub(super) fn weigh(ranker: &Ranker, rows: &[Evidence]) -> Scores {
    let mut scores = Scores::default();
    scores.iter_mut().zip(rows).for_each(|(score, row)| *score = ranker.score(&row.features()));
    scores
}
