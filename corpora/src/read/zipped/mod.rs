//! The documents that are zip archives: Word's `.docx`, OpenDocument's `.odt`, and `.epub`.

mod archive;
mod docx;
mod epub;
mod odt;
#[cfg(test)]
mod tests;
mod xml;

use std::io::{Read, Seek};
use std::path::Path;

use self::archive::Archive;
use crate::{Cause, Markup, Set};

/// Whether a file's name says that it is such a document.
pub fn is_zipped(path: &Path) -> bool {
    Markup::of(path) == Some(Markup::Paragraphs)
}

/// The text of the zipped document at `path`, which `file` reads. Each line is one paragraph, and
/// none is empty, so a line's number is its paragraph's.
pub fn paragraphs(path: &Path, mut file: impl Read + Seek) -> Result<String, Cause> {
    // While a document is open, Word keeps a lock beside it under nearly the same name.
    if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"~$")) {
        return Err(Cause::Binary);
    }
    let mut magic = Vec::new();
    file.by_ref().take(4).read_to_end(&mut magic)?;
    let mut archive = match magic[..] {
        [] => return Ok(String::new()),
        [0xd0, 0xcf, 0x11, 0xe0] => {
            let problem = "it has a password, or is in Word's old format; save it as a plain .docx";
            return Err(Cause::Other(problem.into()));
        }
        _ => Archive::open(file)?,
    };
    let parts = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("docx") => docx::read(&mut archive)?,
        Some("odt") => odt::read(&mut archive)?,
        _ => epub::read(&mut archive)?,
    };
    // Each section of a document has its own copy of the header.
    let mut seen = Set::default();
    let lines = parts.iter().filter(|part| seen.insert(*part)).flatten().map(|paragraph| {
        let words = paragraph.split(|c: char| c.is_whitespace() || c.is_control());
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    });
    Ok(lines.filter(|line| !line.is_empty()).map(|line| line + "\n").collect())
}
