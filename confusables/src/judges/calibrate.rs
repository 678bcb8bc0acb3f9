//! Fitting the judges of spelling: their weights on held-out text with slips planted in it, and
//! their thresholds on the same text as it was.

use corpora::{Map, fold};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::non_word::{self, Misspelling};
use super::{Speller, plant, real_word, split};
use crate::budget::{Budget, Thresholds, breadth};
use crate::experts::Experts;
use crate::spelling::recurrences::Recurrences;
use crate::spelling::{Spelling, Standing};
use language::choice::{Choices, Chooser, log_sum};
use language::{Language, Passage};

const NON_WORD: Budget = Budget { alarms: [0.6, 2.6, 6.0, 0.1], floors: [1.0, -3.6, -5.0, 3.2] };
const REAL_WORD: Budget =
    Budget { alarms: [0.05, 0.18, 6.0, 0.005], floors: [3.0, 1.5, -2.5, 7.0] };
const SPLIT: Budget = Budget { alarms: [0.03, 0.12, 0.6, 0.005], floors: [3.0, 1.5, 0.0, 7.0] };
const ONE_METHOD: Budget = Budget { alarms: REAL_WORD.alarms, floors: [0.0; 4] };

/// One decision: how to score it, and how high a score must be.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Judge {
    pub chooser: Chooser,
    pub thresholds: Thresholds,
    /// What turns a score into log odds in text as people write it, where slips are fewer.
    pub shift: f32,
}

/// The weights and thresholds for all that is not an expert's business.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Judges {
    pub(super) ranker: Chooser,
    /// Whether a string is misspelled, and whether its first correction is right.
    pub(super) non_word: Judge,
    pub(super) fixer: Chooser,
    pub(super) real_word: Judge,
    pub(super) split: Judge,
    /// For the noisy channel alone and for cohesion alone.
    pub(super) methods: [Thresholds; 2],
}

/// The decisions in one text, with their answers.
#[derive(Default)]
struct Examples {
    /// Each with what was meant, if it was planted.
    misspellings: Vec<(Misspelling, Option<String>)>,
    real_words: Choices<28>,
    splits: Choices<18>,
}

fn examples(speller: Speller, planted: &Map<usize, String>, seed: u64) -> Examples {
    let (passage, lexicon) = (speller.passage, &speller.passage.language.lexicon);
    let (mut examples, recurrences, mut rng) =
        (Examples::default(), Recurrences::new(passage), fastrand::Rng::with_seed(seed));
    let meant_at = |at: usize| {
        planted.get(&passage.span(at..at + 1).start).filter(|_| !passage.written(at).is_empty())
    };
    for at in passage.positions() {
        let (word, meant) = (fold(passage.written(at)), meant_at(at).cloned());
        let is_meant = |id| meant.as_deref() == Some(lexicon.text(id));
        if let Some((id, row)) = speller.split(at, &word) {
            examples.splits.push([row], is_meant(id).then_some(0));
            if is_meant(id) {
                continue;
            }
        }
        match Standing::of(speller.passage, at, &word) {
            Standing::Exempt => {}
            Standing::Suspect => {
                // Planted slips never recur, but people's do.
                let repeats = std::iter::repeat_with(|| rng.f32())
                    .take_while(|&luck| meant.is_some() && luck < 0.25)
                    .count();
                let misspelling =
                    speller.misspelling(at, &word, recurrences.around(&word, at) + repeats);
                examples.misspellings.extend(misspelling.map(|misspelling| (misspelling, meant)));
            }
            Standing::Established => {
                let rivals = speller.real_word(at, &word);
                let answer = rivals.iter().position(|&(id, _)| is_meant(id));
                // Next to a slip, a right word looks wrong until the slip is mended.
                let is_disturbed =
                    || [at - 1, at + 1].iter().any(|&other| meant_at(other).is_some());
                if answer.is_some() || (meant.is_none() && !is_disturbed()) {
                    examples.real_words.push(rivals.into_iter().map(|(_, row)| row), answer);
                }
            }
        }
    }
    examples
}

impl Judges {
    /// Judges that never object.
    pub fn silent() -> Judges {
        // How many words in a thousand have each kind of slip, in text that someone has written
        // with care.
        let judge = |prior: &[f32], natural: f32, planted: f32| Judge {
            chooser: Chooser::new(prior),
            thresholds: Thresholds::NEVER,
            shift: (natural / 1000.0 / planted).ln(),
        };
        Judges {
            ranker: Chooser::new(&non_word::RANK_PRIOR),
            non_word: judge(&non_word::FLAG_PRIOR, 10.0, plant::MISSPELLED),
            fixer: Chooser::new(&non_word::FIX_PRIOR),
            real_word: judge(&real_word::PRIOR, 4.0, plant::SWAPPED),
            split: judge(&split::PRIOR, 1.0, plant::SPLIT),
            methods: [Thresholds::NEVER; 2],
        }
    }

