//! How much of one text occurs in another.

use corpora::{Id, Map};

/// The unigrams and bigrams of a test text, and which of them have been seen.
pub struct Coverage {
    /// How many test tokens each id accounts for, while it is unseen.
    unigrams: Vec<u32>,
    bigrams: Map<[Id; 2], u32>,
    covered: [usize; 2],
    all: [usize; 2],
}

/// The bigrams that end at some of `positions`, which ascend, and do not cross padding.
fn bigrams<'a>(ids: &'a [Id], positions: &'a [u32]) -> impl Iterator<Item = [Id; 2]> + 'a {
    positions
        .array_windows()
        .filter(|&&[first, second]| first + 1 == second)
        .map(|pair| pair.map(|at| ids[at as usize]))
}

impl Coverage {
    /// The coverage of the tokens at `test`, before anything is seen.
    pub fn new(ids: &[Id], test: &[u32]) -> Coverage {
        let tokens = || test.iter().map(|&at| ids[at as usize] as usize);
        let (mut unigrams, mut pairs) = (vec![0; tokens().max().unwrap_or(0) + 1], Map::default());
        tokens().for_each(|id| unigrams[id] += 1);
        bigrams(ids, test).for_each(|bigram| *pairs.entry(bigram).or_default() += 1);
        Coverage {
            unigrams,
            bigrams: pairs,
            covered: [0; 2],
            all: [test.len(), bigrams(ids, test).count()],
        }
    }

    /// Sees the tokens at `positions`.
    pub fn see(&mut self, ids: &[Id], positions: &[u32]) {
        for &at in positions {
            self.covered[0] +=
                self.unigrams.get_mut(ids[at as usize] as usize).map_or(0, std::mem::take) as usize;
        }
        self.covered[1] += bigrams(ids, positions)
            .filter_map(|bigram| self.bigrams.remove(&bigram))
            .sum::<u32>() as usize;
    }

    /// The shares of the test's unigram and bigram tokens that have been seen.
    pub fn shares(&self) -> [f64; 2] {
        [0, 1].map(|order| self.covered[order] as f64 / self.all[order] as f64)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn tokens_count_as_often_as_they_occur() {
        let ids = [1, 2, 3, 0, 1, 2, 1, 2, 4];
        let mut coverage = super::Coverage::new(&ids, &[4, 5, 6, 7, 8]);
        coverage.see(&ids, &[0, 1, 2]);
        assert_eq!(coverage.shares(), [0.8, 0.5]);
    }
}
