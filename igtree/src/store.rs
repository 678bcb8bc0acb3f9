//! A file of named sections that are read in place.
//!
//! ```text
//! file   = magic (8 bytes), version (u32), section..., table, footer
//! footer = table offset (u64), XXH3 of all that precedes the footer (u64), magic
//! ```
//!
//! Numbers are little-endian. The footer comes last, so an unfinished file cannot pass for a
//! whole one. Readers ignore the sections that they do not know, so a new one needs no new version.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Seek, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use bytes::Bytes;
use serde::{Serialize, de::DeserializeOwned};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::Error;

const HEADER: usize = 12;
const FOOTER: usize = 24;

/// A kind of file.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    magic: [u8; 8],
    version: u32,
    description: &'static str,
}

impl Format {
    /// Files that start with `magic` and are written at `version`. The description completes
    /// "not ..." in an error.
    pub const fn new(magic: [u8; 8], version: u32, description: &'static str) -> Format {
        Format { magic, version, description }
    }
}

type Table = Vec<(String, Range<u64>)>;

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    bincode::serde::encode_to_vec(value, bincode::config::standard())
        .expect("metadata is plain data")
}

pub(crate) fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    // The limit keeps a damaged length from asking for all the memory there is.
    let config = bincode::config::standard().with_limit::<{ 1 << 30 }>();
    match bincode::serde::decode_from_slice(bytes, config) {
        Ok((value, _)) => Ok(value),
        Err(_) => Err(Error::Damaged("its metadata cannot be read".into())),
    }
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<Bytes> {
    // SAFETY: these files only grow, or are replaced by renaming; mapped bytes are never rewritten.
    Ok(Bytes::from_owner(unsafe { memmap2::Mmap::map(file)? }))
}

/// An open file.
#[derive(Clone)]
pub struct Reader {
    bytes: Bytes,
    sections: Vec<(String, Bytes)>,
    /// The kind of file, with the version that this one was written at.
    format: Format,
    /// Set if another file lies over this one. The bytes of the two as one file are made on demand.
    merged: Option<OnceLock<Bytes>>,
}

impl Reader {
    /// Maps the file at `path`, and checks its header and bounds. A pipe is read whole.
    pub fn open(path: &Path, format: Format) -> Result<Reader, Error> {
        match path.metadata()?.is_file() {
            true => Reader::new(map(&File::open(path)?)?, format),
            false => Reader::load(path, format),
        }
    }

    /// As [`Reader::open`], but reads the file whole, so that it may then be overwritten.
    pub fn load(path: &Path, format: Format) -> Result<Reader, Error> {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        (&mut file).take(HEADER as u64).read_to_end(&mut bytes)?;
        if bytes.starts_with(&format.magic) {
            file.read_to_end(&mut bytes)?;
        }
        Reader::new(bytes, format)
    }

    /// Checks the header and bounds of a file in memory.
    pub fn new(bytes: impl Into<Bytes>, format: Format) -> Result<Reader, Error> {
        let bytes: Bytes = bytes.into();
        let Some(rest) = bytes.strip_prefix(&format.magic) else {
            let begun = !bytes.is_empty() && format.magic.starts_with(&bytes);
            return Err(if begun {
                Error::Truncated
            } else {
                Error::WrongFormat { expected: format.description }
            });
        };
        let version = u32::from_le_bytes(*rest.first_chunk().ok_or(Error::Truncated)?);
        if version > format.version {
            return Err(Error::NewerVersion { found: version, newest: format.version });
        }
        if bytes.len() < HEADER + FOOTER || !bytes.ends_with(&format.magic) {
            return Err(Error::Truncated);
        }
        let (body, [offset, _]) = split_footer(&bytes);
        let out_of_bounds = || Error::Damaged("its table of sections is out of bounds".into());
        let table: Table = decode(body.get(offset as usize..).ok_or_else(out_of_bounds)?)?;
        if table.iter().any(|(_, range)| range.start > range.end || range.end > offset) {
            return Err(out_of_bounds());
        }
        Ok(Reader::of_table(bytes, &table, Format { version, ..format }))
    }

    fn of_table(bytes: Bytes, table: &Table, format: Format) -> Reader {
        let section = |(name, range): &(String, Range<u64>)| {
            (name.clone(), bytes.slice(range.start as usize..range.end as usize))
        };
        Reader { sections: table.iter().map(section).collect(), bytes, format, merged: None }
    }

    /// The version of the format that the file was written at.
    pub fn version(&self) -> u32 {
        self.format.version
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        let merge = || {
            let mut file = Writer::in_memory(self.format);
            let whole = file.copy(self, "").and_then(|()| file.finish(None));
            whole.expect("writing to memory does not fail").bytes
        };
        self.merged.as_ref().map_or(&self.bytes, |merged| merged.get_or_init(merge))
    }

