//! `motjuste sets`.

mod classify;
mod compare;
mod discover;

use std::path::PathBuf;

use anyhow::Result;
use corpora::{Corpus, Tokenizer, fold, read};

use crate::cli::args::Reading;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find a corpus's confusable sets, and print them as a sets file
    Discover(discover::Args),
    /// Measure whether two words or phrases can stand for each other
    Compare(compare::Args),
    /// Label words by their nearest labelled neighbour, and report the accuracy
    Classify(classify::Args),
}

#[derive(clap::Args)]
struct CorpusArg {
    /// The text to take contexts from
    #[arg(long, required = true, num_args = 1.., value_name = "CORPUS")]
    corpus: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
}

impl CorpusArg {
    fn read(&self) -> Result<Corpus> {
        Ok(Corpus::read(
            &self.corpus,
            read::Options { skip_repeats: true, ..self.reading.options() },
        )?)
    }
}

/// A word or phrase as a corpus has it.
fn folded(phrase: &str) -> String {
    Tokenizer::Unicode
        .tokens(phrase)
        .map(|token| fold(&phrase[token.span]))
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Discover(args) => discover::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Classify(args) => classify::run(args),
    }
}
