//! Growing an IGTree.
//!
//! Instances are grouped by their first feature, and each group is sorted level by level into a subtree.
//! The groups run in parallel, and are streamed to the file in a fixed order.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::{Metadata, Tree};
use crate::gain::{feature_order, feature_stats};
use crate::node::{Child, Draft, Entry, Subtrees, TrieWriter};
use crate::partition::{DEFAULT_BATCH, Groups, Item, Sorter, class_counts};
use crate::{Error, FeatureStats, Instances, Symbol, Weighting};

/// Learns an IGTree. The result is the same at any number of threads.
///
/// ```
/// use igtree::{Instances, TreeBuilder, Weighting};
///
/// let text = [0, 1, 2, 3, 1, 2, 3, 1, 4, 5, 0];
/// let instances = Instances::windows(&text, (1..10).collect(), 1, 1);
/// let tree = TreeBuilder::new(&instances, Weighting::Gain)?.build();
///
/// let answer = tree.classify(&[1, 0, 3], 1);
/// assert_eq!((answer.class(), answer.count(2)), (2, 2));
/// # Ok::<(), igtree::Error>(())
/// ```
#[derive(Clone)]
pub struct TreeBuilder<'a> {
    instances: &'a Instances<'a>,
    stats: Vec<FeatureStats>,
    order: Vec<usize>,
    /// For each class, its count and where it was first seen: what breaks a tie at a node.
    priors: Vec<(u32, Reverse<u32>)>,
    least_instances: usize,
    kept_from: usize,
    most_classes: usize,
    batch: usize,
}

impl<'a> TreeBuilder<'a> {
    /// Weighs the features and orders them.
    pub fn new(instances: &'a Instances<'a>, weighting: Weighting) -> Result<Self, Error> {
        if instances.is_empty() {
            return Err(Error::NoInstances);
        }
        let (stats, priors) = rayon::join(|| feature_stats(instances), || priors(instances));
        let order = feature_order(&stats, weighting);
        let (least_instances, kept_from, most_classes, batch) =
            (1, usize::MAX, usize::MAX, DEFAULT_BATCH);
        Ok(TreeBuilder {
            instances,
            stats,
            order,
            priors,
            least_instances,
            kept_from,
            most_classes,
            batch,
        })
    }

    /// Prunes the nodes that fewer instances reach. The default, 1, is the exact IGTree.
    pub fn least_instances(self, least_instances: usize) -> Self {
        TreeBuilder { least_instances, ..self }
    }

    /// Keeps a leaf that only repeats its parent's class, if this many instances reach it. That
    /// changes no class, but gives sharper counts.
    pub fn keep_agreeing(self, kept_from: usize) -> Self {
        TreeBuilder { kept_from, ..self }
    }

    /// Keeps the counts of only this many classes at each node. The majority class is unchanged.
    pub fn most_classes(self, most_classes: usize) -> Self {
        TreeBuilder { most_classes: most_classes.max(1), ..self }
    }

    /// Works on about this many instances at a time. Fewer take less memory, for the same result.
    pub fn batch(self, batch: usize) -> Self {
        TreeBuilder { batch, ..self }
    }

    /// Grows the tree in memory.
    pub fn build(&self) -> Tree {
        let mut bytes = Vec::new();
        self.write(&mut bytes).expect("writing to memory cannot fail");
        Tree::from_bytes(bytes).expect("a tree that was just written can be read")
    }

    /// Grows the tree into `out`, some subtrees at a time, and gives its size in bytes.
    pub fn write(&self, out: impl Write) -> io::Result<u64> {
        let seen = self.priors.iter().zip(0..).filter(|(prior, _)| prior.0 > 0);
        let mut entries: Vec<Entry> = seen.map(|(prior, class)| (class, prior.0)).collect();
        let majority = self.majority(entries.iter().copied());
        let mut trie = TrieWriter::new(out);
        if let Some(offset) = self.offset(0).filter(|_| entries.len() > 1) {
            let groups = Groups::new(self.instances, offset);
            let grow = |run| Grower::new(self).grow_all(groups.iter(run), majority);
            groups.build(self.batch, grow, |grown| trie.append(&grown))?;
        }
        let note = self.trim(&mut entries, majority);
        let offsets = self.instances.offsets().to_vec();
        let metadata = Metadata {
            offsets,
            stats: self.stats.clone(),
            order: self.order.clone(),
            nodes: trie.nodes(),
        };
        trie.finish(self.instances.len() as u64, note, &entries, &metadata)
    }