    /// The name and size of each section, in the file's order.
    pub fn sections(&self) -> impl Iterator<Item = (&str, u64)> {
        self.sections.iter().map(|(name, bytes)| (name.as_str(), bytes.len() as u64))
    }

    /// The bytes of a section, without a copy.
    pub fn section(&self, name: &str) -> Result<Bytes, Error> {
        match self.sections.iter().find(|(other, _)| other == name) {
            Some((_, bytes)) => Ok(bytes.clone()),
            None => Err(Error::Damaged(format!("it has no section named {name}"))),
        }
    }

    /// Whether it has a section.
    #[doc(hidden)]
    pub fn has(&self, name: &str) -> bool {
        self.sections.iter().any(|(other, _)| other == name)
    }

    /// The same file, as if it had only the sections whose names pass a test.
    #[doc(hidden)]
    pub fn filter(&self, is_kept: impl Fn(&str) -> bool) -> Reader {
        let mut rest = self.clone();
        rest.sections.retain(|(name, _)| is_kept(name));
        rest
    }

    /// The sections whose names start with `prefix`, under the rest of their names.
    #[doc(hidden)]
    pub fn within(&self, prefix: &str) -> Reader {
        let mut part = self.filter(|name| name.starts_with(prefix));
        part.sections.iter_mut().for_each(|(name, _)| drop(name.drain(..prefix.len())));
        part
    }

    /// The same file, as if it had the sections of `other` in place of its own of those names.
    /// Its bytes and its version stay those of the file that was opened.
    #[doc(hidden)]
    pub fn patched(&self, other: &Reader) -> Reader {
        let mut both = self.filter(|name| !other.has(name));
        both.sections.extend(other.sections.iter().cloned());
        both
    }

    /// As [`Reader::patched`], but the result is a new file, of the version of `other`.
    #[doc(hidden)]
    pub fn merged(&self, other: &Reader) -> Reader {
        Reader { format: other.format, merged: Some(OnceLock::new()), ..self.patched(other) }
    }

    /// The checksum that the file claims to have, which tells it from other files.
    #[doc(hidden)]
    pub fn checksum(&self) -> u64 {
        split_footer(&self.bytes).1[1]
    }

    /// The value that [`Writer::value`] wrote.
    pub fn value<T: DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        decode(&self.section(name)?)
    }

    /// The same, if the file has such a section.
    #[doc(hidden)]
    pub fn optional<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Error> {
        self.has(name).then(|| self.value(name)).transpose()
    }

    /// Reads the whole file and checks its checksum.
    pub fn verify(&self) -> Result<(), Error> {
        let (body, [_, checksum]) = split_footer(&self.bytes);
        if xxh3_64(body) == checksum {
            Ok(())
        } else {
            Err(Error::Damaged("its checksum is wrong".into()))
        }
    }
}

fn split_footer(bytes: &[u8]) -> (&[u8], [u64; 2]) {
    let (body, footer) = bytes.split_at(bytes.len() - FOOTER);
    let (numbers, _) = footer.as_chunks();
    (body, [u64::from_le_bytes(numbers[0]), u64::from_le_bytes(numbers[1])])
}

enum Destination {
    File(BufWriter<File>),
    Memory(Vec<u8>),
}

/// Counts and hashes what passes through it.
struct Sink {
    destination: Destination,
    written: u64,
    checksum: Box<Xxh3>,
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = match &mut self.destination {
            Destination::File(file) => file.write(bytes)?,
            Destination::Memory(all) => all.write(bytes)?,
        };
        self.checksum.update(&bytes[..written]);
        self.written += written as u64;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.destination {
            Destination::File(file) => file.flush(),
            Destination::Memory(_) => Ok(()),
        }
    }
}

/// A file in the making. It has no name until it is saved, so a crash leaves nothing behind.
pub struct Writer {
    format: Format,
    sink: Sink,
    table: Table,
}

impl Writer {
    /// Starts a file in the folder of `path`, or with none in the system's temporary folder.
    pub fn beside(path: Option<&Path>, format: Format) -> io::Result<Writer> {
        let file = match path {
            Some(path) => tempfile::tempfile_in(folder_of(&resolve(path)?))?,
            None => tempfile::tempfile()?,
        };
        Writer::new(Destination::File(BufWriter::new(file)), format)
    }

    /// Starts a small file that is kept in memory.
    #[doc(hidden)]
    pub fn in_memory(format: Format) -> Writer {
        Writer::new(Destination::Memory(Vec::new()), format).expect("memory can be written")
    }

    /// The same, for sections that are to be read or copied, and never saved as they are.
    #[doc(hidden)]
    pub fn scratch() -> Writer {
        Writer::in_memory(Format::new([0; 8], 0, "a scratch file"))
    }

    fn new(destination: Destination, format: Format) -> io::Result<Writer> {
        let mut sink = Sink { destination, written: 0, checksum: Box::default() };
        sink.write_all(&format.magic)?;
        sink.write_all(&format.version.to_le_bytes())?;
        Ok(Writer { format, sink, table: Vec::new() })
    }

