//! The left-context trie: IGTree's back-off, with probabilities.
//!
//! Each node counts the symbols that followed its context. Along a path, each node gives up a
//! discount on its counts and spends it as the node above would: interpolated Kneser-Ney smoothing.

mod build;

use bytes::Bytes;
use serde::{Deserialize, Serialize};

pub use self::build::NgramsBuilder;
use crate::node::{Node, Trie};
use crate::{Error, Symbol};

/// The longest context, in symbols.
const MAX_CONTEXT: usize = 6;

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

    /// The number of contexts, without the empty one.
    pub fn nodes(&self) -> u64 {
        self.metadata.nodes
    }

    /// What the model knows of the context of `position`, which may lie just past the end.
    #[inline]
    pub fn history(&self, symbols: &[Symbol], position: usize) -> History<'_> {
        let mut path = [Node::default(); MAX_CONTEXT + 1];
        path[0] = self.trie.root();
        let mut depth = 0;
        for &offset in &self.metadata.offsets {
            let value = position.checked_add_signed(offset).and_then(|at| symbols.get(at));
            let Some(child) = value.and_then(|&value| path[depth].child(value)) else { break };
            depth += 1;
            path[depth] = child;
        }
        History { path, depth, metadata: &self.metadata }
    }

    /// How often `symbol` was seen after as much of the context of `position` as `symbols` has,
    /// unless pruning lost that. It reads every longer context, so it is for reports, not for loops.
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
        let mut probability = 1.0 / self.metadata.symbols as f32;
        let mut longest = 0;
        for (depth, node) in self.path[..=self.depth].iter().enumerate() {
            let count = node.count(symbol);
            longest = if count > 0 { depth } else { longest };
            let mass = self.metadata.discounts.kept(count) + node.note as f32 * probability;
            probability = mass / (node.total.max(1) * UNIT) as f32;
        }
        (probability, longest)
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

    /// Every symbol that was seen after some part of the context, once for each part, longest first.
    pub fn followers(&self) -> impl Iterator<Item = Symbol> {
        self.path[1..=self.depth].iter().rev().flat_map(|node| node.entries()).map(|entry| entry.0)
    }
}
