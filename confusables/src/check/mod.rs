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
use self::doubt::{Doubt, Doubter};
pub use self::finding::{Action, Explanation, Finding, Kind};
use crate::language::Passage;
use crate::spelling::non_word::Recurrences;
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

impl Model {
    /// The wrong words in plain `text` of less than 4 GB, in order.
    pub fn check(&self, text: &str, options: &CheckOptions) -> Vec<Finding> {
        let mut passage = Passage::new(&self.language, text);
        let wants_non_words =
            options.kinds.contains(&Kind::NonWord) || options.kinds.contains(&Kind::Merge);
        let recurrences =
            if wants_non_words { Recurrences::new(&passage) } else { Recurrences::default() };
        let mut doubter =
            Doubter { model: self, options, recurrences, carelessness: Carelessness::default() };
        let mut open = doubt_each(&doubter, &passage, |_| true);
        // A word that is misspelled again and again may be a dialect's, and counts once.
        let mut seen = corpora::Set::default();
        let sure = open.iter().filter(|(at, doubt)| {
            doubt.kind == Kind::NonWord
                && doubt.odds > 0.0
                && seen.insert((passage.written(**at), **at / 2048))
        });
        doubter.carelessness =
            Carelessness::new(passage.slots.len(), &sure.map(|(&at, _)| at).collect::<Vec<_>>());
        open.extend(doubt_each(&doubter, &passage, |at| doubter.carelessness.at(at) > 0.0));

        let (positions, mut scratch) = (passage.positions(), Default::default());
        let mut queue: BinaryHeap<_> = open.iter().map(|(&at, doubt)| (doubt.rank(), at)).collect();
        let (mut settled, mut findings) = (vec![false; passage.slots.len()], Vec::new());
        let apostrophe = finding::apostrophe_of(text);
        while let Some((rank, at)) = queue.pop() {
            let Some(doubt) = open.get(&at).filter(|doubt| {
                doubt.rank() == rank && !settled[doubt.tokens.clone()].contains(&true)
            }) else {
                continue;
            };
            findings.push(self.finding(&passage, doubt, apostrophe, options.explain));
            let (tokens, correction) =
                (doubt.tokens.clone(), self.language.slots(&doubt.suggestions[0]));
            settled[tokens.clone()].fill(true);
            for (slot, meant) in
                passage.slots[tokens.clone()].iter_mut().zip(correction.iter().cycle())
            {
                *slot = crate::language::Slot { case: slot.case, ..*meant };
            }
            for near in (tokens.start - INFLUENCE..tokens.end + INFLUENCE)
                .filter(|near| positions.contains(near) && !settled[*near])
            {
                open.remove(&near);
                if let Some(doubt) = doubter.doubt(&passage, near, &mut scratch) {
                    queue.push((doubt.rank(), near));
                    open.insert(near, doubt);
                }
            }
        }
        findings.retain(|finding| options.kinds.contains(&finding.kind));
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}
