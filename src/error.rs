//! The library's one error.

use std::path::Path;

use corpora::Cause;

/// What kind of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system could not read or write a file, for this reason.
    Io(std::io::ErrorKind),
    /// A corpus, list, configuration or option cannot be used.
    InvalidInput,
    /// The bytes are not a whole model.
    InvalidModel,
    /// A later release wrote the model.
    NewerModel,
    /// The input is past a limit, or a limit on size or memory is too low for it.
    Limit,
    /// There is no model for the language.
    UnknownLanguage,
    /// A file that was opened as a [`Document`](crate::Document) is binary.
    NotText,
}

/// A failure. Its message is one line, with the file if there is one, and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    /// What kind of failure it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Error {
        Error { kind, message: message.to_string() }
    }

    pub(crate) fn invalid(message: impl ToString) -> Error {
        Error::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn of_input(cause: Cause) -> Error {
        let kind = match &cause {
            Cause::Io(error) => ErrorKind::Io(error.kind()),
            Cause::Limit { .. } => ErrorKind::Limit,
            _ => ErrorKind::InvalidInput,
        };
        Error::new(kind, cause)
    }

    pub(crate) fn of_io(error: std::io::Error) -> Error {
        Error::new(ErrorKind::Io(error.kind()), error)
    }

    pub(crate) fn of_model(cause: igtree::Error) -> Error {
        let kind = match &cause {
            igtree::Error::Io(error) => ErrorKind::Io(error.kind()),
            igtree::Error::NewerVersion { .. } => ErrorKind::NewerModel,
            _ => ErrorKind::InvalidModel,
        };
        Error::new(kind, cause)
    }

    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error::new(self.kind, format!("{}: {self}", corpora::input_name(path)))
    }
}

#[doc(hidden)]
impl From<corpora::Error> for Error {
    fn from(error: corpora::Error) -> Error {
        Error::of_input(error.cause).in_file(&error.path)
    }
}
