//! `motjuste learn`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use indicatif::DecimalBytes;
use motjuste::Learner;

use crate::cli::args::{FormatArg, ModelArg, OutputArg};
use crate::cli::progress::Stages;
use crate::cli::{info, output};

#[derive(clap::Args)]
#[command(
    after_help = "The new model holds the sentences of your text, so it is as private as they are."
)]
pub struct Args {
    /// Files, folders, or - for standard input: documents, source code or corpora
    #[arg(required = true)]
    text: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArg,
    #[command(flatten)]
    model: ModelArg,
    /// A file of your own confusable sets, one a line
    #[arg(long, value_name = "FILE")]
    sets: Option<PathBuf>,
    /// The encoding of files that do not mark their own, such as latin1 [default: utf-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let (started, stages, base) = (Instant::now(), Stages::default(), args.model.open()?);
    let path = args.output.path()?;
    let learner = base.learner().progress(|progress| stages.report(progress));
    let learner = args.sets.iter().fold(learner, Learner::sets);
    let model = args.encoding.iter().fold(learner, Learner::encoding).learn(&args.text)?;
    model.save(path)?;
    stages.clear();

    let info = model.internals().info();
    let (path, size, seconds) =
        (path.display(), DecimalBytes(info.bytes), started.elapsed().as_secs_f32());
    output::note(format_args!("Wrote {path} ({size}) in {seconds:.1} s."));
    output::note(format_args!("  {}", info::own_text(&info).unwrap_or_default()));
    if args.sets.is_some() {
        output::note(format_args!("  `motjuste info --model {path}` has the figures of each set"));
    }
    if args.format.is_json() {
        output::json(&mut std::io::stdout(), &info)?;
    }
    Ok(())
}
