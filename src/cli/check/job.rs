//! Checking one file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use motjuste::{
    Changes, Checker, Document, ErrorKind, FileInfo, Finding, Fixed, Markup, Notice, Origin,
    Project, Report,
};

use super::args::Args;
use crate::cli::output;

/// Why a file that was met is not checked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    Source,
    UnknownType,
    Binary,
    Generated,
    Vendored,
    Patch,
    Excluded,
    Outside,
    OtherLanguage,
}

impl Skip {
    pub fn reason(self) -> &'static str {
        match self {
            Skip::Source => "source code (see --comments)",
            Skip::UnknownType => "of an unknown type",
            Skip::Binary => "binary",
            Skip::Generated => "generated",
            Skip::Vendored => "vendored",
            Skip::Patch => "in the form of a patch",
            Skip::Excluded => "excluded by motjuste.toml",
            Skip::Outside => "outside the project",
            Skip::OtherLanguage => "in another language",
        }
    }
}

/// A document that has been checked.
pub struct Checked {
    pub document: Document,
    /// Its text after any fixes, and what is still wrong in that.
    pub text: Option<String>,
    pub findings: Vec<Finding>,
    pub fixes: usize,
    pub notices: Vec<Notice>,
    /// Its entries in the baseline that matched a finding, and those that did not.
    pub known: usize,
    pub stale: usize,
}

pub struct Job<'a> {
    pub args: &'a Args,
    pub path: PathBuf,
    /// The folder whose walk met it. Without one the user named it, and must hear if it cannot be checked.
    pub folder: Option<&'a Path>,
    pub file: FileInfo,
    pub project: Arc<Project>,
    /// The changes since the revision of `--since`.
    pub changes: Option<&'a Changes>,
}

impl Job<'_> {
    /// Why it is not checked, given as much of its `text` as is known. Data has extensions of its own.
    pub fn skip(&self, text: &str) -> Option<Skip> {
        let (Job { args, path, file, .. }, config) = (self, &self.project.config);
        let is_unknown = path.extension().is_some() && Markup::detect(file.path(), text).is_none();
        let is_unwanted_source =
            file.markup(text).is_source() && !args.comments && !config.comments();
        match file.origin(text) {
            _ if self.folder.is_none() => None,
            _ if is_unknown && args.markup.is_none() => Some(Skip::UnknownType),
            Origin::Generated if !config.generated() => Some(Skip::Generated),
            Origin::Vendored if !config.generated() => Some(Skip::Vendored),
            Origin::Patch => Some(Skip::Patch),
            _ => (is_unwanted_source && args.markup.is_none()).then_some(Skip::Source),
        }
    }

    /// The checker for its text. Flags outrank the configuration.
    fn checker(&self, text: &str) -> Result<Checker<'_>> {
        let Job { args, project, file, .. } = self;
        let mut checker = project.checker(text, Some(file), args.markup);
        checker = checker.method(args.method).explain(args.explain);
        checker = args.variant.into_iter().fold(checker, Checker::variant);
        checker = args.sensitivity.into_iter().fold(checker, Checker::sensitivity);
        checker = args.kinds.clone().into_iter().fold(checker, Checker::kinds);
        if args.unknown_words {
            checker = checker.unknown_words(true);
        }
        if let Some(changes) = self.changes {
            checker = checker.since(&changes.earlier(&self.file, project.config.encoding())?);
        }
        Ok(checker)
    }

    pub fn run(&self) -> Result<Result<Checked, Skip>> {
        let document = match Document::open(&self.path, self.project.config.encoding()) {
            Err(error) if error.kind() == ErrorKind::NotText && self.folder.is_some() => {
                return Ok(Err(Skip::Binary));
            }
            document => document?,
        };
        match self.skip(document.text()) {
            Some(skip) => Ok(Err(skip)),
            None => self.check(document).with_context(|| output::name(&self.path)).map(Ok),
        }
    }

    fn check(&self, document: Document) -> Result<Checked> {
        let (args, checker) = (self.args, self.checker(document.text())?);
        if (args.fix || args.diff) && !args.interactive {
            let can_hold = |finding: &Finding| document.can_hold(&finding.suggestions[0]);
            let Fixed { text, corrections: fixes, findings, notices, known, stale, .. } =
                checker.fix_where(document.text(), can_hold)?;
            let text = (fixes > 0).then_some(text);
            return Ok(Checked { document, text, findings, fixes, notices, known, stale });
        }
        let Report { findings, notices, known, stale, .. } = match args.write_baseline {
            Some(_) => checker.report_for_baseline(document.text())?,
            None => checker.report(document.text())?,
        };
        Ok(Checked { document, text: None, findings, fixes: 0, notices, known, stale })
    }
}
