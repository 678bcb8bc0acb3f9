//! A model file, opened.

pub(crate) mod info;
mod migrate;
pub(crate) mod models;

use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use bytes::Bytes;
use confusables::{CheckOptions, Kind, Proofreader, Sensitivity};
use igtree::store::{Format, Reader};
use language::Language;
use language::predict::{Aids, Prediction, Predictor, Query, Speller};
use serde::{Deserialize, Serialize};

use crate::Error;

pub(crate) const FORMAT: Format = Format::new(*b"\x89MOTJST\n", 4, "a motjuste model");

/// Whether a section holds a part of the text that `learn` added.
pub(crate) fn is_of_memory(section: &str) -> bool {
    section.starts_with("memory")
}

/// The `en` of `en-US`.
pub(crate) fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
}

/// What training was told, and what it set aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct About {
    pub language: Option<String>,
    pub held_out_words: u64,
    pub typos: u64,
}

/// What was added to a model.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Learned {
    /// The distinct sentences.
    pub sentences: u64,
    /// The words in them.
    pub words: u64,
    /// The terms that the base lacked.
    pub terms: u64,
    /// The recurring strings that were taken for misspellings, and not learned.
    pub typos: u64,
    /// The words of code that the base lacked.
    pub identifiers: u64,
    /// The text's share of a probability.
    pub trust: f32,
    /// The folded members of each house set.
    pub sets: Vec<Vec<String>>,
}

/// What a model is made of.
pub struct Parts {
    /// The file that all of it is read from.
    pub file: Reader,
    pub(crate) about: About,
    /// What it knows of its language.
    pub language: Arc<Language>,
    pub(crate) learned: Option<Learned>,
    /// The model as it was before any text was added, if some was.
    base: Option<Model>,
    /// Predicts words.
    pub predictor: Predictor,
    /// Finds wrong words.
    pub proofreader: Proofreader,
}

impl Parts {
    /// What the predictor takes from the checker: its experts, and its doubts of spelling.
    pub fn aids(&self) -> Aids<'_> {
        let specialist = &self.proofreader.learners.experts;
        Aids { specialist: Some(specialist), speller: Some(self), ..Aids::default() }
    }

    /// The answers to a query, with no history.
    pub fn predict(&self, context: &str, query: &Query) -> Vec<Prediction> {
        self.predictor.predict(context, query, self.aids())
    }
}

impl Speller for Parts {
    fn doubt(&self, word: &str, sentence: &str) -> Option<f32> {
        const NEAR: usize = 5;
        let rules = &self.language.orthography;
        let tokens: Vec<_> = rules.tokens(sentence).map(|token| token.span).collect();
        let at = tokens.iter().position(|span| rules.fold(&sentence[span.clone()]) == word)?;
        let near =
            tokens[at.saturating_sub(NEAR)].start..tokens[(at + NEAR).min(tokens.len() - 1)].end;
        let others = tokens
            .iter()
            .map(|span| rules.fold(&sentence[span.clone()]))
            .skip(at.saturating_sub(NEAR))
            .take(2 * NEAR + 1);
        let options = CheckOptions {
            sensitivity: Sensitivity::High,
            kinds: vec![Kind::NonWord, Kind::Merge],
            accepted: others.filter(|other| other != word).collect(),
            ..CheckOptions::default()
        };
        // Learned text may vouch for its own typos, so the base is asked too.
        let all = self.base.iter().map(|base| &*base.0).chain([self]);
        let found =
            all.flat_map(|parts| parts.proofreader.check(&sentence[near.clone()], &options, None));
        let confidence = found.map(|one| one.confidence.min(0.99999)).reduce(f32::max)?;
        Some((confidence / (1.0 - confidence)).ln())
    }
}

/// All that was learned of a language. It is read in place, so opening is quick at any size.
/// Threads can share it, and a clone shares all of its data.
#[derive(Clone)]
pub struct Model(pub(crate) Arc<Parts>);

impl Model {
    /// Reads a file of any release.
    fn of_any_release(file: Reader) -> Result<Model, igtree::Error> {
        Model::read(migrate::migrate(file)?)
    }

    /// Reads a file of today's format.
    pub(crate) fn read(file: Reader) -> Result<Model, igtree::Error> {
        let base = || Model::read(file.filter(|name| !is_of_memory(name)));
        let language = Arc::new(Language::open(&file)?);
        let about: About = file.value("about")?;
        let may_be_english =
            about.language.as_deref().is_none_or(|tag| primary(tag).eq_ignore_ascii_case("en"));
        Ok(Model(Arc::new(Parts {
            about,
            learned: file.optional("memory")?,
            base: file.has("memory").then(base).transpose()?,
            predictor: Predictor::open(&file, language.clone(), may_be_english)?,
            proofreader: Proofreader::open(&file, language.clone())?,
            language,
            file,
        })))
    }

    /// The model without any text that was added to it.
    pub(crate) fn base(&self) -> &Model {
        self.0.base.as_ref().unwrap_or(self)
    }

    /// Opens a model file. The file must not be changed in place while it is open; replacing it,
    /// as training does, is safe. A program that runs for long should use [`Model::load`].
    pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        let model = Reader::open(path, FORMAT).and_then(Model::of_any_release);
        model.map_err(|cause| Error::of_model(cause).in_file(path))
    }

    /// Reads a model file into memory, so that nothing that is done to the file can harm it.
    pub fn load(path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        let model = Reader::load(path, FORMAT).and_then(Model::of_any_release);
        model.map_err(|cause| Error::of_model(cause).in_file(path))
    }

    /// Reads a model in place from the bytes of its file, such as a `Vec<u8>` or what
    /// `include_bytes!` gives.
    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + 'static) -> Result<Model, Error> {
        Reader::new(Bytes::from_owner(bytes), FORMAT)
            .and_then(Model::of_any_release)
            .map_err(Error::of_model)
    }

    /// Writes the model. A file at `path` is replaced in one step, so a failure leaves it as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let written =
            igtree::store::replace(path.as_ref(), |file| file.write_all(self.0.file.bytes()));
        written.map_err(|cause| Error::of_model(cause.into()).in_file(path.as_ref()))
    }

    /// The bytes of its file, as [`Model::from_bytes`] takes them.
    pub fn as_bytes(&self) -> &[u8] {
        self.0.file.bytes()
    }

    /// The small English model that is built in.
    pub fn english() -> Model {
        static STARTER: &[u8] = include_bytes!("../../models/en/starter.model");
        Model::from_bytes(STARTER).expect("the built-in model is whole")
    }

    /// The language's tag, if training was told it.
    pub fn language(&self) -> Option<&str> {
        self.0.about.language.as_deref()
    }

    /// The share of the first few hundred words of `text` that the model knows, from 0 to 1.
    pub fn familiarity(&self, text: &str) -> f32 {
        let (language, text) = (&self.0.language, &text[..text.floor_char_boundary(2000)]);
        let words =
            language.orthography.tokens(text).filter(|token| token.kind == corpora::Kind::Word);
        let known: Vec<bool> = words
            .map(|token| {
                language.lexicon.count_of(&language.orthography.fold(&text[token.span])) > 2
            })
            .collect();
        known.iter().filter(|&&known| known).count() as f32 / known.len().max(1) as f32
    }

    /// For the `motjuste` command alone. This is no part of the API.
    #[doc(hidden)]
    pub fn internals(&self) -> &Parts {
        &self.0
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Model").field("language", &self.language()).finish_non_exhaustive()
    }
}
