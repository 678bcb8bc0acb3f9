//! How likely a slip is depends on the writer. Where sure misspellings are thick, a doubtful word
//! is likelier to be one too.

/// The tokens that are judged together, and how many such blocks on each side count.
const BLOCK: usize = 256;
const REACH: usize = 2;

/// For each block of a text, what to add to the log odds of a slip.
#[derive(Default)]
pub(super) struct Carelessness(Vec<f32>);

impl Carelessness {
    /// Judges a text of so many tokens by the positions of its sure misspellings, which ascend.
    pub fn new(tokens: usize, misspelled: &[usize]) -> Carelessness {
        // Up to this many, and this share, are explained by names, dialect and bad drawn.
        const TOLERATED: (f32, f32) = (3.0, 0.006);
        let judge = |block: usize| {
            let (from, to) =
                (block.saturating_sub(REACH) * BLOCK, tokens.min((block + REACH + 1) * BLOCK));
            let [before, within] = [from, to].map(|end| misspelled.partition_point(|&at| at < end));
            2.0 * ((within - before) as f32 / (TOLERATED.0 + TOLERATED.1 * (to - from) as f32))
                .max(1.0)
                .ln()
                .min(2.5)
        };
        Carelessness((0..tokens.div_ceil(BLOCK)).map(judge).collect())
    }

    pub fn at(&self, position: usize) -> f32 {
        self.0.get(position / BLOCK).copied().unwrap_or(0.0)
    }
}
