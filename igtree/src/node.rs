//! The bytes of a trie, shared by the IGTree and the n-gram model.
//!
//! Children are written before their parent and found by their distance back from it. So a
//! subtree is one run of bytes that can be built anywhere and streamed out, and the deep, narrow
//! end of a path lies within a cache line or two.
//!
//! ```text
//! node    = widths, entries << 1 | has children, [children], total, note,
//!           symbols, counts, [leaders], keys, distances
//! trie    = node..., metadata, root offset (u64), metadata offset (u64)
//! ```
//!
//! `widths` is one byte with two bits for each array: the bytes in each of its little-endian
//! items. The numbers after it are LEB128. Symbols and keys ascend. A node with more than
//! [`LEADERS`] entries lists the indexes of that many with the highest counts.

use std::cmp::Reverse;
use std::io::{self, Write};

use bytes::Bytes;
use serde::{Serialize, de::DeserializeOwned};

use crate::{Error, Symbol, store};

/// How many of a node's entries can be had best first without reading the rest.
pub(crate) const LEADERS: usize = 32;

/// The bytes for each width code. The widest is five so that a trie may pass 4 GB.
const WIDTHS: [usize; 4] = [1, 2, 3, 5];

/// A symbol and how often it was seen.
pub(crate) type Entry = (Symbol, u32);

/// The key that leads to a node, and the node's offset.
pub(crate) type Child = (Symbol, u64);

fn width_code(largest: u64) -> usize {
    [0xff, 0xffff, 0xff_ffff].iter().filter(|&&most| largest > most).count()
}

fn put_varint(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn put_array(out: &mut Vec<u8>, code: usize, items: impl Iterator<Item = u64>) {
    for item in items {
        // Writing all eight bytes and dropping some is faster than a copy of unknown length.
        out.extend_from_slice(&item.to_le_bytes());
        out.truncate(out.len() - 8 + WIDTHS[code]);
    }
}

/// A node to be written.
pub(crate) struct Draft<'a> {
    pub total: u64,
    /// One number for the trie's own use.
    pub note: u64,
    pub entries: &'a [Entry],
    pub children: &'a [Child],
}

impl Draft<'_> {
    /// Appends the node, which starts at `offset` in the terms of its children's offsets.
    fn encode(&self, offset: u64, out: &mut Vec<u8>) {
        let Draft { total, note, entries, children } = *self;
        let symbol = width_code(entries.last().map_or(0, |entry| entry.0.into()));
        let count = width_code(entries.iter().map(|entry| entry.1).max().unwrap_or(0).into());
        let key = width_code(children.last().map_or(0, |child| child.0.into()));
        let distance = width_code(children.first().map_or(0, |child| offset - child.1));
        out.push((symbol | count << 2 | key << 4 | distance << 6) as u8);
        put_varint(out, (entries.len() as u64) << 1 | u64::from(!children.is_empty()));
        if !children.is_empty() {
            put_varint(out, children.len() as u64);
        }
        put_varint(out, total);
        put_varint(out, note);
        put_array(out, symbol, entries.iter().map(|entry| entry.0.into()));
        put_array(out, count, entries.iter().map(|entry| entry.1.into()));
        if entries.len() > LEADERS {
            let mut leaders: Vec<usize> = (0..entries.len()).collect();
            let rank = |&index: &usize| (Reverse(entries[index].1), index);
            leaders.select_nth_unstable_by_key(LEADERS, rank);
            leaders.truncate(LEADERS);
            leaders.sort_unstable_by_key(rank);
            let code = width_code(entries.len() as u64);
            put_array(out, code, leaders.into_iter().map(|index| index as u64));
        }
        put_array(out, key, children.iter().map(|child| child.0.into()));
        put_array(out, distance, children.iter().map(|child| offset - child.1));
    }
}

/// Some of the subtrees under a root, one after another.
#[derive(Default)]
pub(crate) struct Subtrees {
    bytes: Vec<u8>,
    nodes: u64,
    /// The top node of each, by ascending key.
    pub tops: Vec<Child>,
}

