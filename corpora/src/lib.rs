//! From bytes to tokens that know their place in the source, and the tools that work on a corpus.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.
//!
//! ```text
//! bytes ─ decode ─▶ source ─ markup ─▶ prose ─ token ─▶ tokens ─ corpus ─▶ ids
//! ```

#![allow(missing_docs, reason = "the crate is internal, and many names say it all")]

mod clitics;
mod corpus;
mod decode;
mod error;
mod interner;
mod location;
mod markup;
mod orthography;
pub mod read;
mod stream;
mod token;
pub mod tools;
mod vocabulary;
mod word;

pub use corpus::{Corpus, CorpusBuilder, PADDING};
pub use decode::{Decoded, Encoding};
pub use error::{Cause, Error, input_name};
pub use location::{Location, Locator, lines};
pub use markup::{Doubt, Markup, Notes, Prose, find_all};
pub use orthography::Orthography;
pub use stream::{Stream, StreamBuilder};
pub use token::{Kind, PLACEHOLDER, Token, Tokenizer};
pub use vocabulary::{BOUNDARY, Id, OPAQUE, Term, UNKNOWN, Vocabulary};
pub use word::{
    Case, ends_sentence, fold, fold_into, is_apostrophe, is_spelled, lower_case, normalize,
};

/// The hash map used throughout. Its order varies from run to run, so it never shapes a result.
pub type Map<K, V> = hashbrown::HashMap<K, V, ahash::RandomState>;
pub type Set<K> = hashbrown::HashSet<K, ahash::RandomState>;
