//! The JSON requests about predictions, which the pipe and the HTTP server share.

use motjuste::{Error, History, Method, Phrase, Prediction, Predictor};
use serde::{Deserialize, Serialize};

/// A request for words, or for a phrase.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    pub context: String,
    pub language: Option<String>,
    /// To JSON Schema, 3.0 is an integer too.
    top: Option<f64>,
    complete: Option<bool>,
    among: Option<Vec<String>>,
    punctuation: Option<bool>,
    offensive: Option<bool>,
    blank: Option<bool>,
    phrase: Option<bool>,
    method: Option<Method>,
}

impl Question {
    /// The answer, or what is wrong with the question. Options that it leaves out are the `predictor`'s.
    pub fn answer(self, mut predictor: Predictor) -> Result<Answer, String> {
        const MOST_WORDS: usize = 1000;
        let is_allowed =
            |top: f64| top.fract() == 0.0 && (1..=MOST_WORDS).contains(&(top as usize));
        let among = self.among.unwrap_or_default();
        if !self.top.is_none_or(is_allowed) || among.len() > MOST_WORDS {
            return Err(format!(
                "`top` must be from 1 to {MOST_WORDS}, and `among` may have no more words than that"
            ));
        }
        let (complete, is_phrase) = (self.complete == Some(true), self.phrase == Some(true));
        if is_phrase && !among.is_empty() {
            return Err("`phrase` does not go with `among`".into());
        }
        predictor = predictor.among(among).complete(complete).blank(self.blank != Some(false));
        predictor = self.top.map(|top| top as usize).into_iter().fold(predictor, Predictor::top);
        predictor = self.punctuation.into_iter().fold(predictor, Predictor::punctuation);
        predictor = self.offensive.into_iter().fold(predictor, Predictor::offensive);
        predictor = self.method.into_iter().fold(predictor, Predictor::method);
        Ok(Answer::new(&predictor, &self.context, complete, is_phrase))
    }
}

#[derive(Serialize)]
pub struct Answer {
    #[serde(flatten)]
    offered: Offered,
    #[serde(skip_serializing_if = "Option::is_none")]
    replaces: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Offered {
    Words(Vec<Prediction>),
    Phrase(Option<Phrase>),
}

impl Answer {
    pub fn new(predictor: &Predictor, context: &str, completes: bool, is_phrase: bool) -> Answer {
        let (offered, replaced) = match is_phrase {
            true => (
                Offered::Phrase(predictor.phrase(context)),
                predictor.clone().blank(false).replaces(context),
            ),
            false => (Offered::Words(predictor.predict(context)), predictor.replaces(context)),
        };
        Answer { offered, replaces: completes.then(|| replaced.to_owned()) }
    }

    /// The text and the probability of each word, or of the phrase.
    pub fn offers(&self) -> Vec<(&str, f32)> {
        match &self.offered {
            Offered::Words(words) => {
                words.iter().map(|one| (&*one.word, one.probability)).collect()
            }
            Offered::Phrase(phrase) => {
                phrase.iter().map(|one| (&*one.text, one.probability)).collect()
            }
        }
    }
}

/// A request to change a history.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    Remember(String),
    Forget(String),
    Block(String),
    Unblock(String),
}

impl Change {
    pub const NO_HISTORY: &str = "there is no history; --history FILE names one";

    pub fn apply(self, history: &History) -> Result<(), Error> {
        match self {
            Change::Remember(text) => history.remember(&text),
            Change::Forget(text) => history.forget(&text).map(drop),
            Change::Block(word) => history.block(&word),
            Change::Unblock(word) => history.unblock(&word),
        }
    }
}
