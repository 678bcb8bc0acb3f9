//! Fitting the mixture on held-out text.

use std::array::from_fn;

use corpora::OPAQUE;
use rayon::prelude::*;

use super::next::{NextWord, PARTS, Parts, SHORTLIST};
use super::{Method, Mixture};
use crate::Passage;
use crate::choice::Choices;

/// More places than this teach little more.
const PLACES: usize = 100_000;

impl Mixture {
    /// Fits the weights and the ranker on held-out passages.
    pub fn fit(passages: &[Passage]) -> Mixture {
        const LEAST_PLACES: usize = 1000;
        const LEAST_OF_EACH_ANSWER: usize = 30;
        let all: usize = passages.iter().map(|passage| passage.slots.len()).sum();
        let places =
            passages.iter().flat_map(|passage| passage.tokens().map(move |at| (passage, at)));
        let places: Vec<(&Passage, usize)> = places.step_by(all / PLACES + 1).collect();
        let mut mixture = Mixture::default();
        if places.len() < LEAST_PLACES {
            return mixture;
        }
        mixture.weights = mixture.fit_mixture(&places);
        let choices = places.par_chunks(1024).map(|places| {
            let mut choices = Choices::default();
            for &(passage, at) in places {
                let mut next = NextWord::new(&mixture, passage, at, Method::Default);
                let (key, leaders) = (next.recent.key(passage, at), next.leaders(SHORTLIST));
                let (rows, _) = next.shortlist(&leaders);
                let answer = leaders[..rows.len()].iter().position(|&leader| leader == key);
                choices.push(rows, answer);
            }
            choices
        });
        let choices = Choices::concat(choices);
        if choices.of_rarer_answer() >= LEAST_OF_EACH_ANSWER {
            mixture.ranker = mixture.ranker.refit(&choices, 10.0);
        }
        mixture
    }

    /// The weights under which the written words are likeliest, by expectation maximization.
    fn fit_mixture(&self, places: &[(&Passage, usize)]) -> Parts {
        const ROUNDS: usize = 12;
        // For each place, how much of its weight each part has there, and what it gives the word.
        let observe = |&(passage, at): &(&Passage, usize)| {
            let mut next = NextWord::new(self, passage, at, Method::Default);
            let key = next.recent.key(passage, at);
            let presence: Parts = from_fn(|part| next.weights[part] / self.weights[part]);
            let parts = (key > OPAQUE).then(|| next.parts(key).0)?;
            (parts[0] > 0.0).then_some((presence, parts))
        };
        let observed: Vec<(Parts, Parts)> = places.par_iter().filter_map(observe).collect();
        (0..ROUNDS).fold(self.weights, |weights, _| {
            let (mut earned, mut offered) = ([1.0; PARTS], [1.0; PARTS]);
            for (presence, parts) in &observed {
                let here: Parts = from_fn(|part| weights[part] * presence[part]);
                let all: f32 = here.iter().sum();
                let mixed: f32 = here.iter().zip(parts).map(|(weight, part)| weight * part).sum();
                for part in 0..PARTS {
                    earned[part] += here[part] * parts[part] / mixed;
                    offered[part] += here[part] / all;
                }
            }
            from_fn(|part| weights[part] * earned[part] / offered[part])
        })
    }
}
