//! Flat arrays that are read in place. Reading past the end gives zero, so damage cannot panic.

use std::io;
use std::ops::Range;

use bytes::Bytes;
use igtree::store::{Reader, Writer};

/// Unsigned numbers, each in as few bytes as the largest needs.
///
/// The section is the width in bytes, the little-endian numbers, and three bytes of padding.
#[derive(Clone, Default)]
pub struct Array {
    bytes: Bytes,
    width: usize,
    len: usize,
}

#[expect(clippy::len_without_is_empty, reason = "nothing asks")]
impl Array {
    /// Packs some numbers.
    pub fn new(numbers: impl IntoIterator<Item = u32>) -> Array {
        let numbers = Vec::from_iter(numbers);
        let width = 1 + numbers.iter().fold(1, |all, number| all | number).ilog2() as usize / 8;
        let bytes = numbers.iter().flat_map(|number| number.to_le_bytes().into_iter().take(width));
        Array { bytes: bytes.chain([0; 3]).collect(), width, len: numbers.len() }
    }

    /// Writes the array as a section.
    pub fn store(&self, file: &mut Writer, name: &str) -> io::Result<()> {
        file.section(name, &[&[self.width as u8], &self.bytes[..]].concat())
    }

    /// Opens a section.
    pub fn open(file: &Reader, name: &str) -> Result<Array, igtree::Error> {
        let bytes = file.section(name)?;
        let [width @ 1..=4, _, _, _, ..] = bytes[..] else {
            return Err(igtree::Error::Damaged(format!("{name} is not an array")));
        };
        let width = usize::from(width);
        Ok(Array { width, len: (bytes.len() - 4) / width, bytes: bytes.slice(1..) })
    }

    /// How many numbers there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The number at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> u32 {
        let word = self.bytes.get(index * self.width..).and_then(<[u8]>::first_chunk);
        word.map_or(0, |&word| u32::from_le_bytes(word) & u32::MAX >> (32 - 8 * self.width))
    }

    /// The numbers at some indexes.
    pub fn range(&self, range: Range<usize>) -> impl Iterator<Item = u32> {
        (range.start..range.end.min(self.len)).map(|index| self.get(index))
    }

    /// For an array of offsets, the span from the one at `index` to the next.
    #[inline]
    pub fn span(&self, index: usize) -> Range<usize> {
        self.get(index) as usize..self.get(index + 1) as usize
    }

    /// The first index whose number is not `before`, in an array where those come last.
    pub fn partition_point(&self, before: impl Fn(u32) -> bool) -> usize {
        partition_point(0..self.len, |index| before(self.get(index)))
    }
}

/// The first of some indexes that is not `before`, where those come last.
pub(crate) fn partition_point(mut range: Range<usize>, before: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if before(middle) { middle + 1..range.end } else { range.start..middle };
    }
    range.start
}

/// A list of numbers for each index.
#[derive(Clone)]
pub struct Lists {
    starts: Array,
    items: Array,
}

#[expect(clippy::len_without_is_empty, reason = "nothing asks")]
impl Lists {
    /// Writes the lists as two sections.
    pub fn write(file: &mut Writer, name: &str, lists: &[Vec<u32>]) -> io::Result<()> {
        Array::new(starts(lists.iter().map(Vec::len))).store(file, &format!("{name}.starts"))?;
        Array::new(lists.concat()).store(file, name)
    }

    /// Opens what [`Lists::write`] wrote.
    pub fn open(file: &Reader, name: &str) -> Result<Lists, igtree::Error> {
        let starts = Array::open(file, &format!("{name}.starts"))?;
        Ok(Lists { starts, items: Array::open(file, name)? })
    }

    /// How many lists there are.
    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The list at `index`.
    pub fn get(&self, index: usize) -> impl Iterator<Item = u32> {
        self.items.range(self.starts.span(index))
    }
}

/// Numbers by 24-bit keys that are hashes, so that a rare false match does no harm.
#[derive(Clone)]
pub struct Index {
    keys: Array,
    values: Array,
}

impl Index {
    /// The key of some bytes.
    pub fn key(bytes: &[u8], seed: u64) -> u32 {
        (xxhash_rust::xxh3::xxh3_64_with_seed(bytes, seed) >> 40) as u32
    }

    /// Writes pairs of a key and a value as two sections.
    pub fn write(
        file: &mut Writer,
        name: &str,
        pairs: impl IntoIterator<Item = (u32, u32)>,
    ) -> io::Result<()> {
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        Array::new(pairs.iter().map(|pair| pair.0)).store(file, &format!("{name}.keys"))?;
        Array::new(pairs.iter().map(|pair| pair.1)).store(file, name)
    }

    /// Opens what [`Index::write`] wrote.
    pub fn open(file: &Reader, name: &str) -> Result<Index, igtree::Error> {
        let keys = Array::open(file, &format!("{name}.keys"))?;
        Ok(Index { keys, values: Array::open(file, name)? })
    }

    /// The values for `key`, ascending.
    pub fn get(&self, key: u32) -> impl Iterator<Item = u32> {
        let rest = self.keys.partition_point(|other| other < key)..self.keys.len();
        rest.take_while(move |&at| self.keys.get(at) == key).map(|at| self.values.get(at))
    }
}

/// Where each of some runs starts when they are laid end to end, and where the last ends.
pub fn starts(lens: impl Iterator<Item = usize>) -> Vec<u32> {
    let ends = lens.scan(0, |end, len| {
        *end += len as u32;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}
