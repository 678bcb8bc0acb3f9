//! Tools that work on a corpus: its typos, and test sets of planted or mined errors.

mod error_set;
pub mod mine;
pub mod plant;
mod suffixes;
pub mod typos;

pub use self::error_set::{Item, Mistake};
pub use self::suffixes::Suffixes;
