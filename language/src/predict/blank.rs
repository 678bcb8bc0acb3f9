//! A blank with text on both sides, and a choice among given words.

use corpora::Id;

use super::next::NextWord;
use super::recent::resolve;
use super::{Method, Mixture, Prediction, Query};
use crate::choice::log_sum;
use crate::{Passage, Place, Slot};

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
    pub passage: &'a Passage<'a>,
    pub at: usize,
    pub all_words: &'a crate::all_words::AllWords,
}

/// Words with log scores, as words with probabilities that sum to one.
fn normalized(scored: Vec<(String, f32)>) -> Vec<Prediction> {
    let total = log_sum(scored.iter().map(|scored| scored.1));
    let prediction =
        |(word, score): (_, f32)| Prediction { word, probability: (score - total).exp() };
    scored.into_iter().map(prediction).collect()
}

impl Blank<'_> {
    /// How well some words fill the blank, by the n-grams and by the network if there is one.
    fn fit(&self, place: &Place, slots: &[Slot]) -> f32 {
        let language = self.passage.language;
        let fit = language.fit(&place.window, slots);
        // The network never saw the user's own text, so it is told what that added.
        language.blend(fit.overall(), place.log_probability(slots) + fit.by_memory)
    }

    /// The words for the blank. Their probabilities are shares of the candidates' sum.
    pub(super) fn fill(
        &self,
        mixture: &Mixture,
        query: &Query,
        prefix: &str,
        admits: impl Fn(Id) -> bool,
    ) -> Vec<Prediction> {
        const FROM_THE_LEFT: usize = 150;
        let Blank { passage, at, .. } = *self;
        let window = passage.window(at..at + 1);
        let place = Place::new(passage.language, window.clone());
        let next = NextWord::new(mixture, passage, at, query.method);
        let (leaders, wanted) = (next.leaders(usize::MAX), query.top.max(FROM_THE_LEFT));
        let mut keys = next.candidates(&leaders, wanted, prefix, &admits);
        keys.extend(self.all_words.candidates(&window).into_iter().filter(|&id| admits(id)));
        keys.sort_unstable();
        keys.dedup();
        let score = |key| {
            let slot = resolve(key)
                .map_or_else(|at| passage.slots[at], |id| self.passage.language.slot_of(id));
            let by_tree =
                self.all_words.log_probability(&passage.language.lexicon, &window, slot.id);
            match query.method {
                Method::Igtree => by_tree,
                Method::Default => 0.9 * self.fit(&place, &[slot]) + 0.1 * by_tree,
            }
        };
        normalized(keys.into_iter().map(|key| (next.text(key), score(key))).collect())
    }

    /// The words of `query.among`, by their likelihood. The specialist and the tree need text on both
    /// sides, and are asked only if the context `has_blank`.
    pub(super) fn choose(
        &self,
        query: &Query,
        has_blank: bool,
        specialist: Option<&dyn Specialist>,
    ) -> Vec<Prediction> {
        let (Blank { passage, at, .. }, language) = (*self, self.passage.language);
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
            match query.method {
                Method::Igtree if has_blank => {
                    self.all_words.log_probability(&passage.language.lexicon, window, slots[0].id)
                }
                Method::Igtree => language.fit_by_words(window, slots),
                Method::Default if has_blank => self.fit(&place, slots),
                Method::Default => language.fit(window, slots).overall(),
            }
        };
        let scores = specialist
            .filter(|_| has_blank)
            .and_then(|one| one.choose(passage, at, &folded, query.method));
        let scores = scores.unwrap_or_else(|| folded.iter().map(score).collect());
        normalized(given.into_iter().zip(scores).collect())
    }
}
