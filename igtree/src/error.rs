//! What can go wrong. The caller knows which file it was, and adds its name.

/// A failure to learn, read or write.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The operating system refused.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// There is nothing to learn from.
    #[error("there are no instances to learn from")]
    NoInstances,
    /// A row is wider or narrower than the rows learned from.
    #[error("expected {expected} features, found {found}")]
    UnevenRow {
        /// The features of the first row.
        expected: usize,
        /// The features of this row.
        found: usize,
    },
    /// A row has more features than a trie has levels.
    #[error("{found} features are more than the limit of {limit}")]
    TooManyFeatures {
        /// The features of this row.
        found: usize,
        /// The most that a row may have.
        limit: usize,
    },
    /// Positions are 32 bits wide.
    #[error("more than {} values are too many to learn from", u32::MAX)]
    TooManyValues,
    /// The bytes do not start with the format's magic string.
    #[error("not {expected}")]
    WrongFormat {
        /// What they should have been, such as "an IGTree file".
        expected: &'static str,
    },
    /// A later release wrote the file.
    #[error("written by a newer release (format version {found}; this one reads up to {newest})")]
    NewerVersion {
        /// The version in the file.
        found: u32,
        /// The newest version known here.
        newest: u32,
    },
    /// The file starts well and ends early.
    #[error("the file is truncated")]
    Truncated,
    /// The file's parts contradict each other.
    #[error("the file is damaged: {0}")]
    Damaged(String),
}
