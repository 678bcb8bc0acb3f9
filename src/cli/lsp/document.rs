//! An open document, and positions in it.

use std::ops::Range;
use std::path::PathBuf;
use std::time::Instant;

use lsp_types::{
    Diagnostic, DiagnosticSeverity, NumberOrString, Position, TextDocumentContentChangeEvent,
    TextDocumentItem, TextEdit, Uri,
};
use motjuste::{Action, Cache, Finding, Markup};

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

pub struct Document {
    pub uri: Uri,
    /// Its file, unless it has never been saved.
    pub path: Option<PathBuf>,
    language_id: String,
    pub version: i32,
    pub text: String,
    /// The first byte of each line.
    lines: Vec<usize>,
    unit: Unit,
    /// Where the last edit left off within a word or just after it, and when.
    pub typing: Option<(usize, Instant)>,
    pub findings: Vec<Finding>,
    /// Whether the findings are those of an older text, and whether the client lacks them.
    pub is_stale: bool,
    pub is_unpublished: bool,
    /// The number of the settings that it was last checked with.
    pub settings: u64,
    /// Why it could not be checked. That is said once.
    pub problem: Option<String>,
    pub cache: Cache,
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file://")?;
    let path = percent_encoding::percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest));
    let path = path.decode_utf8().ok()?;
    Some(if cfg!(windows) { path.trim_start_matches('/') } else { &path }.into())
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
    pub fn new(item: TextDocumentItem, unit: Unit) -> Document {
        let TextDocumentItem { uri, language_id, version, text } = item;
        let mut document = Document {
            path: path_of(&uri),
            uri,
            language_id,
            version,
            text,
            lines: Vec::new(),
            unit,
            typing: None,
            findings: Vec::new(),
            is_stale: true,
            is_unpublished: true,
            settings: 0,
            problem: None,
            cache: Cache::default(),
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

    /// How to read it: by its name, as `check` would, or else by what the editor calls it. A file
    /// of an unknown type, such as JSON, is not read.
    pub fn markup(&self) -> Option<Markup> {
        let name = match &*self.language_id {
            "plaintext" | "mail" => "text",
            "gitcommit" | "git-commit" => "commit",
            "restructuredtext" => "rst",
            "tex" => "latex",
            "sh" | "bash" | "shellscript" => "shell",
            name => name,
        };
        let by_editor = Markup::ALL.iter().copied().find(|markup| markup.name() == name);
        let Some(path) = &self.path else { return by_editor.or(Some(Markup::Text)) };
        let plain = path.extension().is_none().then_some(Markup::Text);
        Markup::detect(path, &self.text).or(by_editor).or(plain)
    }

    /// The bytes of a line, without its end.
    pub fn line(&self, number: usize) -> Range<usize> {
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
        let is_in_word = self.text[..cursor]
            .ends_with(|c: char| c.is_alphanumeric() || corpora::is_apostrophe(c));
        let is_appended = cursor == self.text.len() && span.is_empty() && !new.contains('\n');
        self.typing = ((is_keyed || is_appended) && is_in_word).then(|| (cursor, Instant::now()));
        self.is_stale = true;
    }

    /// The findings that touch some bytes.
    pub fn findings_in(&self, span: Range<usize>) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(move |one| one.span.start <= span.end && span.start <= one.span.end)
    }

    pub fn diagnostic(&self, finding: &Finding) -> Diagnostic {
        let is_sure = finding.action == Action::Fix;
        Diagnostic {
            range: self.range(&finding.span),
            severity: Some(if is_sure {
                DiagnosticSeverity::WARNING
            } else {
                DiagnosticSeverity::INFORMATION
            }),
            code: Some(NumberOrString::String(finding.rule())),
            source: Some("motjuste".into()),
            message: finding.message(),
            ..Diagnostic::default()
        }
    }

    /// The findings, but for one in the word that is being typed.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let is_typed = |one: &Finding| {
            self.typing.is_some_and(|(at, _)| one.span.start < at && at <= one.span.end)
        };
        self.findings.iter().filter(|one| !is_typed(one)).map(|one| self.diagnostic(one)).collect()
    }
}
