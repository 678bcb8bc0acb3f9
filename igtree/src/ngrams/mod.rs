//! The left-context trie: IGTree's back-off, with probabilities.
//!
//! Each node counts the symbols that followed its context. Along a path, each node gives up a
//! discount on its counts and spends it as the node above would: interpolated Kneser-Ney smoothing.

mod build;

use std::array::from_fn;
use std::hint::black_box;

use bytes::Bytes;
use serde::{Deserialize, Serialize};

pub use self::build::NgramsBuilder;
use crate::node::{Node, Trie, Unread};
use crate::{Error, Symbol};

/// The longest context, in symbols.
const MAX_CONTEXT: usize = 6;

/// How many paths are walked at once.
const ABREAST: usize = 4;

/// Discounts are whole sixteenths of a count, so that what a node gives up is stored exactly.
const UNIT: u64 = 16;

/// What a count of 0, 1, 2 and so on gives up; higher counts give up as much as the last.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Discounts([u8; 12]);

impl Discounts {
    #[inline]
    fn of(&self, count: u32) -> u64 {
        self.0[(count as usize).min(self.0.len() - 1)].into()
    }

    #[inline]
    fn kept(&self, count: u32) -> f32 {
        (u64::from(count) * UNIT).saturating_sub(self.of(count)) as f32
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Metadata {
    offsets: Vec<isize>,
    symbols: u32,
    discounts: Discounts,
    nodes: u64,
}

/// A symbol's probability, and the length of the longest context that it was seen after.
type Evidence = (f32, usize);

impl Metadata {
    /// The symbol that leads on from `depth` in the context of `position`.
    #[inline]
    fn key(&self, symbols: &[Symbol], position: usize, depth: usize) -> Option<Symbol> {
        symbols.get(position.checked_add_signed(*self.offsets.get(depth)?)?).copied()
    }

    #[inline]
    fn no_evidence(&self) -> Evidence {
        (1.0 / self.symbols as f32, 0)
    }

    /// Adds to the evidence from `above` what a node says of a symbol that it has `count` times.
    #[inline]
    fn refine(&self, above: Evidence, node: &Node, depth: usize, count: u32) -> Evidence {
        let mass = self.discounts.kept(count) + node.note as f32 * above.0;
        (mass / (node.total.max(1) * UNIT) as f32, if count > 0 { depth } else { above.1 })
    }
}

/// A smoothed model of the symbol that follows a context. [`NgramsBuilder`] has an example.
#[derive(Clone)]
pub struct Ngrams {
    trie: Trie,
    metadata: Metadata,
}

impl Ngrams {
    /// Reads what [`NgramsBuilder::write`] wrote, in a time that does not depend on its size.
    pub fn from_bytes(bytes: impl Into<Bytes>) -> Result<Ngrams, Error> {
        let (trie, metadata): (Trie, Metadata) = Trie::open(bytes.into())?;
        if metadata.offsets.len() > MAX_CONTEXT || metadata.symbols == 0 {
            return Err(Error::Damaged("an n-gram model has an impossible shape".into()));
        }
        Ok(Ngrams { trie, metadata })
    }

    /// What the model knows of the context of `position`, which may lie just past the end.
    #[inline]
    pub fn history(&self, symbols: &[Symbol], position: usize) -> History<'_> {
        let mut path = [Node::default(); MAX_CONTEXT + 1];
        path[0] = self.trie.root();
        let mut depth = 0;
        while let Some(key) = self.metadata.key(symbols, position, depth)
            && let Some(child) = path[depth].child(key)
        {
            depth += 1;
            path[depth] = child;
        }
        History { path, depth, metadata: &self.metadata }
    }

    /// What [`History::evidence`] gives for each symbol from `first` on, after those before it.
    /// In a large model this is quicker than one history at a time.
    pub fn evidence_along(
        &self,
        symbols: &[Symbol],
        first: usize,
    ) -> impl Iterator<Item = (f32, usize)> {
        let starts = (first..symbols.len()).step_by(ABREAST);
        starts
            .flat_map(|start| self.walk_abreast(symbols, start))
            .take(symbols.len().saturating_sub(first))
    }

    /// Walks the paths of some positions level by level, so that they wait for memory together.
    fn walk_abreast(&self, symbols: &[Symbol], first: usize) -> [Evidence; ABREAST] {
        let root = self.trie.root();
        let mut nodes: [_; ABREAST] =
            from_fn(|lane| (first + lane < symbols.len()).then_some(root));
        let mut evidence = [self.metadata.no_evidence(); ABREAST];
        for depth in 0..=self.metadata.offsets.len() {
            let (mut children, mut counts) = ([None; ABREAST], [0; ABREAST]);
            for (lane, node) in nodes.iter().enumerate() {
                let Some(node) = node else { continue };
                let key = self.metadata.key(symbols, first + lane, depth);
                children[lane] = key.and_then(|key| node.find_child(key));
                counts[lane] = node.count(symbols[first + lane]);
            }
            black_box(children.iter().flatten().fold(0, |sum, child| sum ^ child.touch()));
            for (lane, node) in nodes.iter_mut().enumerate() {
                let Some(own) = node else { continue };
                evidence[lane] = self.metadata.refine(evidence[lane], own, depth, counts[lane]);
                *node = children[lane].and_then(Unread::read);
            }
        }
        evidence
    }

    /// Whether the model has `symbol` after the whole of a `context`, which is in the order of the
    /// offsets and may stop short of them.
    #[inline]
    pub fn contains(&self, context: &[Symbol], symbol: Symbol) -> bool {
        let node = context.iter().try_fold(self.trie.root(), |node, &key| node.child(key));
        node.is_some_and(|node| node.count(symbol) > 0)
    }

    /// How often `symbol` was seen after as much of the context of `position` as `symbols` has,
    /// unless pruning lost that. It reads every longer context, so it is for reports, not for
    /// loops.
    pub fn occurrences(&self, symbols: &[Symbol], position: usize, symbol: Symbol) -> u32 {
        // A longer context that keeps a symbol leaves one of its occurrences to the node above.
        fn within(node: Node, symbol: Symbol, levels: usize) -> u32 {
            let longer = node
                .children()
                .take_while(|_| levels > 0)
                .map(|child| within(child, symbol, levels - 1).saturating_sub(1));
            match node.count(symbol) {
                0 => 0,
                own => longer.fold(own, u32::saturating_add),
            }
        }
        let history = self.history(symbols, position);
        let is_whole = history.depth == position.min(self.metadata.offsets.len());
        if is_whole { within(history.path[history.depth], symbol, MAX_CONTEXT) } else { 0 }
    }
}

/// The nodes that match a context, ready to score any number of symbols.
#[derive(Clone)]
pub struct History<'a> {
    path: [Node<'a>; MAX_CONTEXT + 1],
    depth: usize,
    metadata: &'a Metadata,
}

impl History<'_> {
    /// How many symbols of the context matched.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The probability that `symbol` comes next. Over all symbols these sum to one.
    #[inline]
    pub fn probability(&self, symbol: Symbol) -> f32 {
        self.evidence(symbol).0
    }

