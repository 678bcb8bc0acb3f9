//! What a policy is fitted on, and the false alarms that it may raise.

use std::path::PathBuf;

use serde::Deserialize;

/// The contents of a plan file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Plan {
    /// The counts of slips that the model was trained with, if some texts are among them.
    pub slips: Option<PathBuf>,
    pub texts: Vec<Entry>,
    /// They are met in this order. A threshold that has none stays as it is.
    #[serde(default)]
    pub budgets: Vec<Budget>,
}

/// The two sorts of text that a policy tells apart.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sort {
    Manual,
    Prose,
}

/// A text: an error set, or paragraphs that are taken to be right.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub path: PathBuf,
    pub sort: Sort,
    /// What each marked mistake weighs, and each right word. Right words weigh nothing in a text that
    /// nobody has read through.
    #[serde(default)]
    pub mistakes: f32,
    #[serde(default)]
    pub right: f32,
    /// The name by which budgets count its false alarms, if any do.
    pub pool: Option<String>,
    /// Whether all its true mistakes are marked, so that confidence can be calibrated on it.
    #[serde(default)]
    pub reviewed: bool,
    /// Whether its mistakes are among the model's counts of slips.
    #[serde(default)]
    pub counted: bool,
    /// Only one in so many of its paragraphs is taken.
    pub step: Option<usize>,
    /// The model for it, if that is another than the command's.
    pub model: Option<PathBuf>,
    /// Only the places with a candidate of this scope are fitted on.
    pub only: Option<String>,
}

/// So many false `alarms` in 1,000 words of a pool, which one weight is set to meet.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Budget {
    /// A threshold, an allowance or a credit.
    pub weight: String,
    pub pool: String,
    /// The source or group whose findings count.
    pub scope: String,
    pub alarms: f32,
}
