//! The `motjuste` command: it parses, dispatches, and turns the outcome into an exit status.

mod args;
mod check;
mod corpus;
mod experiment;
mod history;
mod info;
mod interrupt;
mod json;
mod learn;
mod learner;
mod lsp;
mod output;
mod predict;
mod progress;
mod refit;
mod requests;
mod serve;
mod sets;
mod status;
mod train;

use std::ffi::OsString;
use std::io::{self, Write};

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use self::status::Status;

/// Finds the wrong words that a spelling checker passes
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "Exit status: 0 done or nothing found, 1 findings, 2 error."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Use this many threads; results never depend on it [default: one for each core]
    #[arg(long, global = true, value_name = "N", display_order = 100, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Find wrong words in files, folders or standard input
    Check(check::Args),
    /// Give the next word, a completion, or the word for a blank
    Predict(predict::Args),
    /// Add to, edit or show what a predictor remembers
    #[command(subcommand)]
    History(history::Command),
    /// Learn a language from raw text
    Train(train::Args),
    /// Fit a model's last stages again, on text that is new to it
    Refit(refit::Args),
    /// Add your own text to a model, in seconds
    Learn(learn::Args),
    /// Show what a model holds, and how good each expert is
    Info(info::Args),
    /// Serve an editor, by the Language Server Protocol
    Lsp(lsp::Args),
    /// Serve the HTTP API, and a page to try it
    Serve(serve::Args),
    /// Find and compare confusable words
    #[command(subcommand)]
    Sets(sets::Command),
    /// Count a corpus, find its typos, plant errors, mine revisions
    #[command(subcommand)]
    Corpus(corpus::Command),
    /// Make accuracy tables and learning curves
    #[command(subcommand)]
    Experiment(experiment::Command),
    /// Use the bare learner on any column file
    #[command(subcommand)]
    Igtree(learner::Command),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man {
        /// The command whose page to print, if not the main one
        command: Option<String>,
    },
}

fn run(cli: Cli) -> Result<Status> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from));
    match cli.command {
        // A check is often short. This thread is running already, and allocates faster than others.
        Command::Check(_) => pool.use_current_thread().build_global()?,
        _ if cli.threads.is_some() => pool.build_global()?,
        _ => {}
    }
    // The server has its own way to stop.
    if !matches!(cli.command, Command::Serve(_)) {
        interrupt::watch();
    }
    match cli.command {
        Command::Check(args) => return check::run(args),
        Command::Predict(args) => predict::run(args)?,
        Command::History(command) => history::run(command)?,
        Command::Train(args) => train::run(args)?,
        Command::Refit(args) => refit::run(args)?,
        Command::Learn(args) => learn::run(args)?,
        Command::Info(args) => info::run(args)?,
        Command::Lsp(args) => return lsp::run(args),
        Command::Serve(args) => serve::run(args)?,
        Command::Sets(command) => sets::run(command)?,
        Command::Corpus(command) => corpus::run(command)?,
        Command::Experiment(command) => experiment::run(command)?,
        Command::Igtree(command) => learner::run(command)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "motjuste", &mut script);
            io::stdout().write_all(&script)?;
        }
        Command::Man { command } => {
            let mut main = Cli::command().disable_help_subcommand(true);
            main.build();
            let page = match command {
                Some(name) => main
                    .find_subcommand(&name)
                    .ok_or_else(|| anyhow::anyhow!("there is no command named {name:?}"))?
                    .clone(),
                None => main,
            };
            clap_mangen::Man::new(page).render(&mut io::stdout())?;
        }
    }
    Ok(Status::Done)
}

/// Runs the command, whose name is the first argument, and gives its exit status.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = run(Cli::parse_from(arguments)).unwrap_or_else(|error| {
        if output::is_closed_pipe(&error) {
            return Status::Done;
        }
        output::error(&error);
        Status::Failed
    });
    status as u8
}
