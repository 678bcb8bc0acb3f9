//! Checking one file.

use std::sync::Arc;

use anyhow::{Context, Result};
use motjuste::{
    Checker, Document, ErrorKind, FileInfo, Finding, Fixed, Markup, Notice, Origin, Report,
};

use super::args::Args;
use super::git::Earlier;
use super::projects::Project;
use super::walk::Target;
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
    pub target: Target,
    pub file: FileInfo,
    pub project: Arc<Project>,
    /// What it was at the revision of `--since`.
    pub earlier: Option<&'a Earlier>,
}

impl Job<'_> {
    /// Why it is not checked, given as much of its `text` as is known. Data has extensions of its own.
    fn skip(&self, text: &str) -> Option<Skip> {
        let (Job { args, target, file, .. }, config) = (self, &self.project.config);
        let is_unknown =
            target.path.extension().is_some() && Markup::detect(file.path(), text).is_none();
        let is_unwanted_source =
            file.markup(text).is_source() && !args.comments && !config.comments();
        match file.origin(text) {
            _ if target.is_named => None,
            _ if is_unknown && args.markup.is_none() => Some(Skip::UnknownType),
            Origin::Generated if !config.generated() => Some(Skip::Generated),
            Origin::Vendored if !config.generated() => Some(Skip::Vendored),
            Origin::Patch => Some(Skip::Patch),
            _ => (is_unwanted_source && args.markup.is_none()).then_some(Skip::Source),
        }
    }

    /// The checker for its text. Flags outrank the configuration.
    fn checker(&self, text: &str) -> Result<Checker<'_>> {
        let (args, Project { config, models, baseline, opinion }) = (self.args, &*self.project);
        let named = args.markup.map(|markup| markup.0);
        let model = models.for_document(text, named.unwrap_or_else(|| self.file.markup(text)));
        let mut checker = model.checker().file(&self.file).config(config);
        checker = checker.method(args.method.into()).explain(args.explain);
        checker = named.into_iter().fold(checker, Checker::markup);
        checker = baseline.iter().fold(checker, Checker::baseline);
        checker = opinion.iter().fold(checker, Checker::second_opinion);
        checker = args.variant.into_iter().fold(checker, Checker::variant);
        checker = args.sensitivity.map(Into::into).into_iter().fold(checker, Checker::sensitivity);
        if let Some(kinds) = &args.kinds {
            checker = checker.kinds(kinds.iter().map(|&kind| kind.into()));
        }
        if let Some(earlier) = self.earlier {
            checker = checker.since(&earlier.text(args.encoding.encoding)?);
        }
        Ok(checker)
    }

    pub fn run(&self) -> Result<Result<Checked, Skip>> {
        if let Some(skip) = self.skip("") {
            return Ok(Err(skip));
        }
        let document = match Document::open(&self.target.path, self.args.encoding.encoding) {
            Err(error) if error.kind() == ErrorKind::NotText && !self.target.is_named => {
                return Ok(Err(Skip::Binary));
            }
            document => document?,
        };
        match self.skip(document.text()) {
            Some(skip) => Ok(Err(skip)),
            None => self.check(document).with_context(|| output::name(&self.target.path)).map(Ok),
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
