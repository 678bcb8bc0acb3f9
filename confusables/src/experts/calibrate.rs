//! Fitting, on held-out text, how each expert weighs its evidence and when it speaks.
//!
//! The text has two halves. Each is scored with weights fitted on the other, so that thresholds and
//! reported quality come from text that no weight has seen.

use rayon::prelude::*;

use super::expert::{CHOSEN_BY_TREE, weigh};
use super::thresholds::{self, Case, Direction};
use super::{Calibrated, Evidence, Expert, Experts, Learned, Quality, Row, Silence, caution};
use crate::budget::Thresholds;
use crate::spelling::Spelling;
use language::Passage;
use language::choice::{Choices, Chooser};

/// How an expert stands before calibration, and with too little text after it.
pub(super) fn prior(set: &Learned, evidence: Evidence) -> Calibrated {
    let thresholds = vec![Thresholds::NEVER; set.members.len().pow(2)];
    Calibrated { chooser: prior_chooser(evidence), thresholds, quality: Quality::default() }
}

fn prior_chooser(evidence: Evidence) -> Chooser {
    Chooser::new(match evidence {
        Evidence::Tree => &[0.8],
        _ if evidence < Evidence::LanguageModel => &[0.1, 0.9],
        _ => &[0.0, 0.7, 0.25, 0.1],
    })
}

struct Observed {
    member: usize,
    rows: Vec<Row>,
    caution: f32,
    half: usize,
}

/// The decisions, with the first member as the default.
fn choices<'a>(observed: impl Iterator<Item = &'a Observed>) -> Choices<10> {
    let mut choices = Choices::default();
    for Observed { member, rows, .. } in observed {
        let margins = rows[1..].iter().map(|row| std::array::from_fn(|at| row[at] - rows[0][at]));
        choices.push(margins, member.checked_sub(1));
    }
    choices
}

/// A chooser for each set, from the halves that `wanted` admits. Each starts from the one that
/// suits all sets, since most have few held-out examples.
fn fit(
    observed: &[Vec<Observed>],
    evidence: Evidence,
    wanted: impl Fn(usize) -> bool + Sync,
) -> Vec<Chooser> {
    const MOST_FROM_ONE_SET: usize = 1500;
    let own = |set: usize| observed[set].iter().filter(|one| wanted(one.half));
    let sample = (0..observed.len())
        .flat_map(|set| own(set).step_by(observed[set].len() / MOST_FROM_ONE_SET + 1));
    let common = prior_chooser(evidence).refit(&choices(sample), 10.0);
    (0..observed.len()).into_par_iter().map(|set| common.refit(&choices(own(set)), 150.0)).collect()
}

fn observe(experts: &Experts, passages: &[Passage]) -> Vec<Vec<Observed>> {
    let in_passage = |(index, passage): (usize, &Passage)| {
        let occurrences = passage.positions().flat_map(|at| experts.at(passage, at));
        let observed = occurrences.map(|found| {
            let rows = experts.evidence(&experts.all[found.expert], passage, found.tokens.clone());
            let caution = caution(passage, found.tokens.clone(), &passage.window(found.tokens));
            (found.expert, Observed { member: found.member, rows, caution, half: index % 2 })
        });
        observed.collect::<Vec<_>>()
    };
    let mut by_set: Vec<Vec<Observed>> = experts.all.iter().map(|_| Vec::new()).collect();
    let observed: Vec<_> = passages.par_iter().enumerate().map(in_passage).collect();
    observed.into_iter().flatten().for_each(|(set, one)| by_set[set].push(one));
    by_set
}

fn quality(
    expert: &Expert,
    observed: &[Observed],
    cases: &[Case],
    directions: &[Direction],
) -> Quality {
    let commonest = (0..expert.len()).max_by_key(|&member| expert.learned.examples[member]);
    let is_chosen_by_tree = |one: &&Observed| one.rows[one.member][CHOSEN_BY_TREE] > 0.0;
    let is_chosen =
        |case: &&Case| thresholds::best_rival(&case.scores[..expert.len()], case.member).1 < 0.0;
    let tree_correct = observed.iter().filter(is_chosen_by_tree).count() as u32;
    let correct = cases.iter().filter(is_chosen).count() as u32;
    let silences: Option<Vec<Silence>> = directions.iter().map(|one| one.silence).collect();
    let main_reason = |all: Vec<Silence>| match all.contains(&Silence::OverBudget) {
        true => Silence::OverBudget,
        false => Silence::TooFewExamples,
    };
    Quality {
        tested: cases.len() as u32,
        majority: cases.iter().filter(|case| Some(case.member) == commonest).count() as u32,
        tree_correct,
        correct: if expert.has_weights() { correct } else { tree_correct },
        recall: thresholds::mean_recall(directions),
        false_alarms: directions.iter().map(Direction::false_alarms).sum::<usize>() as u32,
        silence: silences.map(main_reason),
    }
}

fn favour_homophones(spelling: &Spelling, members: &[String], directions: &mut [Direction]) {
    let pairs =
        members.iter().flat_map(|written| members.iter().map(move |meant| (written, meant)));
    for ((written, meant), direction) in pairs.zip(directions) {
        if spelling.phonics.are_homophones(written, meant) {
            direction.favour();
        }
    }
}

/// Calibrates every expert on held-out passages of so many `words`. In a list that nobody has
/// vetted, the words that sound the same are the ones that people confuse, and may be favoured.
pub fn calibrate(
    experts: &Experts,
    passages: &[Passage],
    words: usize,
    homophones_by: Option<&Spelling>,
) -> Vec<Calibrated> {
    let observed = observe(experts, passages);
    let for_half = [0, 1].map(|half| fit(&observed, experts.evidence, |other| other != half));
    let cases = |set: usize| {
        let case = |one: &Observed| Case {
            member: one.member,
            scores: weigh(&for_half[one.half][set], &one.rows),
            caution: one.caution,
        };
        observed[set].iter().map(case).collect::<Vec<_>>()
    };
    let tokens = passages.first().map_or(1, |passage| passage.language.lexicon.header().tokens);
    let mut directions = Vec::new();
    for (set, Expert { learned, .. }) in experts.all.iter().enumerate() {
        let mut own = Direction::all(&learned.examples, tokens, &cases(set));
        if let Some(spelling) = homophones_by {
            favour_homophones(spelling, &learned.members, &mut own);
        }
        directions.push(own);
    }
    let common = thresholds::common(directions.iter().flatten(), words);
    directions.iter_mut().flatten().for_each(|direction| direction.raise(common));

    let calibrated = |(set, chooser): (usize, Chooser)| Calibrated {
        chooser,
        thresholds: directions[set].iter().map(|direction| direction.thresholds).collect(),
        quality: quality(&experts.all[set], &observed[set], &cases(set), &directions[set]),
    };
    fit(&observed, experts.evidence, |_| true).into_iter().enumerate().map(calibrated).collect()
}
