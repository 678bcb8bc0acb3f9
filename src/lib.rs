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
//! [`Model::checker`] and [`Model::predictor`] take options, [`Model::learner`] adds your own
//! text, and [`Trainer`] learns a new model.
//! An editor also needs [`Config`], [`Models`] and [`Utf16Index`].
//!
//! The default feature `cli` builds the `motjuste` command. With `default-features = false` the
//! library is whole, and has neither a server, an argument parser nor any C code.

// The command uses the library by its name, as any other program would.
extern crate self as motjuste;

mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod config;
mod directives;
mod error;
mod finding;
mod fix;
mod info;
mod learn;
mod model;
mod models;
mod predict;
mod reading;
mod train;
mod trainer;
mod utf16;

pub use confusables::{Action, Explanation, Kind, Reason, Sensitivity};
pub use corpora::Markup;
pub use language::predict::{Method, Prediction};

pub use self::check::{Cache, Checker, Report};
pub use self::config::Config;
pub use self::error::{Error, ErrorKind};
pub use self::finding::Finding;
pub use self::fix::Fixed;
pub use self::learn::Learner;
pub use self::model::Model;
pub use self::models::Models;
pub use self::predict::Predictor;
pub use self::reading::Notice;
pub use self::train::Progress;
pub use self::trainer::Trainer;
pub use self::utf16::Utf16Index;

/// For the `motjuste` command alone. This is no part of the API.
#[doc(hidden)]
pub mod internals {
    pub use crate::fix::apply;
    pub use crate::info::Info;
    pub use crate::models::{primary, tag};
    pub use crate::train::{Options, Sets, Source, discover, train};
}
