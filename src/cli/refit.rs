//! `motjuste refit`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};
use motjuste::{ErrorKind, Model, Trainer};

use crate::cli::args::{FormatArg, ModelArg};
use crate::cli::progress::Stages;
use crate::cli::{output, train};

#[derive(clap::Args)]
pub struct Args {
    /// Text that the model has not learned from, best of the sort that it will check
    #[arg(required = true)]
    text: Vec<PathBuf>,
    /// Where to write the new model; it may be the one that --model names
    #[arg(long, short, value_name = "MODEL")]
    output: PathBuf,
    #[command(flatten)]
    model: ModelArg,
    /// The weights that turn odds into findings [default: those fitted on English]
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
    /// The encoding of files that do not mark their own, such as latin1 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    format: FormatArg,
}

pub fn run(args: Args) -> Result<()> {
    let (started, stages, base) = (Instant::now(), Stages::default(), args.model.open()?);
    let has_contents = args.output.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    let is_other =
        || Model::open(&args.output).is_err_and(|error| error.kind() == ErrorKind::InvalidModel);
    ensure!(
        !(has_contents && is_other()),
        "{}: it is not a model, so it is not replaced",
        args.output.display()
    );
    let trainer = Trainer::new().progress(|progress| stages.report(progress));
    let trainer = args.policy.iter().fold(trainer, Trainer::policy);
    let model = args.encoding.iter().fold(trainer, Trainer::encoding).refit(
        &base,
        &args.text,
        &args.output,
    )?;
    stages.clear();
    let info = model.internals().info();
    train::summarize(&info, &args.output, started.elapsed());
    if args.format.is_json() {
        output::json(&mut std::io::stdout(), &info)?;
    }
    Ok(())
}
