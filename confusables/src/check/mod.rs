//! The decision: which words of a text to object to.
//!
//! Every position is doubted once. The surest doubt is then accepted, its correction is put in
//! place, and its neighbours are doubted again. So one error gives one finding, and an error that
//! another was hiding comes to light.

mod carelessness;
mod doubt;
mod finding;

use std::collections::{BTreeMap, BinaryHeap};

use rayon::prelude::*;

use self::carelessness::Carelessness;
use self::doubt::{Doubt, Doubter, Scratch};
pub use self::finding::{Action, Explanation, Finding, Kind};
use crate::language::Passage;
use crate::{Model, Sensitivity};

/// What to look for.
#[derive(Clone, Debug)]
pub struct CheckOptions {
    /// How readily to object.
    pub sensitivity: Sensitivity,
    /// The kinds of finding that are wanted.
    pub kinds: Vec<Kind>,
    /// Folded words that are always right.
    pub accepted: corpora::Set<String>,
    /// Sets to keep quiet, each by two or more of its folded members.
    pub silenced: Vec<Vec<String>>,
    /// Whether to give reasons.
    pub explain: bool,
}

impl CheckOptions {
    fn wants_non_words(&self) -> bool {
        self.kinds.contains(&Kind::NonWord) || self.kinds.contains(&Kind::Merge)
    }
}

impl Default for CheckOptions {
    fn default() -> Self {
        let (sensitivity, accepted, silenced, explain) = Default::default();
        CheckOptions { sensitivity, kinds: Kind::ALL.to_vec(), accepted, silenced, explain }
    }
}

/// How far a correction changes what is thought of the words around it.
const INFLUENCE: usize = 2;

/// The doubts at the positions that are `wanted`. A short text starts no threads.
fn doubt_each(
    doubter: &Doubter,
    passage: &Passage,
    wanted: impl Fn(usize) -> bool + Sync,
) -> BTreeMap<usize, Doubt> {
    const CHUNK: usize = 8192;
    let positions = passage.positions();
    let doubt_chunk = |from: usize| {
        let (chunk, mut scratch) = (from..positions.end.min(from + CHUNK), Default::default());
        chunk
            .filter(|&at| wanted(at))
            .filter_map(|at| Some((at, doubter.doubt(passage, at, &mut scratch)?)))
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
    doubter: &Doubter,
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
            if let Some(doubt) = doubter.doubt(passage, near, &mut scratch) {
                queue.push((doubt.rank(), near));
                open.insert(near, doubt);
            }
        }
    }
}

impl Model {
    /// The wrong words in plain `text` of less than 4 GB, in order.
    pub fn check(&self, text: &str, options: &CheckOptions) -> Vec<Finding> {
        let mut passage = Passage::new(&self.language, text);
        let mut doubter = Doubter::new(self, options, &passage);
        let mut open = doubt_each(&doubter, &passage, |_| true);
        let misspelled = sure_misspellings(&passage, &open);
        doubter.carelessness = Carelessness::new(passage.slots.len(), &misspelled);
        open.extend(doubt_each(&doubter, &passage, |at| doubter.carelessness.at(at) > 0.0));

        let (apostrophe, mut findings) = (finding::apostrophe_of(text), Vec::new());
        settle(&doubter, &mut passage, open, |passage, doubt| {
            if options.kinds.contains(&doubt.kind) {
                findings.push(self.finding(passage, doubt, apostrophe, options.explain));
            }
        });
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}
