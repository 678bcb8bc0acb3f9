//! How likely a slip is depends on the writer. Where likely slips are thick, so are others.

use language::Passage;

/// The tokens that are judged together.
const BLOCK: usize = 256;

/// The blocks on each side that are taken in with them.
const REACH: usize = 4;

/// The most that is ever added to the log odds of a slip because others are near.
pub(crate) const MOST_CARELESS: f32 = 3.0;

/// For each block of a text, the log of how many times likelier than usual a slip is there.
pub(crate) struct Carelessness(Vec<f32>);

impl Carelessness {
    /// Judges a text of so many tokens by the positions of its likely slips, which ascend. One
    /// slip is put down to chance, and so is a `share` of the tokens.
    pub fn new(tokens: usize, slips: &[usize], share: f32) -> Carelessness {
        let judge = |block: usize| {
            let from = block.saturating_sub(REACH) * BLOCK;
            let to = tokens.min((block + REACH + 1) * BLOCK);
            let [before, within] = [from, to].map(|end| slips.partition_point(|&at| at < end));
            let expected = 1.0 + share * (to - from) as f32;
            ((within - before) as f32 / expected).max(1.0).ln().min(MOST_CARELESS)
        };
        Carelessness((0..tokens.div_ceil(BLOCK)).map(judge).collect())
    }

    pub fn at(&self, position: usize) -> f32 {
        self.0.get(position / BLOCK).copied().unwrap_or(0.0)
    }
}

/// Keeps each word once in some pages. One that is wrong again and again may be a dialect's.
pub(crate) fn distinct(passage: &Passage, slips: impl Iterator<Item = usize>) -> Vec<usize> {
    const SOME_PAGES: usize = 2048;
    let mut seen = corpora::Set::default();
    slips.filter(|&at| seen.insert((passage.written(at), at / SOME_PAGES))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slips_raise_the_odds_near_them_and_one_alone_does_not() {
        let near = |slips: &[usize]| {
            let carelessness = Carelessness::new(10_000, slips, 0.001);
            [100, 9000].map(|at| carelessness.at(at))
        };
        assert_eq!(near(&[50]), [0.0, 0.0]);
        let [some, far] = near(&[10, 50, 90, 130, 170, 210]);
        assert!(some > 0.5 && some < 3.0 && far == 0.0, "{some} {far}");
        assert_eq!(near(&Vec::from_iter(0..500)), [3.0, 0.0]);
    }
}
