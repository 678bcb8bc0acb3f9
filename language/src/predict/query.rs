//! What a prediction is asked, and what it answers.

use serde::{Deserialize, Serialize};

/// Which parts of the model give the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// All that the model knows.
    #[default]
    Default,
    /// The paper's tries alone.
    Igtree,
}

impl Method {
    /// Every method.
    pub const ALL: &[Method] = &[Method::Default, Method::Igtree];

    /// Its name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        ["default", "igtree"][self as usize]
    }
}

/// What to predict.
#[derive(Clone, Debug)]
pub struct Query {
    /// How many answers to give at most.
    pub top: usize,
    /// Whether to finish the last word, and not to follow it.
    pub complete: bool,
    /// The only answers allowed, if there are any.
    pub among: Vec<String>,
    /// Whether tokens other than words may be offered.
    pub punctuation: bool,
    /// Whether offensive words may be offered, though the writer has not used them.
    pub offensive: bool,
    /// Whether three underscores are a blank to fill, and not text.
    pub blank: bool,
    /// Which parts of the model give the answer.
    pub method: Method,
}

impl Default for Query {
    fn default() -> Self {
        let (complete, among, punctuation, offensive, method) = Default::default();
        Query { top: 5, complete, among, punctuation, offensive, blank: true, method }
    }
}

/// A word that may stand in a place.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Prediction {
    /// The word, in the case that fits there.
    pub word: String,
    /// How likely it is.
    pub probability: f32,
}

/// Several words that may come next.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Phrase {
    /// The words, with spaces between.
    pub text: String,
    /// How likely it is that all of them are right.
    pub probability: f32,
}
