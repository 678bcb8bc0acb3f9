//! Learning each set's tree and weights from the training text. Sets are independent, and are
//! learned in parallel.

use std::io;

use corpora::{Corpus, Id, Set, UNKNOWN};
use igtree::store::Writer;
use igtree::{Instances, TreeBuilder, Weighting};
use rayon::prelude::*;

use super::regression::{Examples, Weights};
use super::{Evidence, Learned, Members, table};
use crate::language::{Slot, Window};
use crate::train::size::strictness_for;

/// More examples of one word teach the regression little, and take long.
pub(crate) const MOST_EXAMPLES: usize = 100_000;

/// A feature that is worth less than this is noise, even where there is room for it.
const LEAST_WORTH: f32 = 2e-4;

/// The training text, with what the models read of each term.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub corpus: &'a Corpus,
    pub slots: &'a [Slot],
}

impl Text<'_> {
    pub fn window(&self, at: usize, len: usize) -> Window {
        Window::around(at..at + len, |at| Slot {
            case: self.corpus.cases[at],
            ..self.slots[self.corpus.ids[at] as usize]
        })
    }
}

/// A set, and where its members stand in the training text.
pub(crate) struct Located {
    pub members: Vec<String>,
    ids: Vec<Vec<Id>>,
    pub positions: Vec<Vec<u32>>,
}

/// Finds every occurrence of each set's members, in one pass.
pub(crate) fn locate(corpus: &Corpus, sets: impl Iterator<Item = Vec<String>>) -> Vec<Located> {
    let ids = |member: &String| {
        member.split(' ').map(|word| corpus.vocabulary.id(word).unwrap_or(UNKNOWN)).collect()
    };
    let located = |members: Vec<String>| Located {
        ids: members.iter().map(ids).collect(),
        positions: vec![Vec::new(); members.len()],
        members,
    };
    let mut sets: Vec<Located> = sets.map(located).collect();
    let members = Members::new(sets.iter().map(|set| set.ids.clone()));
    for found in (0..corpus.ids.len()).flat_map(|at| members.at(at, |at| corpus.ids[at])) {
        sets[found.expert].positions[found.member].push(found.tokens.start as u32);
    }
    sets.iter_mut().flat_map(|set| &mut set.positions).for_each(Vec::shrink_to_fit);
    sets
}

impl Located {
    pub fn examples(&self) -> Vec<u32> {
        self.positions.iter().map(|positions| positions.len() as u32).collect()
    }

    /// Up to `most` windows of each member, spread evenly over the text.
    pub fn windows<'a>(
        &'a self,
        text: Text<'a>,
        most: usize,
    ) -> impl Iterator<Item = (usize, Window)> + 'a {
        self.positions.iter().enumerate().flat_map(move |(member, positions)| {
            let (taken, len) = (positions.len().min(most), self.ids[member].len());
            (0..taken).map(move |turn| {
                (member, text.window(positions[turn * positions.len() / taken] as usize, len))
            })
        })
    }

    pub(super) fn fit(
        &self,
        text: Text,
        most: usize,
        evidence: Evidence,
        wanted: impl Fn(u64) -> bool,
    ) -> Weights {
        let sampled: Vec<f32> =
            self.positions.iter().map(|all| (most as f32 / all.len() as f32).min(1.0)).collect();
        Examples::gather(self.windows(text, most), evidence, wanted).fit(&sampled)
    }

    /// Each member's class in the tree: a word's id, or where there are phrases the member's number.
    fn classes(&self) -> Vec<u32> {
        if self.has_phrases() {
            (0..self.ids.len() as u32).collect()
        } else {
            self.ids.iter().map(|ids| ids[0]).collect()
        }
    }

    fn has_phrases(&self) -> bool {
        self.ids.iter().any(|ids| ids.len() > 1)
    }

    /// Hands `grow` a builder of the set's tree.
    fn with_tree<T>(&self, corpus: &Corpus, grow: impl FnOnce(TreeBuilder) -> T) -> T {
        const WIDTH: usize = Instances::DEFAULT_WIDTH;
        let (mut positions, mut rows) = (self.positions.concat(), Vec::new());
        positions.sort_unstable();
        if self.has_phrases() {
            // A phrase is not one position, so these windows have to be written out.
            for (member, (own, ids)) in (0..).zip(self.positions.iter().zip(&self.ids)) {
                for &at in own {
                    let (before, after) = (
                        &corpus.ids[at as usize - WIDTH..],
                        &corpus.ids[at as usize + ids.len()..],
                    );
                    rows.extend(before[..WIDTH].iter().chain([&member]).chain(&after[..WIDTH]));
                }
            }
            positions = (WIDTH as u32..rows.len() as u32).step_by(2 * WIDTH + 1).collect();
        }
        let instances = Instances::windows(
            if self.has_phrases() { &rows } else { &corpus.ids },
            positions,
            WIDTH,
            WIDTH,
        );
        grow(
            TreeBuilder::new(&instances, Weighting::Gain)
                .expect("a set without examples is not learned"),
        )
    }
}

