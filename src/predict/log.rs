//! A history's file: a line that names the format, and then a line of JSON for each entry.
//!
//! An entry is appended, and a removal writes a new file. Whoever reads or writes holds a lock. A
//! writer that is killed leaves at most a part of a last line, which the next one writes over.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::project::files::lock;

const HEADER: &str = "{\"motjuste_history\":1}\n";

#[derive(Deserialize)]
struct Header {
    motjuste_history: u32,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Entry {
    Remember(String),
    Block(String),
}

impl Entry {
    fn line(&self) -> String {
        serde_json::to_string(self).expect("a string can be written") + "\n"
    }
}

/// The whole file of some entries.
pub(super) fn text_of(entries: &[Entry]) -> String {
    [HEADER.to_owned()].into_iter().chain(entries.iter().map(Entry::line)).collect()
}

/// What changes whenever a file does: its size, its time and its number. A missing file has none.
type Stamp = Option<(u64, Option<SystemTime>, u64)>;

fn stamp(file: &Metadata) -> Stamp {
    #[cfg(unix)]
    let number = std::os::unix::fs::MetadataExt::ino(file);
    #[cfg(not(unix))]
    let number = 0;
    Some((file.len(), file.modified().ok(), number))
}

/// Opens a file to write it, and lets only its owner read it.
fn open_privately(path: &Path, is_new: bool) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let file = options.write(true).create(true).create_new(is_new).open(path)?;
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&file.metadata()?) & 0o077 != 0 {
        file.set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o600))?;
    }
    Ok(file)
}

/// The entries of a history's file, and how many of its bytes are whole lines.
fn parse(mut file: impl Read) -> Result<(Vec<Entry>, u64), Error> {
    let mut bytes = Vec::new();
    (&mut file).take(100).read_to_end(&mut bytes).map_err(Error::of_io)?;
    if bytes.len() < HEADER.len() && HEADER.as_bytes().starts_with(&bytes) {
        return Ok((Vec::new(), 0));
    }
    let first = bytes.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let json = first.strip_prefix("\u{feff}".as_bytes()).unwrap_or(first);
    match serde_json::from_slice(json).ok().filter(|_| json.starts_with(b"{")) {
        Some(Header { motjuste_history: 1 }) => {}
        Some(_) => return Err(Error::invalid("a later release of motjuste wrote this history")),
        None => return Err(Error::invalid("it is not a motjuste history")),
    }
    let (mut entries, mut len) = (Vec::new(), first.len());
    file.read_to_end(&mut bytes).map_err(Error::of_io)?;
    for (number, line) in (2..).zip(bytes[len..].split_inclusive(|&byte| byte == b'\n')) {
        match serde_json::from_slice(line) {
            Ok(entry) => entries.push(entry),
            Err(_) if !line.ends_with(b"\n") => break,
            Err(_) if line.trim_ascii().is_empty() => {}
            Err(_) => {
                return Err(Error::invalid(format!("line {number} is not an entry of a history")));
            }
        }
        len += line.len();
    }
    Ok((entries, len as u64))
}

/// A history's file, as it was last read or written.
#[derive(Default)]
pub(super) struct Log {
    /// A log that is only in memory has none.
    path: Option<PathBuf>,
    pub entries: Vec<Entry>,
    /// How many times entries have been removed. In between, they only grow.
    pub revision: u64,
    /// The bytes that hold those entries.
    len: u64,
    stamp: Stamp,
}

impl Log {
    pub fn new(path: PathBuf) -> Log {
        Log { path: Some(path), ..Log::default() }
    }

    pub fn in_memory(text: &str) -> Result<Log, Error> {
        Ok(Log { entries: parse(text.as_bytes())?.0, ..Log::default() })
    }

    /// Whether the file is as it was last read or written.
    pub fn is_current(&self) -> bool {
        self.path.as_ref().and_then(|path| stamp(&path.metadata().ok()?)) == self.stamp
    }

    /// Takes in what other processes have done, and makes a `change` while they wait.
    pub fn update<T>(
        &mut self,
        change: impl FnOnce(&mut Log) -> io::Result<T>,
    ) -> Result<T, Error> {
        let Some(path) = self.path.clone() else { return change(self).map_err(Error::of_io) };
        let _lock = lock(&path);
        let changed = self.read(&path).and_then(|()| change(self).map_err(Error::of_io));
        changed.map_err(|error| error.in_file(&path))
    }

    fn read(&mut self, path: &Path) -> Result<(), Error> {
        let ((entries, len), now) = match path.metadata() {
            Ok(file) if stamp(&file) == self.stamp => return Ok(()),
            Ok(file) if file.is_file() => {
                (parse(File::open(path).map_err(Error::of_io)?)?, stamp(&file))
            }
            Ok(_) => return Err(Error::invalid("it is not a file, and so no history")),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Default::default(),
            Err(error) => return Err(Error::of_io(error)),
        };
        self.revision += u64::from(!entries.starts_with(&self.entries));
        (self.entries, self.len, self.stamp) = (entries, len, now);
        Ok(())
    }

    /// Adds an entry, within an [update](Log::update).
    pub fn append(&mut self, entry: Entry) -> io::Result<()> {
        let Some(path) = &self.path else {
            self.entries.push(entry);
            return Ok(());
        };
        let mut file = open_privately(path, false)?;
        let start = if self.len == 0 {
            HEADER
        } else if self.lacks_line_end(path)? {
            "\n"
        } else {
            ""
        };
        let lines = [start, &entry.line()].concat();
        file.set_len(self.len)?;
        file.seek(SeekFrom::Start(self.len))?;
        file.write_all(lines.as_bytes())?;
        file.sync_data()?;
        self.entries.push(entry);
        (self.len, self.stamp) = (self.len + lines.len() as u64, stamp(&file.metadata()?));
        Ok(())
    }

    /// Whether the last entry was saved without the end of its line.
    fn lacks_line_end(&self, path: &Path) -> io::Result<bool> {
        let (mut file, mut last) = (File::open(path)?, [0]);
        file.seek(SeekFrom::Start(self.len - 1))?;
        file.read_exact(&mut last).map(|()| last != *b"\n")
    }

    /// Replaces the file with one of these entries, within an [update](Log::update).
    pub fn rewrite(&mut self, entries: Vec<Entry>) -> io::Result<()> {
        let Some(path) = self.path.as_ref().filter(|_| self.stamp.is_some()) else {
            (self.entries, self.revision) = (entries, self.revision + 1);
            return Ok(());
        };
        // A file that may not be written is not replaced either.
        open_privately(path, false)?;
        // The draft always has one name, so a killed writer's copy lasts only until the next removal.
        let path = path.canonicalize()?;
        let draft = path.with_added_extension("motjuste-draft");
        let lines = text_of(&entries);
        let _ = fs::remove_file(&draft);
        let mut file = open_privately(&draft, true)?;
        let written = file.write_all(lines.as_bytes()).and_then(|()| file.sync_all());
        written
            .and_then(|()| fs::rename(&draft, path))
            .inspect_err(|_| drop(fs::remove_file(&draft)))?;
        self.revision += u64::from(entries != self.entries);
        (self.entries, self.len, self.stamp) =
            (entries, lines.len() as u64, stamp(&file.metadata()?));
        Ok(())
    }
}
