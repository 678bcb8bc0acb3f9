//! `motjuste predict`.

use std::io::{self, BufRead, BufReader, Read, Write};

use anyhow::{Context, Result, ensure};
use corpora::read::MAX_DOCUMENT;
use motjuste::Prediction;
use serde::Serialize;

use crate::args::{FormatArg, Method, ModelArg};
use crate::output::{self, percent};

#[derive(clap::Args)]
pub struct Args {
    /// The text so far, or a text with ___ for a blank [default: each line of standard input]
    context: Option<String>,
    /// How many words to give
    #[arg(long, short = 'k', value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    top: u32,
    /// Finish the last word
    #[arg(long)]
    complete: bool,
    /// Choose among these words; a set's expert answers if there is one
    #[arg(long, value_delimiter = ',', value_name = "WORD,...", conflicts_with = "complete")]
    among: Vec<String>,
    /// Offer punctuation and numbers too
    #[arg(long)]
    punctuation: bool,
    /// What answers; igtree is the paper's tries alone
    #[arg(long, value_enum, default_value = "default")]
    method: Method,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    format: FormatArg,
}

#[derive(Serialize)]
pub struct Answer {
    pub words: Vec<Prediction>,
}

pub fn run(args: Args) -> Result<()> {
    ensure!(
        args.among.is_empty() || args.among.iter().any(|word| !word.trim().is_empty()),
        "--among names no word"
    );
    let (model, mut out) = (args.model.open()?, output::stdout());
    let predictor =
        model.predictor().top(args.top as usize).complete(args.complete).among(args.among);
    let predictor = predictor.punctuation(args.punctuation).method(args.method.into());
    if let Some(context) = args.context.filter(|context| context != "-") {
        let words = predictor.predict(&context);
        if args.format.is_json() {
            output::json(&mut out, &Answer { words })?;
        } else {
            words.iter().try_for_each(|word| {
                writeln!(out, "{:>6}  {}", percent(word.probability), output::visible(&word.word))
            })?;
        }
        return Ok(out.flush()?);
    }
    let (mut input, mut line) = (BufReader::with_capacity(1 << 16, io::stdin()), Vec::new());
    while (&mut input)
        .take(MAX_DOCUMENT as u64)
        .read_until(b'\n', &mut line)
        .context("standard input")?
        > 0
    {
        ensure!(
            line.len() < MAX_DOCUMENT,
            "standard input: a line is over the limit of {} MB",
            MAX_DOCUMENT >> 20
        );
        let words =
            predictor.predict(String::from_utf8_lossy(&line).trim_end_matches(['\n', '\r']));
        if args.format.is_json() {
            output::json(&mut out, &Answer { words })?;
        } else {
            writeln!(
                out,
                "{}",
                words.iter().map(|word| output::visible(&word.word)).collect::<Vec<_>>().join("\t")
            )?;
        }
        // An editor waits for each answer; a file has the next line ready.
        if !input.buffer().contains(&b'\n') {
            out.flush()?;
        }
        line.clear();
    }
    Ok(out.flush()?)
}
