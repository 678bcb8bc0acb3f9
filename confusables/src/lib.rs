//! Finding wrong words: sets and their experts, spelling neighbours, the error model, the decision.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.
//!
//! Every check is a choice among candidates, given a context, and the empty word is a candidate
//! too. Each gets log odds against the text as written, and makes a finding if they pass the
//! threshold of the model's policy.

mod budget;
mod carelessness;
mod decision;
pub mod experts;
mod finding;
mod foreign;
pub mod profile;
mod proofreader;
pub mod rates;
pub mod screen;
mod sets;
pub mod spelling;
mod style;
#[cfg(test)]
mod toy;
mod trees;
mod zesch;

pub use budget::Sensitivity;
pub use decision::{Cache, Decision, Knowledge, Policy, Weighed};
pub use experts::Quality;
pub use experts::discover::Discovery;
pub use finding::{Caveat, CheckOptions, Explanation, Finding, Kind, Odds, Reason};
pub use proofreader::{ExpertInfo, Proofreader};
pub use sets::{ConfusableSet, MANY_SETS};
pub use zesch::Suspicion;
