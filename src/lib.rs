//! Finds the wrong words that a spelling checker passes, with models learned from raw text.
//!
//! ```
//! let model = motjuste::Model::english();
//!
//! let findings = model.check("This one is much better then the last one.")?;
//! assert_eq!(findings[0].word, "then");
//! assert_eq!(findings[0].suggestions[0], "than");
//!
//! assert_eq!(model.predict("It has a number", 1)[0].word, "of");
//! # Ok::<(), motjuste::Error>(())
//! ```
//!
//! [`Model::checker`] and [`Model::predictor`] take options, and [`Trainer`] learns a new model.

mod check;
mod directives;
mod error;
mod model;
mod predict;
mod train;

pub use confusables::train::Progress;
pub use confusables::{Action, Explanation, Kind, Method, Prediction, Sensitivity};

pub use self::check::{Checker, Finding, Markup};
pub use self::error::Error;
pub use self::model::Model;
pub use self::predict::Predictor;
pub use self::train::Trainer;
