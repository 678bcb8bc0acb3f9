//! The prose in source code: its comments and docstrings.
//!
//! A [lexer](lexer) that knows each language's [strings](syntax) and [other literals](literals)
//! finds them, and one [reader](comment) takes the prose from those of every language.

mod comment;
mod lexer;
mod literals;
mod pod;
mod syntax;

use std::ops::Range;

use self::lexer::{Comment, Lexer, Style};
use super::blocks::Line;
use super::{Doubt, Extract, Markup};

pub(super) fn read(language: Markup, out: &mut Extract) {
    let source = out.source;
    let (comments, unclosed) = Lexer::run(source, &syntax::of(language));
    // A string that never ends may be a misreading, and then so may any comment before it.
    if unclosed.is_some() {
        out.doubt(Doubt::Unclosed, 0..source.len());
    }
    if language == Markup::Script {
        out.doubt(Doubt::UnprovenLanguage, 0..source.len());
    }
    unclosed.into_iter().for_each(|at| out.unclosed(at));
    comments.iter().for_each(|comment| out.comment(comment.span.clone()));
    for run in comments.chunk_by(|one, next| continues(source, one, next)) {
        let span = run[0].span.start..run[run.len() - 1].span.end;
        // What stands before this import is C.
        if language == Markup::Go && source[span.end..].trim_start().starts_with("import \"C\"") {
            continue;
        }
        let lines: Vec<Line> = match run[0].style {
            Style::Line => {
                run.iter().map(|comment| without_marker(source, comment.span.clone())).collect()
            }
            Style::Block => block_lines(source, span),
            Style::Text => inner_lines(source, span),
            Style::Pod => {
                pod::read(span, out);
                continue;
            }
        };
        comment::read(&lines, out);
    }
}

/// Whether a comment is the next line of another.
fn continues(source: &str, one: &Comment, next: &Comment) -> bool {
    let between = &source[one.span.end..next.span.start];
    let is_in_line = one.is_alone || between.len() > 8;
    one.style == Style::Line
        && next.style == Style::Line
        && next.is_alone
        && is_in_line
        && between.matches('\n').count() == 1
}

fn without_marker(source: &str, span: Range<usize>) -> Line<'_> {
    let text = &source[span.clone()];
    let rest = text.trim_start_matches(char::from(text.as_bytes()[0]));
    let rest = rest.strip_prefix(['!', '<', ':']).unwrap_or(rest);
    Line::new(source, span.end - rest.len()..span.end)
}

/// The lines of a span. The first takes the indentation of the others, since a marker precedes it.
fn inner_lines(source: &str, span: Range<usize>) -> Vec<Line<'_>> {
    let placed =
        |line: Range<usize>| Line::new(source, span.start + line.start..span.start + line.end);
    let mut lines: Vec<Line> = crate::lines(&source[span.clone()]).map(placed).collect();
    let indent =
        lines.iter().skip(1).filter(|line| !line.text.is_empty()).map(|line| line.indent).min();
    if let (Some(first), Some(indent)) = (lines.first_mut(), indent) {
        first.indent = indent;
    }
    lines
}

fn block_lines(source: &str, span: Range<usize>) -> Vec<Line<'_>> {
    let body = source[span.start + 2..span.end].trim_start_matches(['*', '!', '<']);
    let (start, len) =
        (span.end - body.len(), body.strip_suffix('/').unwrap_or(body).trim_end_matches('*').len());
    let mut lines = inner_lines(source, start..start + len);
    if lines.iter().skip(1).all(|line| line.text.is_empty() || line.text.starts_with('*')) {
        for (at, line) in lines.iter_mut().enumerate() {
            let stars = if at == 0 {
                0
            } else {
                line.text.bytes().take_while(|&byte| byte == b'*').count()
            };
            *line = if at == 0 {
                Line { indent: 1, ..*line }
            } else {
                Line::new(source, line.start + stars..line.span().end)
            };
        }
    }
    lines
}
