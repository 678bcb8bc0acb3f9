//! What a run comes to: its summary and its exit status.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use motjuste::{Action, Notice};

use super::args::{Args, Format};
use super::job::{Checked, Skip};
use crate::cli::output::{self, count, counted};
use crate::cli::status::Status;

/// With so many findings, to mend them one by one is not the first thing to do.
const MANY: usize = 20;

#[derive(Default)]
pub struct Tally {
    /// Whether to name each file that is skipped.
    is_verbose: bool,
    files: usize,
    findings: usize,
    /// How many findings each word has, in lower case.
    words: BTreeMap<String, usize>,
    /// The findings that `--fix` would apply, and the corrections that were made.
    fixable: usize,
    fixes: usize,
    /// The entries of a baseline that matched a finding, and those that did not.
    known: usize,
    pub stale: usize,
    /// The entries of the baseline that was written.
    pub recorded: Option<usize>,
    failures: usize,
    skipped: BTreeMap<Skip, usize>,
    unlearned: BTreeSet<PathBuf>,
}

impl Tally {
    pub fn new(is_verbose: bool) -> Tally {
        Tally { is_verbose, ..Tally::default() }
    }

    pub fn skip(&mut self, path: &Path, skip: Skip) {
        *self.skipped.entry(skip).or_default() += 1;
        if self.is_verbose {
            output::note(format_args!("{}: skipped: {}", output::name(path), skip.reason()));
        }
    }

    /// Counts a path of the key `learn` that leads out of its project, and warns of it once.
    pub fn skip_learning(&mut self, path: &Path) {
        if self.unlearned.insert(path.to_owned()) {
            output::warning(&output::unlearned(path));
            *self.skipped.entry(Skip::Outside).or_default() += 1;
        }
    }

    pub fn add(&mut self, args: &Args, checked: &Checked) {
        let Checked { document, findings, fixes, notices, known, stale, .. } = checked;
        for notice in notices {
            output::warning(&format!("{}: {notice}", output::name(document.path())));
        }
        let Args { fix, diff, interactive, .. } = *args;
        if (fix || diff || interactive) && document.is_zipped() && !findings.is_empty() {
            let (name, left) = (output::name(document.path()), counted(findings.len(), "finding"));
            output::warning(&format!(
                "{name}: such a file is never rewritten; mend its {left} in the program that wrote it"
            ));
        }
        self.stale += stale;
        if matches!(notices[..], [Notice::OtherLanguage { is_all: true, .. }, ..]) {
            *self.skipped.entry(Skip::OtherLanguage).or_default() += 1;
            return;
        }
        self.files += 1;
        self.findings += findings.len();
        self.fixable += findings.iter().filter(|finding| finding.action == Action::Fix).count();
        self.fixes += fixes;
        self.known += known;
        for finding in findings.iter().filter(|finding| finding.is_one_word()) {
            *self.words.entry(finding.word.to_lowercase()).or_default() += 1;
        }
    }

    /// Reports a file that could not be checked or fixed.
    pub fn fail(&mut self, error: &anyhow::Error) {
        output::error(error);
        self.failures += 1;
    }

    pub fn summarize(&self, args: &Args) {
        let is_human = args.format == Format::Human;
        let skipped: usize = self.skipped.values().sum();
        // A file in another language has had its own line.
        let is_unsaid = self.skipped.keys().any(|&skip| skip != Skip::OtherLanguage);
        if is_unsaid || (skipped > 0 && self.files > 0 && is_human) {
            let reason = |(skip, &files): (&Skip, _)| format!("{} {}", count(files), skip.reason());
            let reasons = Vec::from_iter(self.skipped.iter().map(reason)).join(", ");
            output::note(format_args!("Skipped {}: {reasons}.", counted(skipped, "file")));
        }
        match &args.since {
            _ if self.files + self.failures > 0 => {}
            Some(revision) if is_human => {
                output::note(format_args!("No document differs from {revision}."))
            }
            None if is_unsaid || skipped != 1 => output::warning("no file was checked"),
            _ => {}
        }
        if let Some((entries, path)) = self.recorded.zip(args.write_baseline.as_ref()) {
            let (entries, path) = (counted(entries, "finding"), path.display());
            output::note(format_args!("Recorded {entries} in {path}."));
            return output::note(format_args!(
                "To hear only of new ones, pass --baseline {path}, or set `baseline` in motjuste.toml."
            ));
        }
        if is_human && self.files > 0 {
            output::note(self.outcome(args));
            self.advise(args);
        }
        match self.stale {
            0 => {}
            1 => output::note(
                "1 entry of the baseline no longer matches; --write-baseline drops it.",
            ),
            stale => output::note(format_args!(
                "{} entries of the baseline no longer match; --write-baseline drops them.",
                count(stale)
            )),
        }
    }

    fn outcome(&self, args: &Args) -> String {
        let (findings, files) = (counted(self.findings, "finding"), counted(self.files, "file"));
        let words = counted(self.fixes, "word");
        let outcome = match self {
            _ if args.diff => format!("--fix would correct {words} in {files}"),
            _ if args.fix || args.interactive => {
                format!("Corrected {words} in {files}; {findings} left")
            }
            Tally { findings: 0, .. } => format!("No findings in {files}"),
            Tally { fixable: 0, .. } => format!("{findings} in {files}"),
            Tally { fixable, .. } => {
                format!("{findings} in {files}; --fix would correct {fixable}")
            }
        };
        match self.known {
            0 => outcome + ".",
            known => format!("{outcome}. The baseline covers {}.", counted(known, "older finding")),
        }
    }

    /// After many findings, names the commonest words and the next step.
    fn advise(&self, args: &Args) {
        const MOST_WORDS: usize = 8;
        if self.findings < MANY || args.diff {
            return;
        }
        let mut words: Vec<_> = self.words.iter().filter(|(_, times)| **times > 1).collect();
        words.sort_by_key(|(_, times)| Reverse(**times));
        let words = words.into_iter().take(MOST_WORDS);
        let words: Vec<_> =
            words.map(|(word, &times)| format!("{word} ({})", count(times))).collect();
        if !words.is_empty() {
            output::note(format_args!("The commonest: {}.", words.join(", ")));
            output::note(
                "Put the words or phrases that are right in a file, one a line, for --words FILE.",
            );
        }
        if self.known + self.stale == 0 && args.since.is_none() {
            output::note(
                "To hear only of new slips, record these with --write-baseline motjuste.baseline.",
            );
        }
    }

    pub fn status(&self, args: &Args) -> Status {
        let reported = if args.diff { self.fixes } else { self.findings };
        match (self.failures, reported) {
            (1.., _) => Status::Failed,
            (0, 1..) if self.recorded.is_none() => Status::Findings,
            (0, _) => Status::Done,
        }
    }
}
