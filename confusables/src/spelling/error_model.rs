//! The error model: how likely a writer who slips in one word is to write another string.
//!
//! The probability is a product over aligned substrings of up to two letters (Whitelaw et al.
//! 2009). Each factor mixes what the corpus's typos teach with a default that needs no typos.

use std::collections::BTreeMap;

use corpora::Map;
use serde::{Deserialize, Serialize, Serializer};

use super::phonics::{Keyboards, Phonics, base, is_vowel};
use crate::sets::each_with_each;

/// Up to two letters as meant, then up to two as written, padded with zeros.
type Change = [char; 4];

fn change(meant: &[char], written: &[char]) -> Change {
    let letter = |letters: &[char], at: usize| letters.get(at).copied().unwrap_or('\0');
    [letter(meant, 0), letter(meant, 1), letter(written, 0), letter(written, 1)]
}

/// The chance of a change in a word that has a slip, before any typo has been seen. The figures
/// are round guesses.
fn default_chance(meant: &[char], written: &[char], keyboards: &Keyboards) -> f32 {
    let only_vowels = || meant.iter().chain(written).all(|&letter| is_vowel(letter));
    match (meant, written) {
        // Left out, and put in.
        (['\'' | '-' | '·'], []) => 0.3,
        ([_], []) if only_vowels() => 0.03,
        ([_], []) => 0.02,
        ([], ['\'']) => 0.01,
        ([], [_]) if only_vowels() => 0.004,
        ([], [_]) => 0.0006,
        // Replaced.
        ([a], [b]) if base(*a) == base(*b) => 0.1,
        ([_], [_]) if only_vowels() => 0.015,
        ([a], [b]) if keyboards.distance(*a, *b).is_some_and(|keys| keys <= 1.0) => 0.002,
        ([_], [_]) => 0.0003,
        // Not doubled, doubled, and transposed.
        ([a, b], [c]) if a == b && b == c => 0.25,
        ([a], [b, c]) if a == b && b == c => 0.015,
        ([a, b], [c, d]) if a == d && b == c && only_vowels() => 0.08,
        ([a, b], [c, d]) if a == d && b == c => 0.02,
        ([_, _], [_] | [_, _]) | ([_], [_, _]) if only_vowels() => 0.002,
        _ => 0.0,
    }
}

/// The same for one spelling of a sound in place of another.
pub(super) const SOUND_ALIKE: f32 = 0.012;

#[derive(Serialize, Deserialize)]
pub(crate) struct ErrorModel {
    /// The weight of [`default_chance`].
    default_share: f32,
    /// What is added to it.
    #[serde(serialize_with = "in_order")]
    chances: Map<Change, f32>,
    /// These are stored with the language's phonics.
    #[serde(skip)]
    pub keyboards: Keyboards,
}

fn in_order<S: Serializer>(chances: &Map<Change, f32>, out: S) -> Result<S::Ok, S::Error> {
    BTreeMap::from_iter(chances).serialize(out)
}

/// A word as it was meant and as it was written, and how much that example counts.
pub type Triple = (String, String, f32);

impl ErrorModel {
    /// Learns from examples. The fewer they are, the more the default weighs.
    pub fn learn(triples: &[Triple], phonics: &Phonics) -> ErrorModel {
        const DEFAULT_WORTH: f32 = 1000.0;
        // Typos that are found without labels have rare words among them, so the default stays.
        const MOST_LEARNED: f32 = 0.6;
        const SMOOTHING: f32 = 40.0;
        const MOST_CHANGES: usize = 1500;
        let default = ErrorModel::with_sounds(1.0, phonics);
        let mut made = Map::<Change, f32>::default();
        let mut possible = Map::<Change, f32>::default();
        for (meant, written, weight) in triples {
            let [meant, written] = [meant, written].map(|word| word.chars().collect::<Vec<_>>());
            for change in default.changes(&meant, &written) {
                *made.entry(change).or_default() += weight;
            }
            let gaps = std::iter::repeat_n(&[][..], meant.len() + 1);
            for part in meant.windows(1).chain(meant.windows(2)).chain(gaps) {
                *possible.entry(change(part, &[])).or_default() += weight;
            }
        }
        let examples: f32 = triples.iter().map(|triple| triple.2).sum();
        let share = MOST_LEARNED * examples / (examples + DEFAULT_WORTH);
        let mut made: Vec<_> = made.into_iter().collect();
        made.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let mut learned = ErrorModel::with_sounds(1.0 - share, phonics);
        for (change, count) in made.into_iter().take(MOST_CHANGES) {
            *learned.chances.entry(change).or_default() +=
                share * count / (possible[&[change[0], change[1], '\0', '\0']] + SMOOTHING);
        }
        learned
    }

