//! What is read of a document.

use std::ops::Range;

use super::Doubt;
use super::sentence::{self, Setting};
use crate::{Kind, Set, Tokenizer};

/// A stretch of prose and the source that it came from.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    /// Where it starts in the prose.
    pub start: usize,
    pub source: Range<usize>,
    /// Whether it is the source byte for byte, so that any part of it has a span of its own.
    pub verbatim: bool,
}

/// What a reader saw beside the prose. Every place is in the source.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub comments: Vec<Range<usize>>,
    /// The passages that are marked as being in a language, with its tag.
    pub languages: Vec<(Range<usize>, String)>,
    /// Where something opens that is never closed, and so hides the rest of the document.
    pub unclosed: Vec<usize>,
    /// What is struck out, or deleted by a tracked change.
    pub(super) deleted: Vec<Range<usize>>,
    /// What the reader does not vouch for, and why.
    pub(super) doubts: Vec<(Range<usize>, Doubt)>,
    /// The headings, and the targets of links, each by its [`anchor`].
    pub(super) headings: Vec<(Range<usize>, String)>,
    pub(super) targets: Set<String>,
}

/// What a heading has in common with a link to it, however a site makes the one from the other.
pub(super) fn anchor(text: &str) -> String {
    text.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

impl Notes {
    /// Doubts the headings that are linked to, and drops each doubt that lies within another, so
    /// that the rest ascend at both ends.
    pub(super) fn settle(&mut self) {
        let linked = self.headings.drain(..).filter(|(_, anchor)| self.targets.contains(anchor));
        self.doubts.extend(linked.map(|(span, _)| (span, Doubt::Name)));
        self.doubts.sort_by_key(|(span, _)| span.start);
        self.doubts.dedup_by(|(next, _), (kept, _)| next.end <= kept.end);
        self.comments.sort_by_key(|span| span.start);
    }
}

/// What a reader of a document reads, as plain text with blank lines between its blocks.
#[derive(Clone, Debug, Default)]
pub struct Prose {
    pub(super) text: String,
    pub(super) pieces: Vec<Piece>,
    pub(super) setting: Setting,
    pub notes: Notes,
}

impl Prose {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same prose with some ascending spans of its text replaced.
    pub fn edited(self, edits: &[(Range<usize>, &str)]) -> Prose {
        if edits.is_empty() {
            return self;
        }
        let (mut stage, mut copied) = (Prose::default(), 0);
        for (span, text) in edits {
            stage.push(copied..span.start, &self.text[copied..span.start], true);
            stage.push(span.clone(), text, false);
            copied = span.end;
        }
        stage.push(copied..self.text.len(), &self.text[copied..], true);
        let mut edited = Prose::default();
        edited.append_through(&self, &stage);
        Prose { notes: self.notes, setting: self.setting, ..edited }
    }

    /// The same prose with one placeholder for what came from each of some spans of the source.
    pub fn without(self, spans: Vec<Range<usize>>) -> Prose {
        self.replaced(spans, crate::token::PLACEHOLDER)
    }

    /// The same prose with `text` for what came from each of some spans of the source.
    pub(super) fn replaced(self, mut spans: Vec<Range<usize>>, text: &str) -> Prose {
        spans.sort_by_key(|span| span.start);
        spans.dedup_by(|next, kept| next.end <= kept.end);
        let mut edits: Vec<(Range<usize>, &str)> = Vec::new();
        for (at, piece) in self.pieces.iter().enumerate().filter(|_| !spans.is_empty()) {
            let (before, own) = (
                &spans[..spans.partition_point(|span| span.start <= piece.source.start)],
                self.span_of(at),
            );
            if before.last().is_some_and(|span| piece.source.start < span.end)
                && &self.text[own.clone()] != "\n\n"
            {
                match edits.last_mut() {
                    Some((last, _)) if last.end == own.start => last.end = own.end,
                    _ => edits.push((own, text)),
                }
            }
        }
        self.edited(&edits)
    }

    /// The runs of letters that `source` has outside its words and its deleted text: in code,
    /// addresses and tags. They are in lower case.
    pub fn identifiers(&self, source: &str) -> Set<String> {
        let words = Tokenizer::Unicode.tokens(&self.text).filter(|token| token.kind == Kind::Word);
        let mut words: Vec<_> = words.map(|word| self.source(word.span)).collect();
        words.extend(self.notes.deleted.iter().cloned());
        words.sort_by_key(|word| word.start);
        words.push(source.len()..source.len());
        let (mut found, mut from) = (Set::default(), 0);
        for word in words {
            if let Some(between) = source.get(from..word.start).filter(|text| text.len() > 1) {
                let runs = between.split(|c: char| !c.is_alphabetic());
                found.extend(runs.filter(|run| run.len() > 1).map(str::to_lowercase));
            }
            from = from.max(word.end);
        }
        found
    }

    fn pieces(&self, span: &Range<usize>) -> Range<usize> {
        let after = |offset| self.pieces.partition_point(|piece| piece.start <= offset);
        after(span.start).saturating_sub(1)..after(span.start.max(span.end.saturating_sub(1)))
    }

    /// The source of a span of the prose.
    pub fn source(&self, span: Range<usize>) -> Range<usize> {
        let pieces = &self.pieces[self.pieces(&span)];
        let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else { return 0..0 };
        let start = first.source.start + if first.verbatim { span.start - first.start } else { 0 };
        let end =
            if last.verbatim { last.source.start + span.end - last.start } else { last.source.end };
        if span.is_empty() { start..start } else { start..end.max(start) }
    }

    /// Succeeds if a span of the prose is known to be prose that can be replaced without breaking
    /// anything, and otherwise says why that is not known.
    pub fn vouch(&self, span: Range<usize>) -> Result<(), Doubt> {
        self.vouch_for_markup(span.clone())?;
        sentence::vouch(&self.text, span, self.setting)
    }

    /// The part of [`Prose::vouch`] that depends on the markup, and not on the words around.
    pub(super) fn vouch_for_markup(&self, span: Range<usize>) -> Result<(), Doubt> {
        let adjoin = |pair: &[Piece]| {
            pair[0].source.end == pair[1].source.start && !pair[1].source.is_empty()
        };
        if !self.pieces[self.pieces(&span)].windows(2).all(adjoin) {
            return Err(Doubt::MarkupInside);
        }
        let (source, doubts) = (self.source(span), &self.notes.doubts);
        let before = &doubts[..doubts.partition_point(|(place, _)| place.start < source.end)];
        match before.last() {
            Some((place, doubt)) if source.start < place.end => Err(*doubt),
            _ => Ok(()),
        }
    }

    pub(super) fn push(&mut self, source: Range<usize>, text: &str, verbatim: bool) {
        if text.is_empty() {
            return;
        }
        match self.pieces.last_mut() {
            Some(last) if verbatim && last.verbatim && last.source.end == source.start => {
                last.source.end = source.end
            }
            _ => self.pieces.push(Piece { start: self.text.len(), source, verbatim }),
        }
        self.text.push_str(text);
    }

    fn span_of(&self, piece: usize) -> Range<usize> {
        self.pieces[piece].start
            ..self.pieces.get(piece + 1).map_or(self.text.len(), |next| next.start)
    }

    /// Adds the prose that was read from the text of `stage`, placed in the source of that.
    pub(super) fn append_through(&mut self, stage: &Prose, inner: &Prose) {
        for (at, piece) in inner.pieces.iter().enumerate() {
            if !piece.verbatim {
                let source = stage.source(piece.source.clone());
                self.push(source, &inner.text[inner.span_of(at)], false);
                continue;
            }
            for under in stage.pieces(&piece.source) {
                let whole = stage.span_of(under);
                let part = whole.start.max(piece.source.start)..whole.end.min(piece.source.end);
                let verbatim = stage.pieces[under].verbatim;
                self.push(stage.source(part.clone()), &stage.text[part], verbatim);
            }
        }
    }
}
