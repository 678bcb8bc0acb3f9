//! How well a word fits a context: the lexicon, word classes, topics, n-gram tries, the context
//! network and prediction.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.

mod added;
pub mod all_words;
pub mod array;
mod bigrams;
pub mod choice;
pub mod classes;
mod clustering;
pub mod doubles;
mod fit;
pub mod history;
mod hunspell;
mod language;
pub mod lexicon;
pub mod memory;
pub mod network;
mod passage;
mod place;
pub mod predict;
pub mod pruning;
pub mod register;
mod text;
pub mod topics;
mod traits;
pub mod trust;
pub mod vector;
mod views;
mod window;

pub use added::{Added, NAMED, OF_MEMORY};
pub use fit::{Fit, MOST_FILLERS};
pub use hunspell::Hunspell;
pub use language::Language;
pub use passage::Passage;
pub use place::Place;
pub use text::Text;
pub use views::View;
pub use window::{Slot, Window};
