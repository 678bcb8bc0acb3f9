//! What a run comes to: its summary and its exit status.

use motjuste::Action;

use super::{Args, Checked};
use crate::Status;
use crate::output::{self, counted};

#[derive(Default)]
pub(super) struct Tally {
    files: usize,
    findings: usize,
    /// The findings that `--fix` would apply, and the corrections that were made.
    fixable: usize,
    fixes: usize,
    failures: usize,
}

impl Tally {
    pub fn add(&mut self, Checked { findings, fixes, .. }: &Checked) {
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
        let (findings, files) = (counted(self.findings, "finding"), counted(self.files, "file"));
        let words = counted(self.fixes, "word");
        output::note(match self {
            Tally { files: 0, failures: 1.., .. } => return,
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
