//! IGTree decision tries over symbols.
//!
//! IGTree orders the features of its training instances by information gain, once, and stores
//! the instances in a trie in that order. Classification follows the values that match and
//! answers with the majority class of the last node reached.
//!
//! [`Classifier`] learns from rows of strings:
//!
//! ```
//! use igtree::{Classifier, Table, Weighting};
//!
//! let mut table = Table::new();
//! table.push(&["sunny", "calm"], "walk")?;
//! table.push(&["sunny", "windy"], "walk")?;
//! table.push(&["rainy", "calm"], "read")?;
//! let classifier = Classifier::train(&table, Weighting::Gain)?;
//!
//! let answer = classifier.classify(&["rainy", "foggy"])?;
//! assert_eq!((answer.class, answer.depth), ("read", 1));
//! # Ok::<(), igtree::Error>(())
//! ```
//!
//! [`TreeBuilder`] learns from [`Instances`], which are positions in an array of symbol ids, so
//! that the windows of a large text are never built. It writes bytes, which a [`Tree`] reads in
//! place.

mod classifier;
mod error;
mod gain;
mod instances;
mod ngrams;
mod node;
mod partition;
mod table;
mod tree;

pub use classifier::{Classification, Classifier};
pub use error::Error;
pub use gain::{FeatureStats, Weighting};
pub use instances::{Instances, Symbol};
pub use table::Table;
pub use tree::{Answer, Tree, TreeBuilder};

// The n-gram trie and the file container are for motjuste's own crates, and no part of the API.
#[doc(hidden)]
pub mod store;
#[doc(hidden)]
pub use ngrams::{History, Ngrams, NgramsBuilder};
