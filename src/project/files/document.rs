//! A file as it was read, and the safe way to write it back.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use corpora::read::{MAX_DOCUMENT, is_zipped, paragraphs};
use corpora::{Cause, Decoded};

use super::write;
use crate::{Encoding, Error, ErrorKind};

/// A text file in whatever encoding it was saved, or a `.docx`, `.odt` or `.epub` file. The text of
/// one of those has a paragraph on each line, and cannot be written back.
///
/// ```no_run
/// use motjuste::{Document, FileInfo, Model};
///
/// let (model, document) = (Model::english(), Document::open("README.md", None)?);
/// let fixed = model.checker().file(&FileInfo::of("README.md")).fix(document.text())?;
/// document.replace(&fixed.text)?;
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Document {
    path: PathBuf,
    bytes: Vec<u8>,
    decoded: Decoded,
}

impl Document {
    /// The most bytes that a document may have.
    pub const MAX_BYTES: usize = MAX_DOCUMENT;

    /// Reads a file, or standard input for `-`. A byte-order mark outranks the `encoding`, and
    /// without either it must be UTF-8. A binary file is an error of the kind [`ErrorKind::NotText`].
    pub fn open(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Document, Error> {
        let path = path.as_ref();
        let bytes = read(path, encoding).map_err(|cause| error(cause, path))?;
        Document::new(path, bytes, encoding)
    }

    /// As [`Document::open`], for bytes that have been read already.
    pub fn new(
        path: impl Into<PathBuf>,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
    ) -> Result<Document, Error> {
        let path = path.into();
        let decoded = match is_zipped(&path) {
            true => paragraphs(&path, io::Cursor::new(&bytes))
                .and_then(|text| Decoded::new(text.as_bytes(), None)),
            false => Decoded::new(&bytes, encoding),
        };
        let decoded = decoded.map_err(|cause| error(cause, &path))?;
        Ok(Document { path, bytes, decoded })
    }

    /// Its path, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its bytes, as they were read.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Its text, without any byte-order mark.
    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// Whether it is a `.docx`, `.odt` or `.epub` file, which is never rewritten.
    pub fn is_zipped(&self) -> bool {
        is_zipped(&self.path)
    }

    /// Whether its encoding has all the characters of `text`.
    pub fn can_hold(&self, text: &str) -> bool {
        self.decoded.encode(text).is_some()
    }

    /// A new text in its encoding. It fails unless all that is unchanged keeps its bytes.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        if self.is_zipped() {
            return Err(Error::invalid("such a file is never rewritten").in_file(&self.path));
        }
        let is_faithful = self.decoded.encode(self.text()).is_some_and(|bytes| bytes == self.bytes);
        let problem = "its encoding cannot hold only the changes, so it is left as it was";
        let bytes = self.decoded.encode(text).filter(|_| is_faithful);
        bytes.ok_or_else(|| Error::invalid(problem).in_file(&self.path))
    }

    /// Gives the file a new text in one step, with its encoding, mode, owner and attributes kept.
    /// It is left as it is, with an error, if it is read-only, has hard links, would lose its
    /// owner, or has changed since it was read.
    pub fn replace(&self, text: &str) -> Result<(), Error> {
        if text == self.text() {
            return Ok(());
        }
        let replaced = write::replace(&self.path, &self.bytes, &self.encode(text)?);
        replaced.map_err(|error| Error::of_io(error).in_file(&self.path))
    }
}

fn error(cause: Cause, path: &Path) -> Error {
    match cause {
        Cause::Binary => Error::new(ErrorKind::NotText, cause).in_file(path),
        _ => Error::of_input(cause).in_file(path),
    }
}

/// The bytes of a file. Of one that is binary or too large, only the start is read.
fn read(path: &Path, encoding: Option<Encoding>) -> Result<Vec<u8>, Cause> {
    let (mut input, size): (Box<dyn Read>, u64) = match path == Path::new("-") {
        true => (Box::new(io::stdin()), 0),
        false => (Box::new(File::open(path)?), path.metadata()?.len()),
    };
    let mut bytes = Vec::new();
    (&mut input).take(1 << 14).read_to_end(&mut bytes)?;
    if !is_zipped(path) && Decoded::is_binary(&bytes, encoding) {
        return Err(Cause::Binary);
    }
    if size <= MAX_DOCUMENT as u64 {
        bytes.reserve(size as usize);
        input.take(MAX_DOCUMENT as u64).read_to_end(&mut bytes)?;
    }
    match size.max(bytes.len() as u64) > MAX_DOCUMENT as u64 {
        true => Err(Cause::document_too_large()),
        false => Ok(bytes),
    }
}