    /// Fits the judges on held-out passages of so many `words`.
    pub fn fit(
        language: &Language,
        spelling: &Spelling,
        experts: &Experts,
        passages: &[&Passage],
        words: usize,
    ) -> Judges {
        const LEAST_WORDS: usize = 40;
        let mut judges = Judges::silent();
        // With next to no text and no word list, there is no telling what is a word.
        if words < LEAST_WORDS && language.lexicon.trusted_words() == 0 {
            return judges;
        }
        let planted = |(passage, seed): (&&Passage, usize)| {
            let planted = Speller { spelling, experts, passage }.plant(seed as u64);
            let passage = &Passage::new(language, &planted.text);
            examples(Speller { spelling, experts, passage }, &planted.meant, seed as u64)
        };
        judges.fit_weights(passages.par_iter().zip(0..passages.len()).map(planted).collect());
        let scores: Vec<_> = passages
            .par_iter()
            .map(|passage| judges.scores(Speller { spelling, experts, passage }))
            .collect();
        let fit = |budget: &Budget, which: usize| {
            budget.fit(scores.iter().flat_map(|scores| &scores[which]).copied().collect(), words)
        };
        // A narrow corpus lacks words that its own held-out text does not miss.
        let floors = NON_WORD
            .floors
            .map(|floor| floor - 0.9 * breadth(language.lexicon.header().tokens).ln());
        judges.non_word.thresholds = fit(&Budget { floors, ..NON_WORD }, 0);
        judges.non_word.thresholds.set_fix(fit(&NON_WORD, 1).fix());
        judges.real_word.thresholds = fit(&REAL_WORD, 2);
        judges.split.thresholds = fit(&SPLIT, 3);
        judges.methods = [4, 5].map(|which| fit(&ONE_METHOD, which));
        judges
    }

    fn fit_weights(&mut self, examples: Vec<Examples>) {
        const TREES: usize = 60;
        let (mut misspellings, mut real_words, mut splits) = (Vec::new(), Vec::new(), Vec::new());
        for examples in examples {
            misspellings.extend(examples.misspellings);
            real_words.push(examples.real_words);
            splits.push(examples.splits);
        }
        self.real_word.chooser =
            self.real_word.chooser.boost(&Choices::concat(real_words), 2 * TREES);
        self.split.chooser = self.split.chooser.boost(&Choices::concat(splits), TREES / 2);

        let mut ranks = Choices::default();
        for (misspelling, meant) in &misspellings {
            let answer =
                misspelling.corrections.iter().position(|(text, _)| Some(text) == meant.as_ref());
            if answer.is_some() || meant.is_none() {
                ranks.push(misspelling.corrections.iter().map(|(_, row)| *row), answer);
            }
        }
        self.ranker = self.ranker.boost(&ranks, TREES);
        let (mut flags, mut fixes) = (Choices::default(), Choices::default());
        for (mut misspelling, meant) in misspellings {
            let (_, summary) = misspelling.rank(&self.ranker);
            flags.push([summary], meant.is_some().then_some(0));
            fixes.push(
                [summary],
                (Some(&misspelling.corrections[0].0) == meant.as_ref()).then_some(0),
            );
        }
        self.non_word.chooser = self.non_word.chooser.boost(&flags, TREES);
        self.fixer = self.fixer.boost(&fixes, TREES);
    }

    /// Ranks the corrections, and gives their scores, and the scores for flagging and for fixing.
    pub(super) fn judge_non_word(&self, misspelling: &mut Misspelling) -> (Vec<f32>, [f32; 2]) {
        let (scores, summary) = misspelling.rank(&self.ranker);
        let [flag, fix] = [&self.non_word.chooser, &self.fixer]
            .map(|chooser| chooser.score(&summary) - misspelling.caution);
        (scores, [flag, fix + misspelling.plainness()])
    }

    /// The scores against the words of a clean text, for each set of thresholds in turn.
    fn scores(&self, speller: Speller) -> [Vec<f32>; 6] {
        let mut examples = examples(speller, &Map::default(), 0);
        let verdicts: Vec<_> = examples
            .misspellings
            .iter_mut()
            .map(|(misspelling, _)| self.judge_non_word(misspelling).1)
            .collect();
        let by_method: Vec<_> =
            speller.passage.positions().map(|at| speller.by_method(at)).collect();
        let method =
            |which: usize| by_method.iter().filter_map(|best| Some(best[which]?.1)).collect();
        [
            verdicts.iter().map(|[flag, _]| *flag).collect(),
            verdicts.iter().map(|[_, fix]| *fix).collect(),
            examples
                .real_words
                .rows()
                .map(|rows| log_sum(rows.iter().map(|row| self.real_word.chooser.score(row))))
                .collect(),
            examples.splits.rows().map(|rows| self.split.chooser.score(&rows[0])).collect(),
            method(0),
            method(1),
        ]
    }
}
