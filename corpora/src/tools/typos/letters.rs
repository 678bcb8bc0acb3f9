//! What a word of the corpus looks like.

use crate::{Map, Vocabulary};

/// How likely a string is as a word, by runs of up to four letters in the other words.
pub(super) struct Letters {
    counts: Map<[char; 4], u32>,
}

impl Letters {
    /// Stands for any letter.
    const ANY: char = '\0';

    /// For each letter and the end: from the shortest context up, its key and that of the context
    /// alone.
    fn keys(word: &str) -> impl Iterator<Item = [[[char; 4]; 2]; 4]> {
        word.chars().chain([' ']).scan([' '; 4], |run, letter| {
            *run = [run[1], run[2], run[3], letter];
            Some([3, 2, 1, 0].map(|hidden| {
                let key: [char; 4] =
                    std::array::from_fn(|at| if at < hidden { Self::ANY } else { run[at] });
                [key, [key[0], key[1], key[2], Self::ANY]]
            }))
        })
    }

    pub fn learn(vocabulary: &Vocabulary) -> Letters {
        let mut counts = Map::default();
        for (_, term) in vocabulary.words() {
            // A word that recurs is likelier to be one, so it counts for more.
            let weight = term.count.min(3);
            Self::keys(&term.text)
                .flatten()
                .flatten()
                .for_each(|key| *counts.entry(key).or_default() += weight);
        }
        Letters { counts }
    }

    /// Leaves one occurrence of each run out, since the word itself was learned from.
    pub fn log_probability(&self, word: &str) -> f32 {
        const SMOOTHING: f32 = 8.0;
        let count = |key| self.counts.get(&key).map_or(0.0, |&count| count as f32 - 1.0);
        let refine = |shorter: f32, [run, context]: [[char; 4]; 2]| {
            (count(run) + SMOOTHING * shorter) / (count(context) + SMOOTHING)
        };
        Self::keys(word).map(|keys| keys.into_iter().fold(0.01, refine).ln()).sum()
    }
}
