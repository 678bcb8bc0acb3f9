//! Measuring the experts on held-out text, through the path that a check takes.

use corpora::Map;
use language::Passage;
use rayon::prelude::*;

use super::calibrate::Cases;
use super::{Experts, Occurrence, Quality};
use crate::Finding;
use crate::style::in_style;

/// The share of some uses of a member that a `check` restores, after `wrong` is put for each.
fn recall(
    uses: &[(&Passage, Occurrence)],
    meant: &str,
    wrong: &str,
    check: impl Fn(&str) -> Vec<Finding>,
) -> f32 {
    const MOST_SWAPS: usize = 25;
    const REACH: usize = 12;
    let uses = uses.iter().step_by(uses.len().div_ceil(MOST_SWAPS));
    let is_mended = |(passage, Occurrence { tokens, .. }): &&(&Passage, Occurrence)| {
        let around =
            tokens.start.saturating_sub(REACH)..passage.slots.len().min(tokens.end + REACH);
        let [own, around] = [tokens.clone(), around].map(|tokens| passage.span(tokens));
        let [before, after] =
            [around.start..own.start, own.end..around.end].map(|at| &passage.text[at]);
        let text = [before, &in_style(passage, tokens.clone(), wrong, '\''), after].concat();
        let restores =
            |found: &Finding| passage.language.orthography.fold(&found.suggestions[0]) == meant;
        check(&text).iter().any(|found| found.span.start == before.len() && restores(found))
    };
    uses.clone().filter(is_mended).count() as f32 / uses.count() as f32
}

/// How each expert does on held-out passages. Its recall and false alarms are those of a `check`.
pub fn measure(
    experts: &Experts,
    cases: &Cases,
    passages: &[Passage],
    check: impl Fn(&str) -> Vec<Finding> + Sync,
) -> Vec<Quality> {
    let mut qualities = Vec::from_iter(cases.score().into_iter().map(|(quality, _)| quality));
    let mut uses = Map::<[usize; 2], Vec<(&Passage, Occurrence)>>::default();
    let alarms: Vec<_> = passages.par_iter().map(|passage| check(passage.text)).collect();
    for (passage, alarms) in passages.iter().zip(alarms) {
        for found in passage.positions().flat_map(|at| experts.at(passage, at)) {
            let (start, expert) =
                (passage.span(found.tokens.clone()).start, &experts.all[found.expert]);
            let fold = |alarm: &Finding| passage.language.orthography.fold(&alarm.suggestions[0]);
            let mut here = alarms.iter().filter(|alarm| alarm.span.start == start);
            let is_alarm = here.any(|alarm| expert.member(&fold(alarm)).is_some());
            qualities[found.expert].false_alarms += u32::from(is_alarm);
            uses.entry([found.expert, found.member]).or_default().push((passage, found));
        }
    }
    qualities.par_iter_mut().enumerate().for_each(|(set, quality)| {
        let (members, mut recalls) = (&experts.all[set].learned.members, Vec::new());
        for (member, meant) in members.iter().enumerate() {
            let Some(uses) = uses.get(&[set, member]) else { continue };
            let others = members.iter().filter(|other| *other != meant);
            recalls.extend(others.map(|wrong| recall(uses, meant, wrong, &check)));
        }
        quality.recall =
            recalls.iter().fold(0.0, |sum, one| sum + one) / recalls.len().max(1) as f32;
    });
    qualities
}
