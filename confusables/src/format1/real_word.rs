//! A word that may be a slip for one of its spelling neighbours (Zesch 2012). The noisy channel
//! and cohesion with the document are features of one decision.
//!
//! Nearly every word has rivals and nearly every word is right, so the evidence comes in rounds
//! that cost more and more, and each round drops the rivals that are clearly behind.

use corpora::{Case, Id, UNKNOWN};
use language::choice::ranked;
use language::classes::{FINE, MEDIUM};
use language::{Fit, View};

use super::{RECURRENCE_REACH, Site};
use crate::spelling::Rival;

/// How far above chance a rival is thought able to suit both sides, and the next token alone, in
/// log probability. Most rivals would need more, and are out before their contexts are looked up.
const MOST_SUITED: f32 = 6.0;
const MOST_SUITED_TO_NEXT: f32 = 4.0;

impl Rival {
    /// By how much the noisy channel prefers it, if the context does so by `margin`. The error
    /// model is rough, so it gets half the weight.
    fn gain(&self, margin: f32) -> f32 {
        margin + 0.5 * self.chance
    }
}

impl Site<'_> {
    /// The rivals that are not far behind the word by its pairs with the tokens beside it. A word
    /// has none if the corpus has its trigram.
    fn screened(&self) -> Vec<Rival> {
        // The most that longer contexts make up for. More found nothing more in Zesch's sets.
        const SLACK: f32 = 1.5;
        let (language, pairs) = (self.passage.language, &self.judges.pairs);
        let [before, written, after] = [0, 1, 2].map(|at| self.passage.slots[self.at - 1 + at]);
        if written.symbol != UNKNOWN && self.passage.has_trigram(self.at) {
            return Vec::new();
        }
        let mut rivals = self.spelling.rivals(language, written.id, self.word);
        if !pairs.is_empty() {
            let fit = |id| pairs.fit(language, [before.id, id, after.id]);
            let (own, beside) =
                (fit(written.id), [before, after].map(|one| language.prior(one.id)));
            rivals.retain(|rival| {
                let by_chance = language.weight(rival.id) * beside[0] * beside[1];
                rival.gain((by_chance / own).ln()) > -MOST_SUITED - SLACK
                    && rival.gain((fit(rival.id) / own).ln()) > -SLACK
            });
        }
        rivals
    }

    /// The best few rivals by the two tokens before the word and the one after it. An expert's
    /// business is left out, and so is a regional spelling of the word.
    fn shortlist(&self) -> Option<Vec<(f32, Rival)>> {
        const MOST: usize = 3;
        // The log probability of a token that tells nothing.
        const ANY_TOKEN: f32 = -4.0;
        let rivals = Some(self.screened()).filter(|rivals| !rivals.is_empty())?;
        let (at, slots, language) = (self.at, &self.passage.slots, self.passage.language);
        let (lexicon, next) = (&language.lexicon, &slots[at + 1]);
        let log_share =
            |id| ((lexicon.count(id) as f32 + 1.0) / lexicon.header().tokens as f32).ln();
        let history = language.history(View::Words, &slots[at - 2..at]);
        let own = language.log_after(&history, &slots[at]) + language.log_pair(&slots[at], next);
        let next_anywhere =
            if next.is_boundary() || next.is_unfamiliar() { ANY_TOKEN } else { log_share(next.id) };
        let scored = |rival: Rival| {
            let gain = |fit: f32| Some(rival.gain(fit - own)).filter(|&gain| gain > 0.0);
            let slot = language.bare_slot(rival.id);
            gain(log_share(rival.id) + next_anywhere + MOST_SUITED)?;
            let after_history = language.log_after(&history, &slot);
            gain(after_history + next_anywhere + MOST_SUITED_TO_NEXT)?;
            let gain = gain(after_history + language.log_pair(&slot, next))?;
            let is_left_out = self.experts.covers(slots[at].id, rival.id)
                || lexicon.are_regional_variants(self.word, lexicon.text(rival.id));
            (!is_left_out).then_some((gain, rival))
        };
        let mut ahead = ranked(rivals.into_iter().filter_map(scored));
        ahead.truncate(MOST);
        (!ahead.is_empty()).then_some(ahead)
    }

    /// The few rivals that the noisy channel prefers to the word, if any, with their features.
    pub fn rivals_ahead(&self) -> Option<Vec<(Id, [f32; 28])>> {
        let (Site { passage, at, word, .. }, shortlist) = (*self, self.shortlist()?);
        let (language, window) = (passage.language, passage.window(at..at + 1));
        let (lexicon, topics, written) = (&language.lexicon, &language.topics, passage.slots[at]);
        let (own, topic) = (language.fit(&window, &[written]), passage.topic(at..at + 1));
        let recurrences = |id: Id| match id {
            UNKNOWN => 0.0,
            _ => (passage.recurrences(id, at, RECURRENCE_REACH) as f32).ln_1p(),
        };
        let beyond_grammar = |fit: Fit| fit.by(View::Words) - fit.by(View::CoarseClasses);
        let is_capital = written.case == Case::Title;
        let is_name = is_capital && !passage.starts_sentence(at);
        let row = |(_, rival @ Rival { id, chance }): (f32, Rival)| {
            let slot = language.slot_of(id);
            let fit = language.fit(&window, &[slot]);
            let [words, fine, coarse, skipping] = fit.margins(&own);
            let shares_class = |grain| f32::from(slot.classes[grain] == written.classes[grain]);
            let row = [
                1.0,
                chance,
                words,
                fine,
                coarse,
                skipping,
                lexicon.log_count(id),
                lexicon.log_count(written.id),
                fit.seen_after,
                fit.seen_before,
                own.seen_after,
                own.seen_before,
                topics.cohesion(&topic, id),
                topics.cohesion(&topic, written.id),
                recurrences(id),
                recurrences(written.id),
                word.chars().count().min(10) as f32,
                f32::from(self.spelling.suffixes.rank(word, lexicon.text(id)).is_some()),
                window.unfamiliar(2),
                window.context(3),
                f32::from(is_name),
                f32::from(is_capital) * window.capitals(),
                f32::from(is_name != slot.has_capital()),
                topics.relatedness(written.id, id),
                shares_class(MEDIUM) + shares_class(FINE),
                beyond_grammar(fit),
                beyond_grammar(own),
                f32::from(passage.touches_apostrophe(at)),
            ];
            (rival.gain(words) > 0.0).then_some((id, row))
        };
        Some(Vec::from_iter(shortlist.into_iter().filter_map(row)))
            .filter(|ahead| !ahead.is_empty())
    }
}
