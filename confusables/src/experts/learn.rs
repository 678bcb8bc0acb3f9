//! Learning each set's tree and weights from the training text. Sets are independent, and are
//! learned in parallel.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

use corpora::{Corpus, Set};
use igtree::store::Writer;
use igtree::{Instances, TreeBuilder, Weighting};
use language::Text;
use language::pruning::strictness_for;

use super::located::{Located, map_sets};
use super::regression::{Examples, Weights};
use super::{Learned, table};

/// More examples of one word teach the regression little, and take long.
pub const MOST_EXAMPLES: usize = 100_000;

/// So many lose little more, where time counts.
pub const FEWER_EXAMPLES: usize = 40_000;

/// A feature that is worth less than this is noise, even where there is room for it.
const LEAST_WORTH: f32 = 2e-4;

const WIDTH: usize = Instances::DEFAULT_WIDTH;

impl Located {
    fn fit(&self, text: Text, plan: &Plan, wanted: impl Fn(u64) -> bool) -> Weights {
        let sampled = |all: &Vec<u32>| (plan.most_examples as f32 / all.len() as f32).min(1.0);
        Examples::gather(self.windows(text, plan.most_examples), wanted)
            .fit(&Vec::from_iter(self.positions.iter().map(sampled)))
    }

    /// Each member's class in the tree: its word's id, or its number if the set has phrases.
    fn classes(&self) -> Vec<u32> {
        let class =
            |(number, ids): (u32, &Vec<_>)| if self.has_phrases() { number } else { ids[0] };
        (0..).zip(&self.ids).map(class).collect()
    }

    pub(super) fn has_phrases(&self) -> bool {
        self.ids.iter().any(|ids| ids.len() > 1)
    }

    /// Every window, written out with its member's number in the middle.
    fn rows(&self, corpus: &Corpus) -> Vec<u32> {
        let mut rows = Vec::new();
        for (member, (positions, ids)) in (0..).zip(self.positions.iter().zip(&self.ids)) {
            for at in positions.iter().map(|&at| at as usize) {
                rows.extend(&corpus.ids[at - WIDTH..at]);
                rows.push(member);
                rows.extend(&corpus.ids[at + ids.len()..][..WIDTH]);
            }
        }
        rows
    }

    /// The bytes of the set's tree. See [`TreeBuilder`] for `least` and `agreeing`.
    fn tree(&self, corpus: &Corpus, least: usize, agreeing: usize) -> io::Result<Vec<u8>> {
        let rows;
        // A phrase is not one position, so its windows cannot be read in place.
        let (symbols, positions) = if self.has_phrases() {
            rows = self.rows(corpus);
            (&rows, (WIDTH as u32..rows.len() as u32).step_by(2 * WIDTH + 1).collect())
        } else {
            let mut positions = self.positions.concat();
            positions.sort_unstable();
            (&corpus.ids, positions)
        };
        let instances = Instances::windows(symbols, positions, WIDTH, WIDTH);
        let builder = TreeBuilder::new(&instances, Weighting::Gain)
            .expect("a set without examples is not learned");
        let mut bytes = Vec::new();
        builder.least_instances(least).keep_agreeing(agreeing).write(&mut bytes)?;
        Ok(bytes)
    }

    /// How much more a feature must be worth here than in a set of one example. A loss that is
    /// spread over many examples matters less to each than one that falls on few.
    fn scale(&self) -> f32 {
        let used = self.examples().into_iter().map(|count| count.min(MOST_EXAMPLES as u32) as f32);
        used.sum::<f32>().powf(0.3)
    }
}

/// How the experts are to be learned.
pub struct Plan<'a> {
    /// Whether each is the paper's IGTree and nothing more.
    pub are_pure: bool,
    /// The bytes for all trees and weights, if they are limited.
    pub room: Option<u64>,
    /// How many sets may be in hand at once.
    pub lanes: usize,
    /// The most examples of each word to fit weights on.
    pub most_examples: usize,
    /// Is told the share of the sets that are done.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

