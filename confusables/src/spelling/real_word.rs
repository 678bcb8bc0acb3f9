//! A word that may be a slip for one of its spelling neighbours (Zesch 2012). The noisy channel
//! and cohesion with the document are features of one decision.

use corpora::{Case, Id, UNKNOWN};

use super::Speller;
use crate::language::classes::{FINE, MEDIUM};
use crate::language::fluency::{Fit, View};

/// The features of one rival.
pub(crate) type Row = [f32; 28];

/// The weights before any text has been seen: a noisy channel.
pub(crate) const PRIOR: [f32; 4] = [-3.0, 0.5, 0.7, 0.2];

/// How far on each side a word's topic is gathered, and how far it is looked for again.
pub(super) const TOPIC_REACH: usize = 40;
pub(super) const RECURRENCE_REACH: usize = 200;

impl Speller<'_> {
    /// The rivals of the established word at `at`.
    pub(super) fn rivals(&self, at: usize, word: &str) -> impl Iterator<Item = (Id, f32)> {
        self.spelling.rivals(self.passage.language, self.passage.slots[at].id, word).into_iter()
    }

    /// Whether a rival is neither an expert's business nor a regional spelling of the word.
    pub(super) fn may_replace(&self, at: usize, word: &str, rival: Id) -> bool {
        let lexicon = &self.passage.language.lexicon;
        !self.experts.covers(self.passage.slots[at].id, rival)
            && !lexicon.are_regional_variants(word, lexicon.text(rival))
    }

    /// The few rivals of the established word at `at` that its context favours at a glance.
    pub fn real_word(&self, at: usize, word: &str) -> Vec<(Id, Row)> {
        const SHORTLIST: usize = 3;
        /// The least that a rival must gain at a glance, with half of its slip's cost.
        const LEAST_GAIN: f32 = 0.0;
        /// How far above chance a rival is thought able to suit both sides, and the next word.
        const MOST_SUITED: f32 = 6.0;
        const MOST_SUITED_TO_NEXT: f32 = 4.0;
        let (passage, language) = (self.passage, self.passage.language);
        let (lexicon, topics, written, next) =
            (&language.lexicon, &language.topics, passage.slots[at], &passage.slots[at + 1]);
        // Most words stand in a trigram that the corpus has too, and need no further look.
        if written.symbol != UNKNOWN
            && language.history(View::Words, &passage.slots[at - 1..=at]).evidence(next.symbol).1
                >= 2
        {
            return Vec::new();
        }
        let mut rivals = self.rivals(at, word).peekable();
        if rivals.peek().is_none() {
            return Vec::new();
        }
        let history = language.history(View::Words, &passage.slots[at - 2..at]);
        let least = language.glance(&history, &[written], next) + LEAST_GAIN;
        // Most rivals are out before their contexts are looked up: they would have to suit this
        // one far better than words usually suit theirs.
        let log_share = |id: Id| lexicon.log_count(id) - (lexicon.header().tokens as f32).ln();
        let next_anywhere =
            if next.is_boundary() || next.is_unfamiliar() { -4.0 } else { log_share(next.id) };
        let is_in_reach = |&(id, chance): &(Id, f32)| {
            let needed = least - 0.5 * chance - next_anywhere;
            log_share(id) + MOST_SUITED > needed
                && history.probability(lexicon.symbol(id)).ln() + MOST_SUITED_TO_NEXT > needed
        };
        let glanced = rivals.filter(is_in_reach).map(|(id, chance)| {
            (id, chance, language.glance(&history, &[language.bare_slot(id)], next) + 0.5 * chance)
        });
        let mut rivals: Vec<_> = glanced
            .filter(|&(id, _, score)| score > least && self.may_replace(at, word, id))
            .collect();
        if rivals.is_empty() {
            return Vec::new();
        }
        rivals.sort_by(|a, b| b.2.total_cmp(&a.2));

        // The model of words has the next say, and the other views only if a rival is left.
        let (window, (first, others)) = (passage.window(at..at + 1), View::ALL.split_at(1));
        let own = language.fit_by(first, &window, &[written], Fit::default());
        let fitted = rivals.into_iter().take(SHORTLIST).map(|(id, chance, _)| {
            (id, chance, language.fit_by(first, &window, &[language.bare_slot(id)], Fit::default()))
        });
        let rivals: Vec<_> = fitted
            .filter(|(_, chance, fit)| fit.margins(&own)[0] + 0.5 * chance > LEAST_GAIN)
            .collect();
        if rivals.is_empty() {
            return Vec::new();
        }
        let own = language.fit_by(others, &window, &[written], own);
        let topic = topics.topic(lexicon, passage.neighbourhood(at..at + 1, TOPIC_REACH));
        let recurrences = |id: Id| {
            if id == UNKNOWN {
                0.0
            } else {
                (passage.recurrences(id, at, RECURRENCE_REACH) as f32).ln_1p()
            }
        };
        let (own_cohesion, own_recurrences) =
            (topics.cohesion(&topic, written.id), recurrences(written.id));
        let is_name = written.case == Case::Title && !passage.starts_sentence(at);
        let capitals =
            [-1, 1].iter().filter(|&&offset| window[offset].case != Case::Lower).count() as f32;
        let row = |(id, chance, fit): (Id, f32, Fit)| {
            let slot = language.slot_of(id);
            let fit = language.fit_by(others, &window, &[slot], fit);
            let [words, fine, coarse, skipping] = fit.margins(&own);
            let shared_classes = [MEDIUM, FINE]
                .iter()
                .filter(|&&grain| slot.classes[grain] == written.classes[grain])
                .count();
            #[rustfmt::skip]
            let row = [
                1.0, chance, words, fine, coarse, skipping, lexicon.log_count(id), lexicon.log_count(written.id),
                fit.seen_after, fit.seen_before, own.seen_after, own.seen_before,
                topics.cohesion(&topic, id), own_cohesion, recurrences(id), own_recurrences,
                word.chars().count().min(10) as f32, f32::from(self.spelling.suffixes.rank(word, lexicon.text(id)).is_some()),
                window.unfamiliar(2), window.context(3), f32::from(is_name), f32::from(written.case == Case::Title) * capitals,
                f32::from(is_name != (slot.case != Case::Lower)), topics.relatedness(written.id, id), shared_classes as f32,
                fit.views[0] - fit.views[2], own.views[0] - own.views[2], f32::from(passage.touches_apostrophe(at)),
            ];
            (id, row)
        };
        rivals.into_iter().map(row).collect()
    }
}
