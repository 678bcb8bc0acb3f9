//! Edit distance, with a swap of two adjacent letters as one edit.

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

/// A word, ready to be compared with many others by Hyyrö's bit-parallel method.
pub(crate) struct Pattern {
    /// For each letter, a bit for each place where the word has it.
    ascii: [u64; 128],
    others: Vec<(char, u64)>,
    pub len: usize,
}

impl Pattern {
    /// Letters past [`MOST_LETTERS`] are ignored.
    pub fn new(word: &str) -> Pattern {
        let mut pattern = Pattern { ascii: [0; 128], others: Vec::new(), len: 0 };
        for letter in word.chars().take(MOST_LETTERS) {
            let places = pattern.places(letter) | 1 << pattern.len;
            match pattern.ascii.get_mut(letter as usize) {
                Some(own) => *own = places,
                None => pattern.others.insert(0, (letter, places)),
            }
            pattern.len += 1;
        }
        pattern
    }

    #[inline]
    fn places(&self, letter: char) -> u64 {
        match self.ascii.get(letter as usize) {
            Some(&places) => places,
            None => self.others.iter().find(|other| other.0 == letter).map_or(0, |other| other.1),
        }
    }

    pub fn distance(&self, other: &str) -> usize {
        self.distance_to(other.chars())
    }

    /// The same, for UTF-8 that has not been checked.
    pub fn distance_to_bytes(&self, other: &[u8]) -> usize {
        if other.is_ascii() {
            self.distance_to(other.iter().map(|&byte| byte.into()))
        } else {
            self.distance(str::from_utf8(other).unwrap_or_default())
        }
    }

    fn distance_to(&self, other: impl Iterator<Item = char>) -> usize {
        let Some(last) = self.len.checked_sub(1) else { return other.count() };
        let (mut up, mut down, mut diagonal, mut before, mut distance) =
            (u64::MAX, 0, 0u64, 0, self.len);
        for letter in other {
            let places = self.places(letter);
            let swapped = (!diagonal & places) << 1 & before;
            diagonal = ((places & up).wrapping_add(up) ^ up) | places | down | swapped;
            let (more, less) = (down | !(diagonal | up), diagonal & up);
            distance = distance + (more >> last & 1) as usize - (less >> last & 1) as usize;
            let more = more << 1 | 1;
            (up, down, before) = (less << 1 | !(diagonal | more), more & diagonal, places);
        }
        distance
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distance_is_that_of_the_obvious_method() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut word = || {
            (0..rng.usize(0..9)).map(|_| ['a', 'b', 'é', 'я'][rng.usize(0..4)]).collect::<String>()
        };
        for _ in 0..5000 {
            let (a, b) = (word(), word());
            assert_eq!(Pattern::new(&a).distance(&b), strsim::osa_distance(&a, &b), "{a} {b}");
        }
    }
}