    /// The probability of `symbol`, and the length of the longest context that it was seen after.
    #[inline]
    pub fn evidence(&self, symbol: Symbol) -> (f32, usize) {
        let path = self.path[..=self.depth].iter().enumerate();
        path.fold(self.metadata.no_evidence(), |above, (depth, node)| {
            self.metadata.refine(above, node, depth, node.count(symbol))
        })
    }

    /// The probability of `symbol` if it had been seen once less in this context.
    #[doc(hidden)]
    pub fn probability_without_one(&self, symbol: Symbol) -> f32 {
        // A node counts a symbol once for each longer context that has it. So it loses one only
        // if the longer context is left with none.
        let (mut counts, mut is_owed) = ([0; MAX_CONTEXT + 1], true);
        for depth in (0..=self.depth).rev() {
            let count = self.path[depth].count(symbol);
            counts[depth] = count.saturating_sub(u32::from(is_owed));
            is_owed &= count <= 1;
        }
        let refine =
            |above, depth| self.metadata.refine(above, &self.path[depth], depth, counts[depth]);
        (0..=self.depth).fold(self.metadata.no_evidence(), refine).0
    }

    /// Visits the commonest symbols of each node, 32 of them at most, with the probability that
    /// the node gives them. A symbol's visits add up to a lower bound on its probability, so the
    /// likeliest symbols are found without a look at the rest.
    pub fn leaders(&self, mut visit: impl FnMut(Symbol, f32)) {
        let mut share = 1.0;
        for node in self.path[..=self.depth].iter().rev() {
            share /= (node.total.max(1) * UNIT) as f32;
            for (symbol, count) in node.leading_entries() {
                visit(symbol, share * self.metadata.discounts.kept(count));
            }
            share *= node.note as f32;
        }
    }

    /// Every symbol that was seen after some part of the context, once for each part, longest
    /// first.
    pub fn followers(&self) -> impl Iterator<Item = Symbol> {
        self.path[1..=self.depth].iter().rev().flat_map(|node| node.entries()).map(|entry| entry.0)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Instances, NgramsBuilder};

    #[test]
    fn paths_walked_abreast_give_what_each_gives_alone() {
        let mut rng = fastrand::Rng::with_seed(3);
        let symbols: Vec<u32> = (0..600).map(|_| rng.u32(0..5) * rng.u32(0..3)).collect();
        let instances = Instances::new(&symbols, (3..500).collect(), vec![-1, -2, -3]);
        let model = NgramsBuilder::new(&instances, 9).unwrap().build();
        for first in [0, 1, 598, 600, 700] {
            let alone = (first..600).map(|at| model.history(&symbols, at).evidence(symbols[at]));
            assert!(model.evidence_along(&symbols, first).eq(alone));
        }
    }
}