    /// The bytes written so far.
    pub fn size(&self) -> u64 {
        self.sink.written
    }

    /// Adds the section that `write` streams.
    pub fn stream<T>(
        &mut self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        let start = self.sink.written;
        let result = write(&mut self.sink)?;
        self.table.push((name.to_owned(), start..self.sink.written));
        Ok(result)
    }

    /// Adds a section of bytes.
    pub fn section(&mut self, name: &str, bytes: &[u8]) -> io::Result<()> {
        self.stream(name, |out| out.write_all(bytes))
    }

    /// Adds a section that holds a small value.
    pub fn value(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        self.section(name, &encode(value))
    }

    /// Adds every section of another file, with a `prefix` before its name.
    #[doc(hidden)]
    pub fn copy(&mut self, other: &Reader, prefix: &str) -> io::Result<()> {
        let mut sections = other.sections.iter();
        sections.try_for_each(|(name, bytes)| self.section(&format!("{prefix}{name}"), bytes))
    }

    /// Maps the sections so far, for a later stage that builds on an earlier one.
    pub fn draft(&mut self) -> io::Result<Reader> {
        self.sink.flush()?;
        let bytes = match &self.sink.destination {
            Destination::File(file) => map(file.get_ref())?,
            Destination::Memory(all) => Bytes::copy_from_slice(all),
        };
        Ok(Reader::of_table(bytes, &self.table, self.format))
    }

    /// Ends the file and maps it. With a `path`, the file there is replaced by it in one step.
    pub fn finish(mut self, path: Option<&Path>) -> io::Result<Reader> {
        let offset = self.sink.written;
        self.sink.write_all(&encode(&self.table))?;
        let checksum = self.sink.checksum.digest();
        self.sink.write_all(
            &[offset.to_le_bytes(), checksum.to_le_bytes(), self.format.magic].concat(),
        )?;
        let reader = self.draft()?;
        if let Some(path) = path {
            replace(path, |file| match &self.sink.destination {
                Destination::Memory(all) => file.write_all(all),
                Destination::File(whole) => {
                    whole.get_ref().rewind()?;
                    io::copy(&mut whole.get_ref(), file).map(drop)
                }
            })?;
        }
        Ok(reader)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that `path` leads to, if it is one that can be replaced.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Ok(target) if !target.is_file() => Err(io::Error::other("not a regular file")),
        Ok(target) if target.metadata()?.permissions().readonly() => Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is read-only, so it is left as it was",
        )),
        Err(error) if error.kind() == io::ErrorKind::NotFound => match path.is_symlink() {
            true => Err(io::Error::new(error.kind(), "it is a link to a file that does not exist")),
            false => Ok(path.to_owned()),
        },
        target => target,
    }
}

/// The temporary files that [`replace`] is writing.
fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files of every [`replace`] that is under way, and calls `exit` before
/// another can begin. It is for a program that has been told to stop.
pub fn abandon(exit: impl FnOnce()) {
    let unfinished = unfinished();
    unfinished.iter().for_each(|path| drop(fs::remove_file(path)));
    exit();
}

/// Creates or replaces a file in one step: it is written beside its target, then renamed. A
/// symbolic link is followed, and a file that is replaced hands on its mode and owner. A read-only
/// file is refused.
pub fn replace(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let (target, mut temporary) = (resolve(path)?, PathBuf::new());
    let create = |path: &Path| {
        let mut unfinished = unfinished();
        let file = File::options().write(true).create_new(true).open(path)?;
        temporary = path.to_owned();
        unfinished.push(path.to_owned());
        Ok(file)
    };
    let mut names = tempfile::Builder::new();
    let mut new = names.prefix(".motjuste-").suffix(".tmp").make_in(folder_of(&target), create)?;
    let replaced = inherit(new.as_file(), &target)
        .and_then(|()| write(new.as_file_mut()))
        .and_then(|()| new.as_file().sync_all())
        .and_then(|()| new.persist(&target).map(drop).map_err(|failure| failure.error));
    unfinished().retain(|path| *path != temporary);
    replaced
}

/// Gives a new file the mode and owner of the one at `old`, if there is one.
fn inherit(new: &File, old: &Path) -> io::Result<()> {
    let Ok(old) = fs::metadata(old) else { return Ok(()) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away; anyone else's new file is their own.
        let _ = fchown(new, Some(old.uid()), Some(old.gid()));
    }
    new.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_abandoned_replacement_leaves_only_the_old_file() {
        let folder = tempfile::tempdir().unwrap();
        let (path, files) = (folder.path().join("a"), || fs::read_dir(&folder).unwrap().count());
        fs::write(&path, "old").unwrap();
        let replaced = replace(&path, |file| {
            assert_eq!(files(), 2);
            abandon(|| assert_eq!(files(), 1));
            file.write_all(b"new")
        });
        assert!(replaced.is_err());
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }
}
