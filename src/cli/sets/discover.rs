//! `motjuste sets discover`.

use std::cmp::Reverse;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use confusables::Discovery;
use motjuste::internals::{Options, Source, discover};
use serde_json::{Value, json};

use crate::cli::args::{FormatArg, Reading};
use crate::cli::output::{self, counted, percent};
use crate::cli::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or - for standard input
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// Write the sets here, and not to standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The language's tag, which chooses what is known of its sounds and capitals
    #[arg(long, value_name = "TAG", value_parser = crate::cli::train::language_tag)]
    language: Option<String>,
    /// A list of trusted words, one a line, or a Hunspell .dic with its .aff; may be repeated
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,
    /// A list of word, tab, sounds, which teaches what words sound alike; may be repeated
    #[arg(long, value_name = "FILE")]
    pronunciations: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    format: FormatArg,
}

const HEADING: &str =
    "# One confusable set a line, the likeliest first. The figures are from held-out text.";

/// A set's accuracy, and its majority baseline.
fn shares(Discovery { quality, .. }: &Discovery) -> [f32; 2] {
    [quality.correct, quality.majority].map(|count| count as f32 / quality.tested.max(1) as f32)
}

fn figures(set: &Discovery) -> Value {
    let [accuracy, majority] = shares(set);
    json!({
        "set": set.members,
        "examples": set.examples,
        "divergence": set.divergence,
        "tested": set.quality.tested,
        "accuracy": accuracy,
        "majority": majority,
        "recall": set.quality.recall,
        "false_alarms": set.quality.false_alarms,
    })
}

/// The members as a sets file has them.
fn members(set: &Discovery) -> String {
    let has_phrase = set.members.iter().any(|member| member.contains(' '));
    set.members.join(if has_phrase { ", " } else { " " })
}

/// The rejected pairs that a user may miss most, which are those of the commonest words.
fn best_rejected(mut all: Vec<Discovery>) -> Vec<Discovery> {
    const SHOWN: usize = 20;
    all.sort_by_key(|pair| Reverse(pair.examples.iter().copied().min()));
    all.truncate(SHOWN);
    all
}

/// A line of a sets file.
fn line(set: &Discovery) -> String {
    let examples = set.examples.iter().map(u32::to_string).collect::<Vec<_>>().join("/");
    let ([accuracy, majority], recall) = (shares(set).map(percent), percent(set.quality.recall));
    let (members, divergence) = (members(set), set.divergence);
    format!(
        "{members:32} # examples {examples}; D {divergence:.2}; \
         accuracy {accuracy} (majority {majority}); recall {recall}"
    )
}

pub fn run(args: Args) -> Result<()> {
    let options = Options {
        language: args.language.clone(),
        words: args.words,
        pronunciations: args.pronunciations,
        encoding: args.reading.encoding.encoding,
        pretokenized: args.reading.pretokenized,
        ..Options::default()
    };
    let stages = Stages::default();
    let all = discover(Source::Files(&args.corpus), &options, &|progress| stages.report(progress))?;
    stages.clear();
    let (sets, rejected): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|one| one.rejection.is_none());
    ensure!(
        !sets.is_empty(),
        "{}: the corpus is too small for any set to be discovered",
        args.corpus[0].display()
    );
    let mut text = Vec::new();
    if args.format.is_json() {
        sets.iter().try_for_each(|set| output::json(&mut text, &figures(set)))?;
    } else {
        writeln!(text, "{HEADING}")?;
        sets.iter().try_for_each(|set| writeln!(text, "{}", line(set)))?;
    }
    match &args.output {
        Some(path) => igtree::store::replace(path, |file| file.write_all(&text))
            .with_context(|| path.display().to_string())?,
        None => std::io::stdout().write_all(&text)?,
    }
    output::note(format_args!("Found {}.", counted(sets.len(), "set")));
    if !rejected.is_empty() {
        output::note(
            "These pairs were rejected. If people do confuse one, add it with `motjuste sets train`.",
        );
    }
    for pair in best_rejected(rejected) {
        output::note(format_args!(
            "  {:24} {}",
            members(&pair),
            pair.rejection.unwrap_or_default()
        ));
    }
    Ok(())
}
