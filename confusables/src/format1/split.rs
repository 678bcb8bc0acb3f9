//! One word written as two.

use corpora::{Case, Id, fold_into};

use super::Speller;
use language::{Fit, View};

/// The features of joining two tokens.
pub(crate) type Row = [f32; 18];

impl Speller<'_> {
    /// The word that the token at `at`, whose folded form is `first`, makes with the next.
    fn joined(&self, at: usize, first: &str) -> Option<Id> {
        let (passage, language) = (self.passage, self.passage.language);
        let second = passage.written(at + 1);
        if !first.starts_with(char::is_alphabetic)
            || !second.starts_with(char::is_alphabetic)
            || passage.touches_next(at)
        {
            return None;
        }
        let mut joined = String::with_capacity(32);
        fold_into(second, &mut joined);
        joined.insert_str(0, first);
        language.lexicon.id(&joined).filter(|&id| {
            language.lexicon.traits(id).is_spelled()
                && language.establishes(id, &joined)
                && !passage.is_fragment(at)
                && !passage.is_fragment(at + 1)
                && !self.experts.covers_phrase(id, &passage.slots[at..at + 2])
        })
    }

    /// The same word with its features, unless it is plainly worse there than the two.
    pub fn split(&self, at: usize, first: &str) -> Option<(Id, Row)> {
        let (passage, language) = (self.passage, self.passage.language);
        let (lexicon, id) = (&language.lexicon, self.joined(at, first)?);
        let (window, slot) = (passage.window(at..at + 2), language.slot_of(id));
        let parts = [passage.slots[at], passage.slots[at + 1]];
        let by_words = |slots| language.fit_by(&[View::Words], &window, slots, Fit::default());
        let (fit, own) = (by_words(std::slice::from_ref(&slot)), by_words(&parts));
        if fit.margins(&own)[0] < 0.0 {
            return None;
        }
        let fit = language.fit_by(&View::ALL[1..], &window, &[slot], fit);
        let own = language.fit_by(&View::ALL[1..], &window, &parts, own);
        let [words, fine, coarse, skipping] = fit.margins(&own);
        let (after_first, seen) =
            language.history(View::Words, &parts[..1]).evidence(parts[1].symbol);
        let as_two = lexicon.log_count(parts[0].id) + after_first.max(1e-12).ln();
        let [first_len, second_len] =
            [first, &lexicon.text(id)[first.len()..]].map(|part| part.chars().count().min(6));
        let row = [
            1.0,
            words,
            fine,
            coarse,
            skipping,
            lexicon.log_count(id),
            lexicon.log_count(id) - as_two,
            seen as f32,
            lexicon.log_count(parts[0].id).min(lexicon.log_count(parts[1].id)),
            first_len.min(second_len) as f32,
            second_len as f32,
            fit.seen_after,
            fit.seen_before,
            own.seen_after,
            f32::from(parts[1].case != Case::Lower),
            f32::from(passage.looks_like_name(at)),
            f32::from(slot.case != Case::Lower),
            window.unfamiliar(2),
        ];
        Some((id, row))
    }
}
