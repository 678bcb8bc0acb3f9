//! Prediction: the next word, a completion, a blank, a choice, or a phrase.

mod blank;
mod capitals;
mod case;
mod learn;
mod next;
mod offer;
mod phrase;
mod predictor;
mod query;
mod recall;
mod recent;
mod typed;
mod withheld;

pub use self::blank::Specialist;
pub use self::capitals::Capitals;
pub use self::next::Mixture;
pub use self::predictor::{Aids, Predictor};
pub use self::query::{Method, Phrase, Prediction, Query};
pub use self::withheld::{Offensive, Speller, is_believed};
