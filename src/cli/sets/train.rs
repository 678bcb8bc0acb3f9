//! `motjuste sets train`.

use std::io::Write;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use confusables::own_sets::USUAL_ALARMS;
use indicatif::DecimalBytes;
use motjuste::{ExpertTrainer, SetReport};

use crate::cli::args::{FormatArg, ModelArg, OutputArg, Reading};
use crate::cli::info::{alarms, mended};
use crate::cli::output::{self, count, counted};
use crate::cli::progress::Stages;

#[derive(clap::Args)]
pub struct Args {
    /// A file with one confusable set a line, such as: lose loose
    sets: PathBuf,
    /// Text that uses those words rightly: files, folders, or - for standard input
    #[arg(long, required = true, num_args = 1.., value_name = "TEXT")]
    corpus: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputArg,
    #[command(flatten)]
    model: ModelArg,
    /// The false alarms that each set may raise in 1,000 right uses of its words
    #[arg(long, value_name = "N", default_value_t = USUAL_ALARMS)]
    alarms: f32,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    format: FormatArg,
}

fn print(out: &mut impl Write, reports: &[SetReport]) -> std::io::Result<()> {
    let row = |one: &SetReport| {
        let examples = Vec::from_iter(one.examples.iter().map(|&examples| count(examples)));
        let figures = [count(one.tested), mended(one.mended), alarms(one.alarms)];
        [one.members.join("/"), examples.join("/")].into_iter().chain(figures).collect()
    };
    let headings = ["set", "examples", "tested", "swaps mended", "alarms in 1,000"];
    output::table(out, &headings, reports.iter().map(row))?;
    for SetReport { members, advice, .. } in reports {
        if let Some(advice) = advice {
            writeln!(out, "\n{}", output::visible(&format!("{}: {advice}", members.join("/"))))?;
        }
    }
    Ok(())
}

pub fn run(args: Args) -> Result<()> {
    let (started, stages, base) = (Instant::now(), Stages::default(), args.model.open()?);
    let (path, mut out) = (args.output.path()?, output::stdout());
    let trainer = base.expert_trainer(args.sets).alarms(args.alarms);
    let trainer =
        trainer.pretokenized(args.reading.pretokenized).progress(|one| stages.report(one));
    let trainer = args.reading.encoding.encoding.into_iter().fold(trainer, ExpertTrainer::encoding);
    let (model, reports) = trainer.train(args.corpus)?;
    model.save(path)?;
    stages.clear();

    match args.format.is_json() {
        true => reports.iter().try_for_each(|report| output::json(&mut out, report))?,
        false => print(&mut out, &reports)?,
    }
    out.flush()?;
    let (size, seconds) =
        (DecimalBytes(model.as_bytes().len() as u64), started.elapsed().as_secs_f32());
    let (path, experts) = (path.display(), counted(reports.len(), "new expert"));
    output::note(format_args!("Wrote {path} ({size}), with {experts}, in {seconds:.1} s."));
    Ok(())
}
