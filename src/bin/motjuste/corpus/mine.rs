//! `motjuste corpus mine`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use corpora::tools::Item;
use corpora::tools::mine::{Filter, mine};
use serde::Serialize;

use crate::args::{EncodingArg, FormatArg, ModelArg};
use crate::output::{self, count, counted};

#[derive(clap::Args)]
pub struct Args {
    /// A MediaWiki history dump, or a git repository
    history: PathBuf,
    /// Keep misspellings too, and not only real-word errors
    #[arg(long)]
    non_words: bool,
    /// Write the pairs that are dropped, each with its filter, and not those that are kept
    #[arg(long)]
    dropped: bool,
    #[command(flatten)]
    model: ModelArg,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    _format: FormatArg,
}

#[derive(Serialize)]
struct Pair<'a> {
    #[serde(flatten)]
    item: &'a Item,
    #[serde(skip_serializing_if = "Option::is_none")]
    filter: Option<Filter>,
}

pub fn run(args: Args) -> Result<()> {
    let (model, mut out) = (args.model.open()?, output::stdout());
    let write = |item: &Item, filter: Option<Filter>| {
        if filter.is_some() == args.dropped {
            output::json(&mut out, &Pair { item, filter })
        } else {
            Ok(())
        }
    };
    let report = mine(
        &args.history,
        args.encoding.encoding,
        &model.internals().proofreader,
        args.non_words,
        write,
    )?;
    out.flush()?;
    let (revisions, pairs) = (counted(report.revisions, "revision"), counted(report.pairs, "pair"));
    output::note(format_args!("{revisions} had {pairs} of sentences that differ in one token."));
    for (filter, removed) in &report.removed {
        let name = serde_json::to_value(filter)?;
        let name = name.as_str().unwrap_or_default();
        output::note(format_args!("{:>9} removed: {name}", count(*removed)));
    }
    let kept = report.pairs - report.removed.values().sum::<usize>();
    output::note(format_args!("{:>9} kept", count(kept)));
    Ok(())
}
