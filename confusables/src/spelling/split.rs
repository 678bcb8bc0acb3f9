//! One word written as two.

use corpora::{Case, Id, fold_into};

use super::Speller;

/// The features of joining two tokens.
pub(crate) type Row = [f32; 18];

/// The weights before any text has been seen.
pub(crate) const PRIOR: [f32; 3] = [-6.0, 0.7, 0.2];

impl Speller<'_> {
    /// The word that the token at `at`, whose folded form is `first`, makes with the next.
    pub fn split(&self, at: usize, first: &str) -> Option<(Id, Row)> {
        let (passage, language) = (self.passage, self.passage.language);
        let (lexicon, parts) = (&language.lexicon, [passage.slots[at], passage.slots[at + 1]]);
        if parts[1].is_boundary()
            || !passage.written(at + 1).starts_with(char::is_alphabetic)
            || passage.touches_next(at)
        {
            return None;
        }
        let mut joined = String::with_capacity(32);
        fold_into(passage.written(at + 1), &mut joined);
        joined.insert_str(0, first);
        let id = lexicon
            .id(&joined)
            .filter(|&id| lexicon.traits(id).is_spelled() && language.establishes(id, &joined))?;
        if first.is_empty()
            || passage.is_fragment(at)
            || passage.is_fragment(at + 1)
            || self.experts.covers_phrase(id, &parts)
        {
            return None;
        }
        let (window, slot) = (passage.window(at..at + 2), language.slot_of(id));
        let (fit, own) = (language.fit(&window, &[slot]), language.fit(&window, &parts));
        let [words, fine, coarse, skipping] = fit.margins(&own);
        let (after_first, seen) = language
            .history(crate::language::fluency::View::Words, &parts[..1])
            .evidence(parts[1].symbol);
        let as_two = lexicon.log_count(parts[0].id) + after_first.max(1e-12).ln();
        let lens = [first, &joined[first.len()..]].map(|part| part.chars().count().min(6) as f32);
        #[rustfmt::skip]
        let row = [
            1.0, words, fine, coarse, skipping, lexicon.log_count(id), lexicon.log_count(id) - as_two, seen as f32,
            lexicon.log_count(parts[0].id).min(lexicon.log_count(parts[1].id)), lens[0].min(lens[1]), lens[1],
            fit.seen_after, fit.seen_before, own.seen_after, f32::from(parts[1].case != Case::Lower),
            f32::from(passage.looks_like_name(at)), f32::from(slot.case != Case::Lower), window.unfamiliar(2),
        ];
        Some((id, row))
    }
}
