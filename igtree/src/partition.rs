//! Sorting instances into the branches of a trie, one level at a time.

use std::io;
use std::ops::Range;

use rayon::prelude::*;

use crate::node::Entry;
use crate::{Instances, Symbol};

/// Positions grouped by the symbol at one offset, each group in its first order.
pub(crate) struct Groups {
    positions: Vec<u32>,
    /// Group `s` is `positions[starts[s]..starts[s + 1]]`.
    starts: Vec<u32>,
}

/// How often each symbol stands at `offset`.
pub(crate) fn count_symbols(instances: &Instances, positions: &[u32], offset: isize) -> Vec<u32> {
    let mut counts = Vec::new();
    for &position in positions {
        let symbol = instances.value(position, offset) as usize;
        if symbol >= counts.len() {
            counts.resize(symbol + 1, 0);
        }
        counts[symbol] += 1;
    }
    counts
}

impl Groups {
    /// A counting sort. Each thread takes a slice of the instances and a slice of every group.
    pub fn new(instances: &Instances, offset: isize) -> Groups {
        // Below this many instances, a thread's tables cost more than the thread saves.
        const LEAST_SHARE: usize = 1 << 18;
        let share = instances.len().div_ceil(rayon::current_num_threads().min(4)).max(LEAST_SHARE);
        let shares = instances.positions().par_chunks(share);
        let counts: Vec<_> =
            shares.clone().map(|share| count_symbols(instances, share, offset)).collect();
        let symbols = counts.iter().map(Vec::len).max().unwrap_or(0);

        let mut positions = vec![0; instances.len()];
        let mut starts = vec![0];
        let mut slots: Vec<Vec<_>> = counts.iter().map(|_| Vec::with_capacity(symbols)).collect();
        let mut rest = &mut positions[..];
        for symbol in 0..symbols {
            for (counts, slots) in counts.iter().zip(&mut slots) {
                let (own, others) =
                    rest.split_at_mut(counts.get(symbol).map_or(0, |&n| n as usize));
                slots.push(own.iter_mut());
                rest = others;
            }
            starts.push((instances.len() - rest.len()) as u32);
        }
        shares.zip(slots).for_each(|(share, mut slots)| {
            for &position in share {
                let slot = slots[instances.value(position, offset) as usize].next();
                *slot.expect("every position was counted") = position;
            }
        });
        Groups { positions, starts }
    }

    fn symbols(&self) -> usize {
        self.starts.len() - 1
    }

    fn group(&self, symbol: usize) -> &[u32] {
        &self.positions[self.starts[symbol] as usize..self.starts[symbol + 1] as usize]
    }

    /// The groups of `symbols` that have members.
    pub fn iter(&self, symbols: Range<usize>) -> impl Iterator<Item = (Symbol, &[u32])> {
        symbols
            .map(|symbol| (symbol as Symbol, self.group(symbol)))
            .filter(|(_, group)| !group.is_empty())
    }

    /// Runs of symbols with at least `size` instances each, but for the last.
    pub fn runs(&self, size: usize) -> Vec<Range<usize>> {
        let mut runs = Vec::new();
        let mut first = 0;
        for end in 1..=self.symbols() {
            if (self.starts[end] - self.starts[first]) as usize >= size || end == self.symbols() {
                runs.push(first..end);
                first = end;
            }
        }
        runs
    }

    /// Builds runs of subtrees in parallel, and hands them over in order. About `batch` instances
    /// are in hand at a time, which limits the memory that finished subtrees wait in.
    pub fn build<T: Send>(
        &self,
        batch: usize,
        build: impl Fn(Range<usize>) -> T + Sync,
        mut take: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        const RUN: usize = 1 << 14;
        let runs = self.runs(RUN);
        let mut rest = &runs[..];
        while let Some(first) = rest.first() {
            let from = self.starts[first.start];
            let within =
                rest.partition_point(|run| (self.starts[run.end] - from) as usize <= batch);
            let (now, later) = rest.split_at(within.max(1));
            let built: Vec<T> = now.par_iter().with_max_len(1).cloned().map(&build).collect();
            built.into_iter().try_for_each(&mut take)?;
            rest = later;
        }
        Ok(())
    }
}

/// How many instances the builders have in hand at a time unless told otherwise.
pub(crate) const DEFAULT_BATCH: usize = 1 << 23;

/// An instance on its way down a trie.
#[derive(Clone, Copy, Default)]
pub(crate) struct Item {
    /// Its value at the level that it has reached.
    pub value: Symbol,
    pub class: Symbol,
    pub position: u32,
}

/// Sorts items, in space that it keeps between calls.
#[derive(Default)]
pub(crate) struct Sorter {
    spare: Vec<Item>,
}

impl Sorter {
    /// The instances at `positions`, sorted by class.
    pub fn load(&mut self, instances: &Instances, positions: &[u32], items: &mut Vec<Item>) {
        items.clear();
        items.extend(positions.iter().map(|&position| {
            let class = instances.class(position);
            Item { value: class, class, position }
        }));
        self.sort(items);
    }

    /// Sorts items by their value at `offset`. Those with one value stay sorted by class.
    pub fn split(&mut self, instances: &Instances, offset: isize, items: &mut [Item]) {
        for item in &mut *items {
            item.value = instances.value(item.position, offset);
        }
        self.sort(items);
    }

    fn sort(&mut self, items: &mut [Item]) {
        // Comparing wins until the radix sort's tables pay for themselves.
        const RADIX_FROM: usize = 160;
        if items.len() < RADIX_FROM {
            return items
                .sort_unstable_by_key(|item| u64::from(item.value) << 32 | u64::from(item.class));
        }
        let bits =
            Symbol::BITS - items.iter().fold(1, |all, item| all | item.value).leading_zeros();
        let passes = bits.div_ceil(10);
        let digit_bits = bits.div_ceil(passes);
        self.spare.resize(items.len().max(self.spare.len()), Item::default());
        let len = items.len();
        let (mut from, mut to) = (items, &mut self.spare[..len]);
        for pass in 0..passes {
            let digit = |item: &Item| {
                ((item.value >> (pass * digit_bits)) & ((1 << digit_bits) - 1) & 1023) as usize
            };
            let mut next = [0u32; 1024];
            from.iter().for_each(|item| next[digit(item)] += 1);
            next[..1 << digit_bits]
                .iter_mut()
                .fold(0, |start, next| start + std::mem::replace(next, start));
            for item in &*from {
                let next = &mut next[digit(item)];
                to[*next as usize] = *item;
                *next += 1;
            }
            (from, to) = (to, from);
        }
        if passes % 2 == 1 {
            to.copy_from_slice(from);
        }
    }
}

/// The class counts of items that are sorted by class.
pub(crate) fn class_counts(items: &[Item]) -> impl Iterator<Item = Entry> {
    items.chunk_by(|a, b| a.class == b.class).map(|run| (run[0].class, run.len() as u32))
}
