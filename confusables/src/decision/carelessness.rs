//! How likely a slip is depends on the writer. Where likely slips are thick, so are others.

/// The tokens that are judged together, and how many such blocks on each side count.
const BLOCK: usize = 256;
const REACH: usize = 4;

/// The most that is ever added to the log odds of a slip.
pub(super) const MOST: f32 = 3.0;

/// For each block of a text, the log of how many times likelier than usual a slip is there.
pub(super) struct Carelessness(Vec<f32>);

impl Carelessness {
    /// Judges a text of so many tokens by the positions of its likely slips, which ascend.
    /// The usual `log_rate` of those is a prior that is worth one slip, and one more is put
    /// down to chance.
    pub fn new(tokens: usize, slips: &[usize], log_rate: f32) -> Carelessness {
        let judge = |block: usize| {
            let from = block.saturating_sub(REACH) * BLOCK;
            let to = tokens.min((block + REACH + 1) * BLOCK);
            let [before, within] = [from, to].map(|end| slips.partition_point(|&at| at < end));
            let expected = 1.0 + log_rate.exp() * (to - from) as f32;
            ((within - before) as f32 / expected).max(1.0).ln().min(MOST)
        };
        Carelessness((0..tokens.div_ceil(BLOCK)).map(judge).collect())
    }

    pub fn at(&self, position: usize) -> f32 {
        self.0[position / BLOCK]
    }
}
