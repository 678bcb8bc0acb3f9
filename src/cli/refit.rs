//! `motjuste refit`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use motjuste::Trainer;

use crate::cli::args::{FormatArg, ModelArg, OutputArg};
use crate::cli::progress::Stages;
use crate::cli::{output, train};

#[derive(clap::Args)]
pub struct Args {
    /// Text that the model has not learned from, best of the sort that it will check
    #[arg(required = true)]
    text: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArg,
    #[command(flatten)]
    model: ModelArg,
    /// The weights that turn odds into findings [default: the model's own]
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
    /// The encoding of files that do not mark their own, such as latin1 [default: UTF-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let (started, stages, base) = (Instant::now(), Stages::default(), args.model.open()?);
    let path = args.output.path()?;
    let trainer = Trainer::new().progress(|progress| stages.report(progress));
    let trainer = args.policy.iter().fold(trainer, Trainer::policy);
    let model =
        args.encoding.iter().fold(trainer, Trainer::encoding).refit(&base, &args.text, path)?;
    stages.clear();
    let info = model.internals().info();
    train::summarize(&info, path, started.elapsed());
    if args.format.is_json() {
        output::json(&mut std::io::stdout(), &info)?;
    }
    Ok(())
}