fn learn_trees(corpus: &Corpus, sets: &[Located], plan: &Plan) -> io::Result<Vec<Vec<u8>>> {
    let grow = |strictness: f32| {
        // The paper's expert is exact. With other evidence, a tree is there for its counts.
        let (least, agreeing) = if plan.are_pure { (1, usize::MAX) } else { (2, 3) };
        let least = least.max(strictness as usize);
        map_sets(sets, plan.lanes, |set| sets[set].tree(corpus, least, agreeing))
    };
    let size = |strictness| -> io::Result<u64> {
        grow(strictness).into_iter().map(|tree| Ok(tree?.len() as u64)).sum()
    };
    // A tree takes some 300 bytes before it has a node, so its share is of the room beyond that.
    let roots = if plan.room.is_some() { size(f32::INFINITY)? } else { 0 };
    let parts = if plan.are_pure { 1 } else { 8 };
    let room = plan.room.map(|room| room.saturating_sub(roots) / parts);
    let of_nodes = |strictness| Ok(size(strictness)?.saturating_sub(roots));
    grow(strictness_for(room, 8.0, of_nodes)?).into_iter().collect()
}

pub(super) fn learn_weights(text: Text, sets: &[Located], plan: &Plan) -> io::Result<Vec<Vec<u8>>> {
    if plan.are_pure {
        return Ok(vec![Vec::new(); sets.len()]);
    }
    let done = AtomicUsize::new(0);
    let fit = |set: usize| {
        let weights = sets[set].fit(text, plan, |_| true);
        (plan.progress)(done.fetch_add(1, Ordering::Relaxed) as f64 / sets.len() as f64);
        weights.prune(LEAST_WORTH)
    };
    if plan.room.is_none() {
        return Ok(map_sets(sets, plan.lanes, |set| table::encode(&fit(set))));
    }
    let weights = map_sets(sets, plan.lanes, fit);
    let size_of = |set: usize, strictness: f32| {
        let least = strictness * sets[set].scale();
        let kept = weights[set].worth.iter().filter(|&&worth| worth >= least).count();
        table::size(kept, weights[set].width) as u64
    };
    let strictness = strictness_for(plan.room, LEAST_WORTH, |strictness| {
        Ok((0..sets.len()).map(|set| size_of(set, strictness)).sum())
    })?;
    // The features that are left are fitted again, to make up for those that are not.
    let refit = |set: usize| {
        let least = strictness * sets[set].scale();
        let kept: Set<u64> = weights[set].prune(least).hashes.into_iter().collect();
        table::encode(&sets[set].fit(text, plan, |hash| kept.contains(&hash)))
    };
    Ok(map_sets(sets, plan.lanes, refit))
}

/// Learns and writes the experts for sets that have examples.
pub fn write(file: &mut Writer, text: Text, sets: &[Located], plan: &Plan) -> io::Result<()> {
    let trees = learn_trees(text.corpus, sets, plan)?;
    let taken: usize = trees.iter().map(Vec::len).sum();
    let room = plan.room.map(|room| room.saturating_sub(taken as u64));
    let weights = learn_weights(text, sets, &Plan { room, ..*plan })?;
    let parts = sets.iter().zip(&trees).zip(&weights).map(|((set, tree), weights)| {
        let (members, classes, examples) = (set.members.clone(), set.classes(), set.examples());
        (Learned { members, classes, examples, tree: 0..0, weights: 0..0 }, [&**tree, &**weights])
    });
    write_parts(file, plan.are_pure, parts.collect())
}

/// Writes what was learned of each set, with the bytes of its tree and of its weights.
pub(super) fn write_parts(
    file: &mut Writer,
    are_pure: bool,
    all: Vec<(Learned, [&[u8]; 2])>,
) -> io::Result<()> {
    for (part, name) in ["experts.trees", "experts.weights"].into_iter().enumerate() {
        file.stream(name, |out| all.iter().try_for_each(|one| out.write_all(one.1[part])))?;
    }
    let mut ends = [0; 2];
    let placed = all.into_iter().map(|(learned, parts)| {
        let [tree, weights] = [0, 1].map(|part| ends[part]..ends[part] + parts[part].len());
        ends = [tree.end, weights.end];
        Learned { tree, weights, ..learned }
    });
    file.value("experts", &(are_pure, Vec::from_iter(placed)))
}
