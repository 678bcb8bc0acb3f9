//! An open document, and positions in it.

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use lsp_types::{
    Diagnostic, DiagnosticSeverity, NumberOrString, Position, TextDocumentContentChangeEvent,
    TextEdit,
};
use motjuste::{
    Action, Cache, Checker, FileInfo, Finding, Markup, Notice, Origin, Project, Sensitivity,
    Severity, Unanswered,
};
use serde::Deserialize;

use super::uri::Uri;

/// A document as the editor opens it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Item {
    uri: Uri,
    language_id: String,
    version: i32,
    text: String,
}

/// What the client counts columns in.
#[derive(Clone, Copy, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    fn of(self, c: char) -> usize {
        match self {
            Unit::Utf8 => c.len_utf8(),
            Unit::Utf16 => c.len_utf16(),
            Unit::Utf32 => 1,
        }
    }
}

#[derive(Default)]
pub struct Document {
    pub uri: Uri,
    /// What its name says of it, unless it has never been given one.
    pub file: Option<FileInfo>,
    language_id: String,
    pub version: i32,
    pub text: String,
    /// The first byte of each line.
    lines: Vec<usize>,
    unit: Unit,
    /// Where the last edit left off within a word or just after it, and when.
    pub typing: Option<(usize, Instant)>,
    pub findings: Vec<Finding>,
    /// What only high sensitivity finds, in order.
    pub hints: Vec<Finding>,
    pub notices: Vec<Notice>,
    /// What a second opinion has yet to be asked about it.
    pub unanswered: Option<Unanswered>,
    /// Whether the findings are those of an older text, and whether the client lacks them.
    pub is_stale: bool,
    pub is_unpublished: bool,
    /// How to show every finding, if the settings say.
    pub severity: Option<Severity>,
    /// The project that it was last checked in.
    pub project: Option<Arc<Project>>,
    /// Why it could not be checked. That is said once.
    pub problem: Option<String>,
    pub cache: Cache,
    hints_cache: Cache,
}

fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ')
}

/// The bytes of `old` that differ from `new`, and what `new` has there.
pub fn difference<'a>(old: &str, new: &'a str) -> (Range<usize>, &'a str) {
    let start =
        old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count());
    let same_end =
        old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(|(a, b)| a == b);
    let end = old.ceil_char_boundary(old.len() - same_end.count());
    (start..end, &new[start..new.len() - (old.len() - end)])
}

impl Document {
    pub fn new(item: Item, unit: Unit) -> Document {
        let Item { uri, language_id, version, text } = item;
        let mut document = Document {
            file: uri.name().map(FileInfo::of),
            uri,
            language_id,
            version,
            text,
            unit,
            is_stale: true,
            is_unpublished: true,
            ..Document::default()
        };
        document.find_lines();
        document
    }

    fn find_lines(&mut self) {
        let bytes = self.text.as_bytes();
        let is_end = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        self.lines =
            [0].into_iter().chain((0..bytes.len()).filter(is_end).map(|at| at + 1)).collect();
    }

    pub fn was_checked_in(&self, project: &Arc<Project>) -> bool {
        self.project.as_ref().is_some_and(|own| Arc::ptr_eq(own, project))
    }

    /// How to read it, unless `check` would pass over it in a folder of this project.
    pub fn markup_in(&self, Project { config, .. }: &Project) -> Option<Markup> {
        let is_skipped = self.file.as_ref().is_some_and(|file| {
            let is_foreign =
                matches!(file.origin(&self.text), Origin::Generated | Origin::Vendored);
            config.excludes(file.path()) || (is_foreign && !config.generated())
        });
        self.markup().filter(|_| !is_skipped)
    }

