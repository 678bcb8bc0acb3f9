//! The decision: which words of a text to object to.
//!
//! Every position is doubted once. The surest doubt is then accepted, its correction is put in
//! place, and its neighbours are doubted again. So one error gives one finding, and an error that
//! another was hiding comes to light.

use std::collections::{BTreeMap, BinaryHeap};

use rayon::prelude::*;

use super::Parts;
use super::carelessness::Carelessness;
use super::doubt::{Doubt, Inspector, Scratch};
use crate::{CheckOptions, Finding, Kind};
use language::Passage;

/// How far a correction changes what is thought of the words around it.
const INFLUENCE: usize = 2;

/// The doubts at the positions that are `wanted`. A short text starts no threads.
fn doubt_each(
    inspector: &Inspector,
    passage: &Passage,
    wanted: impl Fn(usize) -> bool + Sync,
) -> BTreeMap<usize, Doubt> {
    const CHUNK: usize = 8192;
    let positions = passage.positions();
    let doubt_chunk = |from: usize| {
        let (chunk, mut scratch) = (from..positions.end.min(from + CHUNK), Default::default());
        chunk
            .filter(|&at| wanted(at))
            .filter_map(|at| Some((at, inspector.doubt(passage, at, &mut scratch)?)))
            .collect::<Vec<_>>()
    };
    match positions.len() {
        0..=CHUNK => doubt_chunk(positions.start).into_iter().collect(),
        _ => positions.clone().into_par_iter().step_by(CHUNK).flat_map_iter(doubt_chunk).collect(),
    }
}

/// The positions of the sure misspellings. A word that is misspelled again and again may be a
/// dialect's, and counts once in some pages.
fn sure_misspellings(passage: &Passage, doubts: &BTreeMap<usize, Doubt>) -> Vec<usize> {
    const SOME_PAGES: usize = 2048;
    let mut seen = corpora::Set::default();
    let sure = doubts.iter().filter(|(_, doubt)| doubt.kind == Kind::NonWord && doubt.odds > 0.0);
    sure.map(|(&at, _)| at)
        .filter(|&at| seen.insert((passage.written(at), at / SOME_PAGES)))
        .collect()
}

/// Accepts the `open` doubts, the surest first. Each is shown to `accept`, and is then corrected in
/// the passage.
fn settle(
    inspector: &Inspector,
    passage: &mut Passage,
    mut open: BTreeMap<usize, Doubt>,
    mut accept: impl FnMut(&Passage, &Doubt),
) {
    let mut queue: BinaryHeap<_> = open.iter().map(|(&at, doubt)| (doubt.rank(), at)).collect();
    let (mut settled, mut scratch) = (vec![false; passage.slots.len()], Scratch::default());
    while let Some((rank, at)) = queue.pop() {
        // The queue still has the doubts that were since withdrawn, or overlap a correction.
        let Some(doubt) = open.get(&at).filter(|doubt| doubt.rank() == rank) else { continue };
        let tokens = doubt.tokens.clone();
        if settled[tokens.clone()].contains(&true) {
            continue;
        }
        accept(passage, doubt);
        passage.correct(tokens.clone(), &doubt.suggestions[0]);
        settled[tokens.clone()].fill(true);
        let around = tokens.start - INFLUENCE..tokens.end + INFLUENCE;
        for near in around.filter(|near| passage.positions().contains(near) && !settled[*near]) {
            open.remove(&near);
            if let Some(doubt) = inspector.doubt(passage, near, &mut scratch) {
                queue.push((doubt.rank(), near));
                open.insert(near, doubt);
            }
        }
    }
}

impl Parts<'_> {
    /// The wrong words in plain `text` of less than 4 GB, in order.
    pub fn check(&self, text: &str, options: &CheckOptions) -> Vec<Finding> {
        let mut passage = Passage::new(self.language, text);
        let mut inspector = Inspector::new(self, options, &passage);
        let mut open = doubt_each(&inspector, &passage, |_| true);
        let misspelled = sure_misspellings(&passage, &open);
        inspector.carelessness = Carelessness::new(passage.slots.len(), &misspelled);
        open.extend(doubt_each(&inspector, &passage, |at| inspector.carelessness.at(at) > 0.0));

        let (apostrophe, mut findings) = (crate::style::apostrophe_of(text), Vec::new());
        settle(&inspector, &mut passage, open, |passage, doubt| {
            if options.kinds.contains(&doubt.kind) {
                findings.push(self.finding(passage, doubt, apostrophe, options.explain));
            }
        });
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}
