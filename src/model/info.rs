//! What `motjuste info` reports of a model.

use confusables::ExpertInfo;
use serde::Serialize;

use crate::model::{Learned, Parts};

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
    /// The endings that are confused across stems.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub endings: Vec<String>,
    /// What `learn` added.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learned: Option<Learned>,
    /// The name and size of each section.
    #[serde(skip)]
    pub sections: Vec<(String, u64)>,
    /// The experts.
    #[serde(skip)]
    pub experts: Vec<ExpertInfo>,
}

impl Parts {
    /// What the model holds.
    pub fn info(&self) -> Info {
        let lexicon = &self.language.lexicon;
        Info {
            version: self.file.version(),
            language: self.about.language.clone(),
            bytes: self.file.bytes().len() as u64,
            tokens: lexicon.header().tokens,
            held_out_words: self.about.held_out_words,
            vocabulary: lexicon.header().terms,
            trusted_words: lexicon.trusted_words(),
            typos: self.about.typos,
            nodes: self.predictor.all_words.nodes(),
            pure_experts: self.proofreader.learners.experts.are_pure,
            endings: self.proofreader.endings(),
            learned: self.learned.clone(),
            sections: self.file.sections().map(|(name, size)| (name.to_owned(), size)).collect(),
            experts: self.proofreader.expert_info(),
        }
    }
}