    pub fn checker<'a>(&self, project: &'a Project) -> Checker<'a> {
        let checker = project.checker(&self.text, self.file.as_ref(), self.declared_markup());
        checker.explain(true).defer(true)
    }

    /// Makes hints of what high sensitivity finds apart from the `findings`, which are in order.
    pub fn find_hints(&mut self, checker: Checker, findings: &[Finding]) {
        let report =
            checker.sensitivity(Sensitivity::High).report_cached(&self.text, &mut self.hints_cache);
        self.hints = report.unwrap_or_default().findings;
        self.hints.retain(|hint| {
            let next = findings.partition_point(|one| one.span.end <= hint.span.start);
            findings.get(next).is_none_or(|one| hint.span.end <= one.span.start)
        });
    }

    /// The markup that the editor calls it, unless its name says otherwise. Plain text does not
    /// count, since editors call so whatever they do not know.
    fn declared_markup(&self) -> Option<Markup> {
        let name = match &*self.language_id {
            "mail" => "text",
            "gitcommit" | "git-commit" | "jjdescription" => "commit",
            "mdx" | "quarto" | "rmd" => "markdown",
            "restructuredtext" => "rst",
            "tex" | "plaintex" => "latex",
            "sh" | "bash" | "zsh" | "shellscript" => "shell",
            "javascriptreact" | "jsx" => "javascript",
            "typescriptreact" | "tsx" => "typescript",
            "scss" | "less" => "css",
            "cs" => "csharp",
            "text" => return None,
            name => name,
        };
        let file = self.file.as_ref().filter(|_| !self.uri.is_cell());
        let by_name = file.and_then(|file| Markup::detect(file.path(), &self.text));
        Markup::ALL.iter().copied().find(|markup| by_name.is_none() && markup.name() == name)
    }

    /// How to read it. A file of an unknown type, such as JSON, is not read.
    fn markup(&self) -> Option<Markup> {
        let is_plain = matches!(&*self.language_id, "plaintext" | "text" | "");
        let by_file = || match &self.file {
            None => is_plain.then_some(Markup::Text),
            // A cell's file is its whole notebook.
            Some(_) if self.uri.is_cell() => None,
            Some(file) => {
                let is_known = Markup::detect(file.path(), &self.text).is_some();
                let is_read = is_known
                    || file.path().extension().is_none()
                    || (is_plain && !self.language_id.is_empty());
                is_read.then(|| file.markup(&self.text))
            }
        };
        self.declared_markup().or_else(by_file)
    }

    /// The bytes of a line, without its end.
    fn line(&self, number: usize) -> Range<usize> {
        let [start, end] = [number, number + 1]
            .map(|line| self.lines.get(line).copied().unwrap_or(self.text.len()));
        start..start + self.text[start..end].trim_end_matches(['\r', '\n']).len()
    }

    /// The byte at a position, or the nearest one if there is no such position.
    pub fn byte(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line as usize), 0);
        let reached = self.text[line.clone()].char_indices().find(|&(_, c)| {
            units += self.unit.of(c);
            units > position.character as usize
        });
        reached.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn position(&self, byte: usize) -> Position {
        let line = self.lines.partition_point(|&start| start <= byte) - 1;
        let units: usize = self.text[self.lines[line]..byte].chars().map(|c| self.unit.of(c)).sum();
        Position::new(line as u32, units as u32)
    }

    pub fn range(&self, span: &Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn edit(&self, span: &Range<usize>, text: &str) -> TextEdit {
        TextEdit::new(self.range(span), text.into())
    }

    pub fn change(&mut self, change: &TextDocumentContentChangeEvent) {
        /// More than this at once was pasted, or put there by a correction.
        const KEYSTROKES: usize = 3;
        let (span, new) = match change.range {
            Some(range) => {
                (self.byte(range.start)..self.byte(range.end.max(range.start)), &*change.text)
            }
            None => difference(&self.text, &change.text),
        };
        self.text.replace_range(span.clone(), new);
        self.find_lines();
        let cursor = span.start + new.len();
        let is_keyed = (span.is_empty() || new.is_empty())
            && !new.contains(char::is_whitespace)
            && span.len() <= KEYSTROKES;
        let is_in_word =
            self.text[..cursor].ends_with(|c: char| c.is_alphanumeric() || is_apostrophe(c));
        let is_appended = cursor == self.text.len() && span.is_empty() && !new.contains('\n');
        self.typing = ((is_keyed || is_appended) && is_in_word).then(|| (cursor, Instant::now()));
        self.is_stale = true;
    }

    /// The findings and hints that touch some bytes.
    pub fn findings_in(&self, span: Range<usize>) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .chain(&self.hints)
            .filter(move |one| one.span.start <= span.end && span.start <= one.span.end)
    }

    pub fn diagnostic(&self, finding: &Finding) -> Diagnostic {
        let is_hint =
            self.hints.binary_search_by_key(&finding.span.start, |one| one.span.start).is_ok();
        let severity = match (self.severity, finding.action) {
            _ if is_hint => DiagnosticSeverity::HINT,
            (Some(Severity::Error), _) => DiagnosticSeverity::ERROR,
            (Some(Severity::Warning), _) | (None, Action::Fix) => DiagnosticSeverity::WARNING,
            (Some(Severity::Information), _) | (None, _) => DiagnosticSeverity::INFORMATION,
            (Some(Severity::Hint), _) => DiagnosticSeverity::HINT,
        };
        Diagnostic {
            range: self.range(&finding.span),
            severity: Some(severity),
            code: Some(NumberOrString::String(finding.rule())),
            source: Some("motjuste".into()),
            message: finding.message(),
            ..Diagnostic::default()
        }
    }

    /// The warning for a mistyped directive, which would otherwise seem to have no effect.
    fn warning(&self, notice: &Notice) -> Option<Diagnostic> {
        let Notice::UnknownDirective { line, .. } = notice else { return None };
        Some(Diagnostic {
            range: self.range(&self.line(line - 1)),
            severity: Some(DiagnosticSeverity::WARNING),
            code: Some(NumberOrString::String("UNKNOWN_DIRECTIVE".into())),
            source: Some("motjuste".into()),
            message: notice.to_string(),
            ..Diagnostic::default()
        })
    }

    /// The warnings, findings and hints, but for one in the word that is being typed.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let is_typed = |one: &Finding| {
            self.typing.is_some_and(|(at, _)| one.span.start < at && at <= one.span.end)
        };
        let findings = self
            .findings_in(0..self.text.len())
            .filter(|one| !is_typed(one))
            .map(|one| self.diagnostic(one));
        findings.chain(self.notices.iter().filter_map(|notice| self.warning(notice))).collect()
    }
}
