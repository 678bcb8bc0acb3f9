//! Finding wrong words: sets and their experts, spelling neighbours, the error model, the decision.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.
//!
//! Every check is a choice among candidates, given a context. A confusable set, a word's spelling
//! neighbours and an unknown word's corrections are three sources of candidates. Each candidate
//! gets log odds against the text as written, and is a finding if they pass a threshold that was
//! fitted to a false-alarm budget.

mod array;
mod budget;
mod check;
mod choice;
mod error;
mod experts;
mod language;
mod model;
mod predict;
mod sets;
mod spelling;
pub mod substitution;
pub mod train;

pub use budget::Sensitivity;
pub use check::{Action, CheckOptions, Explanation, Finding, Kind};
pub use error::Error;
pub use experts::discover::Discovery;
pub use experts::{Evidence, Quality, Silence};
pub use model::{ExpertInfo, Info, Model};
pub use predict::{Method, Prediction, Query};
pub use sets::ConfusableSet;
pub use spelling::Suspicion;
