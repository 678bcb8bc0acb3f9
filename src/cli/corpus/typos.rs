//! `motjuste corpus typos`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use corpora::tools::typos::{Options, find};
use corpora::{Corpus, Set, read};
use serde_json::json;

use crate::cli::args::{FormatArg, Reading};
use crate::cli::output::{self, counted};

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or - for standard input
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// How many edits a typo may be from its word
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=2))]
    edits: u8,
    /// A list of words that are never typos, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,
    /// Text in another language; a word that is commoner there is no typo
    #[arg(long, value_name = "CORPUS")]
    foreign: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let (options, mut trusted) =
        (read::Options { skip_repeats: true, ..args.reading.options() }, Set::default());
    for path in &args.words {
        trusted.extend(read::word_list(path, options.encoding, &corpora::Orthography::default())?);
    }
    let foreign = (!args.foreign.is_empty())
        .then(|| Corpus::read(&args.foreign, options))
        .transpose()?
        .map(|corpus| corpus.vocabulary);
    let (corpus, mut out) = (Corpus::read(&args.corpus, options)?, output::stdout());
    let (trusted, foreign) = (Some(&trusted), foreign.as_ref());
    let typos = find(&corpus, Options { two_edits: args.edits == 2, trusted, foreign });
    for typo in &typos {
        let [wrong, right] = [typo.wrong, typo.right].map(|id| corpus.vocabulary.term(id));
        if args.format.is_json() {
            let record = json!({
                "wrong": wrong.text,
                "right": right.text,
                "count": wrong.count,
                "right_count": right.count,
            });
            output::json(&mut out, &record)?;
        } else {
            writeln!(out, "{}\t{}\t{}\t{}", wrong.text, right.text, wrong.count, right.count)?;
        }
    }
    out.flush()?;
    output::note(format_args!(
        "Found {}. The columns are the typo, its correction, and the count of each.",
        counted(typos.len(), "typo")
    ));
    Ok(())
}
