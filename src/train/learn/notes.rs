//! What is kept of a user's text: each distinct sentence, its repeats, and the words of its code.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use corpora::read::{self, Document, Input};
use corpora::{Cause, Corpus, CorpusBuilder, Encoding, Kind, Map};
use igtree::store::Writer;
use xxhash_rust::xxh3::xxh3_64;

use crate::check::reading::Reading;
use crate::{Error, Markup, Model, Progress};

/// The files in a folder that are read as corpora. Any other that has an extension must be a
/// document or source code.
const CORPORA: [&str; 7] = ["gz", "zst", "zstd", "bz2", "jsonl", "ndjson", "xml"];

/// Whether a file that is met in a folder is read.
pub(crate) fn is_learned_from(path: &Path) -> bool {
    path.extension().is_none_or(|end| CORPORA.iter().any(|known| end == *known))
        || Markup::detect(path, "").is_some()
}

/// Text with no full stops is cut after this many tokens.
const LONGEST_SENTENCE: usize = 200;

pub(super) struct Notes<'a> {
    /// The model without any added text.
    pub base: &'a Model,
    /// By the hash of their text, which shuffles them.
    pub sentences: BTreeMap<u64, String>,
    /// For each of those hashes, the most times that one document had the sentence.
    repeats: Map<u64, usize>,
    pub identifiers: BTreeSet<String>,
    /// Whether this run has met any words, new or not.
    pub has_read_words: bool,
}

impl<'a> Notes<'a> {
    /// What `model` has kept so far.
    pub fn of(model: &Model, base: &'a Model) -> Result<Self, igtree::Error> {
        let mut notes = Notes {
            base,
            sentences: BTreeMap::new(),
            repeats: Map::default(),
            identifiers: BTreeSet::new(),
            has_read_words: false,
        };
        if let Some(memory) = &model.0.language.memory {
            let text = model.0.file.section("memory.text")?;
            notes.keep(String::from_utf8_lossy(&text).lines());
            notes.identifiers.extend(memory.identifiers());
        }
        Ok(notes)
    }

    pub fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.stream("memory.text", |out| {
            self.sentences.iter().try_for_each(|(hash, text)| {
                (0..self.repeats[hash]).try_for_each(|_| writeln!(out, "{text}"))
            })
        })
    }

    /// Keeps the sentences of one document. To keep them again changes nothing.
    fn keep<'t>(&mut self, sentences: impl IntoIterator<Item = &'t str>) {
        const MOST_REPEATS: usize = 100;
        let mut counts = Map::<u64, usize>::default();
        for sentence in sentences {
            let sentence = sentence.split_whitespace().collect::<Vec<_>>().join(" ");
            let hash = xxh3_64(sentence.as_bytes());
            self.sentences.insert(hash, sentence);
            let (count, most) =
                (counts.entry(hash).or_default(), self.repeats.entry(hash).or_default());
            *count += 1;
            *most = (*count).clamp(*most, MOST_REPEATS);
        }
    }

    fn add_prose(&mut self, text: &str) {
        let (mut start, mut tokens, mut has_word) = (0, 0, false);
        let mut sentences = Vec::new();
        let end = corpora::Token { kind: Kind::Break, span: text.len()..text.len() };
        for token in self.base.0.language.orthography.tokens(text).chain([end]) {
            (tokens, has_word) = (tokens + 1, has_word || token.kind == Kind::Word);
            let is_last =
                tokens >= LONGEST_SENTENCE || corpora::ends_sentence(&text[token.span.clone()]);
            if token.kind == Kind::Break
                || (is_last && text[token.span.end..].starts_with(char::is_whitespace))
            {
                if has_word {
                    sentences.push(&text[start..token.span.end]);
                    self.has_read_words = true;
                }
                (start, tokens, has_word) = (token.span.end, 0, false);
            }
        }
        self.keep(sentences);
    }

    pub fn add_text(&mut self, text: &str) -> Result<(), Error> {
        self.add_document(text, Markup::Text)
    }

    fn add_document(&mut self, text: &str, markup: Markup) -> Result<(), Error> {
        const LETTERS: std::ops::Range<usize> = 3..30;
        let Reading { prose, .. } = Reading::new(self.base, text, markup)?;
        self.add_prose(prose.text());
        if markup != Markup::Text {
            let is_new = |word: &String| {
                LETTERS.contains(&word.chars().count())
                    && !self.base.0.language.is_established(word)
            };
            self.identifiers.extend(prose.identifiers(text).into_iter().filter(is_new));
        }
        Ok(())
    }

    pub fn add_file(
        &mut self,
        path: &Path,
        is_named: bool,
        encoding: Option<Encoding>,
    ) -> Result<(), Error> {
        let markup = Markup::detect(path, "");
        let outcome = match markup {
            None if !is_named && !is_learned_from(path) => return Ok(()),
            Some(markup) if markup != Markup::Text => {
                match Input::open(path, encoding).and_then(|mut input| input.read_text()) {
                    Ok(text) => {
                        return self
                            .add_document(&text, markup)
                            .map_err(|error| error.in_file(path));
                    }
                    Err(cause) => Err(cause.in_file(path)),
                }
            }
            _ => {
                let options = read::Options { encoding, ..read::Options::default() };
                read::documents(
                    &[path.to_owned()],
                    options,
                    &|_| {},
                    |Document { text, .. }| {
                        self.add_text(text).map_err(|error| Cause::Other(error.to_string()))
                    },
                )
            }
        };
        match outcome {
            Err(corpora::Error { cause: Cause::Empty, .. }) => Ok(()),
            Err(corpora::Error { cause: Cause::Binary | Cause::Unsegmented, .. }) if !is_named => {
                Ok(())
            }
            // The usual advice names a flag that only training has.
            Err(corpora::Error { cause: Cause::Unsegmented, .. }) => {
                let advice = "this text is written without spaces; put spaces between its words";
                Err(Error::invalid(advice).in_file(path))
            }
            outcome => Ok(outcome?),
        }
    }

    pub fn read(
        &mut self,
        paths: &[PathBuf],
        encoding: Option<Encoding>,
        report: &dyn Fn(Progress),
    ) -> Result<(), Error> {
        let files = read::files(paths, |warning| report(Progress::Warning(warning)))?;
        for (done, file) in files.iter().enumerate() {
            report(Progress::Share(done as f64 / files.len() as f64));
            self.add_file(file, paths.contains(file), encoding)?;
        }
        Ok(())
    }

    /// The sentences, each as a document.
    pub fn corpus(&self) -> Result<Corpus, Cause> {
        let mut builder = CorpusBuilder::with(self.base.0.language.orthography.clone());
        for text in self.sentences.values() {
            builder.push(Document { text, continues: false })?;
        }
        builder.finish()
    }
}
