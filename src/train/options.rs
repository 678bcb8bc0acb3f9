//! What training is told, and what it tells.

use std::path::PathBuf;

use corpora::{Encoding, read};

use confusables::{ConfusableSet, Policy};

use crate::Progress;

/// The text to learn from.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// Files, folders, or `-` for standard input.
    Files(&'a [PathBuf]),
    /// Documents in memory.
    Texts(&'a [String]),
}

/// Where the confusable sets come from.
#[derive(Clone, Debug, Default)]
pub enum Sets {
    /// There are none.
    #[default]
    None,
    /// A sets file. A member that the corpus lacks is an error.
    File(PathBuf),
    /// A list for any corpus of the language. Members that this one lacks are left out.
    Suggested(Vec<ConfusableSet>),
    /// They are discovered in the corpus.
    Auto,
}

/// What is told of each step.
pub(super) type Report<'a> = &'a (dyn Fn(Progress) + Sync);

/// How to train.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The language's tag.
    pub language: Option<String>,
    /// The confusable sets.
    pub sets: Sets,
    /// Lists of trusted words.
    pub words: Vec<PathBuf>,
    /// Lists of word, tab, sounds.
    pub pronunciations: Vec<PathBuf>,
    /// Lists of the forms of a word, with one word a line.
    pub forms: Vec<PathBuf>,
    /// The text of such a list besides those.
    pub own_forms: &'static str,
    /// Lists of the words that are not to be predicted unasked.
    pub offensive: Vec<PathBuf>,
    /// Lists of slips: wrong, tab, right, and perhaps a tab and a count.
    pub errors: Vec<PathBuf>,
    /// Counted slips besides those.
    pub slips: Vec<corpora::read::Slip>,
    /// Text from other sources to fit the last stages on, in place of a part of the corpus.
    pub held_out: Vec<PathBuf>,
    /// The file of a policy, in place of the English one.
    pub policy: Option<PathBuf>,
    /// Whether to leave out the context network.
    pub quick: bool,
    /// The most bytes that the model may have.
    pub max_size: Option<u64>,
    /// The most bytes of memory to use.
    pub memory: Option<u64>,
    /// Whether each expert is to be the paper's IGTree and nothing more.
    pub pure_experts: bool,
    /// The encoding of files that do not mark their own.
    pub encoding: Option<Encoding>,
    /// Whether the text is tokens between spaces.
    pub pretokenized: bool,
    /// Whether to learn only what experts need, for an experiment.
    pub experts_only: bool,
}

impl Options {
    pub(super) fn reading(&self) -> read::Options {
        read::Options {
            encoding: self.encoding,
            pretokenized: self.pretokenized,
            skip_repeats: true,
            by_line: false,
        }
    }

    pub(super) fn read_policy(&self) -> Result<Option<Policy>, corpora::Error> {
        let Some(path) = &self.policy else { return Ok(None) };
        let text = read::Input::open(path, self.encoding).and_then(|mut input| input.read_text());
        text.and_then(|text| Policy::parse(&text).map(Some)).map_err(|cause| cause.in_file(path))
    }

    /// Whether a context network is wanted.
    pub(super) fn has_network(&self) -> bool {
        !self.quick && !self.experts_only
    }
}
