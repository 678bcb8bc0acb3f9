//! One word written as two.

use language::View;

use super::Site;

impl Site<'_> {
    /// The word that the token makes with the next, with its features, unless it fits worse.
    pub fn joined(&self) -> Option<(String, [f32; 18])> {
        let Site { passage, at, word: first, .. } = *self;
        let (language, lexicon) = (passage.language, &passage.language.lexicon);
        let (second, parts) = (passage.folded(at + 1), &passage.slots[at..at + 2]);
        let joined = [first, &second].concat();
        let id = lexicon.id(&joined).filter(|&id| {
            let is_whole = |at| {
                passage.written(at).starts_with(char::is_alphabetic) && !passage.is_fragment(at)
            };
            is_whole(at)
                && is_whole(at + 1)
                && !passage.touches_next(at)
                && language.is_established_word(id)
                && !self.experts.covers_phrase(id, parts)
        })?;
        let (window, slot) = (passage.window(at..at + 2), language.slot_of(id));
        let (fit, own) = (language.fit(&window, &[slot]), language.fit(&window, parts));
        let [words, fine, coarse, skipping] = fit.margins(&own);
        let (after_first, seen) =
            language.history(View::Words, &parts[..1]).evidence(parts[1].symbol);
        let as_two = lexicon.log_count(parts[0].id) + after_first.max(1e-12).ln();
        let [first_len, second_len] = [first, &second].map(|part| part.chars().count().min(6));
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
            f32::from(parts[1].has_capital()),
            f32::from(passage.looks_like_name(at)),
            f32::from(slot.has_capital()),
            window.unfamiliar(2),
        ];
        (words >= 0.0).then_some((joined, row))
    }
}