/// How the experts are to be learned.
pub(crate) struct Plan<'a> {
    pub evidence: Evidence,
    /// The bytes for all trees and for all weights, if they are limited.
    pub room: Option<[u64; 2]>,
    /// How many sets may be in hand at once.
    pub lanes: usize,
    /// The most examples of each word to fit weights on.
    pub most_examples: usize,
    pub progress: &'a (dyn Fn(f64) + Sync),
}

/// Maps the sets in parallel, with no more than `lanes` in hand at once. The largest go first, so
/// that none is left to run alone at the end.
pub(super) fn map_sets<T: Send>(
    sets: &[Located],
    lanes: usize,
    map: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut order: Vec<usize> = (0..sets.len()).collect();
    order.sort_by_key(|&set| std::cmp::Reverse(sets[set].examples().iter().sum::<u32>()));
    let queue = std::sync::Mutex::new(order.into_iter());
    let next = || queue.lock().expect("no lane panics with the queue in hand").next();
    let lane = |_| std::iter::from_fn(next).map(|set| (set, map(set))).collect::<Vec<_>>();
    let mut done: Vec<_> = (0..lanes).into_par_iter().with_max_len(1).flat_map_iter(lane).collect();
    done.sort_by_key(|(set, _)| *set);
    done.into_iter().map(|(_, result)| result).collect()
}

fn learn_trees(corpus: &Corpus, sets: &[Located], plan: &Plan) -> io::Result<Vec<Vec<u8>>> {
    let grow = |strictness: f32| {
        // The paper's expert is exact. Beside other evidence, a tree is there for its counts.
        let (least, agreeing) =
            if plan.evidence == Evidence::Tree { (1, usize::MAX) } else { (2, 3) };
        let least = least.max(strictness as usize);
        map_sets(sets, plan.lanes, |set| {
            sets[set].with_tree(corpus, |tree| {
                let mut bytes = Vec::new();
                tree.least_instances(least).keep_agreeing(agreeing).write(&mut bytes).map(|_| bytes)
            })
        })
    };
    let size = |strictness| grow(strictness).into_iter().map(|tree| Ok(tree?.len() as u64)).sum();
    grow(strictness_for(plan.room.map(|room| room[0]), 8.0, size)?).into_iter().collect()
}

fn learn_weights(text: Text, sets: &[Located], plan: &Plan) -> io::Result<Vec<Vec<u8>>> {
    if plan.evidence == Evidence::Tree {
        return Ok(vec![Vec::new(); sets.len()]);
    }
    let done = std::sync::atomic::AtomicUsize::new(0);
    let fit = |set: usize| {
        let weights =
            sets[set].fit(text, plan.most_examples, plan.evidence, |_| true).prune(LEAST_WORTH);
        (plan.progress)(
            done.fetch_add(1, std::sync::atomic::Ordering::Relaxed) as f64 / sets.len() as f64,
        );
        weights
    };
    let Some([_, room]) = plan.room else {
        return Ok(map_sets(sets, plan.lanes, |set| table::encode(&fit(set))));
    };
    let weights = map_sets(sets, plan.lanes, fit);
    // A loss spread over a set's many examples matters less to each than one that falls on few.
    let scale = |set: usize| {
        sets[set]
            .examples()
            .iter()
            .map(|&count| count.min(MOST_EXAMPLES as u32) as f32)
            .sum::<f32>()
            .powf(0.3)
    };
    let size_of = |set: usize, strictness: f32| {
        let least = strictness * scale(set);
        table::size(
            weights[set].worth.iter().filter(|&&worth| worth >= least).count(),
            weights[set].width,
        ) as u64
    };
    let strictness = strictness_for(Some(room), LEAST_WORTH, |strictness| {
        Ok((0..sets.len()).map(|set| size_of(set, strictness)).sum())
    })?;
    // The features that are left are fitted again, to make up for those that are not.
    let refit = |set: usize| {
        let kept: Set<u64> =
            weights[set].prune(strictness * scale(set)).hashes.into_iter().collect();
        table::encode(
            &sets[set].fit(text, plan.most_examples, plan.evidence, |hash| kept.contains(&hash)),
        )
    };
    Ok(map_sets(sets, plan.lanes, refit))
}

/// Learns and writes the experts for sets that have examples.
pub(crate) fn write(
    file: &mut Writer,
    text: Text,
    sets: &[Located],
    plan: &Plan,
) -> io::Result<()> {
    let mut write = |name: &str, parts: Vec<Vec<u8>>| {
        file.stream(name, |out| parts.iter().try_for_each(|part| out.write_all(part)))?;
        let ends =
            parts.iter().scan(0, |end, part| Some(std::mem::replace(end, *end + part.len())..*end));
        io::Result::Ok(ends.collect::<Vec<_>>())
    };
    let trees = write("experts.trees", learn_trees(text.corpus, sets, plan)?)?;
    let weights = write("experts.weights", learn_weights(text, sets, plan)?)?;
    let learned = sets.iter().zip(trees).zip(weights).map(|((set, tree), weights)| Learned {
        members: set.members.clone(),
        classes: set.classes(),
        examples: set.examples(),
        tree,
        weights,
    });
    file.value("experts", &(plan.evidence as u8, learned.collect::<Vec<_>>()))
}