    fn with_sounds(default_share: f32, phonics: &Phonics) -> ErrorModel {
        let letters = |spelling: &str| spelling.chars().collect::<Vec<_>>();
        let pairs = phonics.alike.iter().flat_map(|spellings| each_with_each(spellings));
        let swaps = phonics.swaps.iter().map(|(written, meant)| (&**meant, &**written));
        let is_short =
            |spelling: &str| spelling.chars().count() <= 2 && !spelling.contains(['^', '$']);
        let pairs = pairs.chain(swaps.filter(|(a, b)| is_short(a) && is_short(b)));
        let changes = pairs.filter(|(a, b)| a != b).map(|(a, b)| change(&letters(a), &letters(b)));
        ErrorModel {
            default_share,
            keyboards: phonics.keyboards.clone(),
            chances: changes.map(|change| (change, default_share * SOUND_ALIKE)).collect(),
        }
    }

    fn chance(&self, meant: &[char], written: &[char]) -> f32 {
        if meant.len() == 1 && meant == written {
            return 1.0;
        }
        self.default_share * default_chance(meant, written, &self.keyboards)
            + self.chances.get(&change(meant, written)).unwrap_or(&0.0)
    }

    /// For each pair of prefixes, the chance of their best alignment and the lengths of its last
    /// step.
    fn align(&self, meant: &[char], written: &[char]) -> Vec<(f32, [usize; 2])> {
        const STEPS: [[usize; 2]; 6] = [[1, 1], [1, 0], [0, 1], [2, 1], [1, 2], [2, 2]];
        // An alignment that strays further than this from the diagonal is never the best.
        let (width, band) = (written.len() + 1, 2.max(meant.len().abs_diff(written.len())));
        let mut table = vec![(0.0, [0; 2]); (meant.len() + 1) * width];
        table[0].0 = 1.0;
        let row = |i: usize| (i.saturating_sub(band)..width.min(i + band + 1)).map(move |j| (i, j));
        for (i, j) in (0..=meant.len()).flat_map(row) {
            for [a, b] in STEPS.into_iter().filter(|&[a, b]| a <= i && b <= j) {
                let before = table[(i - a) * width + j - b].0;
                if before > table[i * width + j].0 {
                    let chance = before * self.chance(&meant[i - a..i], &written[j - b..j]);
                    if chance > table[i * width + j].0 {
                        table[i * width + j] = (chance, [a, b]);
                    }
                }
            }
        }
        table
    }

    /// The changes of the best alignment. A short one also counts with the letter before it.
    fn changes(&self, meant: &[char], written: &[char]) -> Vec<Change> {
        let (table, mut changes) = (self.align(meant, written), Vec::new());
        let (mut i, mut j) = (meant.len(), written.len());
        while let [a, b] = table[i * (written.len() + 1) + j].1
            && a + b > 0
        {
            if meant[i - a..i] != written[j - b..j] {
                changes.push(change(&meant[i - a..i], &written[j - b..j]));
                if a.max(b) < 2 && i > a && j > b {
                    changes.push(change(&meant[i - a - 1..i], &written[j - b - 1..j]));
                }
            }
            (i, j) = (i - a, j - b);
        }
        changes
    }

    /// ln P(written | meant), given that there is a slip.
    pub fn log_chance(&self, meant: &str, written: &str) -> f32 {
        // People get the first letter right more often than the others.
        const FIRST_LETTER: f32 = 0.35;
        let [meant, written] = [meant, written].map(|word| word.chars().collect::<Vec<_>>());
        let same_start = meant.iter().zip(&written).take_while(|(a, b)| a == b).count();
        let backwards = meant[same_start..].iter().rev().zip(written[same_start..].iter().rev());
        let same_end = backwards.take_while(|(a, b)| a == b).count();
        // Only what differs is aligned, with one letter on each side.
        let (from, spared) = (same_start.saturating_sub(1), same_end.saturating_sub(1));
        let table =
            self.align(&meant[from..meant.len() - spared], &written[from..written.len() - spared]);
        let chance = table[table.len() - 1].0 * if same_start == 0 { FIRST_LETTER } else { 1.0 };
        chance.max(1e-20).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spelling::phonics::of_language;

    fn learn(triples: &[Triple]) -> ErrorModel {
        ErrorModel::learn(triples, &Phonics::parse(of_language(Some("en"))))
    }

    #[test]
    fn without_examples_common_slips_are_likelier_than_odd_ones() {
        let slips = learn(&[]);
        let chances = ["leter", "lettre", "letker", "lxtker"]
            .map(|written| slips.log_chance("letter", written));
        assert!(chances.is_sorted_by(|a, b| a > b), "{chances:?}");
    }

    #[test]
    fn examples_teach_a_change_that_carries_over_to_other_words() {
        let triples =
            ["lamp", "stamp", "camp"].map(|word| (word.to_owned(), word.replace('m', "x"), 300.0));
        let [before, after] =
            [learn(&[]), learn(&triples)].map(|slips| slips.log_chance("home", "hoxe"));
        assert!(after > before + 4.0, "{before} {after}");
    }
}
