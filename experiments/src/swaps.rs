//! Scoring a model on one confusable set: its choices, and the swapped words that it finds.

use corpora::{Case, fold};
use language::Language;
use rayon::prelude::*;
use serde::Serialize;

use crate::scores::{Found, occurrences};

const CHOICES_A_SET: usize = 3000;
const SWAPS_A_WORD: usize = 100;

/// How a model did on a set.
#[derive(Serialize)]
pub struct Score {
    /// Its members, with slashes between.
    pub set: String,
    /// The share of the set's words that are chosen for their own blank.
    pub chosen: f64,
    /// The share of swaps that get the right word as their first suggestion.
    pub found: f64,
    /// The share that get it as a fix.
    pub fixed: f64,
}

impl Score {
    pub fn mean(scores: &[Score]) -> Score {
        let mean =
            |part: fn(&Score) -> f64| scores.iter().map(part).sum::<f64>() / scores.len() as f64;
        Score {
            set: "mean".into(),
            chosen: mean(|one| one.chosen),
            found: mean(|one| one.found),
            fixed: mean(|one| one.fixed),
        }
    }
}

/// Texts in each of which one member of a set stands for another.
pub struct Swaps<'a> {
    pub texts: Vec<String>,
    /// For each, the byte of its swap, and the member that belongs there.
    answers: Vec<(usize, &'a String)>,
    originals: &'a [String],
    members: &'a [String],
}

impl<'a> Swaps<'a> {
    /// Swaps some occurrences of each member, for each of the others in turn.
    pub fn plant(language: &Language, originals: &'a [String], members: &'a [String]) -> Self {
        let Language { orthography, lexicon, .. } = language;
        let (mut texts, mut answers) = (Vec::new(), Vec::new());
        for member in members {
            let others = members.iter().filter(|other| *other != member).cycle();
            let places = occurrences(originals, std::slice::from_ref(member), SWAPS_A_WORD);
            for ((text, span), other) in places.into_iter().zip(others) {
                // A capital that the word always has, as `I` does, is not handed on.
                let case = Some(Case::of(&text[span.clone()]))
                    .filter(|_| lexicon.usual_form(member) != text[span.clone()]);
                let wrong = orthography.apply(case.unwrap_or_default(), &lexicon.usual_form(other));
                texts.push([&text[..span.start], &wrong, &text[span.end..]].concat());
                answers.push((span.start, member));
            }
        }
        Swaps { texts, answers, originals, members }
    }

    /// Scores the `findings` in each text, and the member that a model would `choose` for a blank.
    /// There is no score if the set's words never occur.
    pub fn score(
        &self,
        findings: &[Vec<Found>],
        choose: impl Fn(&str) -> Option<String> + Sync,
    ) -> Option<Score> {
        self.answers.first()?;
        let hits = findings.iter().zip(&self.answers).filter_map(|(findings, (start, right))| {
            findings.iter().find(|one| {
                one.span.start == *start
                    && one.suggestions.first().is_some_and(|first| fold(first) == **right)
            })
        });
        let blanks = occurrences(self.originals, self.members, CHOICES_A_SET);
        let chosen = blanks.par_iter().filter(|(text, span)| {
            let answer = choose(&[&text[..span.start], "___", &text[span.end..]].concat());
            answer.is_some_and(|answer| fold(&answer) == fold(&text[span.clone()]))
        });
        Some(Score {
            set: self.members.join("/"),
            chosen: chosen.count() as f64 / blanks.len() as f64,
            found: hits.clone().count() as f64 / self.answers.len() as f64,
            fixed: hits.filter(|hit| hit.is_fix).count() as f64 / self.answers.len() as f64,
        })
    }
}
