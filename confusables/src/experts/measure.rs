//! Measuring the experts on held-out text, through the path that a check takes.

use language::Passage;
use rayon::prelude::*;

use super::calibrate::Cases;
use super::{Experts, Occurrence, Quality};
use crate::Finding;
use crate::style::in_style;

/// The most times that each member of a set is swapped for another.
pub const MOST_SWAPS: usize = 100;

/// A check of a plain text.
pub type Check<'a> = &'a (dyn Fn(&str) -> Vec<Finding> + Sync);

/// What a check made of one set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub false_alarms: u32,
    pub swaps: u32,
    pub mended: u32,
}

impl Tally {
    pub fn add(&mut self, other: Tally) {
        self.false_alarms += other.false_alarms;
        self.swaps += other.swaps;
        self.mended += other.mended;
    }

    /// The share of the swaps that were mended.
    pub fn recall(self) -> f32 {
        self.mended as f32 / self.swaps.max(1) as f32
    }

    /// An expert's figures, with those of the check.
    pub fn complete(self, quality: Quality) -> Quality {
        Quality { recall: self.recall(), false_alarms: self.false_alarms, ..quality }
    }
}

/// Whether a check's `findings` put one of some folded `members` at a byte of a text.
fn suggests(passage: &Passage, findings: &[Finding], start: usize, members: &[String]) -> bool {
    let fold = |found: &Finding| passage.language.orthography.fold(&found.suggestions[0]);
    findings.iter().any(|found| found.span.start == start && members.contains(&fold(found)))
}

/// Puts the other members for the one that was `meant`, in turn, and counts how often a check restores it.
/// Each swap has a paragraph of its own in one document.
fn mended(
    swaps: &[(&Passage, &Occurrence)],
    members: &[String],
    meant: usize,
    check: Check,
) -> u32 {
    const REACH: usize = 25;
    let (mut text, mut starts) = (String::new(), Vec::new());
    let others = members.iter().filter(|other| **other != members[meant]).cycle();
    for ((passage, Occurrence { tokens, .. }), wrong) in swaps.iter().zip(others) {
        let is_inside = |at: &usize| !passage.slots[*at].is_boundary();
        let first = (0..=tokens.start).rev().take(REACH).take_while(is_inside).last();
        let last = (tokens.end - 1..).take(REACH).take_while(is_inside).last();
        let around = passage.span(first.unwrap_or(tokens.start)..last.unwrap_or(tokens.start) + 1);
        let own = passage.span(tokens.clone());
        text += &passage.text[around.start..own.start];
        starts.push(text.len());
        text += &in_style(passage, tokens.clone(), wrong, '\'');
        text.extend([&passage.text[own.end..around.end], "\n\n"]);
    }
    let findings = check(&text);
    let is_mended =
        |start: &usize| suggests(swaps[0].0, &findings, *start, &members[meant..=meant]);
    starts.into_iter().filter(is_mended).count() as u32
}

/// What a check makes of each of some `sets` in right passages, and with up to `most_swaps` of each member.
pub(crate) fn tally(
    experts: &Experts,
    sets: &[usize],
    passages: &[Passage],
    most_swaps: usize,
    check: Check,
) -> Vec<Tally> {
    let findings: Vec<_> = passages.par_iter().map(|passage| check(passage.text)).collect();
    let of_set = |(uses, &set): (Vec<(usize, Occurrence)>, &usize)| {
        let members = &experts.all[set].learned.members;
        let is_alarm = |(number, found): &&(usize, Occurrence)| {
            let passage = &passages[*number];
            suggests(passage, &findings[*number], passage.span(found.tokens.clone()).start, members)
        };
        let false_alarms = uses.iter().filter(is_alarm).count() as u32;
        let mut tally = Tally { false_alarms, ..Tally::default() };
        for meant in 0..members.len() {
            let own = Vec::from_iter(uses.iter().filter(|(_, found)| found.member == meant));
            let count = own.len().min(most_swaps);
            let swaps = (0..count).map(|turn| own[turn * own.len() / count]);
            let swaps = Vec::from_iter(swaps.map(|(number, found)| (&passages[*number], found)));
            tally.swaps += count as u32;
            tally.mended += mended(&swaps, members, meant, check);
        }
        tally
    };
    experts.uses(sets, passages).into_par_iter().zip(sets).map(of_set).collect()
}

/// How each expert does on held-out passages. Its recall and false alarms are those of a `check`.
pub fn measure(
    experts: &Experts,
    cases: &Cases,
    passages: &[Passage],
    most_swaps: usize,
    check: Check,
) -> Vec<Quality> {
    let tallies =
        tally(experts, &Vec::from_iter(0..experts.all.len()), passages, most_swaps, check);
    tallies.into_iter().zip(cases.score()).map(|(tally, one)| tally.complete(one.0)).collect()
}
