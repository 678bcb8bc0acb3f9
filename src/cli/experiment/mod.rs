//! `motjuste experiment`.

mod confusables;
mod curve;
mod data;
mod errors;
mod learners;
mod next;
mod policy;
mod recount;
mod results;
mod scores;
mod swaps;
mod words;

use anyhow::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Train and test the paper's all-words IGTree once
    Words(words::Args),
    /// Draw the all-words learning curve
    Curve(curve::Args),
    /// Compare the predictor and the experts on confusable sets, with their curves
    Confusables(confusables::Args),
    /// Show how well a model's experts choose with each of their learners left out
    Learners(learners::Args),
    /// Fit a policy on marked mistakes, against false alarms in text that is right
    Policy(policy::Args),
    /// Score a model on texts whose errors are marked
    ///
    /// It gives precision, recall and F1 on real-word errors, for Zesch's methods and for the whole
    /// checker, and Whitelaw's outcomes:
    ///
    ///   E1, E2, E3     an error is wrongly corrected, only flagged, or missed
    ///   E4, E5         a good word is changed, or flagged
    ///   TER, CER, FER  for each word: all five; E1 to E4; E3 and E5
    ///   SI, SIF, NGS   the share of errors with the right word in the list, first in it, or not in it
    #[command(verbatim_doc_comment)]
    Errors(errors::Args),
    /// Count the marked errors that a model's first suggestion mends
    Mended(scores::Args),
    /// Count a model's findings in text that is taken to be right
    Alarms(scores::Args),
    /// Score a model on confusable sets: how it chooses, and how many swaps it finds
    Swaps(swaps::Args),
    /// Measure a model's perplexity, next-word accuracy and keystrokes saved
    Next(next::Args),
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Words(args) => words::run(args),
        Command::Curve(args) => curve::run(args),
        Command::Confusables(args) => confusables::run(args),
        Command::Learners(args) => learners::run(args),
        Command::Policy(args) => policy::run(args),
        Command::Errors(args) => errors::run(args),
        Command::Mended(args) => scores::mended(args),
        Command::Alarms(args) => scores::alarms(args),
        Command::Swaps(args) => swaps::run(args),
        Command::Next(args) => next::run(args),
    }
}
