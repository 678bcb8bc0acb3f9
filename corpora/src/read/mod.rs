//! Reading corpora as they are published: files, folders and standard input; plain, gzip, zstd or
//! bzip2; text, markup, zipped documents, MediaWiki dumps, JSON Lines or numbered sentences.

mod documents;
pub(crate) mod dump;
mod input;
mod lists;
pub(crate) mod wikitext;
mod zipped;
mod zstd;

use std::io::BufRead;
use std::path::{Path, PathBuf};

pub use self::documents::Document;
use self::documents::{Documents, Take};
pub use self::input::{Input, files, for_each_line};
pub use self::lists::{EMPTY_WORD, Slip, pronunciations, slips, word_list};
pub use self::zipped::{is_zipped, paragraphs};
pub use crate::error::MAX_DOCUMENT;
use crate::{Cause, Encoding, Error, Markup, Prose};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The encoding of files that do not mark their own.
    pub encoding: Option<Encoding>,
    /// Whether the text is tokens between spaces, to be taken as they stand.
    pub pretokenized: bool,
    /// Whether a paragraph that was read before is dropped.
    pub skip_repeats: bool,
    /// Whether each line of plain text is a paragraph, with or without a blank line after it.
    pub by_line: bool,
}

/// Hands `take` each document of the corpus at `paths`, in a stable order. Binary files within
/// folders are passed over. `progress` is told the share of the input that has been read.
pub fn documents(
    paths: &[PathBuf],
    options: Options,
    progress: &dyn Fn(f64),
    mut take: impl FnMut(Document) -> Result<(), Cause>,
) -> Result<(), Error> {
    documents_by_file(paths, options, progress, |_, document| take(document))
}

/// The text of each document of the corpus at `paths`.
pub fn texts(paths: &[PathBuf], options: Options) -> Result<Vec<String>, Error> {
    let mut texts = Vec::new();
    documents(paths, options, &|_| {}, |document| {
        texts.push(document.text.to_owned());
        Ok(())
    })?;
    Ok(texts)
}

/// As [`documents`], with the file that each document is in.
pub fn documents_by_file(
    paths: &[PathBuf],
    options: Options,
    progress: &dyn Fn(f64),
    mut take: impl FnMut(&Path, Document) -> Result<(), Cause>,
) -> Result<(), Error> {
    let files = files(paths, |_| {})?;
    let size = |path: &Path| path.metadata().map_or(0, |metadata| metadata.len());
    let total = files.iter().map(|path| size(path)).sum::<u64>().max(1);
    let mut documents = Documents::new(options.skip_repeats);
    let mut before = 0;
    for path in &files {
        let own_size = size(path);
        let mut read = || {
            let mut input = Input::open(path, options.encoding)?;
            let consumed = input.consumed();
            let mut take = |document: Document| {
                progress((before + consumed().min(own_size)) as f64 / total as f64);
                take(path, document)
            };
            if options.pretokenized {
                input.for_each_line(|_, line| documents.line(line, &mut take))?;
            } else {
                read_file(path, &mut input, options.by_line, &mut documents, &mut take)?;
            }
            documents.end_document(&mut take)
        };
        match read() {
            Err(Cause::Binary) if !paths.contains(path) => {}
            result => result.map_err(|cause| cause.in_file(path))?,
        }
        before += own_size;
    }
    if documents.is_empty() { Err(Cause::Empty.in_files(paths)) } else { Ok(()) }
}

fn read_file(
    path: &Path,
    input: &mut Input,
    by_line: bool,
    documents: &mut Documents,
    take: &mut Take,
) -> Result<(), Cause> {
    let packed = path
        .extension()
        .is_some_and(|end| ["gz", "zst", "zstd", "bz2"].iter().any(|packed| end == *packed));
    let name = if packed { path.with_extension("") } else { path.to_owned() };
    let start = String::from_utf8_lossy(input.fill_buf()?).into_owned();
    let mut document = |text: &str| {
        // One record in another script is no reason to refuse a corpus whose first had spaces.
        if documents.is_empty() {
            require_spaces(text)?;
        }
        documents.text(text, take)?;
        documents.end_document(take)
    };
    if dump::is_dump(&start) {
        return dump::for_each_page(input, document);
    }
    if let Some(markup) = Markup::detect(&name, &start).filter(|&markup| markup != Markup::Text) {
        return document(Prose::new(&input.read_text()?, markup)?.text());
    }
    if name.extension().is_some_and(|end| end == "jsonl" || end == "ndjson")
        || is_json_lines(&start)
    {
        return input.for_each_line(|number, line| match record_text(line) {
            _ if line.trim().is_empty() => Ok(()),
            Ok(text) => document(&text),
            Err(error) => Err(Cause::Line(
                number,
                format!("expected a JSON object with a \"text\" string: {error}"),
            )),
        });
    }
    require_spaces(&start)?;
    if is_numbered(&start) {
        return input.for_each_line(|_, line| {
            documents.text(numbered_sentence(line).unwrap_or(line), take)
        });
    }
    input.for_each_line(|_, line| match by_line {
        true => documents.text(line, take),
        false => documents.line(line, take),
    })
}

fn record_text(line: &str) -> serde_json::Result<String> {
    #[derive(serde::Deserialize)]
    struct Record {
        text: String,
    }
    serde_json::from_str(line).map(|record: Record| record.text)
}

fn is_json_lines(start: &str) -> bool {
    let first = start.trim_start().lines().next().unwrap_or("");
    first.starts_with('{')
        && record_text(first).map_or_else(|error| error.is_eof() && first.contains("\":"), |_| true)
}

fn numbered_sentence(line: &str) -> Option<&str> {
    let (number, sentence) = line.split_once('\t')?;
    number.trim().parse::<u64>().is_ok().then_some(sentence)
}

fn is_numbered(start: &str) -> bool {
    let lines = crate::lines(start).map(|line| &start[line]).filter(|line| !line.trim().is_empty());
    lines.take(5).all(|line| numbered_sentence(line).is_some())
}

/// Refuses text in a script that does not mark the ends of words, whichever script that is.
fn require_spaces(text: &str) -> Result<(), Cause> {
    // German has a space for every 7 letters, Malayalam for every 10, and Thai for every 30.
    const MOST_LETTERS_A_SPACE: usize = 18;
    let sample = || text.chars().take(20_000);
    let letters = sample().filter(|c| !c.is_ascii() && c.is_alphabetic()).count();
    let spaces = sample().filter(|c| c.is_whitespace() && !matches!(c, '\n' | '\r')).count();
    if letters > MOST_LETTERS_A_SPACE * (spaces + 1) { Err(Cause::Unsegmented) } else { Ok(()) }
}
