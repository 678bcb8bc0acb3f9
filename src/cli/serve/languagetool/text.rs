//! A request's text. Markup is not checked but counts in offsets, which are UTF-16 code units.

use std::ops::Range;

use motjuste::Utf16Index;
use serde::Deserialize;

use crate::cli::json::without_lone_surrogates;

pub fn units(text: &str) -> usize {
    text.encode_utf16().count()
}

#[derive(Deserialize)]
struct Data {
    text: Option<String>,
    annotation: Option<Vec<Part>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Part {
    text: Option<String>,
    markup: Option<String>,
    interpret_as: Option<String>,
}

/// A stretch of prose.
struct Piece {
    /// Its first byte in the prose, and its units in the source.
    start: usize,
    source: Range<usize>,
    is_markup: bool,
}

#[derive(Default)]
pub struct Text {
    prose: String,
    pieces: Vec<Piece>,
    source_len: usize,
    /// The bytes of the prose that stand for markup. Most are empty.
    pub markup: Vec<Range<usize>>,
}

impl Text {
    pub fn plain(text: &str) -> Text {
        let mut whole = Text::default();
        whole.push_text(text);
        whole
    }

    pub fn annotated(data: &str) -> Result<Text, String> {
        let parts = match serde_json::from_str(&without_lone_surrogates(data))
            .map_err(|error| error.to_string())?
        {
            Data { text: Some(text), annotation: None } => return Ok(Text::plain(&text)),
            Data { text: None, annotation: Some(parts) } => parts,
            _ => return Err("it needs either 'text' or 'annotation'".into()),
        };
        let mut whole = Text::default();
        for part in parts {
            match (part.text, part.markup) {
                (Some(text), None) => whole.push_text(&text),
                (None, Some(markup)) => {
                    whole.push(&part.interpret_as.unwrap_or_default(), units(&markup), true)
                }
                _ => return Err("each annotation needs either 'text' or 'markup'".into()),
            }
        }
        Ok(whole)
    }

    fn push_text(&mut self, text: &str) {
        self.push(text, units(text), false);
    }

    fn push(&mut self, prose: &str, source_len: usize, is_markup: bool) {
        let source = self.source_len..self.source_len + source_len;
        self.source_len = source.end;
        self.pieces.extend((!prose.is_empty()).then_some(Piece {
            start: self.prose.len(),
            source,
            is_markup,
        }));
        let span = self.prose.len()..self.prose.len() + prose.len();
        self.markup.extend((is_markup && source_len > 0).then_some(span));
        self.prose.push_str(prose);
    }

    pub fn prose(&self) -> &str {
        &self.prose
    }

    fn pieces(&self, span: &Range<usize>) -> &[Piece] {
        let at = |byte: usize| self.pieces.partition_point(|piece| piece.start <= byte) - 1;
        &self.pieces[at(span.start)..=at(span.end - 1)]
    }

    /// Whether a span of prose has any of the writer's text, and is not only what markup stands
    /// for.
    pub fn is_text(&self, span: &Range<usize>) -> bool {
        self.pieces(span).iter().any(|piece| !piece.is_markup)
    }

    /// The units of the source that a span of prose came from.
    pub fn source(&self, prose: &Utf16Index, span: &Range<usize>) -> Range<usize> {
        let pieces = self.pieces(span);
        let (first, last) = (&pieces[0], &pieces[pieces.len() - 1]);
        let within = |piece: &Piece, byte: usize| {
            piece.source.start + prose.offset(byte) - prose.offset(piece.start)
        };
        (if first.is_markup { first.source.start } else { within(first, span.start) })
            ..if last.is_markup { last.source.end } else { within(last, span.end) }
    }
}
