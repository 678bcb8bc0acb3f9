//! Staying within `--max-size`. Each part gets a share of the room that is left when its turn
//! comes, so what one does not use goes to the next.

use igtree::store::Writer;

use super::error::Error;
use super::read::Inputs;
use language::View;
use language::topics::DIMENSIONS;

/// A part that is pruned to fit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Ngrams(View),
    AllWords,
    Endings,
    Experts,
}

/// Each part with its share of the room, in the order of writing.
const PERCENTS: [(Part, u64); 6] = [
    (Part::Ngrams(View::Words), 50),
    (Part::Ngrams(View::FineClasses), 12),
    (Part::Ngrams(View::CoarseClasses), 5),
    (Part::AllWords, 12),
    (Part::Endings, 2),
    (Part::Experts, 19),
];

/// The room for a model, if it is limited.
pub(super) struct SizeBudget {
    /// Without what calibration and the word lists take, which cannot be pruned.
    flexible: Option<u64>,
    /// Where the pruned parts must end.
    end: Option<u64>,
    /// What parts that are not pruned, and not yet written, will take.
    reserved: u64,
}

impl SizeBudget {
    pub fn new(max_size: Option<u64>, inputs: &Inputs) -> Result<SizeBudget, Error> {
        const LEAST_FLEXIBLE: u64 = 250_000;
        // Discovered sets are not known yet, so there is always room for some hundreds.
        let members: usize = inputs.sets.iter().map(|set| set.members.len().pow(2)).sum();
        let calibration = 90_000 + 50 * members.max(1200) as u64;
        // A dictionary is stored whole, and its stems are listed too.
        let dictionaries: u64 = inputs.dictionaries.iter().map(|one| one.size() * 3 / 2).sum();
        let fixed = calibration + 3 * inputs.lists.len() as u64 + dictionaries;
        match max_size {
            Some(allowed) if allowed < fixed + LEAST_FLEXIBLE => {
                Err(Error::Size { allowed, needed: fixed + LEAST_FLEXIBLE })
            }
            _ => Ok(SizeBudget {
                flexible: max_size.map(|size| size - fixed),
                end: max_size.map(|size| size - calibration),
                reserved: 0,
            }),
        }
    }

    /// How many terms to store. Each takes some forty bytes over all tables.
    pub fn terms(&self) -> usize {
        self.flexible.map_or(usize::MAX, |room| (room / 220) as usize)
    }

    /// How many words get topic vectors.
    pub fn topics(&self) -> usize {
        self.flexible.map_or(usize::MAX, |room| room as usize / 100 / DIMENSIONS).min(60_000)
    }

    /// Whether tables that only save time should be left out.
    pub fn is_tight(&self) -> bool {
        self.flexible.is_some_and(|room| room < 30_000_000)
    }

    /// The most bytes for the context network.
    pub fn network(&self) -> u64 {
        self.flexible.map_or(u64::MAX, |room| room / 4)
    }

    /// How many slips between words to store. Each takes four bytes.
    pub fn slips(&self) -> usize {
        self.flexible.map_or(usize::MAX, |room| (room / 120) as usize)
    }

    /// Keeps so many bytes from the parts whose turn comes next, in place of what was kept before.
    pub fn reserve(&mut self, bytes: u64) {
        self.reserved = bytes;
    }

    /// The bytes for `part`, whose turn it is.
    pub fn share(&self, file: &Writer, part: Part) -> Option<u64> {
        let to_come =
            || PERCENTS.iter().skip_while(|(other, _)| *other != part).map(|(_, percent)| percent);
        Some(
            self.end?.saturating_sub(file.size() + self.reserved) * to_come().next()?
                / to_come().sum::<u64>(),
        )
    }
}
