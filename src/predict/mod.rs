//! Predicting with options.

use language::predict::Query;

use crate::{Method, Model, Prediction};

/// Predicts words with options.
///
/// ```
/// let model = motjuste::Model::english();
/// let words = model.predictor().among(["then", "than"]).predict("It is better ___ ever.");
/// assert_eq!(words[0].word, "than");
/// ```
#[derive(Clone, Debug)]
pub struct Predictor<'a> {
    model: &'a Model,
    query: Query,
}

impl Model {
    /// The `top` likeliest words after `context`, or in its blank (`___`) if it has one.
    pub fn predict(&self, context: &str, top: usize) -> Vec<Prediction> {
        self.predictor().top(top).predict(context)
    }

    /// A way to predict with options.
    pub fn predictor(&self) -> Predictor<'_> {
        Predictor { model: self, query: Query::default() }
    }
}

impl Predictor<'_> {
    /// Gives this many words at most, and not five.
    pub fn top(mut self, top: usize) -> Self {
        self.query.top = top;
        self
    }

    /// Finishes the last word of the context, and does not follow it.
    pub fn complete(mut self, complete: bool) -> Self {
        self.query.complete = complete;
        self
    }

    /// Chooses among these words or phrases. A set's expert answers, if one has them all.
    pub fn among(mut self, words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.query.among = words.into_iter().map(Into::into).collect();
        self
    }

    /// Offers punctuation and numbers too.
    pub fn punctuation(mut self, punctuation: bool) -> Self {
        self.query.punctuation = punctuation;
        self
    }

    /// Says which parts of the model give the answer.
    pub fn method(mut self, method: Method) -> Self {
        self.query.method = method;
        self
    }

    /// The likeliest words after `context`, or in its blank (`___`) if it has one, best first.
    pub fn predict(&self, context: &str) -> Vec<Prediction> {
        self.model.0.predict(context, &self.query)
    }
}
