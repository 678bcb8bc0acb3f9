//! Counting n-grams into a trie, and pruning on the way.
//!
//! Kneser-Ney counts a symbol at a node once for each longer context that predicts it. Where a
//! longer context is pruned, the node must answer in its place, so it gets the whole count back.
//! That keeps a heavily pruned model sound, which pruning a finished one does not.

use std::io::{self, Write};

use super::{Discounts, MAX_CONTEXT, Metadata, Ngrams, UNIT};
use crate::node::{Child, Draft, Entry, Subtrees, TrieWriter};
use crate::partition::{DEFAULT_BATCH, Groups, Item, Sorter, class_counts, count_symbols};
use crate::{Error, Instances, Symbol};

/// About 0.9·c^0.45. They are larger than the usual three that are estimated from the corpus,
/// since text that is checked is seldom like the text that was learned.
const DISCOUNTS: Discounts = Discounts([0, 14, 20, 24, 27, 30, 32, 34, 36, 38, 40, 44]);

/// Learns an n-gram model. The result is the same at any number of threads.
///
/// ```
/// use igtree::{Instances, NgramsBuilder};
///
/// let text = [0, 0, 1, 2, 3, 1, 2, 3, 1, 2, 4];
/// let trigrams = Instances::new(&text, (2..11).collect(), vec![-1, -2]);
/// let model = NgramsBuilder::new(&trigrams, 5)?.build();
///
/// let history = model.history(&[1, 2], 2);
/// assert!(history.probability(3) > history.probability(4));
/// let total: f32 = (0..5).map(|symbol| history.probability(symbol)).sum();
/// assert!((total - 1.0).abs() < 1e-5);
/// # Ok::<(), igtree::Error>(())
/// ```
#[derive(Clone)]
pub struct NgramsBuilder<'a> {
    instances: &'a Instances<'a>,
    counts: Vec<u32>,
    least_gain: f32,
    batch: usize,
}

impl<'a> NgramsBuilder<'a> {
    /// Prepares a model of the symbols below `symbols`, or up to the largest class if that is more.
    /// The offsets of `instances`, six at most, are the context: the one to give up last is first.
    pub fn new(instances: &'a Instances<'a>, symbols: u32) -> Result<Self, Error> {
        if instances.is_empty() {
            return Err(Error::NoInstances);
        }
        if instances.offsets().len() > MAX_CONTEXT {
            return Err(Error::TooManyFeatures {
                found: instances.offsets().len(),
                limit: MAX_CONTEXT,
            });
        }
        let mut counts = count_symbols(instances, instances.positions(), 0);
        counts.resize(counts.len().max(symbols as usize), 0);
        Ok(NgramsBuilder { instances, counts, least_gain: 0.0, batch: DEFAULT_BATCH })
    }

    /// Prunes the n-grams that add less than this to the log likelihood of the training text, in
    /// nats. Contexts of three symbols or more that were seen only once are never kept.
    pub fn least_gain(self, least_gain: f32) -> Self {
        NgramsBuilder { least_gain, ..self }
    }

    /// Works on about this many instances at a time. Fewer take less memory, for the same result.
    pub fn batch(self, batch: usize) -> Self {
        NgramsBuilder { batch, ..self }
    }

    /// Builds the model in memory.
    pub fn build(&self) -> Ngrams {
        let mut bytes = Vec::new();
        self.write(&mut bytes).expect("writing to memory cannot fail");
        Ngrams::from_bytes(bytes).expect("a model that was just written can be read")
    }

    /// Builds the model into `out`, some subtrees at a time, and gives its size in bytes.
    pub fn write(&self, out: impl Write) -> io::Result<u64> {
        let mut counts = self.counts.clone();
        let mut trie = TrieWriter::new(out);
        if let Some(&offset) = self.instances.offsets().first() {
            let groups = Groups::new(self.instances, offset);
            let count = |run| Counter::new(self).count_all(groups.iter(run));
            groups.build(self.batch, count, |(subtrees, explained)| {
                explained.iter().for_each(|&(symbol, count)| counts[symbol as usize] -= count);
                trie.append(&subtrees)
            })?;
        }
        let entries: Vec<Entry> = (0..).zip(counts).filter(|entry| entry.1 > 0).collect();
        let total = entries.iter().map(|entry| u64::from(entry.1)).sum();
        let note = entries.iter().map(|entry| DISCOUNTS.of(entry.1)).sum();
        let (offsets, symbols) = (self.instances.offsets().to_vec(), self.counts.len() as u32);
        let metadata = Metadata { offsets, symbols, discounts: DISCOUNTS, nodes: trie.nodes() };
        trie.finish(total, note, &entries, &metadata)
    }
}

/// A symbol after the context in hand.
#[derive(Clone, Copy)]
struct Follower {
    symbol: Symbol,
    seen: u32,
    /// `seen`, less what longer contexts explain.
    count: u32,
    /// Its index among the followers of the context above; under the root, its symbol.
    above: u32,
    /// Its rough probability after the context above, and after this one.
    shorter: f32,
    probability: f32,
}

