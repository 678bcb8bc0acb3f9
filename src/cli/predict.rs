//! `motjuste predict`.

use std::io::{self, BufRead, BufReader, Read, Write};

use anyhow::{Context, Result, bail, ensure};
use motjuste::{Document, History, Method, Predictor};
use serde_json::{Value, from_value, json};

use crate::cli::args::{FormatArg, HistoryArg, ModelArg, method};
use crate::cli::json::without_lone_surrogates;
use crate::cli::output::{self, percent, visible};
use crate::cli::requests::{Answer, Change, Question};

#[derive(clap::Args)]
pub struct Args {
    /// The text so far, or a text with ___ for a blank [default: each line of standard input]
    context: Option<String>,
    /// How many words to give
    #[arg(long, short = 'k', value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    top: u32,
    /// Finish the last word, and forgive a slip in it
    #[arg(long)]
    complete: bool,
    /// Choose among these words, parted by commas or else by spaces; a set's expert answers if
    /// there is one
    #[arg(long, value_delimiter = ',', value_name = "WORD,...", conflicts_with = "complete")]
    among: Vec<String>,
    /// Offer punctuation and numbers too
    #[arg(long)]
    punctuation: bool,
    /// Offer offensive words too
    #[arg(long)]
    offensive: bool,
    /// Give one continuation of several words, or none
    #[arg(long, conflicts_with_all = ["among", "punctuation", "top"])]
    phrase: bool,
    /// Answer each line of standard input as a JSON request, which may also change the history
    #[arg(long, conflicts_with_all = ["context", "among", "complete", "phrase"])]
    requests: bool,
    #[command(flatten)]
    history: HistoryArg,
    /// Which parts of the model answer; igtree is the paper's tries alone
    #[arg(long, value_parser = method(), default_value = "default")]
    method: Method,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    format: FormatArg,
}

/// The answer to a line of JSON. Options that it leaves out are the `predictor`'s.
fn respond(line: &str, predictor: &Predictor, history: Option<&History>) -> Result<String> {
    let request: Value = serde_json::from_str(&without_lone_surrogates(line))?;
    ensure!(request.is_object(), "a request must be a JSON object");
    if ["remember", "forget", "block", "unblock"].iter().any(|key| request.get(key).is_some()) {
        from_value::<Change>(request)?.apply(history.context(Change::NO_HISTORY)?)?;
        return Ok("{}".into());
    }
    let question: Question = from_value(request)?;
    ensure!(question.language.is_none(), "`language` is for the server; here --model chooses");
    let answer = question.answer(predictor.clone()).map_err(anyhow::Error::msg)?;
    Ok(serde_json::to_string(&answer)?)
}

/// Has `answer` write one line for each line of standard input.
fn answer_lines<W: Write>(out: &mut W, answer: impl Fn(&str, &mut W) -> Result<()>) -> Result<()> {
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
        let line = String::from_utf8_lossy(&line);
        answer(line.trim_start_matches('\u{feff}').trim_end_matches(['\n', '\r']), out)?;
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
    let (history, mut out) = (args.history.open()?, output::stdout());
    let predictor = model
        .predictor()
        .top(args.top as usize)
        .complete(args.complete)
        .among(among)
        .punctuation(args.punctuation)
        .offensive(args.offensive)
        .method(args.method);
    let predictor = history.iter().fold(predictor, Predictor::history);
    let answer = |context: &str| Answer::new(&predictor, context, args.complete, args.phrase);
    match context {
        None if args.requests => answer_lines(&mut out, |line, out| {
            let response = respond(line, &predictor, history.as_ref());
            let refusal = |error: anyhow::Error| json!({ "error": error.to_string() }).to_string();
            Ok(writeln!(out, "{}", response.unwrap_or_else(refusal))?)
        })?,
        None if args.format.is_json() => {
            answer_lines(&mut out, |line, out| Ok(output::json(out, &answer(line))?))?
        }
        None => answer_lines(&mut out, |line, out| {
            let texts = Vec::from_iter(answer(line).offers().iter().map(|offer| visible(offer.0)));
            Ok(writeln!(out, "{}", texts.join("\t"))?)
        })?,
        Some(context) if args.format.is_json() => output::json(&mut out, &answer(context))?,
        Some(context) => {
            for (text, probability) in answer(context).offers() {
                writeln!(out, "{:>6}  {}", percent(probability), visible(text))?;
            }
        }
    }
    Ok(out.flush()?)
}
