//! One expert for each confusable set: an IGTree, and by default further evidence beside it.

pub mod calibrate;
pub mod discover;
mod expert;
mod features;
pub mod learn;
pub mod located;
mod members;
mod onsets;
pub mod own_sets;
mod propose;
mod quality;
mod regression;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Range;

use corpora::Id;
use igtree::store::Reader;
use language::choice::Chooser;
use language::predict::{Method, Specialist};
use language::{Language, Passage, Slot};
use serde::{Deserialize, Serialize};

pub use self::expert::BaseLearner;
pub(crate) use self::expert::{Expert, Row, best_rival};
pub use self::features::Evidence;
pub(crate) use self::members::{Members, Occurrence};
pub use self::onsets::Onsets;
pub(crate) use self::onsets::letters_of;
pub use self::quality::{Quality, Silence, measure};
use self::table::Table;
use crate::budget::Thresholds;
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

/// What was fitted for one set. Only formats 1 and 2 have thresholds.
type Fitted = (Chooser, Vec<Thresholds>, Quality);

/// Reads what has been fitted so far. In training, that may be nothing yet.
fn fitted(file: &Reader, sets: usize, evidence: Evidence) -> Result<Vec<Fitted>, igtree::Error> {
    let choosers = file
        .optional("experts.choosers")?
        .unwrap_or_else(|| vec![calibrate::prior(evidence); sets]);
    let qualities =
        file.optional("experts.quality")?.unwrap_or_else(|| vec![Quality::default(); sets]);
    let fitted = choosers.into_iter().zip(qualities).map(|(one, quality)| (one, vec![], quality));
    Ok(file.optional("experts.calibration")?.unwrap_or_else(|| fitted.collect()))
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
    /// Opens the experts of a model file.
    pub fn open(file: &Reader, language: &Language) -> Result<Experts, igtree::Error> {
        let damaged = || igtree::Error::Damaged("an expert does not fit its set".into());
        let (evidence, learned): (u8, Vec<Learned>) = file.value("experts")?;
        let evidence = *Evidence::ALL.get(usize::from(evidence)).ok_or_else(damaged)?;
        let fitted = fitted(file, learned.len(), evidence)?;
        let (trees, weights) = (file.section("experts.trees")?, file.section("experts.weights")?);
        let open = |(learned, (chooser, thresholds, quality)): (Learned, Fitted)| {
            let len = learned.members.len();
            let is_whole = (2..=MOST_MEMBERS).contains(&len)
                && [learned.classes.len(), learned.examples.len()] == [len; 2]
                && [0, len * len].contains(&thresholds.len());
            let parts = trees.get(learned.tree.clone()).zip(weights.get(learned.weights.clone()));
            let (tree, table) = parts.filter(|_| is_whole).ok_or_else(damaged)?;
            let tree = (trees.slice_ref(tree), Default::default());
            let table = Table::new(weights.slice_ref(table), len);
            let slots = learned.members.iter().map(|member| language.slots(member)).collect();
            Ok(Expert {
                learned,
                kinds: evidence,
                chooser,
                thresholds,
                quality,
                slots,
                tree,
                table,
            })
        };
        let all =
            learned.into_iter().zip(fitted).map(open).collect::<Result<_, igtree::Error>>()?;
        Ok(Experts::new(all, evidence, file.optional(onsets::SECTION)?.unwrap_or_default()))
    }

    fn new(all: Vec<Expert>, evidence: Evidence, onsets: Onsets) -> Experts {
        let ids = |expert: &Expert| {
            expert.slots.iter().map(|slots| slots.iter().map(|slot| slot.id).collect()).collect()
        };
        Experts { members: Members::new(all.iter().map(ids)), all, evidence, onsets }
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
            expert.weigh(&expert.all_evidence(passage, at..at + 1))
        } else {
            let (chosen, mut shares) = expert.ask_tree(&passage.window(at..at + 1));
            // The tree's own answer comes first, whatever smoothing makes of its counts.
            shares[chosen] = 1.001 * shares[..expert.len()].iter().copied().fold(0.0, f32::max);
            shares.map(f32::ln)
        };
        options.iter().map(|option| Some(scores[expert.member(option)?])).collect()
    }
}
