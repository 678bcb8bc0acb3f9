//! One expert for each confusable set: an IGTree, and by default further evidence beside it.

pub mod calibrate;
pub mod discover;
mod expert;
mod features;
pub mod house;
pub mod learn;
pub mod located;
mod members;
mod onsets;
mod propose;
mod quality;
mod regression;
mod table;
pub(crate) mod thresholds;

use std::ops::Range;

use corpora::Id;
use igtree::Tree;
use igtree::store::Reader;
use language::predict::{Method, Specialist};
use serde::{Deserialize, Serialize};

pub(crate) use self::expert::{Expert, Row, Scores};
pub use self::features::Evidence;
pub(crate) use self::features::Features;
pub(crate) use self::members::{Members, Occurrence};
pub use self::onsets::Onsets;
pub use self::quality::{Quality, Silence};
use self::table::Table;
use crate::budget::Thresholds;
use crate::sets::MOST_MEMBERS;
use language::choice::Chooser;
use language::{Language, Passage, Place, Slot, Window};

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
pub struct Calibrated {
    pub(crate) chooser: Chooser,
    /// For each member as written, for each member as meant.
    pub(crate) thresholds: Vec<Thresholds>,
    pub(crate) quality: Quality,
}

/// The experts of a model.
pub struct Experts {
    pub(crate) all: Vec<Expert>,
    /// The kinds of evidence that they use.
    pub evidence: Evidence,
    members: Members,
    pub(crate) onsets: Onsets,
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
            let tree = Tree::from_bytes(trees.slice_ref(tree))?;
            let table = Table::new(weights.slice_ref(table), len);
            let slots = learned.members.iter().map(|member| language.slots(member)).collect();
            Ok(Expert { learned, calibrated, slots, tree, table })
        };
        let all: Result<Vec<Expert>, igtree::Error> =
            learned.into_iter().zip(calibrated).map(open).collect();
        Ok(Experts::new(all?, evidence, Onsets::open(file)?))
    }

    fn new(all: Vec<Expert>, evidence: Evidence, onsets: Onsets) -> Experts {
        let ids = |expert: &Expert| {
            expert.slots.iter().map(|slots| slots.iter().map(|slot| slot.id).collect()).collect()
        };
        Experts { members: Members::new(all.iter().map(ids)), all, evidence, onsets }
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub(crate) fn at(&self, passage: &Passage, at: usize) -> impl Iterator<Item = Occurrence> {
        self.members.at(at, |at| passage.slots.get(at).map_or(corpora::UNKNOWN, |slot| slot.id))
    }

    /// Whether some expert decides between these two words.
    pub fn covers(&self, written: Id, other: Id) -> bool {
        self.rivals(written).any(|rival| matches!(rival, [only] if only.id == other))
    }

    /// Whether some expert decides between a word and a phrase.
    pub fn covers_phrase(&self, word: Id, phrase: &[Slot]) -> bool {
        let ids = || phrase.iter().map(|slot| slot.id);
        self.rivals(word).any(|rival| rival.iter().map(|slot| slot.id).eq(ids()))
    }

    /// The members of all the sets that have a word.
    fn rivals(&self, word: Id) -> impl Iterator<Item = &[Slot]> {
        self.members.sets_of(word).flat_map(|set| &self.all[set].slots).map(Vec::as_slice)
    }

    /// All the evidence of one expert for the place of `tokens`.
    pub(crate) fn evidence(
        &self,
        expert: &Expert,
        passage: &Passage,
        tokens: Range<usize>,
    ) -> Vec<Row> {
        let (window, mut features) = (passage.window(tokens.clone()), Features::default());
        features.extract(&window, self.evidence);
        let place = Place::new(passage.language, window);
        expert.evidence(passage, tokens, &place, &expert.regress(&features), self.evidence)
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
    let is_name = passage.looks_like_name(tokens.start) || passage.is_known_name(tokens.start);
    let name = if is_name { NAME } else { f32::from(opens_name) };
    // A paragraph that ends without punctuation is a heading or a fragment.
    let fragment = 0.5 * (f32::from(window[1].is_boundary()) + f32::from(window.context(3) < 4.0));
    name + fragment + 0.5 * window.unfamiliar(1) + 0.25 * window.unfamiliar(4).powi(2)
}

impl Specialist for Experts {
    /// The expert with the fewest members answers, of those that have every option.
    fn choose(
        &self,
        passage: &Passage,
        at: usize,
        options: &[&str],
        method: Method,
    ) -> Option<Vec<f32>> {
        let knows_all =
            |expert: &&Expert| options.iter().all(|option| expert.member(option).is_some());
        let expert = self.all.iter().filter(knows_all).min_by_key(|expert| expert.len())?;
        let scores = if method == Method::Default && expert.has_weights() {
            expert.weigh(&self.evidence(expert, passage, at..at + 1))
        } else {
            let (chosen, mut shares) = expert.ask_tree(&passage.window(at..at + 1));
            // The tree's own answer comes first, whatever smoothing makes of its counts.
            shares[chosen] = 1.001 * shares[..expert.len()].iter().copied().fold(0.0, f32::max);
            shares.map(f32::ln)
        };
        options.iter().map(|option| Some(scores[expert.member(option)?])).collect()
    }
}
