//! A model file, opened.

use std::path::Path;

use corpora::tools::{Suffixes, mine};
use igtree::Tree;
use igtree::store::{Format, Reader};
use serde::{Deserialize, Serialize};

use crate::experts::{Evidence, Experts, Quality};
use crate::language::{Language, topics};
use crate::predict::Predictor;
use crate::spelling::{Judges, Spelling};

pub(crate) const FORMAT: Format = Format::new(*b"\x89MOTJST\n", 1, "a motjuste model");

/// What training was told, and what it set aside.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct About {
    pub language: Option<String>,
    pub held_out_words: u64,
    pub typos: u64,
}

/// All that was learned of a language.
pub struct Model {
    file: Reader,
    about: About,
    pub(crate) language: Language,
    pub(crate) all_words: Tree,
    pub(crate) experts: Experts,
    pub(crate) spelling: Spelling,
    pub(crate) judges: Judges,
    pub(crate) predictor: Predictor,
}

/// What a model holds.
#[derive(Clone, Debug, Serialize)]
pub struct Info {
    /// The version of the file's format.
    pub version: u32,
    /// The language's tag, if training was told it.
    pub language: Option<String>,
    /// The size of the file.
    pub bytes: u64,
    /// The tokens learned from.
    pub tokens: u64,
    /// The words that were held out to calibrate on.
    pub held_out_words: u64,
    /// The distinct tokens that it knows.
    pub vocabulary: u32,
    /// The words that it has from word lists.
    pub trusted_words: usize,
    /// The distinct typos that were found in the corpus, and not learned.
    pub typos: u64,
    /// The nodes of the all-words IGTree.
    pub nodes: u64,
    /// Whether the experts are the paper's IGTrees and nothing more.
    pub pure_experts: bool,
    /// The name and size of each section.
    #[serde(skip)]
    pub sections: Vec<(String, u64)>,
    /// The experts.
    #[serde(skip)]
    pub experts: Vec<ExpertInfo>,
}

/// One expert.
#[derive(Clone, Debug)]
pub struct ExpertInfo {
    /// Its words, as they are usually written.
    pub members: Vec<String>,
    /// How often training had each.
    pub examples: Vec<u32>,
    /// How it did on held-out text.
    pub quality: Quality,
}

impl Model {
    /// Maps a model file.
    pub fn open(path: &Path) -> Result<Model, igtree::Error> {
        Model::new(Reader::open(path, FORMAT)?)
    }

    /// Reads a model in place.
    pub fn from_bytes(bytes: impl Into<bytes::Bytes>) -> Result<Model, igtree::Error> {
        Model::new(Reader::new(bytes, FORMAT)?)
    }

    pub(crate) fn new(file: Reader) -> Result<Model, igtree::Error> {
        let language = Language::open(&file)?;
        Ok(Model {
            about: file.value("about")?,
            all_words: Tree::from_bytes(file.section("all-words")?)?,
            experts: Experts::open(&file, &language, Some(file.value("experts.calibration")?))?,
            spelling: Spelling::open(&file)?,
            judges: file.value("spelling.judges")?,
            predictor: file.value("predictor")?,
            language,
            file,
        })
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        self.file.bytes()
    }

    /// Reads the whole file and checks its checksum.
    pub fn verify(&self) -> Result<(), igtree::Error> {
        self.file.verify()
    }

    /// The language's tag, if training was told it.
    pub fn language_tag(&self) -> Option<&str> {
        self.about.language.as_deref()
    }

    /// The share of the words of `text` that the model knows.
    pub fn familiarity(&self, text: &str) -> f32 {
        let words = self
            .language
            .tokenizer()
            .tokens(text)
            .filter(|token| token.kind == corpora::Kind::Word);
        let known: Vec<bool> = words
            .map(|token| self.language.lexicon.count_of(&corpora::fold(&text[token.span])) > 2)
            .collect();
        known.iter().filter(|&&known| known).count() as f32 / known.len().max(1) as f32
    }

    /// What it holds.
    pub fn info(&self) -> Info {
        let lexicon = &self.language.lexicon;
        let experts = self.experts.all.iter().map(|expert| ExpertInfo {
            members: expert
                .learned
                .members
                .iter()
                .map(|member| lexicon.usual_form(member))
                .collect(),
            examples: expert.learned.examples.clone(),
            quality: expert.calibrated.quality.clone(),
        });
        Info {
            version: self.file.version(),
            language: self.about.language.clone(),
            bytes: self.file.bytes().len() as u64,
            tokens: lexicon.header().tokens,
            held_out_words: self.about.held_out_words,
            vocabulary: lexicon.header().terms,
            trusted_words: lexicon.trusted_words(),
            typos: self.about.typos,
            nodes: self.all_words.nodes(),
            pure_experts: self.experts.evidence == Evidence::Tree,
            sections: self.file.sections().map(|(name, size)| (name.to_owned(), size)).collect(),
            experts: experts.collect(),
        }
    }
}

impl mine::Language for Model {
    fn is_word(&self, word: &str) -> bool {
        self.language.is_established(word)
    }

    fn is_stop_word(&self, word: &str) -> bool {
        self.language.lexicon.id(word).is_some_and(|id| (id as usize) < topics::STOP_WORDS)
    }

    fn are_related(&self, a: &str, b: &str) -> bool {
        // Words picked at random are nearly at right angles.
        const RELATED: f32 = 0.6;
        let ids = self.language.lexicon.id(a).zip(self.language.lexicon.id(b));
        ids.is_some_and(|(a, b)| self.language.topics.relatedness(a, b) > RELATED)
    }

    fn suffixes(&self) -> &Suffixes {
        &self.spelling.suffixes
    }
}
