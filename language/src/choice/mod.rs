//! Learning to choose among candidates, which is what every decision here comes down to.
//!
//! Each candidate is a row of features, and a *ranker* gives it a score: its log odds against a
//! default, which is usually to leave the text as it is. A ranker's weights start from a prior, so
//! that a corpus too small to learn them still gets a sound answer.

pub(crate) mod adam;
mod choices;
mod layered;
mod linear;
mod scores;

pub use self::choices::Choices;
pub use self::layered::Layered;
pub use self::linear::Linear;
pub use self::scores::{best, log_sum, probability, ranked, to_probabilities};
