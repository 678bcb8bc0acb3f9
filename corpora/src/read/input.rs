//! One file or standard input, unpacked and decoded as it is read.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::zipped::{is_zipped, paragraphs};
use super::zstd::Zstd;
use crate::decode::Decoder;
use crate::error::MAX_DOCUMENT;
use crate::{Cause, Encoding, Error};

const CHUNK: usize = 256 << 10;

/// The files at `paths`. Folders are walked in order of name, without hidden or ignored files, and
/// without links that lead out of the folder. `warn` is told how many of those there were.
pub fn files(paths: &[PathBuf], warn: impl FnOnce(&str)) -> Result<Vec<PathBuf>, Error> {
    let (mut files, mut links_out) = (Vec::new(), 0);
    for path in paths {
        if !path.is_dir() {
            if path != Path::new("-") {
                path.metadata().map_err(|error| Cause::Io(error).in_file(path))?;
            }
            files.push(path.clone());
            continue;
        }
        let folder = path.canonicalize().map_err(|error| Cause::Io(error).in_file(path))?;
        // A corpus is often in a folder that the repository around it ignores.
        let mut walk = ignore::WalkBuilder::new(path);
        for entry in walk.parents(false).git_global(false).sort_by_file_name(Ord::cmp).build() {
            let file =
                entry.map_err(|error| Cause::Other(error.to_string()).in_file(path))?.into_path();
            // Tables beside a corpus describe it, and are not its text.
            let is_table = file.extension().is_some_and(|end| end == "tsv" || end == "csv");
            if file.is_symlink() && file.canonicalize().is_ok_and(|end| !end.starts_with(&folder)) {
                links_out += 1;
            } else if file.is_file() && !is_table {
                files.push(file);
            }
        }
    }
    match links_out {
        0 => {}
        1 => warn("skipped 1 link that leads out of its folder; name it to have it read"),
        _ => warn(&format!(
            "skipped {links_out} links that lead out of their folder; name them to have them read"
        )),
    }
    Ok(files)
}

/// Hands `take` each line of a file that is not blank, trimmed, with its number.
pub fn for_each_line(
    path: &Path,
    encoding: Option<Encoding>,
    mut take: impl FnMut(usize, &str) -> Result<(), String>,
) -> Result<(), Error> {
    let take = |number, line: &str| match line
        .trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\x1a')
    {
        "" => Ok(()),
        line => take(number, line).map_err(|problem| Cause::Line(number, problem)),
    };
    Input::open(path, encoding)
        .and_then(|mut input| input.for_each_line(take))
        .map_err(|cause| cause.in_file(path))
}

struct Counted<R>(R, Rc<Cell<u64>>);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&read| self.1.set(self.1.get() + read as u64))
    }
}

/// A reader of UTF-8.
pub struct Input {
    bytes: Box<dyn Read>,
    consumed: Rc<Cell<u64>>,
    decoder: Decoder,
    chunk: Vec<u8>,
    text: String,
    /// How much of `text` has been handed out.
    taken: usize,
    ended: bool,
}

impl Input {
    /// Opens `path`, or standard input for `-`. Compression is known by its magic bytes. A
    /// zipped document gives its [`paragraphs`].
    pub fn open(path: &Path, mut encoding: Option<Encoding>) -> Result<Input, Cause> {
        let file: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else if is_zipped(path) {
            encoding = None;
            Box::new(Cursor::new(paragraphs(path, BufReader::new(File::open(path)?))?))
        } else {
            Box::new(File::open(path)?)
        };
        let consumed = Rc::default();
        let (mut file, mut magic) = (Counted(file, Rc::clone(&consumed)), Vec::new());
        file.by_ref().take(10).read_to_end(&mut magic)?;
        let whole = BufReader::new(Cursor::new(magic.clone()).chain(file));
        let bytes: Box<dyn Read> = match magic[..] {
            [0x1f, 0x8b, ..] => Box::new(flate2::bufread::MultiGzDecoder::new(whole)),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                Box::new(Zstd::new(whole))
            }
            [b'B', b'Z', b'h', _, 0x31, 0x41, 0x59, 0x26, ..] => {
                Box::new(bzip2::bufread::MultiBzDecoder::new(whole))
            }
            _ => Box::new(whole),
        };
        let decoder = Decoder::new(encoding);
        Ok(Input {
            bytes,
            consumed,
            decoder,
            chunk: Vec::new(),
            text: String::new(),
            taken: 0,
            ended: false,
        })
    }

    /// A way to ask how many of the file's own bytes have been read.
    pub(crate) fn consumed(&self) -> impl Fn() -> u64 + use<> {
        let consumed = Rc::clone(&self.consumed);
        move || consumed.get()
    }

    /// Decodes one more chunk behind the text that has not been taken.
    fn refill(&mut self) -> Result<(), Cause> {
        self.text.drain(..std::mem::take(&mut self.taken));
        if self.text.len() > MAX_DOCUMENT {
            return Err(Cause::Limit {
                what: "a document or line",
                limit: format!("{} MB", MAX_DOCUMENT >> 20),
            });
        }
        self.chunk.clear();
        let read = self.bytes.by_ref().take(CHUNK as u64).read_to_end(&mut self.chunk);
        self.ended = CHUNK
            > read.map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => Cause::Other(format!(
                    "the compressed file breaks off after {} bytes",
                    self.consumed.get()
                )),
                _ => Cause::Io(error),
            })?;
        self.decoder.feed(&self.chunk, self.ended, &mut self.text)
    }

    pub fn read_text(&mut self) -> Result<String, Cause> {
        while !self.ended {
            self.refill()?;
        }
        Ok(std::mem::take(&mut self.text))
    }

    pub(crate) fn for_each_line(
        &mut self,
        mut take: impl FnMut(usize, &str) -> Result<(), Cause>,
    ) -> Result<(), Cause> {
        let (mut number, mut searched) = (0, 0);
        loop {
            // A CR at the very end may yet be followed by its LF.
            let settled = self.text.strip_suffix('\r').unwrap_or(&self.text).as_bytes();
            let last_break = memchr::memrchr2(b'\n', b'\r', &settled[searched..]);
            self.taken = if self.ended {
                self.text.len()
            } else {
                last_break.map_or(0, |at| searched + at + 1)
            };
            for line in crate::lines(&self.text[..self.taken]) {
                number += 1;
                take(number, &self.text[line])?;
            }
            if self.ended {
                return Ok(());
            }
            searched = settled.len() - self.taken;
            self.refill()?;
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.fill_buf()?.read(buffer)?;
        self.consume(read);
        Ok(read)
    }
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.taken == self.text.len() && !self.ended {
            self.refill().map_err(io::Error::other)?;
        }
        Ok(&self.text.as_bytes()[self.taken..])
    }

    fn consume(&mut self, amount: usize) {
        self.taken += amount;
    }
}
