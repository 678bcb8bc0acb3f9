//! Finding the members of sets in a text.

use std::ops::Range;

use corpora::{Id, Map, UNKNOWN};

/// A member of a set, standing in a text.
#[derive(Clone, Debug)]
pub(crate) struct Occurrence {
    pub expert: usize,
    pub member: usize,
    pub tokens: Range<usize>,
}

#[derive(Default)]
pub(crate) struct Members {
    /// By first word: the set, the member and its ids. The members of a set are together, longest
    /// first.
    by_first: Map<Id, Vec<(usize, usize, Vec<Id>)>>,
}

impl Members {
    /// Takes the number of each set, with the ids of its members.
    pub fn new(sets: impl Iterator<Item = (usize, Vec<Vec<Id>>)>) -> Members {
        let mut by_first = Map::<Id, Vec<_>>::default();
        for (set, members) in sets {
            let mut members = Vec::from_iter(members.into_iter().enumerate());
            members.sort_by_key(|(_, ids)| std::cmp::Reverse(ids.len()));
            for (member, ids) in members.into_iter().filter(|(_, ids)| !ids.contains(&UNKNOWN)) {
                by_first.entry(ids[0]).or_default().push((set, member, ids));
            }
        }
        Members { by_first }
    }

    /// The sets that have a member that starts with a word.
    pub fn sets_of(&self, first: Id) -> impl Iterator<Item = usize> {
        self.by_first.get(&first).into_iter().flatten().map(|(set, ..)| *set)
    }

    /// For each set, the longest member that starts at `at`. A boundary ends the ids.
    #[inline]
    pub fn at(&self, at: usize, id: impl Fn(usize) -> Id) -> impl Iterator<Item = Occurrence> {
        let mut last = None;
        let all = self.by_first.get(&id(at)).into_iter().flatten();
        all.filter_map(move |&(expert, member, ref ids)| {
            let found = (at + 1..).zip(&ids[1..]).all(|(at, &own)| id(at) == own)
                && last.replace(expert) != Some(expert);
            found.then(|| Occurrence { expert, member, tokens: at..at + ids.len() })
        })
    }
}
