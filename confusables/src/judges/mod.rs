//! The decision: a judge for each source of candidates, and the order in which they are heard.

mod calibrate;
mod carelessness;
mod check;
mod doubt;
mod explain;
mod non_word;
mod plant;
mod real_word;
mod split;
mod zesch;

use language::Passage;

pub use self::calibrate::Judges;
pub use self::zesch::Suspicion;
use crate::experts::Experts;
use crate::spelling::Spelling;

/// A text, with all that it takes to doubt its spelling.
#[derive(Clone, Copy)]
pub(crate) struct Speller<'a> {
    pub spelling: &'a Spelling,
    pub experts: &'a Experts,
    pub passage: &'a Passage<'a>,
}

/// The parts of a model that a check reads.
#[derive(Clone, Copy)]
pub(crate) struct Parts<'a> {
    pub language: &'a language::Language,
    pub spelling: &'a Spelling,
    pub experts: &'a Experts,
    pub judges: &'a Judges,
}
