//! Checking a text.
//!
//! Every position is weighed once. The surest objection is then accepted, its correction is put in
//! place, and its neighbours are weighed again. So one error gives one finding, and an error that
//! another was hiding comes to light.

use std::collections::{BTreeMap, BinaryHeap};

use language::Passage;
use rayon::prelude::*;

use super::candidates::Site;
use super::carelessness::{self, Carelessness};
use super::objection::Objection;
use super::report::Reporter;
use super::{Decision, Knowledge};
use crate::rates::Source;
use crate::spelling::recurrences::Recurrences;
use crate::{CheckOptions, Finding};

/// How far a correction changes what is thought of the words around it.
const INFLUENCE: usize = 3;

/// Weighs every position. A short text starts no threads.
fn weigh_all(
    passage: &Passage,
    weigh: impl Fn(usize) -> Option<Objection> + Sync,
) -> BTreeMap<usize, Objection> {
    const CHUNK: usize = 2048;
    let (positions, placed) = (passage.positions(), |at| Some((at, weigh(at)?)));
    match positions.len() {
        0..=CHUNK => positions.filter_map(placed).collect(),
        _ => positions.into_par_iter().with_max_len(CHUNK).filter_map(placed).collect(),
    }
}

/// The positions of the likely misspellings. A word that is misspelled again and again may be a
/// dialect's, and counts once in some pages.
fn misspelled(passage: &Passage, open: &BTreeMap<usize, Objection>) -> Vec<usize> {
    const SOME_PAGES: usize = 2048;
    let mut seen = corpora::Set::default();
    let likely =
        open.iter().filter(|(_, one)| one.best().source == Source::Misspelling && one.odds > 0.0);
    likely
        .map(|(&at, _)| at)
        .filter(|&at| seen.insert((passage.written(at), at / SOME_PAGES)))
        .collect()
}

/// Which objection to settle first. A broken word spoils the context of the words around it.
fn rank(objection: &Objection) -> (u8, i32) {
    let urgency = match objection.best().source {
        Source::Split => 2,
        Source::Misspelling | Source::Merge | Source::Doubled => 1,
        _ => 0,
    };
    (urgency, (objection.odds * 1e4) as i32)
}

impl Decision {
    pub(crate) fn check(
        &self,
        knowledge: Knowledge,
        text: &str,
        options: &CheckOptions,
    ) -> Vec<Finding> {
        let mut passage = Passage::new(knowledge.language, text);
        let (recurrences, threshold) =
            (Recurrences::new(&passage), self.thresholds.flag(options.sensitivity));
        let weigh = |passage: &Passage, at| {
            self.weigh(&Site::new(knowledge, passage, at), options, &recurrences)
        };
        let least = threshold.min(carelessness::MOST) - carelessness::MOST;
        let mut open = weigh_all(&passage, |at| weigh(&passage, at).filter(|one| one.odds > least));
        let usual = knowledge.rates.total(Source::Misspelling);
        let carelessness =
            Carelessness::new(passage.slots.len(), &misspelled(&passage, &open), usual);
        let passes =
            |at: usize, objection: &Objection| objection.odds + carelessness.at(at) > threshold;
        open.retain(|&at, objection| passes(at, objection));

        let mut queue: BinaryHeap<_> = open.iter().map(|(&at, one)| (rank(one), at)).collect();
        let (mut settled, mut reporter) =
            (vec![false; passage.slots.len()], Reporter::new(self, text, options));
        while let Some((queued, at)) = queue.pop() {
            // The queue still has the objections that were since withdrawn or weighed again.
            let Some(objection) = open.get(&at).filter(|one| rank(one) == queued) else { continue };
            let (site, best) = (Site::new(knowledge, &passage, at), objection.best().clone());
            let tokens = site.extent(&best);
            if settled[tokens.clone()].contains(&true) {
                continue;
            }
            settled[tokens.clone()].fill(true);
            reporter.add(&site, objection, carelessness.at(at));
            // A passage cannot gain or lose a token, so the context of such an edit stays spoiled.
            let is_mended = best.slots.len() == best.len;
            if is_mended {
                passage.correct(at..at + best.len, &best.words);
            }
            let around = at.saturating_sub(INFLUENCE)..=at + best.len.max(1) - 1 + INFLUENCE;
            for near in around.filter(|near| passage.positions().contains(near) && !settled[*near])
            {
                if !is_mended {
                    open.extract_if(near..=near, |_, one| rank(one).0 == 0).for_each(drop);
                } else if let Some(objection) =
                    weigh(&passage, near).filter(|one| passes(near, one))
                {
                    queue.push((rank(&objection), near));
                    open.insert(near, objection);
                } else {
                    open.remove(&near);
                }
            }
        }
        reporter.finish()
    }
}
