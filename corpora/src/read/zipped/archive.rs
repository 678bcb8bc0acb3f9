//! The parts of a zip archive, as text, within the limit on a document's size.

use std::fmt::Display;
use std::io::{Read, Seek};

use zip::ZipArchive;
use zip::result::ZipError;

use crate::error::MAX_DOCUMENT;
use crate::{Cause, Decoded};

pub(super) fn damaged(problem: impl Display) -> Cause {
    Cause::Other(format!("the document is damaged: {problem}"))
}

pub(super) fn encrypted() -> Cause {
    Cause::Other("the document is encrypted, by a password or by DRM".into())
}

fn too_large() -> Cause {
    Cause::Limit { what: "the unpacked document", limit: format!("{} MB", MAX_DOCUMENT >> 20) }
}

/// A part's name and its text.
pub(super) struct Part {
    pub name: String,
    pub text: String,
}

impl Part {
    /// The name of the part that an address in this one leads to.
    pub fn resolve(&self, address: &str) -> String {
        let address = percent_encoding::percent_decode_str(address).decode_utf8_lossy();
        let mut steps: Vec<&str> = self.name.split('/').collect();
        steps.truncate(if address.starts_with('/') { 0 } else { steps.len() - 1 });
        // Word keeps a part's addresses in a folder beside it.
        steps.pop_if(|folder| *folder == "_rels");
        for step in address.split('/') {
            match step {
                "" | "." => {}
                ".." => _ = steps.pop(),
                step => steps.push(step),
            }
        }
        steps.join("/")
    }
}

pub(super) struct Archive<R> {
    zip: ZipArchive<R>,
    /// How many more bytes may be unpacked. The sizes that an archive states may be false.
    room: u64,
}

impl<R: Read + Seek> Archive<R> {
    pub fn open(file: R) -> Result<Self, Cause> {
        let zip =
            ZipArchive::new(file).map_err(|_| damaged("it is cut short, or is no zip archive"))?;
        let room = MAX_DOCUMENT as u64;
        match zip.decompressed_size() {
            Some(size) if size > room.into() => Err(too_large()),
            _ => Ok(Archive { zip, room }),
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.zip.file_names().flatten().map(String::from).collect()
    }

    /// A part that the document must have.
    pub fn part(&mut self, name: &str) -> Result<Part, Cause> {
        self.optional_part(name)?.ok_or_else(|| damaged(format!("it lacks {name:?}")))
    }

    pub fn optional_part(&mut self, name: &str) -> Result<Option<Part>, Cause> {
        let file = match self.zip.by_name(name) {
            Err(ZipError::FileNotFound) => return Ok(None),
            Err(ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED)) => {
                return Err(encrypted());
            }
            file => file.map_err(damaged)?,
        };
        if file.size() > self.room {
            return Err(too_large());
        }
        let mut bytes = Vec::new();
        let read = file.take(self.room + 1).read_to_end(&mut bytes);
        let size = read.map_err(|error| damaged(format!("{name:?}: {error}")))?;
        self.room = self.room.checked_sub(size as u64).ok_or_else(too_large)?;
        let decoded = Decoded::new(&bytes, None);
        let text = decoded.map_err(|_| damaged(format!("{name:?} is not UTF-8")))?.text;
        Ok(Some(Part { name: name.into(), text }))
    }
}
