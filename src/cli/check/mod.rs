//! `motjuste check`.

mod config;
mod diff;
mod document;
mod interactive;
pub mod report;
mod sarif;
mod tally;
mod walk;
pub mod write;

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use motjuste::{Finding, Fixed, Notice, Report};
use rayon::prelude::*;

use self::config::Configs;
use self::document::Document;
use self::report::Reporter;
use self::tally::Tally;
use self::walk::{Skip, Target};
use crate::cli::Status;
use crate::cli::args::{EncodingArg, Kind, Markup, ModelsArg, Sensitivity};
use crate::cli::output;

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders, or - for standard input [default: standard input]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print findings
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Trade false alarms for misses [default: normal]
    #[arg(long, value_enum)]
    sensitivity: Option<Sensitivity>,
    /// Look only for these kinds
    #[arg(long, value_enum, value_delimiter = ',', value_name = "KIND,...")]
    kinds: Option<Vec<Kind>>,
    /// Show the evidence that decided each finding
    #[arg(long)]
    explain: bool,
    /// Apply the sure corrections: in place, or from standard input to standard output
    #[arg(long)]
    fix: bool,
    /// Print what --fix would do, as a patch
    #[arg(long)]
    diff: bool,
    /// Ask about each finding, and apply the answers
    #[arg(long, short, conflicts_with = "diff")]
    interactive: bool,
    /// In a folder, also check the comments and docstrings of source files
    #[arg(long)]
    comments: bool,
    /// Name each file that is skipped
    #[arg(long, short)]
    verbose: bool,
    /// Read files as this [default: by their name or #! line]
    #[arg(long, value_enum)]
    markup: Option<Markup>,
    #[command(flatten)]
    encoding: EncodingArg,
    #[command(flatten)]
    model: ModelsArg,
    /// Ignore every motjuste.toml
    #[arg(long)]
    no_config: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Human,
    Short,
    Json,
    Github,
    Sarif,
}

/// A document that has been checked.
struct Checked {
    document: Document,
    /// Its text after any fixes, and what is still wrong in that.
    text: Option<String>,
    findings: Vec<Finding>,
    fixes: usize,
    notices: Vec<Notice>,
}

fn check(
    args: &Args,
    target: &Target,
    configs: &Configs,
    config: usize,
) -> Result<Result<Checked, Skip>> {
    let wants_comments = configs.wants_comments(config);
    let markup = |text| {
        args.markup.map_or_else(|| target.markup(text, wants_comments), |markup| Ok(markup.0))
    };
    if let Err(skip) = markup("") {
        return Ok(Err(skip));
    }
    let Some(document) = Document::read(target, args.encoding.encoding)? else {
        return Ok(Err(Skip::Binary));
    };
    let checker = match markup(document.text()) {
        Ok(markup) => configs.checker(config, document.text(), markup),
        Err(skip) => return Ok(Err(skip)),
    };
    if !(args.fix || args.diff) || args.interactive {
        let Report { findings, notices, .. } = checker.report(document.text())?;
        return Ok(Ok(Checked { document, text: None, findings, fixes: 0, notices }));
    }
    let can_hold = |finding: &Finding| document.can_hold(&finding.suggestions[0]);
    let Fixed { text, corrections, findings, notices, .. } =
        checker.fix_where(document.text(), can_hold)?;
    let text = (corrections > 0).then_some(text);
    Ok(Ok(Checked { document, text, findings, fixes: corrections, notices }))
}

/// Writes out what became of one document. The outer error is the output's, the inner the file's.
fn conclude(args: &Args, checked: &Checked, reporter: &mut Reporter) -> io::Result<Result<()>> {
    let Checked { document, text, findings, .. } = checked;
    let fixed = match text.as_deref().map(|text| document.encode(text)).transpose() {
        Ok(fixed) => fixed,
        Err(error) => return Ok(Err(error)),
    };
    if args.diff {
        if let Some(fixed) = fixed {
            diff::write(&mut output::stdout(), document, &fixed)?;
        }
        return Ok(Ok(()));
    }
    if args.fix && document.is_stdin() {
        let mut out = output::stdout();
        out.write_all(fixed.as_deref().unwrap_or(document.bytes()))?;
        out.flush()?;
    } else if let Some(Err(error)) = fixed.map(|fixed| document.replace(&fixed)) {
        return Ok(Err(error));
    }
    if !args.interactive {
        reporter.report(&document.path, text.as_deref().unwrap_or(document.text()), findings)?;
    }
    Ok(Ok(()))
}

pub fn run(mut args: Args) -> Result<Status> {
    if args.paths.is_empty() {
        args.paths.push("-".into());
    }
    let reads_stdin = args.paths.iter().any(|path| path.as_os_str() == "-");
    ensure!(
        !(args.interactive && reads_stdin),
        "--interactive takes its answers from standard input, so it needs files to check"
    );
    let (mut tally, mut configs, mut targets) =
        (Tally::new(args.verbose), Configs::new(&args)?, Vec::new());
    for target in walk::targets(&args.paths) {
        match target {
            Ok(target) => match configs.for_file(&target.path)? {
                Some(config) => targets.push((target, config)),
                None => tally.skip(&target.path, Skip::Excluded),
            },
            Err(error) => tally.fail(&error),
        }
    }
    let mut reporter = Reporter::new(args.format, args.fix && reads_stdin);
    let mut dialogue = interactive::Dialogue::default();
    // Some files are checked at a time, so that output is in order and memory stays bounded.
    let at_a_time = if args.interactive { 1 } else { 8 * rayon::current_num_threads() };
    for batch in targets.chunks(at_a_time) {
        let results: Vec<_> = batch
            .par_iter()
            .map(|(target, config)| check(&args, target, &configs, *config))
            .collect();
        for ((target, _), result) in batch.iter().zip(results) {
            let outcome = match result {
                Ok(Ok(mut checked)) => {
                    if args.interactive {
                        dialogue.ask_about(&mut checked)?;
                    }
                    conclude(&args, &checked, &mut reporter)?.map(|()| tally.add(&checked))
                }
                Ok(Err(skip)) => {
                    tally.skip(&target.path, skip);
                    Ok(())
                }
                Err(error) => Err(error),
            };
            if let Err(error) = outcome.with_context(|| corpora::input_name(&target.path)) {
                tally.fail(&error);
            }
        }
    }
    reporter.finish()?;
    tally.summarize(&args);
    Ok(tally.status(&args))
}
