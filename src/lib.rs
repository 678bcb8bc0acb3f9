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
//! text, a [`History`] remembers what a writer types, and [`Trainer`] learns a new model.
//! [`Model::expert_trainer`] adds experts for your own confusable sets.
//! To check a project's files as the command does, see [`Projects`], [`Walk`], [`FileInfo`] and
//! [`Document`]. An editor also needs [`Utf16Index`].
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
mod error;
mod model;
mod predict;
mod progress;
mod project;
mod train;

pub use confusables::{Explanation, Kind, Reason, Sensitivity, Share};
pub use corpora::{Encoding, Markup};
pub use language::predict::{Method, Phrase, Prediction};

pub use self::check::{
    Action, Baseline, Cache, Checker, FileInfo, Finding, Fixed, Notice, Origin, Refusal, Report,
    SecondOpinion, Unanswered, Utf16Index, Variant,
};
pub use self::error::{Error, ErrorKind};
pub use self::model::Model;
pub use self::model::models::Models;
pub use self::predict::{History, Predictor};
pub use self::progress::Progress;
pub use self::project::{Changes, Config, Document, Overrides, Project, Projects, Severity, Walk};
pub use self::train::learn::Learner;
pub use self::train::set_report::SetReport;
pub use self::train::sets::ExpertTrainer;
pub use self::train::trainer::Trainer;

/// For the `motjuste` command alone. This is no part of the API.
#[doc(hidden)]
pub mod internals {
    pub use crate::check::Trial;
    pub use crate::model::info::Info;
    pub use crate::train::examples::LEAST_EXAMPLES;
    pub use crate::train::{Options, Sets, Source, discover, train};
}
