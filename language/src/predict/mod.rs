//! Prediction: the next word, a completion, a blank, or a choice.

mod blank;
mod learn;
mod next;
mod predictor;
mod query;
mod recall;
mod recent;

pub use self::recall::trials;

pub use self::blank::Specialist;
pub use self::next::Mixture;
pub use self::predictor::Predictor;
pub use self::query::{Method, Prediction, Query};
