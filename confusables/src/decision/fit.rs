//! Fitting the decision: its ranker on held-out text with slips planted in it, and its thresholds
//! on the same text as it was.

use fastrand::Rng;
use language::Passage;
use language::choice::{Choices, Layered};
use rayon::prelude::*;

use super::document::{Document, Nearby};
use super::plant::{Planter, forget_jargon};
use super::{Decision, Policy, row};
use crate::Learners;
use crate::budget::{Sensitivity, Thresholds, discounted, threshold_for};
use crate::features::Features;
use crate::rates::planted_rate;
use crate::site::Site;
use crate::{CheckOptions, Weights};

/// The findings that 1,000 held-out words may have at each sensitivity, and the fixes. This is a
/// safety net for a model that knows little, so it leaves room for the true mistakes of edited text.
const ALARMS: [f32; 4] = [0.4, 1.6, 8.0, 0.3];

/// How often the held-out text is read, each time with other slips planted in it. Four readings find
/// one more true mistake in forty than one does, at the same false alarms.
const PLANTINGS: usize = 4;

type Examples = Choices<{ row::LEN }>;

/// The ranker of a corpus too small to fit one: a noisy channel.
fn prior() -> Layered<{ row::LEN }> {
    let weights =
        Features { rate: 1.0, margin: 0.9, chance: 1.0, name: -3.0, ..Features::default() };
    Layered::linear(&row::join(weights.weights(), |source| source.prior))
}

/// The decisions in a passage after slips are planted in it, with their answers. One ranker serves
/// every sensitivity, so they are those of the highest.
fn examples(learners: &Learners, planter: &Planter, clean: &Passage, seed: u64) -> Examples {
    // Planted misspellings never recur, but people's do, this often.
    const RECURS: f32 = 0.2;
    let planted = planter.plant(clean, seed);
    let mut passage = Passage::new(&learners.language, &planted.text);
    forget_jargon(&mut passage, seed);
    // The ranker is the same under any policy.
    let (document, options) = (
        Document::new(learners, &Policy::new(Weights::default()), &passage),
        CheckOptions::thorough(),
    );
    let (mut choices, mut rng) = (Choices::default(), Rng::with_seed(seed));
    let mend_at = |at: usize| {
        let span = Some(passage.span(at..at + 1)).filter(|span| !span.is_empty())?;
        planted.mends.get(&span.start)
    };
    for at in passage.positions() {
        // Next to a slip, a right word looks wrong until the slip is mended.
        let (mend, mut near) = (mend_at(at), at - 2..passage.positions().end.min(at + 2));
        if mend.is_none() && near.any(|near| mend_at(near).is_some()) {
            continue;
        }
        let site = Site::new(learners, &options, &passage, at);
        let all = site.gather();
        let answer = mend.and_then(|(len, words)| {
            all.iter().position(|(one, _)| one.len == *len && one.words == *words)
        });
        if mend.is_some() == answer.is_some() {
            let draws = std::iter::repeat_with(|| rng.f32());
            let repeats = draws.take_while(|&drawn| mend.is_some() && drawn < RECURS).count();
            let nearby = Nearby { repeats: document.near(&site).repeats + repeats, prose: 0.0 };
            let rows = all.iter().map(|one| {
                let features = site.in_document(one, nearby);
                row::of(one.0.source, &Features { rate: planted_rate(features.rate), ..features })
            });
            choices.push(rows, answer);
        }
    }
    choices
}

impl Decision {
    /// A noisy channel under a policy.
    pub fn unfitted(policy: Policy) -> Decision {
        Decision { ranker: prior(), thresholds: policy.floors, policy }
    }

    /// Fits the decision on held-out passages, under a `policy` or else the one that suits the model.
    pub fn fit(learners: &Learners, passages: &[&Passage], policy: Option<Policy>) -> Decision {
        const LEAST_WORDS: usize = 40;
        const LEAST_ANSWERS: usize = 300;
        let has_all_evidence = learners.language.network.is_some() && !learners.experts.are_pure;
        let lexicon = &learners.language.lexicon;
        let is_guessed = has_all_evidence && learners.rates.are_guessed;
        let policy = policy.unwrap_or_else(|| match has_all_evidence {
            true if is_guessed => Policy::guessed(lexicon.has_lists()),
            true => Policy::english(lexicon.has_lists()),
            false => Policy::plain(),
        });
        let mut decision = Decision::unfitted(policy);
        let all = passages.iter().map(|one| one.text.split_ascii_whitespace().count()).sum();
        let words = discounted(all, lexicon.header().tokens);
        // With next to no text and no word list, there is no telling what is a word.
        if words < LEAST_WORDS && !lexicon.has_lists() {
            return Decision { thresholds: Thresholds::NEVER, ..decision };
        }
        let (planter, again) = (Planter::new(learners), passages.repeat(PLANTINGS));
        let plant = |(seed, passage)| examples(learners, &planter, passage, seed as u64);
        let choices = Choices::concat(again.into_par_iter().enumerate().map(plant));
        if choices.of_rarer_answer() >= PLANTINGS * LEAST_ANSWERS {
            decision.ranker = decision.ranker.fit(&choices);
        }
        drop(choices);
        // That policy was fitted with narrow corpora, and needs no discount for them.
        let counted = if is_guessed { all } else { words };
        decision.thresholds = decision.fit_thresholds(learners, passages, counted);

        decision
    }

    fn fit_thresholds(&self, learners: &Learners, texts: &[&Passage], words: usize) -> Thresholds {
        const ENOUGH_WORDS: usize = 300_000;
        let (options, step) = (CheckOptions::thorough(), words.div_ceil(ENOUGH_WORDS).max(1));
        let alarms = texts.par_iter().step_by(step).flat_map_iter(|passage| {
            let (document, options) = (Document::new(learners, &self.policy, passage), &options);
            passage.positions().filter_map(move |at| {
                let site = Site::new(learners, options, passage, at);
                let one = self.weigh(&site, &site.gather(), document.near(&site))?;
                let fix = one.fix_score(&self.policy, &site, 0.0);
                let fix = site.no_fix_reason(&one, None).map_or(fix, |_| f32::MIN);
                let [low, normal, high] =
                    Sensitivity::ALL.map(|level| one.flag_score(&self.policy, level));
                Some([low, normal, high, fix])
            })
        });
        let alarms: Vec<[f32; 4]> = alarms.collect();
        Thresholds(std::array::from_fn(|level| {
            let scores = alarms.iter().map(|scores| scores[level]).collect();
            threshold_for(scores, words / step, ALARMS[level]).max(self.policy.floors.0[level])
        }))
    }
}
