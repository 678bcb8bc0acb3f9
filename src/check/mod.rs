//! Checking a document. Each finding answers three questions in turn:
//!
//! 1. Is it wrong? The model gives the [suspects](crate::check::suspects).
//! 2. Should we say so? The project's [filters](super::filters) choose among them.
//! 3. May we change it? The [permit](crate::check::permit) decides.

mod checker;
mod code;
mod commit;
pub(crate) mod context;
mod editing;
pub(crate) mod file;
pub(crate) mod filters;
mod finding;
mod fix;
mod notice;
mod opinion;
mod permit;
pub(crate) mod reading;
mod refusal;
pub(crate) mod spans;
mod suspects;
mod utf16;

pub use self::checker::{Cache, Checker, Report};
pub use self::file::{FileInfo, Origin};
pub use self::filters::{Baseline, Variant};
pub use self::finding::{Action, Finding};
pub use self::fix::Fixed;
pub use self::notice::Notice;
pub use self::opinion::{SecondOpinion, Trial, Unanswered};
pub use self::refusal::Refusal;
pub use self::utf16::Utf16Index;