impl Subtrees {
    /// Appends a node and gives its offset.
    pub fn push(&mut self, draft: Draft) -> u64 {
        let offset = self.bytes.len() as u64;
        draft.encode(offset, &mut self.bytes);
        self.nodes += 1;
        offset
    }
}

/// Streams the subtrees under a root, then the root.
pub(crate) struct TrieWriter<W> {
    out: W,
    written: u64,
    nodes: u64,
    children: Vec<Child>,
}

impl<W: Write> TrieWriter<W> {
    pub fn new(out: W) -> Self {
        TrieWriter { out, written: 0, nodes: 0, children: Vec::new() }
    }

    pub fn append(&mut self, subtrees: &Subtrees) -> io::Result<()> {
        self.children.extend(subtrees.tops.iter().map(|&(key, top)| (key, self.written + top)));
        self.written += subtrees.bytes.len() as u64;
        self.nodes += subtrees.nodes;
        self.out.write_all(&subtrees.bytes)
    }

    /// The nodes so far.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// Writes the root and the metadata, and gives the size of the whole trie.
    pub fn finish(
        mut self,
        total: u64,
        note: u64,
        entries: &[Entry],
        metadata: &impl Serialize,
    ) -> io::Result<u64> {
        let mut tail = Vec::new();
        Draft { total, note, entries, children: &self.children }.encode(self.written, &mut tail);
        let metadata_offset = self.written + tail.len() as u64;
        tail.extend(store::encode(metadata));
        tail.extend(self.written.to_le_bytes());
        tail.extend(metadata_offset.to_le_bytes());
        self.out.write_all(&tail)?;
        Ok(self.written + tail.len() as u64)
    }
}

/// A written trie.
#[derive(Clone)]
pub(crate) struct Trie {
    bytes: Bytes,
    root: usize,
}

impl Trie {
    pub fn open<M: DeserializeOwned>(bytes: Bytes) -> Result<(Trie, M), Error> {
        let damaged = || Error::Damaged("a trie has no root".into());
        let (rest, metadata) = bytes.split_last_chunk().ok_or_else(damaged)?;
        let (rest, root) = rest.split_last_chunk().ok_or_else(damaged)?;
        let metadata = rest.get(u64::from_le_bytes(*metadata) as usize..).ok_or_else(damaged)?;
        let (metadata, root) = (store::decode(metadata)?, u64::from_le_bytes(*root) as usize);
        Node::at(&bytes, root).ok_or_else(damaged)?;
        Ok((Trie { bytes, root }, metadata))
    }

    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::at(&self.bytes, self.root).unwrap_or_default()
    }
}

/// A node read in place. Damaged bytes give wrong answers, never a panic.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node<'a> {
    bytes: &'a [u8],
    start: usize,
    /// Where the arrays start, counted from `start`.
    arrays: u8,
    widths: u8,
    entries: u32,
    children: u32,
    pub total: u64,
    pub note: u64,
}

/// A node that has been found, and whose bytes may still be in memory and not in the cache.
#[derive(Clone, Copy)]
pub(crate) struct Unread<'a> {
    bytes: &'a [u8],
    start: usize,
}

impl<'a> Unread<'a> {
    /// Reads a byte of its first two cache lines, which has them fetched.
    #[inline]
    pub fn touch(&self) -> u8 {
        let byte = |at: usize| self.bytes.get(self.start + at).copied().unwrap_or(0);
        byte(0) ^ byte(64)
    }

    #[inline(always)]
    pub fn read(self) -> Option<Node<'a>> {
        Node::at(self.bytes, self.start)
    }
}

#[inline]
fn take_varint(bytes: &[u8], at: &mut usize) -> Option<u64> {
    let mut number = 0;
    for shift in (0..56).step_by(7) {
        let byte = *bytes.get(*at)?;
        *at += 1;
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
    }
    None
}

/// One of a node's arrays.
#[derive(Clone, Copy)]
struct Array<'a> {
    bytes: &'a [u8],
    start: usize,
    width: usize,
    len: usize,
}

