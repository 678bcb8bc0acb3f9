//! The words around a finding, in a form that neither line breaks nor markup change.
//!
//! Baselines store these words, so the way that they are cut and folded must never change.

use std::ops::Range;

/// How far a word's neighbours are looked for, in bytes.
const REACH: usize = 400;

/// The most words that a context has on each side.
const WORDS: usize = 3;

/// Stands for the end of a sentence. No folded word can be this.
const BREAK: &str = "|";

/// A finding's words, and a few on each side within its sentence. All are folded. A finding that is
/// alone in its sentence has the nearest words beyond that, with a [`BREAK`] on each side of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    pub word: String,
    pub before: String,
    pub after: String,
}

impl Context {
    pub fn new(prose: &str, span: &Range<usize>) -> Context {
        let (mut before, mut after) =
            (before(prose, span.start, WORDS), after(prose, span.end, WORDS));
        if before.is_empty() && after.is_empty() {
            let earlier = prose[..span.start].split_whitespace().rev().filter_map(word);
            before = [BREAK.into()].into_iter().chain(earlier.take(WORDS)).collect();
            before.reverse();
            after =
                [BREAK.into()].into_iter().chain(words(&prose[span.end..]).take(WORDS)).collect();
        }
        let word = words(&prose[span.clone()]).collect::<Vec<_>>().join(" ");
        Context { word, before: before.join(" "), after: after.join(" ") }
    }

    /// Whether the finding is alone in its sentence.
    pub fn is_alone(&self) -> bool {
        self.after.starts_with(BREAK) || (self.before.is_empty() && self.after.is_empty())
    }
}

/// A run of text between spaces, folded and without the marks at its ends. Code gives nothing.
fn word(run: &str) -> Option<String> {
    let word = run.trim_matches(|c: char| !c.is_alphanumeric());
    (!word.is_empty() && !run.contains(corpora::PLACEHOLDER)).then(|| corpora::fold(word))
}

/// The folded words of a text.
pub(crate) fn words(text: &str) -> impl Iterator<Item = String> {
    text.split_whitespace().filter_map(word)
}

/// The folded words of a text, each with its bytes.
pub(crate) fn placed_words(text: &str) -> impl Iterator<Item = (String, Range<usize>)> {
    text.split_whitespace().filter_map(|run| {
        let bare = run.trim_matches(|c: char| !c.is_alphanumeric());
        let start = bare.as_ptr().addr() - text.as_ptr().addr();
        Some((word(run)?, start..start + bare.len()))
    })
}

fn ends_sentence(run: &str) -> bool {
    run.trim_end_matches(['"', '\'', '”', '’', ')', ']']).ends_with(['.', '!', '?'])
}

/// The paragraph around a span, as far as it is near.
pub(crate) fn paragraph(prose: &str, span: &Range<usize>) -> Range<usize> {
    let from = prose.floor_char_boundary(span.start.saturating_sub(REACH));
    let near = &prose[from..prose.floor_char_boundary(span.end + REACH)];
    let is_blank = |line: &Range<usize>| {
        line.start > 0 && line.end < near.len() && near[line.clone()].trim().is_empty()
    };
    let blanks: Vec<usize> =
        corpora::lines(near).filter(is_blank).map(|line| from + line.start).collect();
    let start = blanks.iter().rfind(|&&at| at < span.start).copied().unwrap_or(from);
    start..blanks.into_iter().find(|&at| at >= span.end).unwrap_or(from + near.len())
}

/// A span with so many more words of its paragraph before it, and after it.
pub(crate) fn around(
    prose: &str,
    span: &Range<usize>,
    [before, after]: [usize; 2],
) -> Range<usize> {
    let Range { start: from, end: to } = paragraph(prose, span);
    let offset = |word: &str| word.as_ptr().addr() - prose.as_ptr().addr();
    let start =
        prose[from..span.start].split_whitespace().nth_back(before - 1).map_or(from, offset);
    start..prose[span.end..to].split_whitespace().nth(after).map_or(to, offset)
}

/// The last words of the sentence before a byte, up to `most` of them.
pub(crate) fn before(prose: &str, at: usize, most: usize) -> Vec<String> {
    let runs = prose[paragraph(prose, &(at..at)).start..at].split_whitespace();
    let in_sentence = runs.rev().take_while(|run| !ends_sentence(run));
    let mut words: Vec<String> = in_sentence.filter_map(word).take(most).collect();
    words.reverse();
    words
}

/// The first words of the sentence after a byte, up to `most` of them.
pub(crate) fn after(prose: &str, at: usize, most: usize) -> Vec<String> {
    let runs = prose[at..paragraph(prose, &(at..at)).end].split_whitespace();
    let mut has_ended = false;
    let in_sentence = runs.take_while(|run| !std::mem::replace(&mut has_ended, ends_sentence(run)));
    in_sentence.filter_map(word).take(most).collect()
}

#[cfg(test)]
mod tests {
    use super::Context;

    fn around_x(prose: &str) -> String {
        let at = prose.find('X').unwrap();
        let Context { before, word, after } = Context::new(prose, &(at..at + 1));
        [before, word, after].join("|")
    }

    #[test]
    fn a_context_stays_in_its_sentence_however_that_is_wrapped() {
        for prose in ["No. We’ll X, (it) now. No", "No\n \nWe'll\r\n  X\nit \u{fffc}ab now\r\rNo"]
        {
            assert_eq!(around_x(prose), "we'll|x|it now");
        }
        assert_eq!(around_x("a b c d\nX. e"), "b c d|x|");
        assert_eq!(around_x("a\n\nX\n\nb"), "a ||x|| b");
    }
}
