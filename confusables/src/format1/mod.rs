//! The decision of models of format 1, frozen.
//!
//! Their choosers hold weights by position, and their trees take the position after the last
//! feature for the linear score. So no feature here may be added, dropped or moved, and no constant
//! changed: `tests/fixtures` has the findings that must stay. Nothing trains this format any more.

mod carelessness;
mod check;
mod doubt;
mod explain;
mod judges;
mod non_word;
mod real_word;
mod split;

use language::Passage;

pub(crate) use self::judges::Judges;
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
