//! What can go wrong in training.

use std::path::{Path, PathBuf};

/// A failure to train a model.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A corpus, sets file or word list cannot be used.
    #[error(transparent)]
    Input(#[from] corpora::Error),
    /// The model cannot be written.
    #[error("{}: {cause}", path.display())]
    Output {
        /// Where it was to go.
        path: PathBuf,
        /// Why it cannot.
        cause: igtree::Error,
    },
    /// No pruning makes the model small enough.
    #[error(
        "a size of {} is too little for this model; {} would do",
        megabytes(*.allowed), megabytes(*.needed)
    )]
    Size {
        /// The limit, in bytes.
        allowed: u64,
        /// A limit that would work.
        needed: u64,
    },
    /// Training cannot stay within the memory that it may use.
    #[error(
        "{} of memory is too little for this corpus; {} would do",
        megabytes(*.allowed), megabytes(*.needed)
    )]
    Memory {
        /// The limit, in bytes.
        allowed: u64,
        /// A limit that would work.
        needed: u64,
    },
}

impl Error {
    /// The same failure, as the library reports it.
    pub(crate) fn into_public(self) -> crate::Error {
        match self {
            Error::Input(error) => error.into(),
            Error::Output { path, cause } => crate::Error::of_model(cause).in_file(&path),
            Error::Size { .. } | Error::Memory { .. } => {
                crate::Error::new(crate::ErrorKind::Limit, self)
            }
        }
    }
}

/// The failure to write a model, which is made in the temporary folder if it has no `output`.
pub(super) fn unwritten(output: Option<&Path>, cause: igtree::Error) -> Error {
    Error::Output { path: output.map_or_else(std::env::temp_dir, Path::to_owned), cause }
}

/// The failure to write a model that is made in the temporary folder, as the library reports it.
pub(super) fn unsaved(cause: igtree::Error) -> crate::Error {
    unwritten(None, cause).into_public()
}

/// The failure to copy a model there, which may be that it is damaged.
pub(super) fn copy_failed(cause: igtree::Error) -> crate::Error {
    match cause {
        igtree::Error::Io(_) => unsaved(cause),
        _ => crate::Error::of_model(cause),
    }
}

/// A size as the command line takes it, rounded up.
fn megabytes(bytes: u64) -> String {
    match bytes {
        0..10_000_000 => format!("{}K", bytes.div_ceil(1000)),
        _ => format!("{}M", bytes.div_ceil(1_000_000)),
    }
}
