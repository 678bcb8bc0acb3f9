//! The prose in source code: its comments and docstrings.
//!
//! A [lexer](lexer) that knows each language's [strings](syntax) and [other literals](literals)
//! finds them, and one [reader](comment) takes the prose from those of every language.

mod comment;
mod component;
mod example;
mod lexer;
mod literals;
mod pod;
mod quote;
mod syntax;

use std::ops::Range;

use self::lexer::{Comment, Lexer, Style, Syntax};
use super::blocks::Line;
use super::pattern::Pattern;
use super::{Doubt, Extract, Markup};

/// The languages in which the lexer has agreed with a real parser, by `benchmarks/readers.py`.
const PROVEN: &[Markup] = {
    use Markup::*;
    &[
        C, Cpp, CSharp, Css, Dart, Elixir, Go, Haskell, Java, JavaScript, Julia, Kotlin, Lua, Nix,
        Perl, Php, Python, R, Ruby, Rust, Scala, Shell, Sql, Svelte, Swift, Toml, TypeScript, Vue,
        Yaml, Zig,
    ]
};

pub(super) fn read(language: Markup, out: &mut Extract) {
    let source = out.source;
    let lexed = match language {
        Markup::Svelte | Markup::Vue => component::lex(source),
        _ => Lexer::run(source, 0, &Syntax::of(language)),
    };
    if !PROVEN.contains(&language) {
        out.doubt(Doubt::UnprovenLanguage, 0..source.len());
    } else if lexed.unclosed.is_some() {
        // A string that never ends may be a misreading, and then so may any comment before it.
        out.doubt(Doubt::Unclosed, 0..source.len());
    } else if lexed.has_stumbled {
        out.doubt(Doubt::UnknownConstruct, 0..source.len());
    }
    lexed.unclosed.into_iter().for_each(|at| out.unclosed(at));
    lexed.comments.iter().for_each(|comment| out.comment(comment.span.clone()));

    // The start of a comment that left an example open. The example may go on in later ones.
    let mut example = None;
    for run in lexed.comments.chunk_by(|one, next| continues(source, one, next)) {
        let span = run[0].span.start..run[run.len() - 1].span.end;
        let mut lines: Vec<Line> = match run[0].style {
            Style::Line => run.iter().map(|one| without_marker(source, one.span.clone())).collect(),
            Style::Block(open, close) => block_lines(source, span.start + open..span.end - close),
            Style::Text => inner_lines(source, span.clone()),
            Style::Pod => {
                pod::read(span, out);
                continue;
            }
        };
        if language == Markup::Go {
            lines.truncate(prose_in_go(&lines, &source[span.end..]));
        }
        if comment::read(&lines, language, out).leaves_example_open {
            out.doubt(Doubt::LikeCode, example.unwrap_or(span.start)..span.end);
            example = example.xor(Some(span.start));
        }
    }
}

/// How many lines of a comment are not read by Go's own tools, given the source `after` it.
fn prose_in_go(lines: &[Line], after: &str) -> usize {
    static IMPORTS_C: Pattern = Pattern::new(r#"\s*(import\s*\(?\s*)?"C""#);
    static OUTPUT: Pattern = Pattern::new("(?i)(unordered )?output:");
    if IMPORTS_C.starts(after) {
        return 0;
    }
    lines.iter().take_while(|line| !OUTPUT.starts(line.text)).count()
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
    // Doxygen's, rustdoc's, Sphinx's and roxygen's markers end so.
    let is_documentation = rest.starts_with(['!', '<', ':', '\'']) && !text.starts_with("#!");
    Line::new(source, span.end - rest.len() + usize::from(is_documentation)..span.end)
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

/// The lines between the markers of a comment, without the stars that may frame them.
fn block_lines(source: &str, span: Range<usize>) -> Vec<Line<'_>> {
    let body = source[span.clone()].trim_start_matches(['*', '!', '<']);
    let start = span.end - body.len();
    let mut lines = inner_lines(source, start..start + body.trim_end_matches('*').len());
    if let [first, others @ ..] = &mut lines[..]
        && others.iter().all(|line| line.text.is_empty() || line.text.starts_with('*'))
    {
        first.indent = 1;
        for line in others {
            let stars = line.text.bytes().take_while(|&byte| byte == b'*').count();
            *line = Line::new(source, line.start + stars..line.span().end);
        }
    }
    lines
}
