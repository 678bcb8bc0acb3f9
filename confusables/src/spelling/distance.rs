//! Edit distance, with a swap of two adjacent letters as one edit.

use rapidfuzz::distance::osa::BatchComparator;

/// The most letters that a word may have to be compared.
pub(crate) const MOST_LETTERS: usize = 64;

/// How many edits away a word of so many letters has neighbours (Whitelaw et al. 2009).
pub(crate) fn reach(letters: usize) -> usize {
    match letters {
        0..=4 => 1,
        5..=12 => 2,
        _ => 3,
    }
}

/// A word, ready to be compared with many others.
pub(crate) struct Pattern(BatchComparator<char>);

impl Pattern {
    pub fn new(word: &str) -> Pattern {
        Pattern(BatchComparator::new(word.chars().take(MOST_LETTERS)))
    }

    pub fn distance(&self, other: &str) -> usize {
        self.0.distance(other.chars())
    }
}

/// Visits every string one edit from `word`, with new letters from `letters`. Some come twice.
pub(crate) fn for_each_edit(word: &str, letters: &[char], mut visit: impl FnMut(&str)) {
    let mut edited = String::new();
    let mut offer = |before: &str, middle: &[char], after: &str| {
        edited.clear();
        edited.push_str(before);
        edited.extend(middle);
        edited.push_str(after);
        if edited != word && !edited.is_empty() {
            visit(&edited);
        }
    };
    for (at, first) in word.char_indices() {
        let (before, after) = (&word[..at], &word[at + first.len_utf8()..]);
        offer(before, &[], after);
        offer(before, &[first, first], after);
        if let Some(second) = after.chars().next() {
            offer(before, &[second, first], &after[second.len_utf8()..]);
        }
        for &letter in letters {
            offer(before, &[letter], after);
            offer(before, &[letter, first], after);
        }
    }
    letters.iter().for_each(|&letter| offer(word, &[letter], ""));
}
