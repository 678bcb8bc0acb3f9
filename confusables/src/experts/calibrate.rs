//! Fitting, on held-out text, how each expert weighs its base learners.

use language::Passage;
use language::choice::{Choices, Linear, log_sum};
use rayon::prelude::*;

use super::expert::{Ranker, prior, weigh};
use super::{BaseLearner, Evidence, Experts, Quality, RANKERS, best_rival};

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
        let cases = passages.par_iter().enumerate().flat_map_iter(|(index, passage)| {
            passage.positions().flat_map(|at| experts.at(passage, at)).map(move |found| {
                let rows = experts.all[found.expert].all_evidence(passage, found.tokens);
                (found.expert, Case { member: found.member, rows, half: index % 2 })
            })
        });
        let mut by_set = vec![Vec::new(); experts.all.len()];
        cases.collect::<Vec<_>>().into_iter().for_each(|(set, case)| by_set[set].push(case));
        Cases { by_set, are_pure: experts.are_pure }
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
