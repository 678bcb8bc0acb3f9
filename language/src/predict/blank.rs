//! A blank with text on both sides, and a choice among given words.

use corpora::Id;

use super::next::NextWord;
use super::offer::Candidate;
use super::recall::Recall;
use super::recent::resolve;
use super::{Method, Prediction, Query};
use crate::all_words::AllWords;
use crate::choice::log_sum;
use crate::{Passage, Place, Slot, View};

/// Something that knows more of certain choices than the language does, as a set's expert does.
pub trait Specialist {
    /// The log score of each folded option for the blank at `at`, if it knows them all.
    fn choose(
        &self,
        passage: &Passage,
        at: usize,
        options: &[&str],
        method: Method,
    ) -> Option<Vec<f32>>;
}

/// The position to fill in a passage.
#[derive(Clone, Copy)]
pub(super) struct Blank<'a> {
    pub next: &'a NextWord<'a>,
    /// What the writer's history expects there. The language itself has any text that it learned.
    pub history: Option<&'a Recall<'a>>,
    pub all_words: &'a AllWords,
}

impl Blank<'_> {
    /// How many of the words that are likely after the left side are tried.
    pub const CANDIDATES: usize = 150;

    /// The log of how many times likelier the history makes a folded word.
    fn by_history(&self, folded: &str, slot: &Slot) -> f32 {
        let NextWord { passage, at, .. } = *self.next;
        self.history.map_or(0.0, |history| {
            let before = passage.language.history(View::Words, passage.before(at));
            let by_model = passage.language.log_after(&before, slot);
            history.probability(folded, by_model.exp()).ln() - by_model
        })
    }

    /// How well some words fill the blank, by the n-grams and by the network if there is one.
    fn fit(&self, place: &Place, slots: &[Slot]) -> f32 {
        let language = self.next.passage.language;
        let fit = language.fit(&place.window, slots);
        // The network never saw the user's own text, so it is told what that added.
        language.blend(fit.overall(), place.log_probability(slots) + fit.by_memory)
    }

    /// The candidates that `gather` gives for some terms, with their probabilities in the blank.
    pub(super) fn fill<'c>(
        &self,
        method: Method,
        gather: impl FnOnce(&[Id]) -> Vec<Candidate<'c>>,
    ) -> Vec<Candidate<'c>> {
        let NextWord { passage, at, .. } = *self.next;
        let (language, window) = (passage.language, passage.window(at..at + 1));
        let place = Place::new(language, window.clone());
        let mut candidates = gather(&self.all_words.candidates(&window));
        for Candidate { key, folded, probability, .. } in &mut candidates {
            let slot = resolve(*key).map_or_else(|at| passage.slots[at], |id| language.slot_of(id));
            let by_tree = self.all_words.log_probability(&language.lexicon, &window, slot.id);
            *probability = match method {
                Method::Igtree => by_tree,
                Method::Default => {
                    0.9 * self.fit(&place, &[slot]) + 0.1 * by_tree + self.by_history(folded, &slot)
                }
            };
        }
        let best = candidates.iter().map(|one| one.probability).fold(f32::MIN, f32::max);
        candidates.iter_mut().for_each(|one| one.probability = (one.probability - best).exp());
        candidates
    }

    /// The words of `query.among`, by their likelihood. The specialist and the tree need text on both
    /// sides, and are asked only if the context `has_blank`.
    pub(super) fn choose(
        &self,
        query: &Query,
        has_blank: bool,
        specialist: Option<&dyn Specialist>,
    ) -> Vec<Prediction> {
        let NextWord { passage, at, .. } = *self.next;
        let language = passage.language;
        let (mut folded, mut given) = (Vec::new(), Vec::new());
        for option in &query.among {
            let words = option.split_whitespace().map(|word| language.orthography.fold(word));
            let phrase = Vec::from_iter(words).join(" ");
            if !phrase.is_empty() && !folded.contains(&phrase) {
                folded.push(phrase);
                given.push(option.trim().to_owned());
            }
        }
        let folded: Vec<&str> = folded.iter().map(String::as_str).collect();
        let place = Place::new(language, passage.window(at..at + 1));
        let score = |folded: &&str| {
            let (window, slots) = (&place.window, &language.slots(folded));
            let by_history = self.by_history(folded.split(' ').next().unwrap_or(folded), &slots[0]);
            match query.method {
                Method::Igtree if has_blank => {
                    self.all_words.log_probability(&passage.language.lexicon, window, slots[0].id)
                }
                Method::Igtree => language.fit_by_words(window, slots),
                Method::Default if has_blank => self.fit(&place, slots) + by_history,
                Method::Default => {
                    let steering = slots.iter().map(|slot| self.next.steering(slot.id).ln());
                    language.fit(window, slots).overall() + steering.sum::<f32>() + by_history
                }
            }
        };
        let scores = specialist
            .filter(|_| has_blank)
            .and_then(|one| one.choose(passage, at, &folded, query.method));
        let scores = scores.unwrap_or_else(|| folded.iter().map(score).collect());
        let total = log_sum(scores.iter().copied());
        let prediction =
            |(word, score): (_, f32)| Prediction { word, probability: (score - total).exp() };
        given.into_iter().zip(scores).map(prediction).collect()
    }
}
