//! `motjuste sets`.

mod classify;
mod compare;
mod contexts;
mod discover;
mod train;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add an expert for each of your own sets to a model
    Train(train::Args),
    /// Find a corpus's confusable sets, and print them as a sets file
    Discover(discover::Args),
    /// Measure whether two words or phrases can stand for each other
    Compare(compare::Args),
    /// Label words by their nearest labelled neighbour, and report the accuracy
    Classify(classify::Args),
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Train(args) => train::run(args),
        Command::Discover(args) => discover::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Classify(args) => classify::run(args),
    }
}
