//! What can be done about a finding.

use std::ops::Range;

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, Command, TextEdit, WorkspaceEdit};
use motjuste::{Action, Checker, Finding, Kind, Markup};
use serde_json::json;

use super::document::{Document, difference};

/// The commands that the server carries out, each with the key that it adds to.
pub const ACCEPT: (&str, &str) = ("motjuste.accept", "accept");
pub const SILENCE: (&str, &str) = ("motjuste.silence", "silence");

pub const FIX_ALL: &str = "source.fixAll.motjuste";

/// A selection may take in a whole document, and no menu can show that.
const MOST_FINDINGS: usize = 8;

fn editing(document: &Document, title: String, edits: Vec<TextEdit>) -> CodeAction {
    let edit = WorkspaceEdit::new([(document.uri.clone(), edits)].into());
    CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit: Some(edit),
        ..CodeAction::default()
    }
}

fn commanding(document: &Document, title: String, name: &str, entry: &str) -> CodeAction {
    let command =
        Command::new(title.clone(), name.into(), Some(vec![json!(document.uri), json!(entry)]));
    CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        command: Some(command),
        ..CodeAction::default()
    }
}

/// The comment that silences a line, and where it goes.
fn directive(document: &Document, markup: Markup, number: usize) -> Option<(usize, String)> {
    let line = document.line(number);
    let text = &document.text[line.clone()];
    let after = |comment: &str| Some((line.start + text.trim_end().len(), format!(" {comment}")));
    let end = if document.text.contains("\r\n") { "\r\n" } else { "\n" };
    let indent = &text[..text.len() - text.trim_start().len()];
    let above = |opener: &str, gap: &str| {
        Some((line.start, format!("{indent}{opener} motjuste: ignore-next-line{end}{gap}")))
    };
    let opens_paragraph = number == 0 || document.text[document.line(number - 1)].trim().is_empty();
    match markup {
        Markup::Markdown if document.uri.as_str().ends_with(".mdx") => {
            after("{/* motjuste: ignore */}")
        }
        Markup::Markdown | Markup::Html => after("<!-- motjuste: ignore -->"),
        Markup::Text => after("# motjuste: ignore"),
        Markup::Latex => after("% motjuste: ignore"),
        Markup::Typst => after("// motjuste: ignore"),
        Markup::AsciiDoc => above("//", ""),
        Markup::Commit => above("#", ""),
        // In these a comment would cut a paragraph in two.
        Markup::Org if opens_paragraph => above("#", ""),
        Markup::Rst if opens_paragraph => above("..", end),
        _ if markup.is_source() => after("motjuste: ignore"),
        _ => None,
    }
}

/// The edit that silences a finding's line, if it silences that and no other.
fn ignoring(
    document: &mut Document,
    checker: &Checker,
    markup: Markup,
    line: usize,
) -> Option<CodeAction> {
    let (at, comment) = directive(document, markup, line - 1)?;
    let edited = [&document.text[..at], &comment, &document.text[at..]].concat();
    let left = checker.report_cached(&edited, &mut document.cache).ok()?.findings.len();
    let others = document.findings.iter().filter(|other| other.line != line).count();
    (left == others).then(|| {
        editing(document, "Ignore this line".into(), vec![document.edit(&(at..at), &comment)])
    })
}

fn for_finding(document: &Document, finding: &Finding, has_config: bool) -> Vec<CodeAction> {
    let replacing = |(rank, suggestion): (usize, &String)| CodeAction {
        is_preferred: Some(rank == 0),
        ..editing(
            document,
            format!("Replace with \"{suggestion}\""),
            vec![document.edit(&finding.span, suggestion)],
        )
    };
    let mut actions: Vec<_> = finding.suggestions.iter().enumerate().map(replacing).collect();
    let is_one_word =
        finding.word.chars().all(|c| c.is_alphabetic() || c == '-' || corpora::is_apostrophe(c));
    if has_config && is_one_word && finding.kind != Kind::Missing {
        actions.push(commanding(
            document,
            format!("Accept \"{}\"", finding.word),
            ACCEPT.0,
            &finding.word,
        ));
    }
    if let Some(set) = finding.set.as_ref().filter(|_| has_config) {
        actions.push(commanding(
            document,
            format!("Silence {}", set.join("/")),
            SILENCE.0,
            &set.join(", "),
        ));
    }
    actions
        .iter_mut()
        .for_each(|action| action.diagnostics = Some(vec![document.diagnostic(finding)]));
    actions
}

/// What `check --fix` would do, as an edit for each line that it changes.
fn fixing(document: &mut Document, checker: &Checker) -> Option<CodeAction> {
    document.findings.iter().find(|finding| finding.action == Action::Fix)?;
    let mut cache = std::mem::take(&mut document.cache);
    let fixed = checker.fix_cached(&document.text, &mut cache);
    document.cache = cache;
    let fixed = fixed.ok().filter(|fixed| fixed.corrections > 0)?.text;
    let edit = |(old, new): (Range<usize>, Range<usize>)| {
        let (span, text) = difference(&document.text[old.clone()], &fixed[new]);
        (!span.is_empty() || !text.is_empty())
            .then(|| document.edit(&(old.start + span.start..old.start + span.end), text))
    };
    let edits =
        corpora::lines(&document.text).zip(corpora::lines(&fixed)).filter_map(edit).collect();
    Some(editing(document, "Fix all that is sure".into(), edits))
}

pub fn offer(
    document: &mut Document,
    checker: &Checker,
    markup: Markup,
    has_config: bool,
    params: &CodeActionParams,
) -> Vec<CodeAction> {
    let is_wanted = |kind: &str| {
        params
            .context
            .only
            .as_ref()
            .is_none_or(|only| only.iter().any(|one| kind.starts_with(one.as_str())))
    };
    let span = document.byte(params.range.start)..document.byte(params.range.end);
    let touched =
        || document.findings_in(span.clone()).take(MOST_FINDINGS).filter(|_| is_wanted("quickfix"));
    let mut actions: Vec<_> =
        touched().flat_map(|finding| for_finding(document, finding, has_config)).collect();
    let line = touched().next().map(|finding| finding.line);
    actions.extend(line.and_then(|line| ignoring(document, checker, markup, line)));
    // Editors ask at each move of the cursor, and mostly there is nothing to offer.
    let is_asked_for = params.context.only.is_some() && is_wanted(FIX_ALL);
    if line.is_some() || is_asked_for {
        let kind = Some(if is_wanted(FIX_ALL) {
            CodeActionKind::new(FIX_ALL)
        } else {
            CodeActionKind::QUICKFIX
        });
        actions.extend(fixing(document, checker).map(|action| CodeAction { kind, ..action }));
    }
    actions
}
