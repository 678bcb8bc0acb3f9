//! The prose in a document, with the way back to its source.

mod html;
mod latex;
mod markdown;
mod rst;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use crate::token::PLACEHOLDER;
use crate::{Cause, Kind, Set, Tokenizer};

/// The language that a document is marked up in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    /// None.
    #[default]
    Text,
    /// CommonMark, with tables, footnotes, maths and front matter.
    Markdown,
    /// HTML.
    Html,
    /// LaTeX.
    Latex,
    /// reStructuredText.
    Rst,
}

impl Markup {
    /// The markup that a file's extension stands for, if it is one that documents have.
    pub fn of(path: &Path) -> Option<Markup> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "text" => Some(Markup::Text),
            "md" | "markdown" | "mdown" | "mkd" | "mdx" => Some(Markup::Markdown),
            "html" | "htm" | "xhtml" => Some(Markup::Html),
            "tex" | "latex" | "ltx" => Some(Markup::Latex),
            "rst" | "rest" => Some(Markup::Rst),
            _ => None,
        }
    }
}

/// A stretch of prose and the source that it came from.
#[derive(Clone, Debug)]
struct Piece {
    /// Where it starts in the prose.
    start: usize,
    source: Range<usize>,
    /// Whether it is the source byte for byte, so that any part of it has a span of its own.
    verbatim: bool,
}

/// What a reader of a document reads, as plain text with blank lines between its blocks.
#[derive(Clone, Debug, Default)]
pub struct Prose<'a> {
    text: Cow<'a, str>,
    pieces: Vec<Piece>,
    comments: Vec<Range<usize>>,
}

impl<'a> Prose<'a> {
    /// Finds the prose in `source`.
    pub fn new(source: &'a str, markup: Markup) -> Result<Prose<'a>, Cause> {
        if markup == Markup::Text {
            let pieces = vec![Piece { start: 0, source: 0..source.len(), verbatim: true }];
            return Ok(Prose { text: source.into(), pieces, comments: text_comments(source) });
        }
        let source = &*lone_returns_as_newlines(source);
        let mut out = Extract { source, prose: Prose::default() };
        match markup {
            Markup::Markdown => markdown::extract(&mut out)?,
            Markup::Html => html::Scanner::default().feed(0..source.len(), &mut out),
            Markup::Latex => latex::extract(&mut out),
            Markup::Rst | Markup::Text => rst::extract(&mut out),
        }
        Ok(out.prose)
    }

    /// The prose.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The spans of the document's comments in the source.
    pub fn comments(&self) -> &[Range<usize>] {
        &self.comments
    }

    /// The runs of letters that `source` has outside its words: in code, addresses and tags. They
    /// are in lower case.
    pub fn identifiers(&self, source: &str) -> Set<String> {
        let (mut found, mut from) = (Set::default(), 0);
        let words = Tokenizer::Unicode.tokens(&self.text).filter(|token| token.kind == Kind::Word);
        for word in words
            .map(|word| self.source(word.span).0)
            .chain(std::iter::once(source.len()..source.len()))
        {
            let between = source.get(from..word.start).unwrap_or_default();
            found.extend(
                between
                    .split(|c: char| !c.is_alphabetic())
                    .filter(|run| run.len() > 1)
                    .map(str::to_lowercase),
            );
            from = word.end;
        }
        found
    }

    /// The source of a span of prose that is not empty, and whether it is free of other markup,
    /// so that replacing all of it replaces only that prose.
    pub fn source(&self, span: Range<usize>) -> (Range<usize>, bool) {
        let piece_at = |offset| self.pieces.partition_point(|piece| piece.start <= offset) - 1;
        let pieces = &self.pieces[piece_at(span.start)..=piece_at(span.end - 1)];
        let (first, last) = (&pieces[0], &pieces[pieces.len() - 1]);
        let start = first.source.start + if first.verbatim { span.start - first.start } else { 0 };
        let end =
            if last.verbatim { last.source.start + span.end - last.start } else { last.source.end };
        (start..end, pieces.windows(2).all(|pair| pair[0].source.end == pair[1].source.start))
    }
}

/// Parsers expect LF or CRLF. The change keeps every offset.
fn lone_returns_as_newlines(source: &str) -> Cow<'_, str> {
    if source.matches('\r').count() == source.matches("\r\n").count() {
        return source.into();
    }
    source
        .split("\r\n")
        .map(|part| part.replace('\r', "\n"))
        .collect::<Vec<_>>()
        .join("\r\n")
        .into()
}

/// Plain text has no comments, so the usual ways to write one count if they address motjuste.
fn text_comments(source: &str) -> Vec<Range<usize>> {
    let comment = |(at, name): (usize, &str)| {
        let before = source[..at].trim_end_matches(' ');
        let opener =
            ["<!--", "#", "//", "%"].into_iter().find(|opener| before.ends_with(opener))?;
        let rest = source[at + name.len()..].trim_start_matches(' ');
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
        let rest = rest.trim_start_matches(' ').strip_prefix("-->").unwrap_or(rest);
        Some(before.len() - opener.len()..source.len() - rest.len())
    };
    source.match_indices("motjuste:").filter_map(comment).collect()
}

/// What a parser writes to.
struct Extract<'s> {
    source: &'s str,
    prose: Prose<'static>,
}

impl Extract<'_> {
    fn push(&mut self, source: Range<usize>, text: &str, verbatim: bool) {
        if text.is_empty() {
            return;
        }
        let Prose { text: all, pieces, .. } = &mut self.prose;
        match pieces.last_mut() {
            Some(last) if verbatim && last.verbatim && last.source.end == source.start => {
                last.source.end = source.end
            }
            _ => pieces.push(Piece { start: all.len(), source, verbatim }),
        }
        all.to_mut().push_str(text);
    }

    /// Takes source as prose.
    fn copy(&mut self, source: Range<usize>) {
        self.push(source.clone(), &self.source[source], true);
    }

    /// Takes source that reads as `text`, as an entity does.
    fn replace(&mut self, source: Range<usize>, text: &str) {
        self.push(source, text, false);
    }

    /// Takes source that holds a place in the sentence, but is not prose.
    fn opaque(&mut self, source: Range<usize>) {
        self.replace(source, PLACEHOLDER);
    }

    fn end_block(&mut self, at: usize) {
        if !self.prose.text.ends_with("\n\n") {
            self.replace(at..at, "\n\n");
        }
    }

    fn comment(&mut self, source: Range<usize>) {
        self.prose.comments.push(source);
    }

    /// The end of the first `closer` from `from` on, or else the end of the source.
    fn past(&self, from: usize, closer: &str) -> usize {
        self.source[from..].find(closer).map_or(self.source.len(), |at| from + at + closer.len())
    }
}
