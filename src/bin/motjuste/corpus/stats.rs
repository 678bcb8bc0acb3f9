//! `motjuste corpus stats`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use corpora::StreamBuilder;
use experiments::coverage::Coverage;
use serde_json::json;

use crate::args::{FormatArg, Reading};
use crate::output::{self, count, percent};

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
    [&args.corpus[..]]
        .into_iter()
        .chain(args.test.chunks(1))
        .try_for_each(|paths| builder.read(paths, &|_| {}))?;
    let stream = builder.finish();
    let positions = |text: usize| stream.runs(text).iter().cloned().flatten().collect::<Vec<u32>>();
    let (corpus, mut counts) = (positions(0), vec![0u32; stream.tokens.len()]);
    corpus.iter().for_each(|&at| counts[stream.ids[at as usize] as usize] += 1);
    let (types, once) = (
        counts.iter().filter(|&&count| count > 0).count(),
        counts.iter().filter(|&&count| count == 1).count(),
    );
    if args.format.is_json() {
        output::json(
            &mut out,
            &json!({ "tokens": corpus.len(), "types": types, "seen_once": once }),
        )?;
    } else {
        writeln!(
            out,
            "{} tokens of {} types, {} of them seen once",
            count(corpus.len()),
            count(types),
            count(once)
        )?;
    }
    for (index, path) in args.test.iter().enumerate() {
        let mut coverage = Coverage::new(&stream.ids, &positions(index + 1));
        coverage.see(&stream.ids, &corpus);
        let ([unigrams, bigrams], name) = (coverage.shares(), path.to_string_lossy());
        if args.format.is_json() {
            output::json(
                &mut out,
                &json!({ "test": name, "unigram_coverage": unigrams, "bigram_coverage": bigrams }),
            )?;
        } else {
            writeln!(
                out,
                "{}: {} of its unigrams and {} of its bigrams are covered",
                output::visible(&name),
                percent(unigrams),
                percent(bigrams)
            )?;
        }
    }
    Ok(out.flush()?)
}
