//! `motjuste experiment next`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use corpora::read::{self, Options};

use crate::cli::args::{EncodingArg, FormatArg, ModelArg, amount};
use crate::cli::output::{count, percent};

#[derive(clap::Args)]
pub struct Args {
    /// Text that the model has not learned from, one paragraph a line
    #[arg(required = true)]
    text: Vec<PathBuf>,
    /// How many suggestions the typist is offered
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u8).range(1..))]
    top: u8,
    /// Type no more words than this, spread over the text
    #[arg(long, value_name = "N", default_value = "20K", value_parser = amount)]
    words: u64,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let (model, encoding) = (args.model.open()?, args.encoding.encoding);
    let documents =
        read::texts(&args.text, Options { encoding, by_line: true, ..Options::default() })?;
    let (top, words) = (args.top.into(), args.words as usize);
    let scores = experiments::next::score(&model.internals().predictor, &documents, top, words);
    args.format.print(&[&scores], |out| {
        let (perplexity, [tokens, words]) =
            (scores.perplexity, [scores.tokens, scores.words].map(count));
        let [unknown, first, near] = [scores.unknown, scores.top1, scores.top_k].map(percent);
        write!(out, "Perplexity {perplexity:.1} over {tokens} tokens; ")?;
        writeln!(out, "{unknown} more were unknown.")?;
        writeln!(out, "Of {words} words, {first} came first and {near} in the top {top}.")?;
        writeln!(out, "Keystrokes saved: {}.", percent(scores.keystrokes_saved))
    })
}