impl Array<'_> {
    #[inline]
    fn get(&self, index: usize) -> u64 {
        // A trie ends in sixteen bytes of offsets, so eight can be read at any item.
        let at = self.start + index * self.width;
        let word = self.bytes.get(at..at + 8).and_then(|word| word.try_into().ok());
        word.map_or(0, u64::from_le_bytes) & ((1 << (8 * self.width)) - 1)
    }

    #[inline]
    fn find(&self, symbol: Symbol) -> Option<usize> {
        // Distinct ascending symbols are at least their index, and at least one apart. In the
        // widest nodes few are missing, so those two bounds leave little to search.
        let (last, symbol) = (self.len.checked_sub(1)?.min(symbol as usize), u64::from(symbol));
        let mut base = last.saturating_sub(self.get(last).checked_sub(symbol)? as usize);
        let mut len = last + 1 - base;
        while len > 1 {
            let middle = base + len / 2;
            base = std::hint::select_unpredictable(self.get(middle) <= symbol, middle, base);
            len -= len / 2;
        }
        (self.get(base) == symbol).then_some(base)
    }

    #[inline]
    fn followed_by(&self, code: u8, len: usize) -> Self {
        let start = self.start + self.len * self.width;
        Array { bytes: self.bytes, start, width: WIDTHS[usize::from(code & 3)], len }
    }
}

impl<'a> Node<'a> {
    #[inline(always)]
    fn at(bytes: &'a [u8], start: usize) -> Option<Self> {
        let widths = *bytes.get(start)?;
        let mut at = start + 1;
        let head = take_varint(bytes, &mut at)?;
        let children = if head & 1 == 1 { take_varint(bytes, &mut at)? } else { 0 };
        let total = take_varint(bytes, &mut at)?;
        let note = take_varint(bytes, &mut at)?;
        let (entries, children) = (u32::try_from(head >> 1).ok()?, u32::try_from(children).ok()?);
        let arrays = (at - start) as u8;
        let fits = entries as usize + children as usize <= bytes.len() - at;
        fits.then_some(Node { bytes, start, arrays, widths, entries, children, total, note })
    }

    #[inline]
    fn symbols(&self) -> Array<'a> {
        let start = self.start + usize::from(self.arrays);
        Array { bytes: self.bytes, start, width: 0, len: 0 }.followed_by(self.widths, self.len())
    }

    #[inline]
    fn counts(&self) -> Array<'a> {
        self.symbols().followed_by(self.widths >> 2, self.len())
    }

    #[inline]
    fn leaders(&self) -> Array<'a> {
        let len = if self.len() > LEADERS { LEADERS } else { 0 };
        self.counts().followed_by(width_code(self.entries.into()) as u8, len)
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.entries as usize
    }

    #[inline(always)]
    pub fn child(&self, key: Symbol) -> Option<Node<'a>> {
        self.find_child(key)?.read()
    }

    #[inline(always)]
    pub fn find_child(&self, key: Symbol) -> Option<Unread<'a>> {
        let keys = self.leaders().followed_by(self.widths >> 4, self.children as usize);
        let distance = keys.followed_by(self.widths >> 6, keys.len).get(keys.find(key)?);
        Some(Unread { bytes: self.bytes, start: self.start.checked_sub(distance as usize)? })
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let keys = self.leaders().followed_by(self.widths >> 4, self.children as usize);
        (0..keys.len).filter_map(move |index| self.child(keys.get(index) as Symbol))
    }

    #[inline]
    pub fn count(&self, symbol: Symbol) -> u32 {
        self.symbols().find(symbol).map_or(0, |index| self.counts().get(index) as u32)
    }

    #[inline]
    pub fn entry(&self, index: usize) -> Entry {
        (self.symbols().get(index) as Symbol, self.counts().get(index) as u32)
    }

    /// Every entry, by symbol.
    pub fn entries(self) -> impl Iterator<Item = Entry> + 'a {
        (0..self.len()).map(move |index| self.entry(index))
    }

    /// The [`LEADERS`] entries with the highest counts, in no promised order.
    pub fn leading_entries(self) -> impl Iterator<Item = Entry> + 'a {
        let leaders = self.leaders();
        let index = move |rank| if leaders.len == 0 { rank } else { leaders.get(rank) as usize };
        (0..self.len().min(LEADERS)).map(move |rank| self.entry(index(rank)))
    }
}
