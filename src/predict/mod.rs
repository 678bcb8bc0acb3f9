//! Predicting with options.

mod forget;
mod history;
mod log;

use language::predict::{Aids, Query};

pub use self::history::History;
use crate::{Method, Model, Phrase, Prediction};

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
    history: Option<History>,
}

impl Model {
    /// The `top` likeliest words after `context`, or in its blank (`___`) if it has one.
    pub fn predict(&self, context: &str, top: usize) -> Vec<Prediction> {
        self.predictor().top(top).predict(context)
    }

    /// A way to predict with options.
    pub fn predictor(&self) -> Predictor<'_> {
        Predictor { model: self, query: Query::default(), history: None }
    }
}

impl Predictor<'_> {
    /// Gives this many words at most, and not five.
    pub fn top(mut self, top: usize) -> Self {
        self.query.top = top;
        self
    }

    /// Finishes the last word of the context, and does not follow it. A slip in that word is forgiven.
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

    /// Offers offensive words too, though the writer has not used them.
    pub fn offensive(mut self, offensive: bool) -> Self {
        self.query.offensive = offensive;
        self
    }

    /// Says whether three underscores are a blank to fill, as they are by default, or only text.
    pub fn blank(mut self, blank: bool) -> Self {
        self.query.blank = blank;
        self
    }

    /// Draws on what a history has at the time of each prediction, and leaves out its blocked words.
    pub fn history(self, history: &History) -> Self {
        Predictor { history: Some(history.clone()), ..self }
    }

    /// Says which parts of the model give the answer.
    pub fn method(mut self, method: Method) -> Self {
        self.query.method = method;
        self
    }

    /// The likeliest words after `context`, or in its blank (`___`) if it has one, best first.
    pub fn predict(&self, context: &str) -> Vec<Prediction> {
        self.with_aids(|aids| self.model.0.predictor.predict(context, &self.query, aids))
    }

    /// Two words or more that follow `context`, if they are likelier right than not. Underscores are
    /// only text.
    pub fn phrase(&self, context: &str) -> Option<Phrase> {
        self.with_aids(|aids| self.model.0.predictor.phrase(context, &self.query, aids))
    }

    /// The typed text that an answer takes the place of. It ends the context, or stands just before its
    /// blank, and is empty unless the predictor [completes](Predictor::complete).
    pub fn replaces<'t>(&self, context: &'t str) -> &'t str {
        self.model.0.predictor.replaces(context, &self.query)
    }

    fn with_aids<T>(&self, ask: impl FnOnce(Aids) -> T) -> T {
        let aids = self.model.0.aids();
        match &self.history {
            None => ask(aids),
            Some(history) => history.consult(self.model, |trie, blocked| {
                ask(Aids { history: Some(trie), blocked, ..aids })
            }),
        }
    }
}
