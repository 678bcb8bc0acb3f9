//! Errors that name their file.

use std::io;
use std::path::{Path, PathBuf};

/// The most bytes that are held whole: a document to check, a file with markup, or one line.
pub const MAX_DOCUMENT: usize = 256 << 20;

/// What to call a file in a message.
pub fn input_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// Input that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", input_name(path))]
pub struct Error {
    /// The file; `-` is standard input.
    pub path: PathBuf,
    pub cause: Cause,
}

/// What is wrong with some input.
#[derive(Debug, thiserror::Error)]
pub enum Cause {
    #[error(transparent)]
    Io(io::Error),
    #[error("this is a binary file, not text; if it is UTF-16, say so with --encoding")]
    Binary,
    /// It has bytes that its encoding does not allow.
    #[error(
        "line {line} is not valid {encoding}; mend it, or name the right encoding with --encoding"
    )]
    Malformed {
        /// The line of the first such byte.
        line: usize,
        encoding: &'static str,
    },
    /// It is past one of the stated limits.
    #[error("{what} is over the limit of {limit}")]
    Limit { what: &'static str, limit: String },
    /// One of its lines is wrong.
    #[error("line {0}: {1}")]
    Line(usize, String),
    #[error("there is no text to learn from")]
    Empty,
    /// Its language does not mark where words end.
    #[error(
        "this text is written without spaces; segment it into words first, and use --pretokenized"
    )]
    Unsegmented,
    #[error("{0}")]
    Other(String),
}

impl Cause {
    /// A document is over [`MAX_DOCUMENT`].
    pub fn document_too_large() -> Cause {
        Cause::Limit { what: "the document", limit: format!("{} MB", MAX_DOCUMENT >> 20) }
    }

    /// The error of having this wrong with `path`.
    pub fn in_file(self, path: impl Into<PathBuf>) -> Error {
        Error { path: path.into(), cause: self }
    }

    /// The error of having this wrong with several files together.
    pub fn in_files(self, paths: &[PathBuf]) -> Error {
        const SHOWN: usize = 3;
        let mut names: Vec<_> =
            paths.iter().take(SHOWN).map(|path| path.display().to_string()).collect();
        names.extend((paths.len() > SHOWN).then(|| format!("and {} more", paths.len() - SHOWN)));
        self.in_file(names.join(", "))
    }
}

impl From<io::Error> for Cause {
    /// A cause that had to travel through a reader comes out as it went in.
    fn from(error: io::Error) -> Cause {
        error.downcast().unwrap_or_else(Cause::Io)
    }
}
