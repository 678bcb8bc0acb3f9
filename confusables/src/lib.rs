//! Finding wrong words: sets and their experts, spelling neighbours, the error model, the decision.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.
//!
//! Every check is a choice among candidates, given a context, and the empty word is a candidate
//! too. Each gets log odds against the text as written, and makes a finding if they pass the
//! threshold of the model's policy.

mod budget;
mod candidate;
mod carelessness;
mod decision;
pub mod discover;
pub mod estimate;
pub mod experts;
mod features;
mod finding;
mod foreign;
mod learners;
pub mod own_sets;
mod planting;
pub mod profile;
mod proofreader;
pub mod rates;
pub mod rejected;
pub mod screen;
pub mod sets;
mod share;
mod site;
mod sources;
pub mod spelling;
mod style;
#[cfg(test)]
mod toy;
pub mod variants;
mod weights;
mod zesch;

pub use budget::Sensitivity;
pub use decision::{Cache, Decision, Policy, Weighed};
pub use discover::Discovery;
pub use experts::Quality;
pub use finding::{CheckOptions, Explanation, Finding, Kind, NoFixReason, Odds, Reason};
pub use learners::Learners;
pub use proofreader::{ExpertInfo, Proofreader};
pub use sets::{ConfusableSet, MANY_SETS};
pub use share::Share;
pub use weights::{Name, Weights};
pub use zesch::Preference;
