//! What a run comes to: its summary and its exit status.

use std::collections::BTreeMap;
use std::path::Path;

use corpora::input_name;
use motjuste::{Action, Notice};

use super::walk::Skip;
use super::{Args, Checked, Format};
use crate::cli::Status;
use crate::cli::output::{self, counted};

#[derive(Default)]
pub(super) struct Tally {
    files: usize,
    findings: usize,
    /// The findings that `--fix` would apply, and the corrections that were made.
    fixable: usize,
    fixes: usize,
    failures: usize,
    skipped: BTreeMap<Skip, usize>,
    is_verbose: bool,
}

impl Tally {
    pub fn new(is_verbose: bool) -> Tally {
        Tally { is_verbose, ..Tally::default() }
    }

    pub fn skip(&mut self, path: &Path, skip: Skip) {
        *self.skipped.entry(skip).or_default() += 1;
        if self.is_verbose {
            output::note(format_args!("{}: skipped: {}", input_name(path), skip.reason()));
        }
    }

    pub fn add(&mut self, Checked { document, findings, fixes, notices, .. }: &Checked) {
        for notice in notices {
            output::warning(&format!("{}: {notice}", input_name(&document.path)));
        }
        if matches!(notices[..], [Notice::OtherLanguage { is_all: true, .. }, ..]) {
            *self.skipped.entry(Skip::OtherLanguage).or_default() += 1;
            return;
        }
        self.files += 1;
        self.findings += findings.len();
        self.fixable += findings.iter().filter(|finding| finding.action == Action::Fix).count();
        self.fixes += fixes;
    }

    /// Reports a file that could not be checked or fixed.
    pub fn fail(&mut self, error: &anyhow::Error) {
        output::error(error);
        self.failures += 1;
    }

    pub fn summarize(&self, args: &Args) {
        let skipped: usize = self.skipped.values().sum();
        // A file in another language has had its own line.
        let is_unsaid = self.skipped.keys().any(|&skip| skip != Skip::OtherLanguage);
        if is_unsaid || (skipped > 0 && self.files > 0 && args.format == Format::Human) {
            let reasons: Vec<_> = self
                .skipped
                .iter()
                .map(|(skip, &files)| format!("{} {}", output::count(files), skip.reason()))
                .collect();
            output::note(format_args!(
                "Skipped {}: {}.",
                counted(skipped, "file"),
                reasons.join(", ")
            ));
        }
        if self.files + self.failures == 0 && (is_unsaid || skipped != 1) {
            output::warning("no file was checked");
        }
        let (findings, files) = (counted(self.findings, "finding"), counted(self.files, "file"));
        let words = counted(self.fixes, "word");
        output::note(match self {
            Tally { files: 0, .. } => return,
            _ if args.format != Format::Human => return,
            _ if args.diff => format!("--fix would correct {words} in {files}."),
            _ if args.fix || args.interactive => {
                format!("Corrected {words} in {files}; {findings} left.")
            }
            Tally { findings: 0, .. } => format!("No findings in {files}."),
            Tally { fixable: 0, .. } => format!("{findings} in {files}."),
            Tally { fixable, .. } => {
                format!("{findings} in {files}; --fix would correct {fixable}.")
            }
        });
    }

    pub fn status(&self, args: &Args) -> Status {
        let reported = if args.diff { self.fixes } else { self.findings };
        match (self.failures, reported) {
            (1.., _) => Status::Failed,
            (0, 1..) => Status::Findings,
            (0, 0) => Status::Done,
        }
    }
}
