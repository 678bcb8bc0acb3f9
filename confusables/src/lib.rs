//! Finding wrong words: sets and their experts, spelling neighbours, the error model, the decision.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.
//!
//! Every check is a choice among candidates, given a context. A confusable set, a word's spelling
//! neighbours and an unknown word's corrections are three sources of candidates. Each candidate
//! gets log odds against the text as written, and is a finding if they pass a threshold that was
//! fitted to a false-alarm budget.

mod budget;
pub mod experts;
mod finding;
mod judges;
pub mod profile;
mod proofreader;
mod sets;
pub mod spelling;

pub use budget::{Sensitivity, breadth};
pub use experts::discover::Discovery;
pub use experts::{Evidence, Quality, Silence};
pub use finding::{Action, CheckOptions, Explanation, Finding, Kind};
pub use judges::{Judges, Suspicion};
pub use proofreader::{ExpertInfo, Proofreader};
pub use sets::ConfusableSet;
