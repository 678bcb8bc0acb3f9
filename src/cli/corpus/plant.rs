//! `motjuste corpus plant`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use confusables::ConfusableSet;
use corpora::tools::plant::{Errors, Planter, sentences};
use corpora::{CorpusBuilder, read};

use crate::cli::args::{EncodingArg, FormatArg};
use crate::cli::output::{self, counted};

#[derive(clap::Args)]
pub struct Args {
    /// The clean text: files, folders, or - for standard input
    #[arg(required = true)]
    corpus: Vec<PathBuf>,
    /// In each sentence, swap a word for another of its set
    #[arg(long, value_name = "FILE", conflicts_with_all = ["edits", "number", "noise"])]
    sets: Option<PathBuf>,
    /// In each sentence, swap a word for a known word this many edits away
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=3))]
    edits: u8,
    /// Plant only changes of number, which are otherwise left out
    #[arg(long)]
    number: bool,
    /// Delete, transpose and insert letters, this many in 100 characters; Whitelaw's rate is 2
    #[arg(long, value_name = "RATE", num_args = 0..=1, default_missing_value = "2", conflicts_with_all = ["edits", "number"])]
    noise: Option<f64>,
    /// Write no more sentences than this, spread over the text
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same errors
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    _format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    ensure!(
        args.noise.is_none_or(|rate| (0.0..=100.0).contains(&rate)),
        "--noise takes a rate from 0 to 100"
    );
    let (encoding, mut out) = (args.encoding.encoding, output::stdout());
    let errors = match (&args.sets, args.noise) {
        (Some(path), _) => Errors::Sets(
            ConfusableSet::read(path, encoding)?.into_iter().map(|set| set.members).collect(),
        ),
        (_, Some(rate)) => Errors::Noise(rate / 100.0),
        _ => Errors::Neighbours { edits: args.edits.into(), number: args.number },
    };
    let (mut builder, mut documents) = (CorpusBuilder::new(false), Vec::new());
    let options = read::Options { encoding, ..Default::default() };
    read::documents(&args.corpus, options, &|_| {}, |document| {
        documents.push(document.text.to_owned());
        builder.push(document)
    })?;
    let vocabulary = builder.finish().map_err(|cause| cause.in_files(&args.corpus))?.vocabulary;
    let sentences: Vec<&str> = documents.iter().flat_map(|text| sentences(text)).collect();
    let mut planter = Planter::new(errors, &vocabulary, args.seed);
    let stretches = args.count.unwrap_or(usize::MAX).min(sentences.len());
    let (mut items, mut planted) = (0, 0);
    // Each stretch of the text gives the first of its sentences that takes an error.
    for stretch in 0..stretches {
        let [from, to] = [stretch, stretch + 1].map(|end| end * sentences.len() / stretches);
        if let Some(item) = sentences[from..to].iter().find_map(|text| planter.plant(text)) {
            items += 1;
            planted += item.errors.len();
            output::json(&mut out, &item)?;
        }
    }
    out.flush()?;
    let (errors, sentences) = (counted(planted, "error"), counted(items, "sentence"));
    output::note(format_args!("Planted {errors} in {sentences}."));
    Ok(())
}
