//! The corpus that `sets compare` and `sets classify` take contexts from.

use std::path::PathBuf;

use anyhow::Result;
use corpora::{Corpus, Tokenizer, fold, read};

use crate::cli::args::Reading;

#[derive(clap::Args)]
pub struct CorpusArg {
    /// The text to take contexts from
    #[arg(long, required = true, num_args = 1.., value_name = "CORPUS")]
    pub corpus: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

impl CorpusArg {
    pub fn read(&self) -> Result<Corpus> {
        Ok(Corpus::read(
            &self.corpus,
            read::Options { skip_repeats: true, ..self.reading.options() },
        )?)
    }
}

/// A word or phrase as a corpus has it.
pub fn folded(phrase: &str) -> String {
    Tokenizer::Unicode
        .tokens(phrase)
        .map(|token| fold(&phrase[token.span]))
        .collect::<Vec<_>>()
        .join(" ")
}
