//! `motjuste predict`.

use std::io::{self, BufRead, BufReader, Read, Write};

use anyhow::{Context, Result, bail, ensure};
use motjuste::{Document, Prediction, Predictor};
use serde::Serialize;

use crate::cli::args::{FormatArg, Method, ModelArg};
use crate::cli::output::{self, percent, visible};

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
    /// Choose among these words, parted by commas or else by spaces; a set's expert answers if
    /// there is one
    #[arg(long, value_delimiter = ',', value_name = "WORD,...", conflicts_with = "complete")]
    among: Vec<String>,
    /// Offer punctuation and numbers too
    #[arg(long)]
    punctuation: bool,
    /// Which parts of the model answer; igtree is the paper's tries alone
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

/// Answers each line of standard input with one line.
fn answer_lines(predictor: &Predictor, is_json: bool, out: &mut impl Write) -> Result<()> {
    let (mut input, mut line) = (BufReader::with_capacity(1 << 16, io::stdin()), Vec::new());
    loop {
        line.clear();
        let mut limited = (&mut input).take(Document::MAX_BYTES as u64);
        match limited.read_until(b'\n', &mut line).context("standard input")? {
            0 => return Ok(()),
            Document::MAX_BYTES.. => {
                bail!(
                    "standard input: a line is over the limit of {} MB",
                    Document::MAX_BYTES >> 20
                )
            }
            _ => {}
        }
        let context = String::from_utf8_lossy(&line);
        let words = predictor.predict(context.trim_end_matches(['\n', '\r']));
        if is_json {
            output::json(out, &Answer { words })?;
        } else {
            let words: Vec<String> = words.iter().map(|word| visible(&word.word)).collect();
            writeln!(out, "{}", words.join("\t"))?;
        }
        // An editor waits for each answer; a file has the next line ready.
        if !input.buffer().contains(&b'\n') {
            out.flush()?;
        }
    }
}

pub fn run(args: Args) -> Result<()> {
    let among: Vec<&str> = match &args.among[..] {
        [only] => only.split_whitespace().collect(),
        several => several.iter().map(String::as_str).collect(),
    };
    ensure!(
        args.among.is_empty() || args.among.iter().any(|word| !word.trim().is_empty()),
        "--among names no word"
    );
    let context = args.context.as_deref().filter(|&context| context != "-");
    let model = if context.is_some() { args.model.open()? } else { args.model.load()? };
    let mut out = output::stdout();
    let predictor = model
        .predictor()
        .top(args.top as usize)
        .complete(args.complete)
        .among(among)
        .punctuation(args.punctuation)
        .method(args.method.into());
    match context {
        None => answer_lines(&predictor, args.format.is_json(), &mut out)?,
        Some(context) if args.format.is_json() => {
            output::json(&mut out, &Answer { words: predictor.predict(context) })?;
        }
        Some(context) => {
            for Prediction { word, probability, .. } in predictor.predict(context) {
                writeln!(out, "{:>6}  {}", percent(probability), visible(&word))?;
            }
        }
    }
    Ok(out.flush()?)
}
