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
//! To check a project's files as the command does, see [`Config`], [`FileInfo`], [`Baseline`] and
//! [`Document`]. An editor also needs [`Models`] and [`Utf16Index`].
//!
//! The default feature `cli` builds the `motjuste` command. With `default-features = false` the
//! library is whole, and has neither a server, an argument parser nor any C code. The feature
//! `second-opinion` lets a pretrained model give a [`SecondOpinion`].

// The command uses the library by its name, as any other program would.
extern crate self as motjuste;

mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod config;
mod context;
mod editing;
mod error;
mod files;
mod finding;
mod fix;
mod info;
mod learn;
mod learn_cache;
mod model;
mod models;
mod notice;
mod opinion;
mod permit;
mod predict;
mod reading;
mod refusal;
mod spans;
mod suspects;
mod train;
mod trainer;
mod utf16;
mod wishes;

pub use confusables::{Explanation, Kind, Reason, Sensitivity};
pub use corpora::{Encoding, Markup};
pub use language::predict::{Method, Prediction};

pub use self::check::{Cache, Checker, Report};
pub use self::config::{Config, Severity};
pub use self::error::{Error, ErrorKind};
pub use self::files::{Document, FileInfo, Origin};
pub use self::finding::{Action, Finding};
pub use self::fix::Fixed;
pub use self::learn::Learner;
pub use self::model::Model;
pub use self::models::Models;
pub use self::notice::Notice;
pub use self::opinion::{SecondOpinion, Unanswered};
pub use self::predict::Predictor;
pub use self::refusal::Refusal;
pub use self::train::Progress;
pub use self::trainer::Trainer;
pub use self::utf16::Utf16Index;
pub use self::wishes::{Baseline, Variant};

/// For the `motjuste` command alone. This is no part of the API.
#[doc(hidden)]
pub mod internals {
    pub use crate::info::Info;
    pub use crate::train::{Options, Sets, Source, discover, train};
}
