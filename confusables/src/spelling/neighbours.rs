//! The words near a string, in any alphabet.
//!
//! Each word has a signature, with a bit for each letter in it. An edit adds at most one bit and
//! takes away at most one, so a scan of the signatures of the right lengths, several in one
//! instruction, leaves few words whose distance must be computed.

use std::io;

use bytes::Bytes;
use corpora::Id;
use igtree::store::{Reader, Writer};

use super::distance::{MOST_LETTERS, Pattern};
use crate::array::{Array, starts};

fn signature(word: &str) -> u32 {
    word.chars().fold(0, |bits, letter| bits | 1 << (u32::from(letter) % 32))
}

/// `bits` without its lowest `count` bits, for a count up to three.
#[inline]
fn without_lowest(bits: u32, count: usize) -> u32 {
    (0..3).fold(bits, |bits, turn| bits & bits.wrapping_sub(u32::from(turn < count)))
}

pub(crate) struct Neighbours {
    /// Where the words of each length start.
    starts: Array,
    ids: Array,
    signatures: Bytes,
}

impl Neighbours {
    pub fn new<'a>(words: impl Iterator<Item = (Id, &'a str)>) -> Neighbours {
        let mut by_length = vec![Vec::new(); MOST_LETTERS + 1];
        for (id, word) in words {
            by_length
                .get_mut(word.chars().count())
                .into_iter()
                .for_each(|words| words.push((id, signature(word))));
        }
        let (ids, signatures): (Vec<Id>, Vec<u32>) = by_length.iter().flatten().copied().unzip();
        Neighbours {
            starts: Array::new(&starts(by_length.iter().map(Vec::len))),
            ids: Array::new(&ids),
            signatures: signatures.into_iter().flat_map(u32::to_le_bytes).collect(),
        }
    }

    pub fn write(&self, file: &mut Writer) -> io::Result<()> {
        self.starts.store(file, "neighbours.starts")?;
        self.ids.store(file, "neighbours.ids")?;
        file.section("neighbours.signatures", &self.signatures)
    }

    pub fn open(file: &Reader) -> Result<Neighbours, igtree::Error> {
        let (starts, ids) =
            (Array::open(file, "neighbours.starts")?, Array::open(file, "neighbours.ids")?);
        Ok(Neighbours { starts, ids, signatures: file.section("neighbours.signatures")? })
    }

    /// The other words within `reach` edits of `word`, three at most.
    pub fn near<'a>(&self, word: &str, reach: usize, text: impl Fn(Id) -> &'a [u8]) -> Vec<Id> {
        const BLOCK: usize = 16;
        let (pattern, own, mut found) = (Pattern::new(word), signature(word), Vec::new());
        for len in pattern.len.saturating_sub(reach)..=(pattern.len + reach).min(MOST_LETTERS) {
            // An edit that goes to make up the length cannot also take a letter away.
            let (most_lost, most_new) =
                (reach - len.saturating_sub(pattern.len), reach - pattern.len.saturating_sub(len));
            let passes = |other: &[u8; 4]| {
                let other = u32::from_le_bytes(*other);
                without_lowest(own & !other, most_lost) | without_lowest(other & !own, most_new)
                    == 0
            };
            let span = self.starts.span(len);
            let signatures = self.signatures.as_chunks().0.get(span.clone()).unwrap_or_default();
            for (block, from) in signatures.chunks(BLOCK).zip(span.step_by(BLOCK)) {
                if block.iter().fold(false, |any, other| any | passes(other)) {
                    let ids = (from..)
                        .zip(block)
                        .filter(|(_, other)| passes(other))
                        .map(|(at, _)| self.ids.get(at));
                    found.extend(
                        ids.filter(|&id| {
                            (1..=reach).contains(&pattern.distance_to_bytes(text(id)))
                        }),
                    );
                }
            }
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_finds_what_a_scan_finds() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut word = || {
            (0..rng.usize(1..8))
                .map(|_| ['a', 'b', 'c', 'd', 'é', 'я', '\''][rng.usize(0..7)])
                .collect::<String>()
        };
        let words: Vec<String> = (0..1500).map(|_| word()).collect();
        let index = Neighbours::new((0..).zip(words.iter().map(String::as_str)));
        for (word, reach) in (0..60).map(|turn| (word(), 1 + turn % 3)) {
            let mut found = index.near(&word, reach, |id| words[id as usize].as_bytes());
            found.sort_unstable();
            let is_near =
                |&id: &Id| (1..=reach).contains(&strsim::osa_distance(&word, &words[id as usize]));
            assert_eq!(found, (0..1500).filter(is_near).collect::<Vec<_>>());
        }
    }
}
