//! `motjuste corpus`.

mod mine;
mod plant;
mod stats;
mod typos;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Count tokens and types, and how much of another text they cover
    Stats(stats::Args),
    /// List a corpus's typos, with their corrections and counts
    Typos(typos::Args),
    /// Write a test set with planted errors, as JSON Lines
    Plant(plant::Args),
    /// Write the errors that people corrected in a history, as JSON Lines
    Mine(mine::Args),
}

pub fn run(command: Command) -> anyhow::Result<()> {
    match command {
        Command::Stats(args) => stats::run(args),
        Command::Typos(args) => typos::run(args),
        Command::Plant(args) => plant::run(args),
        Command::Mine(args) => mine::run(args),
    }
}
