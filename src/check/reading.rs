//! From a document to the prose that a model is asked about.

use std::ops::Range;

use corpora::read::MAX_DOCUMENT;
use corpora::{Cause, Locator, Prose};

use crate::model::primary;
use crate::{Error, Markup, Model, Notice};

/// A document as it was read.
pub(crate) struct Reading<'a> {
    pub source: &'a str,
    pub markup: Markup,
    /// Its prose that is in the model's language.
    pub prose: Prose,
    pub notices: Vec<Notice>,
}

/// The edits that have each placeholder for code keep the code's first letters. It stays one opaque
/// token, and the word before it may depend on how it begins.
fn voiced_code(source: &str, prose: &Prose) -> Vec<(Range<usize>, String)> {
    const LONG_WORD: usize = 16;
    let voice = |(at, placeholder): (usize, &str)| {
        let span = at..at + placeholder.len();
        let hidden = source.get(prose.source(span.clone()))?;
        let code = hidden.split_once('`').map(|(_, code)| code.trim_start_matches('`'));
        let code = code.or(hidden.strip_prefix("<code>")).or(hidden.strip_prefix("\\texttt{"))?;
        let letters: String =
            code.chars().take_while(|c| c.is_alphabetic()).take(LONG_WORD).collect();
        let stands_alone = !prose.text()[span.end..].starts_with(|c: char| !c.is_whitespace());
        (stands_alone && !letters.is_empty() && letters != "www")
            .then(|| (span, [placeholder, &letters].concat()))
    };
    prose.text().match_indices(corpora::PLACEHOLDER).filter_map(voice).collect()
}

impl<'a> Reading<'a> {
    pub fn new(model: &Model, text: &'a str, markup: Markup) -> Result<Self, Error> {
        if text.len() > MAX_DOCUMENT {
            return Err(Error::of_input(Cause::document_too_large()));
        }
        let prose = Prose::new(text, markup).map_err(Error::of_input)?;
        let typesetting = typesetting(model, prose.text());
        let prose = prose.edited(&typesetting);

        let voiced = voiced_code(text, &prose);
        let prose = prose
            .edited(&voiced.iter().map(|(span, text)| (span.clone(), &**text)).collect::<Vec<_>>());

        let is_other = |tag: &str| {
            model.language().is_some_and(|own| !primary(own).eq_ignore_ascii_case(primary(tag)))
        };
        let marked = prose.notes.languages.iter().filter(|(_, tag)| is_other(tag));
        let marked: Vec<_> = marked.map(|(span, _)| span.clone()).collect();
        let mut starts: Vec<usize> = marked.iter().map(|span| span.start).collect();
        let prose = prose.without(marked);
        let foreign = model.0.proofreader.foreign(prose.text());
        starts.extend(foreign.iter().map(|span| prose.source(span.clone()).start));
        let prose =
            prose.edited(&foreign.into_iter().map(|span| (span, "\n\n")).collect::<Vec<_>>());

        let mut locator = Locator::new(text);
        starts.sort_unstable();
        let lines: Vec<usize> = starts.into_iter().map(|at| locator.locate(at).line).collect();
        let is_all =
            !prose.text().split_whitespace().any(|word| word.starts_with(char::is_alphabetic));
        let mut notices =
            Vec::from_iter((!lines.is_empty()).then_some(Notice::OtherLanguage { lines, is_all }));
        let unclosed = prose.notes.unclosed.iter().map(|&at| locator.locate(at).line);
        notices.extend(unclosed.map(|line| Notice::Unclosed { line }));
        Ok(Reading { source: text, markup, prose, notices })
    }
}

/// The edits that undo ligatures, and the hyphens that only the end of a line called for.
fn typesetting(model: &Model, text: &str) -> Vec<(Range<usize>, &'static str)> {
    const LIGATURES: [&str; 7] = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];
    let is_word =
        |word: &str| model.0.language.is_established(&model.0.language.orthography.fold(word));
    let edit = |(at, mark): (usize, &str)| {
        let end = at + mark.len();
        if let Some(ligature) = mark.chars().next().and_then(|c| u32::from(c).checked_sub(0xfb00)) {
            return Some((at..end, LIGATURES[ligature as usize]));
        }
        let after = text[end..]
            .trim_start_matches([' ', '\t', '\r'])
            .strip_prefix('\n')?
            .trim_start_matches([' ', '\t']);
        let first = &text[text[..at].trim_end_matches(char::is_alphabetic).len()..at];
        let second = &after[..after.len() - after.trim_start_matches(char::is_alphabetic).len()];
        let is_whole = is_word(&[first, second].concat());
        // In `pre- and post-war` the hyphen stays where it is.
        let is_suspended = !is_whole
            && after[second.len()..]
                .split_whitespace()
                .next()
                .is_some_and(|next| next.trim_matches('-').contains('-'));
        let is_compound = !is_whole && is_word(first) && is_word(second) && mark != "\u{ad}";
        let is_broken =
            !first.is_empty() && second.starts_with(char::is_lowercase) && !is_suspended;
        is_broken.then_some((at..text.len() - after.len(), if is_compound { "-" } else { "" }))
    };
    text.match_indices(|c| matches!(c, '-' | '\u{ad}' | '\u{2010}' | '\u{fb00}'..='\u{fb06}'))
        .filter_map(edit)
        .collect()
}
