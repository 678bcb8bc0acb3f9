//! Fitting, on held-out text, how each expert weighs its base learners.

use language::Passage;
use language::choice::{Choices, Linear, log_sum};
use rayon::prelude::*;

use super::expert::{Expert, Ranker, prior, weigh};
use super::tuned::{RightUse, Tuned};
use super::{BaseLearner, Evidence, Experts, Occurrence, Quality, RANKERS, best_rival};

/// One held-out use of a member, with the evidence for each member of its set.
#[derive(Clone)]
struct Case {
    member: usize,
    rows: Vec<Evidence>,
    /// Which half of the text it is in.
    half: usize,
}

/// The decisions, with the first member as the default.
fn choices<'a>(cases: impl Iterator<Item = &'a Case>) -> Choices<{ Evidence::NAMES.len() }> {
    let mut choices = Choices::default();
    for Case { member, rows, .. } in cases {
        let first = rows[0].features();
        let margins = |row: &Evidence| std::array::from_fn(|at| row.features()[at] - first[at]);
        choices.push(rows[1..].iter().map(margins), member.checked_sub(1));
    }
    choices
}

/// The held-out cases of each set.
#[derive(Clone)]
pub struct Cases {
    by_set: Vec<Vec<Case>>,
    are_pure: bool,
}

impl Cases {
    /// Gathers the evidence wherever some passages have a member of a set.
    pub fn new(experts: &Experts, passages: &[Passage]) -> Cases {
        let mut cases = Cases { by_set: Vec::new(), are_pure: experts.are_pure };
        cases.add(experts, &Vec::from_iter(0..experts.all.len()), passages);
        cases
    }

    /// Adds the cases of some `sets`.
    pub(crate) fn add(&mut self, experts: &Experts, sets: &[usize], passages: &[Passage]) {
        let cases = experts.uses(sets, passages).into_par_iter().zip(sets).map(|(uses, &set)| {
            let case = |(passage, found): (usize, Occurrence)| {
                let rows = experts.all[set].all_evidence(&passages[passage], found.tokens);
                Case { member: found.member, rows, half: passage % 2 }
            };
            (set, uses.into_par_iter().map(case).collect::<Vec<_>>())
        });
        self.by_set.resize(experts.all.len(), Vec::new());
        for (set, cases) in cases.collect::<Vec<_>>() {
            self.by_set[set].extend(cases);
        }
    }

    /// How many cases a set has of one member.
    pub(crate) fn count(&self, set: usize, member: usize) -> u32 {
        self.by_set[set].iter().filter(|case| case.member == member).count() as u32
    }

    /// The same cases, if some learners had not been trained.
    pub fn without(mut self, learners: &[BaseLearner]) -> Cases {
        let rows = self.by_set.iter_mut().flatten().flat_map(|case| &mut case.rows);
        rows.for_each(|row| *row = row.without(learners));
        self
    }

    /// A ranker for each set, from all the text or without one half of it. Each starts from the
    /// one that suits all sets, since most have few cases.
    pub fn rankers(&self, without: Option<usize>) -> Vec<Ranker> {
        const MOST_FROM_ONE_SET: usize = 1500;
        let own = |set: usize| self.by_set[set].iter().filter(|case| Some(case.half) != without);
        let sets = 0..self.by_set.len();
        let sample = |set: usize| own(set).step_by(self.by_set[set].len() / MOST_FROM_ONE_SET + 1);
        let common = prior(self.are_pure).refit(&choices(sets.clone().flat_map(sample)), 10.0);
        sets.into_par_iter().map(|set| common.refit(&choices(own(set)), 150.0)).collect()
    }

    /// Fits and writes each expert's ranker.
    pub fn write_rankers(&self, file: &mut igtree::store::Writer) -> std::io::Result<()> {
        Linear::write(file, RANKERS, &Evidence::NAMES, &self.rankers(None))
    }

    /// The rates at which the `expert` of a `set` meets a budget of `alarms`, under the `thresholds` for
    /// flagging and for fixing.
    pub(crate) fn tune(
        &self,
        set: usize,
        expert: &Expert,
        alarms: f32,
        thresholds: [f32; 2],
    ) -> Tuned {
        let uses = self.by_set[set].iter();
        let uses =
            uses.map(|case| RightUse { written: case.member, scores: expert.weigh(&case.rows) });
        Tuned::fit(&expert.learned.examples, &Vec::from_iter(uses), alarms, thresholds)
    }

    /// Gives such rates to every expert.
    pub fn tune_all(&self, experts: &mut Experts, alarms: f32, thresholds: [f32; 2]) {
        experts.all.par_iter_mut().enumerate().for_each(|(set, expert)| {
            expert.tuned = Some(self.tune(set, expert, alarms, thresholds));
        });
    }

    /// How often each expert chooses right, and its total log loss. Each half of the text is scored
    /// by rankers that were fitted on the other.
    pub fn score(&self) -> Vec<(Quality, f32)> {
        let for_half = [0, 1].map(|half| self.rankers(Some(half)));
        let score = |(set, cases): (usize, &Vec<Case>)| {
            let (mut quality, mut loss) = (Quality::default(), 0.0);
            for Case { member, rows, half } in cases {
                let (scores, own) =
                    (&weigh(&for_half[*half][set], rows)[..rows.len()], rows[*member]);
                quality.tested += 1;
                quality.majority +=
                    u32::from(rows.iter().all(|row| row.log_count <= own.log_count));
                quality.tree_correct += u32::from(own.is_tree_choice);
                quality.correct += u32::from(match self.are_pure {
                    true => own.is_tree_choice,
                    false => best_rival(scores, *member).1 < 0.0,
                });
                loss += log_sum(scores.iter().copied()) - scores[*member];
            }
            (quality, loss)
        };
        self.by_set.iter().enumerate().map(score).collect()
    }
}
