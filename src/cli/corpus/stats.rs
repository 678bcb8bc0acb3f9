//! `motjuste corpus stats`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use corpora::StreamBuilder;
use experiments::coverage::Coverage;
use serde_json::json;

use crate::cli::args::{FormatArg, Reading};
use crate::cli::output::{self, count, percent};

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders, or - for standard input
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// A text whose unigrams and bigrams to look for in the corpus; may be repeated
    #[arg(long, value_name = "TEXT")]
    test: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let (mut builder, mut out) = (StreamBuilder::new(args.reading.options(), 1), output::stdout());
    for paths in [&args.corpus[..]].into_iter().chain(args.test.chunks(1)) {
        builder.read(paths, &|_| {})?;
    }
    let stream = builder.finish();
    let positions = |text: usize| stream.runs(text).iter().cloned().flatten().collect::<Vec<u32>>();
    let (corpus, mut counts) = (positions(0), vec![0u32; stream.tokens.len()]);
    corpus.iter().for_each(|&at| counts[stream.ids[at as usize] as usize] += 1);
    let types = counts.iter().filter(|&&count| count > 0).count();
    let once = counts.iter().filter(|&&count| count == 1).count();
    if args.format.is_json() {
        let record = json!({ "tokens": corpus.len(), "types": types, "seen_once": once });
        output::json(&mut out, &record)?;
    } else {
        let [tokens, types, once] = [corpus.len(), types, once].map(count);
        writeln!(out, "{tokens} tokens of {types} types, {once} of them seen once")?;
    }
    for (index, path) in args.test.iter().enumerate() {
        let mut coverage = Coverage::new(&stream.ids, &positions(index + 1));
        coverage.see(&stream.ids, &corpus);
        let ([unigrams, bigrams], name) = (coverage.shares(), path.to_string_lossy());
        if args.format.is_json() {
            let record =
                json!({ "test": name, "unigram_coverage": unigrams, "bigram_coverage": bigrams });
            output::json(&mut out, &record)?;
        } else {
            let (name, [unigrams, bigrams]) =
                (output::visible(&name), [unigrams, bigrams].map(percent));
            writeln!(
                out,
                "{name}: {unigrams} of its unigrams and {bigrams} of its bigrams are covered"
            )?;
        }
    }
    Ok(out.flush()?)
}
