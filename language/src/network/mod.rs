//! The context network: one small network that says how well any word fits between 14 tokens.
//!
//! ```text
//! token   = the vectors of its word, its last letters, its first letters and its case, summed
//! input   = the 14 tokens joined; the further off a token is, the less of its vector is read
//! hidden  = normalize(gate(first · input))              gate(a, b) = max(a, 0) × b
//! context = last · normalize(hidden + gate(second · hidden))
//! score   = context · the vector of a word
//! ```
//!
//! A score is the log of how many times likelier the word is in this context than in any. The gap
//! between two tokens is a context too, and its right word is the *empty word*. So the same scores
//! say whether a word is wrong, missing or one too many.

mod dense;
mod examples;
mod kernel;
mod layer;
mod learn;
mod matrix;
mod pass;
mod product;
mod shape;
mod stored;

pub use self::learn::{Plan, learn};
pub use self::shape::Shape;
pub(crate) use self::stored::Answer;
pub use self::stored::{Context, Network};
