//! The decision of models of format 1, frozen.
//!
//! Their choosers hold weights by position, and their trees take the position after the last
//! feature for the linear score. So no feature here may be added, dropped or moved, and no constant
//! changed: `tests/fixtures` has the findings that must stay. Nothing trains this format any more.

mod check;
mod doubt;
mod explain;
mod non_word;
mod pairs;
mod real_word;
mod split;

use language::Passage;
use language::choice::Chooser;
use serde::Deserialize;

use self::pairs::Pairs;
use crate::CheckOptions;
use crate::budget::Thresholds;
use crate::experts::Experts;
use crate::spelling::Spelling;

/// How far on each side a word is looked for again.
const RECURRENCE_REACH: usize = 200;

/// One decision: how to score it, and how high a score must be.
#[derive(Deserialize)]
struct Judge {
    chooser: Chooser,
    thresholds: Thresholds,
    /// What turns a score into log odds in text as people write it, where slips are fewer.
    shift: f32,
}

/// The weights and thresholds for all that is not an expert's business.
#[derive(Deserialize)]
pub(crate) struct Judges {
    ranker: Chooser,
    /// Whether a string is misspelled, and whether its first correction is right.
    non_word: Judge,
    fixer: Chooser,
    real_word: Judge,
    split: Judge,
    /// For the noisy channel alone and for cohesion alone.
    pub methods: [Thresholds; 2],
    #[serde(skip)]
    pairs: Pairs,
}

impl Judges {
    /// Opens the judges of a model file, if it is of this format.
    pub fn open(file: &igtree::store::Reader) -> Result<Option<Box<Judges>>, igtree::Error> {
        let pairs = Pairs(file.section("pairs").unwrap_or_default());
        Ok(file.optional("spelling.judges")?.map(|judges| Box::new(Judges { pairs, ..judges })))
    }
}

/// One position of a passage, with all that it takes to doubt it.
#[derive(Clone, Copy)]
struct Site<'a> {
    spelling: &'a Spelling,
    experts: &'a Experts,
    judges: &'a Judges,
    options: &'a CheckOptions,
    passage: &'a Passage<'a>,
    at: usize,
    /// The token there, folded.
    word: &'a str,
    /// What the misspellings nearby add to the log odds of a slip.
    carelessness: f32,
}
