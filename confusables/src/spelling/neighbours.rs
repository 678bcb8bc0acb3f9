//! The words near a string, in any alphabet.
//!
//! Each word has a signature, with a bit for each letter in it. An edit adds at most one bit and
//! takes away at most one, so a scan of the signatures of the right lengths, several in one
//! instruction, leaves few words. A second signature, of adjacent letters, rules out most of those
//! before their text is fetched and their distance computed.

use std::io;

use bytes::Bytes;
use corpora::Id;
use igtree::store::{Reader, Writer};
use language::array::{Array, starts};

use super::distance::{MOST_LETTERS, Pattern};

fn letters_signature(word: &str) -> u32 {
    word.chars().fold(0, |bits, letter| bits | 1 << (u32::from(letter) % 32))
}

/// A bit for each two adjacent letters in either order, where the word's ends count as a letter.
/// An edit adds at most two bits and takes away at most two.
fn pairs_signature(word: &str) -> u32 {
    let hash = |letter: char| (u32::from(letter) ^ 0x5bd1).wrapping_mul(0x9e37_79b1) >> 8 | 1;
    let letters = || word.chars().map(hash);
    let pairs = [hash(' ')].into_iter().chain(letters()).zip(letters().chain([hash(' ')]));
    pairs.fold(0, |bits, (a, b)| bits | 1 << (a.wrapping_mul(b) >> 27))
}

/// `bits` without its lowest `count` bits, for a count up to `MOST`.
#[inline]
fn without_lowest<const MOST: usize>(bits: u32, count: usize) -> u32 {
    (0..MOST).fold(bits, |bits, turn| bits & bits.wrapping_sub(u32::from(turn < count)))
}

pub(crate) struct Neighbours {
    /// Where the words of each length start.
    starts: Array,
    ids: Array,
    letters: Bytes,
    pairs: Array,
}

impl Neighbours {
    pub fn new<'a>(words: impl Iterator<Item = (Id, &'a str)>) -> Neighbours {
        let mut by_length = vec![Vec::new(); MOST_LETTERS + 1];
        for (id, word) in words {
            if let Some(words) = by_length.get_mut(word.chars().count()) {
                words.push((id, word));
            }
        }
        let (ids, words): (Vec<Id>, Vec<&str>) = by_length.iter().flatten().copied().unzip();
        Neighbours {
            starts: Array::new(starts(by_length.iter().map(Vec::len))),
            ids: Array::new(ids),
            letters: words.iter().flat_map(|word| letters_signature(word).to_le_bytes()).collect(),
            pairs: Array::new(words.into_iter().map(pairs_signature)),
        }
    }

    pub fn write(&self, file: &mut Writer, name: &str) -> io::Result<()> {
        self.starts.store(file, &format!("{name}.starts"))?;
        self.ids.store(file, &format!("{name}.ids"))?;
        file.section(&format!("{name}.letters"), &self.letters)?;
        self.pairs.store(file, &format!("{name}.pairs"))
    }

    pub fn open(file: &Reader, name: &str) -> Result<Neighbours, igtree::Error> {
        Ok(Neighbours {
            starts: Array::open(file, &format!("{name}.starts"))?,
            ids: Array::open(file, &format!("{name}.ids"))?,
            letters: file.section(&format!("{name}.letters"))?,
            pairs: Array::open(file, &format!("{name}.pairs"))?,
        })
    }

    /// The other words within `reach` edits of `word`, three at most.
    pub fn near<'a>(&self, word: &str, reach: usize, text: impl Fn(Id) -> &'a str) -> Vec<Id> {
        let (pattern, own, mut found) =
            (Pattern::new(word), word.chars().count().min(MOST_LETTERS), Vec::new());
        let (letters, pairs) = (letters_signature(word), pairs_signature(word));
        for len in own.saturating_sub(reach)..=(own + reach).min(MOST_LETTERS) {
            // An edit that goes to make up the length takes away one bit less.
            let most_lost = reach - len.saturating_sub(own);
            let most_new = reach - own.saturating_sub(len);
            let visit = |at: usize| {
                let other = self.pairs.get(at);
                if (pairs & !other).count_ones() as usize <= reach + most_lost
                    && (other & !pairs).count_ones() as usize <= reach + most_new
                {
                    let id = self.ids.get(at);
                    found.extend((1..=reach).contains(&pattern.distance(text(id))).then_some(id));
                }
            };
            match reach {
                ..=1 => self.scan::<1>(len, letters, [most_lost, most_new], visit),
                2 => self.scan::<2>(len, letters, [most_lost, most_new], visit),
                _ => self.scan::<3>(len, letters, [most_lost, most_new], visit),
            }
        }
        found
    }

    /// Visits the places of the words of `len` letters whose signatures lack so many of the bits
    /// of `own` at most, and have so many others at most.
    fn scan<const REACH: usize>(
        &self,
        len: usize,
        own: u32,
        [most_lost, most_new]: [usize; 2],
        mut visit: impl FnMut(usize),
    ) {
        const BLOCK: usize = 32;
        let passes = |other: &[u8; 4]| {
            let other = u32::from_le_bytes(*other);
            let lost = without_lowest::<REACH>(own & !other, most_lost);
            lost | without_lowest::<REACH>(other & !own, most_new) == 0
        };
        let span = self.starts.span(len);
        let signatures = self.letters.as_chunks().0.get(span.clone()).unwrap_or_default();
        for (block, from) in signatures.chunks(BLOCK).zip(span.step_by(BLOCK)) {
            let mut passing = [0u8; BLOCK];
            passing.iter_mut().zip(block).for_each(|(flag, other)| *flag = passes(other).into());
            for (&flags, from) in passing.as_chunks().0.iter().zip((from..).step_by(8)) {
                let mut flags = u64::from_le_bytes(flags);
                while flags != 0 {
                    visit(from + flags.trailing_zeros() as usize / 8);
                    flags &= flags - 1;
                }
            }
        }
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
            let mut found = index.near(&word, reach, |id| &words[id as usize]);
            found.sort_unstable();
            let is_near =
                |&id: &Id| (1..=reach).contains(&strsim::osa_distance(&word, &words[id as usize]));
            assert_eq!(found, (0..1500).filter(is_near).collect::<Vec<_>>());
        }
    }
}
