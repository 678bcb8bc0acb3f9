//! A file as it was read, and the safe way to write it back.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use corpora::read::MAX_DOCUMENT;
use corpora::{Cause, Decoded, Encoding};

use super::walk::Target;

pub struct Document {
    pub path: PathBuf,
    bytes: Vec<u8>,
    decoded: Decoded,
}

impl Document {
    /// Reads a document. A binary file that was only met in a folder gives nothing.
    pub fn read(target: &Target, encoding: Option<Encoding>) -> Result<Option<Document>> {
        let (mut input, size): (Box<dyn Read>, u64) = if target.path == Path::new("-") {
            (Box::new(io::stdin()), 0)
        } else {
            (Box::new(File::open(&target.path)?), fs::metadata(&target.path)?.len())
        };
        let mut bytes = Vec::new();
        (&mut input).take(1 << 14).read_to_end(&mut bytes)?;
        if Decoded::is_binary(&bytes, encoding) {
            return if target.is_named { Err(Cause::Binary.into()) } else { Ok(None) };
        }
        ensure!(size <= MAX_DOCUMENT as u64, Cause::document_too_large());
        bytes.reserve(size as usize);
        input.take(MAX_DOCUMENT as u64).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= MAX_DOCUMENT, Cause::document_too_large());
        Ok(Some(Document {
            path: target.path.clone(),
            decoded: Decoded::new(&bytes, encoding)?,
            bytes,
        }))
    }

    pub fn is_stdin(&self) -> bool {
        self.path == Path::new("-")
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn text(&self) -> &str {
        &self.decoded.text
    }

    /// Whether the file's encoding has all the characters of `text`.
    pub fn can_hold(&self, text: &str) -> bool {
        self.decoded.encode(text).is_some()
    }

    /// A new text for the file, in its encoding.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let is_faithful = self.decoded.encode(self.text()).is_some_and(|bytes| bytes == self.bytes);
        let bytes = self.decoded.encode(text).filter(|_| is_faithful);
        bytes.context("its encoding cannot hold only the corrections, so it is left as it was")
    }

    /// Replaces the file in one step, unless something else has changed it since it was read.
    pub fn replace(&self, bytes: &[u8]) -> Result<()> {
        super::write::replace(&self.path, &self.bytes, bytes)
    }
}
