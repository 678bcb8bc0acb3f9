//! `motjuste history`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use motjuste::{Document, History};
use serde_json::json;

use crate::cli::args::{EncodingArg, FormatArg};
use crate::cli::output::{self, visible};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Remember some texts, or else standard input
    Add {
        /// The history, which is made if it is missing
        file: PathBuf,
        /// The texts themselves; to remember a file, send it to standard input
        text: Vec<String>,
        #[command(flatten)]
        encoding: EncodingArg,
    },
    /// Drop every sentence that has a word or phrase
    Forget {
        /// The history
        file: PathBuf,
        /// A word or phrase, in any case; several words are one phrase
        #[arg(required = true)]
        phrase: Vec<String>,
    },
    /// Never offer some words
    Block(Words),
    /// Offer some blocked words again
    Unblock(Words),
    /// Print what is remembered, and the blocked words
    Show {
        /// The history
        file: PathBuf,
        #[command(flatten)]
        format: FormatArg,
    },
}

#[derive(clap::Args)]
pub struct Words {
    /// The history
    file: PathBuf,
    /// The words, in any case
    #[arg(required = true)]
    words: Vec<String>,
}

fn show(history: &History, is_json: bool) -> Result<()> {
    let mut out = output::stdout();
    for (key, texts) in [("remember", history.texts()?), ("block", history.blocked()?)] {
        for text in texts {
            match key {
                _ if is_json => output::json(&mut out, &json!({ key: text }))?,
                "block" => writeln!(out, "blocked: {}", visible(&text))?,
                _ => text.lines().try_for_each(|line| writeln!(out, "{}", visible(line)))?,
            }
        }
    }
    Ok(out.flush()?)
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Add { file, mut text, encoding } => {
            let history = History::open(file)?;
            if text.is_empty() || text == ["-"] {
                text = vec![Document::open("-", encoding.encoding)?.text().to_owned()];
            }
            text.iter().try_for_each(|text| history.remember(text))?;
        }
        Command::Forget { file, phrase } => {
            let count = History::open(file)?.forget(&phrase.join(" "))?;
            output::note(format_args!("Forgot {}.", output::counted(count, "sentence")));
        }
        Command::Block(Words { file, words }) => {
            let history = History::open(file)?;
            words.iter().try_for_each(|word| history.block(word))?;
        }
        Command::Unblock(Words { file, words }) => {
            let history = History::open(file)?;
            words.iter().try_for_each(|word| history.unblock(word))?;
        }
        Command::Show { file, format } => show(&History::open(file)?, format.is_json())?,
    }
    Ok(())
}