    fn offset(&self, level: usize) -> Option<isize> {
        self.order.get(level).map(|&feature| self.instances.offsets()[feature])
    }

    fn strength(&self, (class, count): Entry) -> impl Ord + use<> {
        (count, self.priors[class as usize])
    }

    fn majority(&self, entries: impl Iterator<Item = Entry>) -> Symbol {
        entries.max_by_key(|&entry| self.strength(entry)).expect("a node has instances").0
    }

    /// Drops the classes past the limit, and gives the index of `majority` among the rest.
    fn trim(&self, entries: &mut Vec<Entry>, majority: Symbol) -> u64 {
        if entries.len() > self.most_classes {
            entries.select_nth_unstable_by_key(self.most_classes, |&entry| {
                Reverse(self.strength(entry))
            });
            entries.truncate(self.most_classes);
            entries.sort_unstable();
        }
        entries.partition_point(|entry| entry.0 < majority) as u64
    }
}

fn priors(instances: &Instances) -> Vec<(u32, Reverse<u32>)> {
    let mut priors = Vec::new();
    for (&position, index) in instances.positions().iter().zip(0..) {
        let class = instances.class(position) as usize;
        if class >= priors.len() {
            priors.resize(class + 1, (0, Reverse(u32::MAX)));
        }
        let (count, first) = &mut priors[class];
        *count += 1;
        first.0 = first.0.min(index);
    }
    priors
}

/// One thread's work on the tree.
struct Grower<'a> {
    builder: &'a TreeBuilder<'a>,
    grown: Subtrees,
    sorter: Sorter,
    /// The class counts and the children of the nodes on the path, stacked.
    entries: Vec<Entry>,
    children: Vec<Child>,
    trimmed: Vec<Entry>,
}

impl<'a> Grower<'a> {
    fn new(builder: &'a TreeBuilder<'a>) -> Self {
        let (grown, sorter, entries, children, trimmed) = Default::default();
        Grower { builder, grown, sorter, entries, children, trimmed }
    }

    fn grow_all<'g>(
        mut self,
        groups: impl Iterator<Item = (Symbol, &'g [u32])>,
        above: Symbol,
    ) -> Subtrees {
        let mut items = Vec::new();
        for (key, positions) in groups {
            self.sorter.load(self.builder.instances, positions, &mut items);
            if let Some(top) = self.grow(&mut items, 1, above) {
                self.grown.tops.push((key, top));
            }
        }
        self.grown
    }

    /// Writes the node for `items`, which are sorted by class, unless it would only repeat the
    /// class `above` it.
    fn grow(&mut self, items: &mut [Item], level: usize, above: Symbol) -> Option<u64> {
        let builder = self.builder;
        if items.len() < builder.least_instances {
            return None;
        }
        let (total, first) = (items.len() as u64, items[0].class);
        let is_kept = |class| class != above || total >= builder.kept_from as u64;
        if first == items[items.len() - 1].class {
            let entries = &[(first, total as u32)];
            return is_kept(first)
                .then(|| self.grown.push(Draft { total, note: 0, entries, children: &[] }));
        }

        let (entries_from, children_from) = (self.entries.len(), self.children.len());
        self.entries.extend(class_counts(items));
        let majority = builder.majority(self.entries[entries_from..].iter().copied());
        if let Some(offset) = builder.offset(level) {
            self.sorter.split(builder.instances, offset, items);
            for branch in items.chunk_by_mut(|a, b| a.value == b.value) {
                let key = branch[0].value;
                if let Some(child) = self.grow(branch, level + 1, majority) {
                    self.children.push((key, child));
                }
            }
        }
        self.trimmed.clear();
        self.trimmed.extend(self.entries.drain(entries_from..));
        let note = builder.trim(&mut self.trimmed, majority);
        let draft = Draft {
            total,
            note,
            entries: &self.trimmed,
            children: &self.children[children_from..],
        };
        let node =
            (is_kept(majority) || !draft.children.is_empty()).then(|| self.grown.push(draft));
        self.children.truncate(children_from);
        node
    }
}
