//! The IGTree, read in place.

mod build;

use bytes::Bytes;
use serde::{Deserialize, Serialize};

pub use self::build::TreeBuilder;
use crate::node::{Node, Trie};
use crate::{Error, FeatureStats, Symbol};

#[derive(Clone, Serialize, Deserialize)]
struct Metadata {
    offsets: Vec<isize>,
    stats: Vec<FeatureStats>,
    order: Vec<usize>,
    nodes: u64,
}

/// A trained IGTree. [`TreeBuilder`] has an example.
#[derive(Clone)]
pub struct Tree {
    trie: Trie,
    metadata: Metadata,
    /// The offset that each level tests.
    levels: Vec<isize>,
}

impl Tree {
    /// Reads what [`TreeBuilder::write`] wrote, in a time that does not depend on its size.
    pub fn from_bytes(bytes: impl Into<Bytes>) -> Result<Tree, Error> {
        let (trie, metadata): (Trie, Metadata) = Trie::open(bytes.into())?;
        let features = metadata.offsets.len();
        let levels = metadata.order.iter().map(|&feature| metadata.offsets.get(feature).copied());
        match levels.collect::<Option<Vec<_>>>() {
            Some(levels) if levels.len() == features && metadata.stats.len() == features => {
                Ok(Tree { trie, metadata, levels })
            }
            _ => Err(Error::Damaged("a tree's feature order does not fit its features".into())),
        }
    }

    /// The number of nodes, without the root.
    pub fn nodes(&self) -> u64 {
        self.metadata.nodes
    }

    /// The number of instances learned from.
    pub fn instances(&self) -> u64 {
        self.trie.root().total
    }

    /// The statistics of each feature, from left to right.
    pub fn features(&self) -> &[FeatureStats] {
        &self.metadata.stats
    }

    /// The feature that each level tests, as an index into [`Tree::features`].
    pub fn order(&self) -> &[usize] {
        &self.metadata.order
    }

    /// The feature that each level tests, as its offset from the class.
    pub fn offsets(&self) -> &[isize] {
        &self.levels
    }

    /// Classifies `position`, whatever symbol stands there. Matching ends where `symbols` does.
    #[inline]
    pub fn classify(&self, symbols: &[Symbol], position: usize) -> Answer<'_> {
        self.classify_with(|level| self.value(symbols, position, level))
    }

    /// The answer at every node that matches, from the root down.
    pub fn path<'t>(
        &'t self,
        symbols: &[Symbol],
        position: usize,
    ) -> impl Iterator<Item = Answer<'t>> {
        let value = move |level| self.value(symbols, position, level);
        std::iter::successors(Some(self.root()), move |above| self.descend(above, value))
    }

    /// Classifies the instance that has `value` at each level.
    #[inline]
    pub(crate) fn classify_with(&self, value: impl Fn(usize) -> Option<Symbol>) -> Answer<'_> {
        let mut answer = self.root();
        while let Some(deeper) = self.descend(&answer, &value) {
            answer = deeper;
        }
        answer
    }

    #[inline]
    fn root(&self) -> Answer<'_> {
        Answer { node: self.trie.root(), depth: 0 }
    }

    #[inline]
    fn value(&self, symbols: &[Symbol], position: usize, level: usize) -> Option<Symbol> {
        symbols.get(position.checked_add_signed(self.levels[level])?).copied()
    }

    #[inline]
    fn descend<'t>(
        &self,
        above: &Answer<'t>,
        value: impl Fn(usize) -> Option<Symbol>,
    ) -> Option<Answer<'t>> {
        let value = (above.depth < self.levels.len()).then(|| value(above.depth))??;
        Some(Answer { node: above.node.child(value)?, depth: above.depth + 1 })
    }
}

/// A node that an instance reached.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    node: Node<'a>,
    depth: usize,
}

impl<'a> Answer<'a> {
    /// The majority class.
    #[inline]
    pub fn class(&self) -> Symbol {
        self.node.entry((self.node.note as usize).min(self.node.len())).0
    }

    /// How many features matched.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// How many training instances reached the node.
    pub fn instances(&self) -> u64 {
        self.node.total
    }

    /// How many of them had `class`; zero too if [`TreeBuilder::most_classes`] left it out.
    pub fn count(&self, class: Symbol) -> u32 {
        self.node.count(class)
    }

    /// The classes at the node with their counts, by symbol.
    pub fn counts(&self) -> impl Iterator<Item = (Symbol, u32)> + use<'a> {
        self.node.entries()
    }
}
