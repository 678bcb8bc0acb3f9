//! What a check has to say of a document, apart from its findings.

use std::fmt;

/// A part of a document that was not checked, or not understood.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// Some passages are in a language that the model does not know.
    OtherLanguage {
        /// The first line of each.
        lines: Vec<usize>,
        /// Whether no other prose is left.
        is_all: bool,
    },
    /// Something that hides its contents, such as a block of code, is never closed.
    Unclosed {
        /// The line that it opens on.
        line: usize,
    },
    /// A comment addresses motjuste, and asks for nothing that it knows.
    UnknownDirective {
        /// Its line.
        line: usize,
        /// What it asks for.
        name: String,
    },
    /// The file is of an unknown type and looks like code, so little of it is read.
    UnknownCode,
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Notice::OtherLanguage { is_all: true, .. } => {
                write!(out, "it is in another language, and is not checked")
            }
            Notice::OtherLanguage { lines, .. } => match lines[..] {
                [line] => write!(
                    out,
                    "the passage at line {line} is in another language, and is not checked"
                ),
                _ => write!(
                    out,
                    "{} passages are in another language, and are not checked; the first is at line {}",
                    lines.len(),
                    lines.first().unwrap_or(&1)
                ),
            },
            Notice::Unclosed { line } => {
                write!(out, "what opens at line {line} is never closed, so the rest is not checked")
            }
            Notice::UnknownDirective { line, name } => write!(
                out,
                "line {line} has the unknown directive \"{name}\"; expected ignore, \
                 ignore-next-line, ignore-file, accept, off or on"
            ),
            Notice::UnknownCode => write!(
                out,
                "it looks like code of an unknown type, so only lines that start with # are checked; \
                 --markup names a type"
            ),
        }
    }
}
