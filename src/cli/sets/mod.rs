//! `motjuste sets`.

mod classify;
mod compare;
mod contexts;
mod discover;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Find a corpus's confusable sets, and print them as a sets file
    Discover(discover::Args),
    /// Measure whether two words or phrases can stand for each other
    Compare(compare::Args),
    /// Label words by their nearest labelled neighbour, and report the accuracy
    Classify(classify::Args),
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Discover(args) => discover::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Classify(args) => classify::run(args),
    }
}
