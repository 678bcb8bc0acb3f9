//! Checking a text: every position is doubted once. The surest doubt is then accepted, its correction
//! is put in place, and its neighbours are doubted again.

use std::collections::{BTreeMap, BinaryHeap};

use language::Passage;
use rayon::prelude::*;

use super::{Judges, Site};
use crate::carelessness::{Carelessness, Tolerance, distinct};
use crate::experts::Experts;
use crate::spelling::Spelling;
use crate::spelling::recurrences::Recurrences;
use crate::{CheckOptions, Finding, Kind};

/// How far a correction changes what is thought of the words around it.
const INFLUENCE: usize = 2;

/// Up to so many sure misspellings are explained by names, dialect and chance.
const TOLERANCE: Tolerance = Tolerance { reach: 2, slips: 3.0, share: 0.006, most: 2.5 };

impl Judges {
    /// The wrong words of a passage, in order.
    pub fn check(
        &self,
        spelling: &Spelling,
        experts: &Experts,
        mut passage: Passage,
        options: &CheckOptions,
    ) -> Vec<Finding> {
        let recurrences = Recurrences::new(&passage);
        let doubt = |passage: &Passage, carelessness: &Carelessness, at: usize| {
            let (judges, word) = (self, &passage.folded(at));
            let carelessness = 2.0 * carelessness.at(at);
            let site = Site { spelling, experts, judges, options, passage, at, word, carelessness };
            Some((at, site.doubt(&recurrences)?))
        };
        let positions = passage.positions().into_par_iter().with_min_len(4096);
        let first = positions.clone().filter_map(|at| doubt(&passage, &Default::default(), at));
        let mut open: BTreeMap<_, _> = first.collect();
        let sure = open.iter().filter(|(_, one)| one.kind == Kind::NonWord && one.odds > 0.0);
        let misspelled = distinct(&passage, sure.map(|(&at, _)| at));
        let carelessness = Carelessness::new(passage.slots.len(), &misspelled, TOLERANCE);
        let careless = positions.filter(|&at| carelessness.at(at) > 0.0);
        open.par_extend(careless.filter_map(|at| doubt(&passage, &carelessness, at)));

        let (apostrophe, mut findings) = (crate::style::apostrophe_of(passage.text), Vec::new());
        let mut queue: BinaryHeap<_> = open.iter().map(|(&at, one)| (one.rank(), at)).collect();
        let mut settled = vec![false; passage.slots.len()];
        while let Some((rank, at)) = queue.pop() {
            // The queue still has the doubts that were since withdrawn, or overlap a correction.
            let Some(surest) = open.get(&at).filter(|one| one.rank() == rank) else { continue };
            let tokens = surest.tokens.clone();
            if settled[tokens.clone()].contains(&true) {
                continue;
            }
            if options.kinds.contains(&surest.kind) {
                findings.push(surest.finding(&passage, experts, apostrophe, options.explain));
            }
            passage.correct(tokens.clone(), &surest.suggestions[0]);
            settled[tokens.clone()].fill(true);
            let around = tokens.start - INFLUENCE..tokens.end + INFLUENCE;
            for near in around.filter(|near| passage.positions().contains(near) && !settled[*near])
            {
                open.remove(&near);
                open.extend(doubt(&passage, &carelessness, near));
                queue.extend(open.get(&near).map(|one| (one.rank(), near)));
            }
        }
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}
