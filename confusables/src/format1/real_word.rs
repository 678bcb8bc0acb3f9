//! A word that may be a slip for one of its spelling neighbours (Zesch 2012). The noisy channel
//! and cohesion with the document are features of one decision.
//!
//! Nearly every word has rivals and nearly every word is right, so the evidence comes in rounds
//! that cost more and more, and each round drops the rivals that are clearly behind.

use corpora::{Case, Id, UNKNOWN};

use super::Speller;
use crate::spelling::Rival;
use language::Gap;
use language::Window;
use language::classes::{FINE, MEDIUM};
use language::{Fit, View};

/// The features of one rival.
pub(crate) type Row = [f32; 28];

/// How far on each side a word's topic is gathered, and how far it is looked for again.
pub(super) const TOPIC_REACH: usize = 40;
pub(super) const RECURRENCE_REACH: usize = 200;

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

impl Speller<'_> {
    /// The few rivals of the established word at `at` that the noisy channel prefers to it, with
    /// their features.
    pub fn real_word(&self, at: usize, word: &str) -> Vec<(Id, Row)> {
        let (passage, language) = (self.passage, self.passage.language);
        let shortlist = self.shortlist(at, word, self.screened(at, word));
        if shortlist.is_empty() {
            return Vec::new();
        }
        let window = passage.window(at..at + 1);
        let by_words = |slot| language.fit_by(&[View::Words], &window, &[slot], Fit::default());
        let own = by_words(passage.slots[at]);
        let ahead: Vec<(Rival, Fit)> = shortlist
            .into_iter()
            .map(|rival| (rival, by_words(language.bare_slot(rival.id))))
            .filter(|(rival, fit)| rival.gain(fit.margins(&own)[0]) > 0.0)
            .collect();
        if ahead.is_empty() { Vec::new() } else { self.rows(at, word, &window, own, ahead) }
    }

    /// The rivals of the established word at `at`.
    pub(super) fn rivals(&self, at: usize, word: &str) -> Vec<Rival> {
        self.spelling.rivals(self.passage.language, self.passage.slots[at].id, word)
    }

    /// Whether a rival is neither an expert's business nor a regional spelling of the word.
    pub(super) fn may_replace(&self, at: usize, word: &str, rival: Id) -> bool {
        let lexicon = &self.passage.language.lexicon;
        !self.experts.covers(self.passage.slots[at].id, rival)
            && !lexicon.are_regional_variants(word, lexicon.text(rival))
    }

    /// The rivals that are not far behind the word by its pairs with the tokens beside it. A word
    /// has none if the corpus has its trigram.
    fn screened(&self, at: usize, word: &str) -> Vec<Rival> {
        // The most that longer contexts make up for. More found nothing more in Zesch's sets.
        const SLACK: f32 = 1.5;
        let language = self.passage.language;
        let [before, written, after] = [at - 1, at, at + 1].map(|at| &self.passage.slots[at]);
        let is_attested = || {
            written.symbol != UNKNOWN
                && language.has_trigram([before, written, after].map(|slot| slot.symbol))
        };
        if language.pairs.is_empty() {
            return if is_attested() { Vec::new() } else { self.rivals(at, word) };
        }
        let gap = Gap::new(language, before.id, after.id);
        let (own, mut rivals) = (gap.fit(written.id), self.rivals(at, word));
        rivals.retain(|rival| {
            rival.gain((gap.fit_by_chance(rival.id) / own).ln()) > -MOST_SUITED - SLACK
        });
        gap.prepare(rivals.iter().map(|rival| rival.id));
        rivals.retain(|rival| rival.gain((gap.fit(rival.id) / own).ln()) > -SLACK);
        if rivals.is_empty() || is_attested() { Vec::new() } else { rivals }
    }

    /// The best few rivals by the two tokens before the word and the one after it.
    fn shortlist(&self, at: usize, word: &str, rivals: Vec<Rival>) -> Vec<Rival> {
        const MOST: usize = 3;
        // The log probability of a token that tells nothing.
        const ANY_TOKEN: f32 = -4.0;
        if rivals.is_empty() {
            return Vec::new();
        }
        let (slots, language) = (&self.passage.slots, self.passage.language);
        let (history, next) = (language.history(View::Words, &slots[at - 2..at]), &slots[at + 1]);
        let own = language.log_after(&history, &slots[at]) + language.log_pair(&slots[at], next);
        let next_anywhere = if next.is_boundary() || next.is_unfamiliar() {
            ANY_TOKEN
        } else {
            language.log_share(next.id)
        };
        let gain = |rival: &Rival| {
            let gain = |fit: f32| Some(rival.gain(fit - own)).filter(|&gain| gain > 0.0);
            let slot = language.bare_slot(rival.id);
            gain(language.log_share(rival.id) + next_anywhere + MOST_SUITED)?;
            let after_history = language.log_after(&history, &slot);
            gain(after_history + next_anywhere + MOST_SUITED_TO_NEXT)?;
            gain(after_history + language.log_pair(&slot, next))
        };
        let mut ahead: Vec<(f32, Rival)> = rivals
            .into_iter()
            .filter_map(|rival| Some((gain(&rival)?, rival)))
            .filter(|(_, rival)| self.may_replace(at, word, rival.id))
            .collect();
        ahead.sort_by(|a, b| b.0.total_cmp(&a.0));
        ahead.into_iter().take(MOST).map(|(_, rival)| rival).collect()
    }

    /// The features of each rival. The fits have only the view of words so far.
    fn rows(
        &self,
        at: usize,
        word: &str,
        window: &Window,
        own: Fit,
        rivals: Vec<(Rival, Fit)>,
    ) -> Vec<(Id, Row)> {
        let (passage, language) = (self.passage, self.passage.language);
        let (lexicon, topics, written) = (&language.lexicon, &language.topics, passage.slots[at]);
        let complete = |slot, fit| language.fit_by(&View::ALL[1..], window, &[slot], fit);
        let own = complete(written, own);
        let topic = topics.topic(lexicon, passage.neighbourhood(at..at + 1, TOPIC_REACH));
        let recurrences = |id: Id| match id {
            UNKNOWN => 0.0,
            _ => (passage.recurrences(id, at, RECURRENCE_REACH) as f32).ln_1p(),
        };
        let is_capital = written.case == Case::Title;
        let is_name = is_capital && !passage.starts_sentence(at);
        let row = |(Rival { id, chance, .. }, fit): (Rival, Fit)| {
            let slot = language.slot_of(id);
            let fit = complete(slot, fit);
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
                f32::from(is_name != (slot.case != Case::Lower)),
                topics.relatedness(written.id, id),
                shares_class(MEDIUM) + shares_class(FINE),
                fit.beyond_grammar(),
                own.beyond_grammar(),
                f32::from(passage.touches_apostrophe(at)),
            ];
            (id, row)
        };
        rivals.into_iter().map(row).collect()
    }
}
