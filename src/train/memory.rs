//! Staying within `--memory`. Less memory means less work in hand at once, never another model.

use language::network::Shape;

use super::error::Error;

/// The size of a corpus, as far as memory goes.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub positions: usize,
    pub spellings: usize,
    /// The words in word lists.
    pub listed: usize,
    pub has_network: bool,
}

/// How much work may be in hand at once.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The instances whose subtrees are being built.
    pub batch: usize,
    /// The experts that are being trained.
    pub lanes: usize,
}

impl Needs {
    /// Adds tokens that were not kept. A vocabulary grows with about the square root of its text.
    pub fn grow_by(&mut self, tokens: usize) {
        self.positions += tokens;
        self.spellings = self.spellings.max(120 * self.positions.isqrt());
    }

    /// The memory that one more expert in hand takes.
    fn lane(&self) -> u64 {
        (20 * self.positions as u64).min(300_000_000)
    }

    /// The peak with the least work in hand. The factors are rounded up from measurements.
    pub fn least(&self) -> u64 {
        let calibration = (60 * self.positions as u64).min(200_000_000);
        // The network is trained before calibration, which then has its memory.
        let network = Shape::new(self.positions as u64, self.spellings as u32, u64::MAX);
        let network = network.filter(|_| self.has_network).map_or(0, Shape::memory);
        60_000_000
            + calibration.max(network)
            + 16 * self.positions as u64
            + 280 * self.spellings as u64
            + 200 * self.listed as u64
    }

    pub fn limits(&self, allowed: Option<u64>) -> Result<Limits, Error> {
        const BYTES_AN_INSTANCE: u64 = 60;
        let (needed, threads) = (self.least(), rayon::current_num_threads());
        let spare = match allowed {
            // The advice is a little high, since a corpus that was only counted has a guessed
            // vocabulary.
            Some(allowed) => allowed
                .checked_sub(needed)
                .ok_or(Error::Memory { allowed, needed: needed + needed / 20 })?,
            None => u64::MAX,
        };
        let batch = (spare / BYTES_AN_INSTANCE).clamp(1 << 18, 1 << 22) as usize;
        Ok(Limits {
            batch,
            lanes: threads.min(1 + (spare / self.lane().max(1)).min(1024) as usize),
        })
    }
}
