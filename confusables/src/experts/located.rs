//! Where the members of each set stand in the training text.

use std::cmp::Reverse;
use std::sync::Mutex;

use corpora::{Corpus, Id, UNKNOWN};
use language::{Text, Window};
use rayon::prelude::*;

use super::Members;

/// A set, and where its members stand in the training text.
pub struct Located {
    /// The folded members.
    pub members: Vec<String>,
    /// The ids of each member's words.
    pub ids: Vec<Vec<Id>>,
    /// The positions of each member.
    pub positions: Vec<Vec<u32>>,
}

/// Finds every occurrence of each set's members, in one pass.
pub fn locate(corpus: &Corpus, sets: impl Iterator<Item = Vec<String>>) -> Vec<Located> {
    let ids = |member: &String| {
        member.split(' ').map(|word| corpus.vocabulary.id(word).unwrap_or(UNKNOWN)).collect()
    };
    let located = |members: Vec<String>| Located {
        ids: members.iter().map(ids).collect(),
        positions: vec![Vec::new(); members.len()],
        members,
    };
    let mut sets: Vec<Located> = sets.map(located).collect();
    let members = Members::new(sets.iter().map(|set| set.ids.clone()).enumerate());
    for found in (0..corpus.ids.len()).flat_map(|at| members.at(at, |at| corpus.ids[at])) {
        sets[found.expert].positions[found.member].push(found.tokens.start as u32);
    }
    sets.iter_mut().flat_map(|set| &mut set.positions).for_each(Vec::shrink_to_fit);
    sets
}

impl Located {
    /// How often the text has each member.
    pub fn examples(&self) -> Vec<u32> {
        self.positions.iter().map(|positions| positions.len() as u32).collect()
    }

    /// The same set, with only some of its positions.
    pub(crate) fn only(&self, is_kept: impl Fn(u32) -> bool) -> Located {
        let kept = |all: &Vec<u32>| {
            let kept = Vec::from_iter(all.iter().copied().filter(|&at| is_kept(at)));
            // An expert needs an example of each member.
            if kept.is_empty() { all[..1].to_vec() } else { kept }
        };
        let positions = self.positions.iter().map(kept).collect();
        Located { members: self.members.clone(), ids: self.ids.clone(), positions }
    }

    /// Up to `most` windows of each member, spread evenly over the text.
    pub fn windows(&self, text: Text, most: usize) -> impl Iterator<Item = (usize, Window)> {
        self.positions.iter().enumerate().flat_map(move |(member, positions)| {
            let (taken, len) = (positions.len().min(most), self.ids[member].len());
            (0..taken).map(move |turn| {
                (member, text.window(positions[turn * positions.len() / taken] as usize, len))
            })
        })
    }
}

/// Maps the sets in parallel, with no more than `lanes` in hand at once. The largest go first, so
/// that none is left to run alone at the end.
pub(crate) fn map_sets<T: Send>(
    sets: &[Located],
    lanes: usize,
    map: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut order: Vec<usize> = (0..sets.len()).collect();
    order.sort_by_key(|&set| Reverse(sets[set].examples().iter().sum::<u32>()));
    let queue = Mutex::new(order.into_iter());
    let next = || queue.lock().expect("no lane panics with the queue in hand").next();
    let lane = |_| std::iter::from_fn(next).map(|set| (set, map(set))).collect::<Vec<_>>();
    let mut done: Vec<_> = (0..lanes).into_par_iter().with_max_len(1).flat_map_iter(lane).collect();
    done.sort_by_key(|(set, _)| *set);
    done.into_iter().map(|(_, result)| result).collect()
}
