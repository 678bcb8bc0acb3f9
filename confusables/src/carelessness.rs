//! How likely a slip is depends on the writer. Where likely slips are thick, so are others.

use language::Passage;

/// The tokens that are judged together.
const BLOCK: usize = 256;

/// How many slips a stretch of text may have before its writer counts as careless.
pub(crate) struct Tolerance {
    /// The blocks on each side that the stretch takes in.
    pub reach: usize,
    /// The slips that are put down to chance, and the share of its tokens that may be slips besides.
    pub slips: f32,
    pub share: f32,
    /// The highest that carelessness goes.
    pub most: f32,
}

/// For each block of a text, the log of how many times likelier than usual a slip is there.
#[derive(Default)]
pub(crate) struct Carelessness(Vec<f32>);

impl Carelessness {
    /// Judges a text of so many tokens by the positions of its likely slips, which ascend.
    pub fn new(tokens: usize, slips: &[usize], tolerance: Tolerance) -> Carelessness {
        let judge = |block: usize| {
            let from = block.saturating_sub(tolerance.reach) * BLOCK;
            let to = tokens.min((block + tolerance.reach + 1) * BLOCK);
            let [before, within] = [from, to].map(|end| slips.partition_point(|&at| at < end));
            let expected = tolerance.slips + tolerance.share * (to - from) as f32;
            ((within - before) as f32 / expected).max(1.0).ln().min(tolerance.most)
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
            let tolerance = Tolerance { reach: 4, slips: 1.0, share: 0.001, most: 3.0 };
            let carelessness = Carelessness::new(10_000, slips, tolerance);
            [100, 9000].map(|at| carelessness.at(at))
        };
        assert_eq!(near(&[50]), [0.0, 0.0]);
        let [some, far] = near(&[10, 50, 90, 130, 170, 210]);
        assert!(some > 0.5 && some < 3.0 && far == 0.0, "{some} {far}");
        assert_eq!(near(&Vec::from_iter(0..500)), [3.0, 0.0]);
    }
}
