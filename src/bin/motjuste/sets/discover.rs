//! `motjuste sets discover`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use confusables::Discovery;
use confusables::train::{Options, Source, discover};
use serde_json::json;

use crate::args::{FormatArg, Reading};
use crate::output::{self, counted, percent};
use crate::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or - for standard input
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// Write the sets here, and not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A list of trusted words, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let options = Options {
        words: args.words,
        encoding: args.reading.encoding.encoding,
        pretokenized: args.reading.pretokenized,
        ..Options::default()
    };
    let stages = Stages::default();
    let sets =
        discover(Source::Files(&args.corpus), &options, &|progress| stages.report(progress))?;
    stages.clear();
    ensure!(
        !sets.is_empty(),
        "{}: the corpus is too small for any set to be discovered",
        args.corpus[0].display()
    );
    let mut text = Vec::new();
    if !args.format.is_json() {
        writeln!(
            text,
            "# One confusable set a line, the likeliest first. The figures are from held-out text."
        )?;
    }
    for Discovery { members, examples, divergence, quality } in &sets {
        let [accuracy, majority] =
            [quality.correct, quality.majority].map(|count| count as f32 / quality.tested as f32);
        if args.format.is_json() {
            let figures = json!({
                "set": members, "examples": examples, "divergence": divergence, "tested": quality.tested,
                "accuracy": accuracy, "majority": majority, "recall": quality.recall, "false_alarms": quality.false_alarms,
            });
            output::json(&mut text, &figures)?;
            continue;
        }
        let examples: Vec<String> = examples.iter().map(u32::to_string).collect();
        let [accuracy, majority, recall] = [accuracy, majority, quality.recall].map(percent);
        writeln!(
            text,
            "{:32} # examples {}; D {divergence:.2}; accuracy {accuracy} (majority {majority}); recall {recall}",
            members.join(" "),
            examples.join("/")
        )?;
    }
    match &args.output {
        Some(path) => igtree::store::replace(path, |file| file.write_all(&text))
            .with_context(|| path.display().to_string())?,
        None => std::io::stdout().write_all(&text)?,
    }
    output::note(format_args!("Found {}.", counted(sets.len(), "set")));
    Ok(())
}