/// One thread's work on the model.
struct Counter<'a> {
    builder: &'a NgramsBuilder<'a>,
    subtrees: Subtrees,
    /// What to take off the root's counts.
    explained: Vec<Entry>,
    sorter: Sorter,
    /// The followers and the children of the contexts on the path, stacked.
    followers: Vec<Follower>,
    children: Vec<Child>,
    kept: Vec<Entry>,
}

impl<'a> Counter<'a> {
    fn new(builder: &'a NgramsBuilder<'a>) -> Self {
        let (subtrees, explained, sorter, followers, children, kept) = Default::default();
        Counter { builder, subtrees, explained, sorter, followers, children, kept }
    }

    fn count_all<'g>(
        mut self,
        groups: impl Iterator<Item = (Symbol, &'g [u32])>,
    ) -> (Subtrees, Vec<Entry>) {
        let mut items = Vec::new();
        for (key, positions) in groups {
            self.sorter.load(self.builder.instances, positions, &mut items);
            if let Some(top) = self.count(&mut items, 1, None) {
                self.subtrees.tops.push((key, top));
            }
        }
        (self.subtrees, self.explained)
    }

    /// Stacks the followers of a context. Those of the context above start at `above`.
    fn push_followers(&mut self, items: &[Item], above: Option<usize>) {
        let (from, builder) = (self.followers.len(), self.builder);
        let mut passed = above.unwrap_or(0);
        for (symbol, seen) in class_counts(items) {
            let (above, shorter) = if above.is_some() {
                passed +=
                    self.followers[passed..from].partition_point(|other| other.symbol < symbol);
                (passed as u32, self.followers[passed].probability)
            } else {
                (symbol, builder.counts[symbol as usize] as f32 / builder.instances.len() as f32)
            };
            self.followers.push(Follower {
                symbol,
                seen,
                count: seen,
                above,
                shorter,
                probability: 0.0,
            });
        }
        let own = &mut self.followers[from..];
        let reserve = own.iter().map(|follower| DISCOUNTS.of(follower.seen)).sum::<u64>() as f32;
        let scale = 1.0 / (items.len() as u64 * UNIT) as f32;
        for follower in own {
            follower.probability =
                (DISCOUNTS.kept(follower.seen) + reserve * follower.shorter) * scale;
        }
    }

    /// Writes the node for `items`, which are sorted by class, unless all of it is pruned.
    fn count(&mut self, items: &mut [Item], depth: usize, above: Option<usize>) -> Option<u64> {
        // No n-gram gains more for each time that it was seen, in a corpus of any size.
        const MOST_GAIN: f32 = 24.0;
        let NgramsBuilder { instances, least_gain, .. } = *self.builder;
        if (depth >= 3 && items.len() == 1) || items.len() as f32 * MOST_GAIN < least_gain {
            return None;
        }
        let (followers_from, children_from) = (self.followers.len(), self.children.len());
        self.push_followers(items, above);
        if let Some(&offset) = instances.offsets().get(depth) {
            self.sorter.split(instances, offset, items);
            for branch in items.chunk_by_mut(|a, b| a.value == b.value) {
                let key = branch[0].value;
                if let Some(child) = self.count(branch, depth + 1, Some(followers_from)) {
                    self.children.push((key, child));
                }
            }
        }

        let (stacked, own) = self.followers.split_at_mut(followers_from);
        let total: u64 = own.iter().map(|follower| u64::from(follower.count)).sum();
        let mut note = total * UNIT;
        self.kept.clear();
        for follower in &*own {
            let keep = least_gain == 0.0 || follower.gain(total) >= least_gain;
            if keep {
                self.kept.push((follower.symbol, follower.count));
                note -= u64::from(follower.count) * UNIT - DISCOUNTS.of(follower.count);
            }
            match (follower.seen - if keep { 1 } else { follower.count }, above) {
                (0, _) => {}
                (explained, Some(_)) => stacked[follower.above as usize].count -= explained,
                (explained, None) => self.explained.push((follower.symbol, explained)),
            }
        }
        let draft =
            Draft { total, note, entries: &self.kept, children: &self.children[children_from..] };
        let node = (!draft.entries.is_empty() || !draft.children.is_empty())
            .then(|| self.subtrees.push(draft));
        self.followers.truncate(followers_from);
        self.children.truncate(children_from);
        node
    }
}

impl Follower {
    /// The log likelihood that is lost if the context above must predict this symbol.
    fn gain(&self, total: u64) -> f32 {
        // The share of a pruned node that goes to the node above, on average.
        const BACKOFF: f32 = 0.6;
        let kept = DISCOUNTS.kept(self.count) / UNIT as f32;
        kept * (kept / (total as f32 * BACKOFF * self.shorter)).ln_1p()
    }
}
