//! What is reported of an expert.

use serde::{Deserialize, Serialize};

/// How an expert did on held-out text.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Quality {
    /// The held-out occurrences of its members.
    pub tested: u32,
    /// How many of them were the member that is commonest in training.
    pub majority: u32,
    /// How many the IGTree alone chose right.
    pub tree_correct: u32,
    /// How many the expert chose right.
    pub correct: u32,
    /// The share of swaps that it would find at normal sensitivity, each direction weighing the
    /// same.
    pub recall: f32,
    /// How many correct words it would object to at normal sensitivity.
    pub false_alarms: u32,
    /// Why it never objects, if it does not.
    pub silence: Option<Silence>,
}

/// Why an expert never objects.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Silence {
    /// The corpus is too small for the set.
    TooFewExamples,
    /// Within the false-alarm budget it would find next to nothing.
    OverBudget,
}

impl std::fmt::Display for Silence {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(match self {
            Silence::TooFewExamples => "the corpus has too few examples",
            Silence::OverBudget => "it cannot meet the false-alarm budget",
        })
    }
}
