//! Why a model cannot be used.

use std::fmt::Display;
use std::io;
use std::path::Path;

/// A failure to fetch or to read a model.
#[derive(Debug)]
pub struct Error {
    /// What the operating system or the network reported, unless the fault is in a file's content.
    pub io: Option<io::ErrorKind>,
    /// One line, with the file or the address, and the cause.
    pub message: String,
}

impl Error {
    pub(crate) fn io(path: &Path) -> impl Fn(io::Error) -> Error {
        move |cause| Error { io: Some(cause.kind()), ..Error::invalid(path)(cause) }
    }

    pub(crate) fn invalid<Cause: Display>(path: &Path) -> impl Fn(Cause) -> Error {
        move |cause| Error { io: None, message: format!("{}: {cause}", path.display()) }
    }
}
