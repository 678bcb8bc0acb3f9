//! Fitting the decision: its chooser on held-out text with slips planted in it, and its thresholds
//! on the same text as it was.

use fastrand::Rng;
use language::Passage;
use language::choice::{Choices, Layered};
use rayon::prelude::*;

use super::features::Features;
use super::plant::{Planter, forget_jargon};
use super::site::Site;
use super::{Decision, Knowledge, Policy};
use crate::budget::{Budget, Thresholds, discounted};
use crate::rates::planted_rate;
use crate::spelling::recurrences::Recurrences;
use crate::{CheckOptions, Evidence, zesch};

/// The findings that 1,000 held-out words may have at each sensitivity, and the fixes. This is a
/// safety net for a model that knows little, so it leaves room for the true mistakes of edited text.
const ALARMS: [f32; 4] = [0.4, 1.6, 8.0, 0.3];

/// How often the held-out text is read, each time with other slips planted in it. Four readings find
/// one more true mistake in forty than one does, at the same false alarms.
const PLANTINGS: usize = 4;

/// The chooser of a corpus too small to fit one: a noisy channel.
fn prior() -> Layered<{ Features::LEN }> {
    // An unknown string gets the probability of a word that the corpus only just missed, which
    // is far too much for most strings.
    const NO_WORD: f32 = 7.0;
    let weights = Features {
        rate: 1.0,
        margin: 0.9,
        chance: 1.0,
        misspelling: NO_WORD,
        merge: NO_WORD - 3.0,
        name: -3.0,
        ..Features::default()
    };
    Layered::linear(&weights.weights())
}

/// The decisions in a passage after slips are planted in it, with their answers. One chooser serves
/// every sensitivity, so they are those of the highest.
fn examples(
    knowledge: Knowledge,
    planter: &Planter,
    clean: &Passage,
    seed: u64,
) -> Choices<{ Features::LEN }> {
    // Planted misspellings never recur, but people's do, this often.
    const RECURS: f32 = 0.2;
    let planted = planter.plant(clean, seed);
    let mut passage = Passage::new(knowledge.language, &planted.text);
    forget_jargon(&mut passage, seed);
    let (recurrences, options) = (Recurrences::new(&passage), CheckOptions::thorough());
    let (mut choices, mut rng) = (Choices::default(), Rng::with_seed(seed));
    let mend_at = |at: usize| {
        planted
            .mends
            .get(&passage.span(at..at + 1).start)
            .filter(|_| !passage.written(at).is_empty())
    };
    for at in passage.positions() {
        // Next to a slip, a right word looks wrong until the slip is mended.
        let mend = mend_at(at);
        if mend.is_none()
            && (at - 2..passage.positions().end.min(at + 2)).any(|near| mend_at(near).is_some())
        {
            continue;
        }
        let site = Site::new(knowledge, &passage, at);
        let candidates = site.candidates(&options);
        let answer = candidates.iter().position(|one| {
            mend.is_some_and(|(len, words)| (one.len, &one.words) == (*len, words))
        });
        if mend.is_some() == answer.is_some() {
            let repeats = std::iter::repeat_with(|| rng.f32())
                .take_while(|&drawn| mend.is_some() && drawn < RECURS)
                .count();
            let repeats = recurrences.around(&site.word, at) + repeats;
            let rows =
                candidates.iter().zip(site.evidence(&candidates)).map(|(candidate, local)| {
                    Features {
                        rate: planted_rate(local.rate),
                        ..site.in_document(candidate, local, repeats)
                    }
                    .row()
                });
            choices.push(rows, answer);
        }
    }
    choices
}

impl Decision {
    /// A noisy channel under a policy.
    pub(crate) fn unfitted(policy: Policy) -> Decision {
        Decision {
            chooser: prior(),
            thresholds: policy.floors,
            policy,
            methods: [Thresholds::NEVER; 2],
        }
    }

    /// Fits the decision on held-out passages, under a `policy` or else the one that suits the model.
    pub fn fit(knowledge: Knowledge, passages: &[&Passage], policy: Option<Policy>) -> Decision {
        const LEAST_WORDS: usize = 40;
        const LEAST_ANSWERS: usize = 300;
        let has_all_evidence =
            knowledge.language.network.is_some() && knowledge.experts.evidence == Evidence::Network;
        let (lexicon, is_guessed) =
            (&knowledge.language.lexicon, has_all_evidence && knowledge.rates.are_guessed);
        let policy = policy.unwrap_or_else(|| match has_all_evidence {
            true if is_guessed => Policy::guessed(lexicon.trusted_words() > 0),
            true => Policy::english(lexicon.trusted_words() > 0),
            false => Policy::plain(),
        });
        let mut decision = Decision::unfitted(policy);
        let all = passages.iter().map(|one| one.text.split_ascii_whitespace().count()).sum();
        let words = discounted(all, lexicon.header().tokens);
        // With next to no text and no word list, there is no telling what is a word.
        if words < LEAST_WORDS && lexicon.trusted_words() == 0 {
            return Decision { thresholds: Thresholds::NEVER, ..decision };
        }
        let planter = Planter::new(knowledge);
        let again = passages.repeat(PLANTINGS);
        let parts = again
            .par_iter()
            .enumerate()
            .map(|(seed, passage)| examples(knowledge, &planter, passage, seed as u64));
        let choices = Choices::concat(parts.collect::<Vec<_>>());
        let answers = choices.changes().min(choices.rows().count() - choices.changes());
        if answers >= PLANTINGS * LEAST_ANSWERS {
            decision.chooser = decision.chooser.fit(&choices);
        }
        drop(choices);
        // That policy was fitted with narrow corpora, and needs no discount for them.
        let counted = if is_guessed { all } else { words };
        decision.thresholds = decision.fit_thresholds(knowledge, passages, counted);
        decision.methods = zesch::fit(knowledge.spelling, passages, words);
        decision
    }

    fn fit_thresholds(
        &self,
        knowledge: Knowledge,
        passages: &[&Passage],
        words: usize,
    ) -> Thresholds {
        const ENOUGH_WORDS: usize = 300_000;
        let (options, step) = (CheckOptions::thorough(), words.div_ceil(ENOUGH_WORDS).max(1));
        let alarms = passages.par_iter().step_by(step).flat_map_iter(|passage| {
            let (recurrences, options) = (Recurrences::new(passage), &options);
            passage.positions().filter_map(move |at| {
                let site = Site::new(knowledge, passage, at);
                let one = self.weigh(&site, &site.gather(options), &recurrences, f32::MIN)?;
                let fix = one.fix_score(&self.policy, &knowledge.language.lexicon, 0.0);
                Some((
                    one.flag_score(&self.policy),
                    site.caveat(&one, None).map_or(fix, |_| f32::MIN),
                ))
            })
        });
        let (flags, fixes) = alarms.unzip();
        let budget = Budget { alarms: ALARMS, floors: self.policy.floors.0 };
        let mut thresholds = budget.fit(flags, words / step);
        thresholds.set_fix(budget.fit(fixes, words / step).fix());
        thresholds
    }
}
