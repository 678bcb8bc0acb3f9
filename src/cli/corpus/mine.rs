//! `motjuste corpus mine`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use corpora::tools::Item;
use corpora::tools::mine::{self, Filter, Wanted};
use serde::Serialize;

use crate::cli::args::{EncodingArg, FormatArg, ModelArg};
use crate::cli::output::{self, count, counted};

#[derive(clap::Args)]
pub struct Args {
    /// A MediaWiki history dump, or a git repository
    history: PathBuf,
    /// Keep misspellings too, and not only real-word errors
    #[arg(long)]
    non_words: bool,
    /// Keep words left out, added or doubled, wrong endings and slips between common words, even
    /// in a MediaWiki dump. A git repository's are always kept
    #[arg(long)]
    all_slips: bool,
    /// Write how often each slip was made, misspellings too, as `train --errors` takes it
    #[arg(long, conflicts_with = "dropped")]
    counts: bool,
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
    let mut counts = BTreeMap::<[String; 2], usize>::new();
    let take = |mine::Pair { item, slip, filter }| {
        match filter {
            None if args.counts => *counts.entry(slip).or_default() += 1,
            _ if filter.is_some() == args.dropped => {
                output::json(&mut out, &Pair { item: &item, filter })?
            }
            _ => {}
        }
        Ok(())
    };
    let wanted = Wanted {
        non_words: args.non_words || args.counts,
        all_slips: args.all_slips || args.counts || args.history.is_dir(),
    };
    let report = mine::mine(
        &args.history,
        args.encoding.encoding,
        &model.internals().proofreader,
        wanted,
        take,
    )?;
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    for ([wrong, right], count) in counts {
        writeln!(out, "{wrong}\t{right}\t{count}")?;
    }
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
