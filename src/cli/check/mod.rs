//! `motjuste check`.

mod args;
mod diff;
mod interactive;
mod job;
mod plan;
pub mod report;
mod sarif;
mod tally;

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use motjuste::{Baseline, Changes, Method, Overrides, Projects, SecondOpinion};
use rayon::prelude::*;

pub use self::args::Args;
use self::interactive::Dialogue;
use self::job::{Checked, Job};
use self::report::Reporter;
use self::tally::Tally;
use crate::cli::output::{self, Unheeded};
use crate::cli::progress::Stages;
use crate::cli::status::Status;

/// The projects of a run. What the flags name is opened at once, so that a mistake in those shows even
/// with nothing to check.
fn projects(args: &Args) -> Result<Projects<'_>> {
    let overrides = Overrides {
        no_config: args.no_config,
        models: args.model.model.clone(),
        in_memory: false,
        words: args.words.clone(),
        baseline: args.baseline.clone(),
        no_baseline: args.write_baseline.is_some(),
        encoding: args.encoding.encoding,
    };
    let mut projects = Projects::new(overrides).second_opinion(|config, models| {
        // Only the flag may download.
        if let Some(name) = &args.opinion.second_opinion {
            let stages = Stages::default();
            SecondOpinion::download(name, models, |progress| stages.report(progress))?;
        }
        args.opinion.open(config, models)
    });
    projects.prepare()?;
    Ok(projects)
}

/// Writes out what became of one document. The outer error is the output's, the inner the file's.
fn conclude(args: &Args, checked: &Checked, reporter: &mut Reporter) -> io::Result<Result<()>> {
    let Checked { document, text, findings, .. } = checked;
    let fixed = match text.as_deref().map(|text| document.encode(text)).transpose() {
        Ok(fixed) => fixed,
        Err(error) => return Ok(Err(error.into())),
    };
    let out = || Unheeded(output::stdout());
    if args.diff {
        return fixed.map_or(Ok(()), |fixed| diff::write(&mut out(), document, &fixed)).map(Ok);
    }
    if args.fix && document.path() == Path::new("-") {
        let mut out = out();
        out.write_all(fixed.as_deref().unwrap_or(document.bytes()))?;
        out.flush()?;
    } else if let Some(Err(error)) = text.as_ref().map(|text| document.replace(text)) {
        return Ok(Err(error.into()));
    }
    if !args.interactive && args.write_baseline.is_none() {
        reporter.report(document.path(), text.as_deref().unwrap_or(document.text()), findings)?;
    }
    Ok(Ok(()))
}

pub fn run(mut args: Args) -> Result<Status> {
    if args.paths.is_empty() {
        // With these flags, standard input is never what is meant.
        let is_of_project = args.since.is_some() || args.write_baseline.is_some();
        args.paths.push(if is_of_project { "." } else { "-" }.into());
    }
    let reads_stdin = args.paths.iter().any(|path| path.as_os_str() == "-");
    ensure!(
        !(args.interactive && reads_stdin),
        "--interactive takes its answers from standard input, so it needs files to check"
    );
    ensure!(args.since.is_none() || !reads_stdin, "--since needs files, and not standard input");
    ensure!(
        args.opinion.second_opinion.is_none() || args.method != Method::Igtree,
        "--method igtree is the trees alone, so it takes no --second-opinion"
    );
    let changes = |since| Changes::since(since, &args.paths).context(format!("--since {since}"));
    let changes = args.since.as_deref().map(changes).transpose()?;
    let mut record = args.write_baseline.as_ref().map(Baseline::rewrite).transpose()?;
    let (mut tally, mut projects) = (Tally::new(args.verbose), projects(&args)?);
    let jobs = plan::jobs(&args, changes.as_ref(), &mut projects, &mut tally)?;

    let mut reporter = Reporter::new(args.format, args.fix && reads_stdin);
    let mut dialogue = Dialogue::default();
    // Some files are checked at a time, so that output is in order and memory stays bounded.
    let at_a_time = if args.interactive { 1 } else { 8 * rayon::current_num_threads() };
    for batch in jobs.chunks(at_a_time) {
        let results: Vec<_> = batch.par_iter().map(Job::run).collect();
        for (job, result) in batch.iter().zip(results) {
            match result {
                Ok(Ok(mut checked)) => {
                    if args.interactive {
                        dialogue.ask_about(&mut checked, job)?;
                    }
                    record.iter_mut().for_each(|all| all.record(&job.file, &checked.findings));
                    match conclude(&args, &checked, &mut reporter)? {
                        Ok(()) => tally.add(&args, &checked),
                        Err(error) => tally.fail(&error),
                    }
                }
                Ok(Err(skip)) => tally.skip(&job.path, skip),
                Err(error) => tally.fail(&error),
            }
        }
    }
    reporter.finish()?;
    tally.recorded = record.as_ref().map(Baseline::save).transpose()?;
    tally.stale += projects.baselines().map(Baseline::orphans).sum::<usize>();
    tally.summarize(&args);
    // Freeing the models would take a tenth of the time for a page, and the process is about to end.
    std::mem::forget(projects);
    Ok(tally.status(&args))
}
