//! Staying within `--max-size`. Each part gets a share of the room that is left when its turn
//! comes, so what one does not use goes to the next.

use std::io;

use corpora::Corpus;
use igtree::store::Writer;

use super::read::Inputs;
use crate::Error;
use crate::language::fluency::View;
use crate::language::topics::DIMENSIONS;

/// A part that is pruned to fit, in the order of writing.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Ngrams(View),
    AllWords,
    Experts,
}

/// The room for a model, if it is limited.
pub(super) struct Room {
    /// Without what calibration and the word lists take, which cannot be pruned.
    flexible: Option<u64>,
    /// Where the pruned parts must end.
    end: Option<u64>,
}

impl Room {
    pub fn new(max_size: Option<u64>, inputs: &Inputs) -> Result<Room, Error> {
        const LEAST_FLEXIBLE: u64 = 250_000;
        // Discovered sets are not known yet, so there is always room for some hundreds.
        let members: usize = inputs.sets.iter().map(|set| set.members.len().pow(2)).sum();
        let calibration = 90_000 + 50 * members.max(1200) as u64;
        let fixed = calibration + 3 * inputs.lists.len() as u64;
        match max_size {
            Some(allowed) if allowed < fixed + LEAST_FLEXIBLE => {
                Err(Error::Size { allowed, needed: fixed + LEAST_FLEXIBLE })
            }
            _ => Ok(Room {
                flexible: max_size.map(|size| size - fixed),
                end: max_size.map(|size| size - calibration),
            }),
        }
    }

    /// How many terms to store. Each takes some forty bytes over all tables.
    pub fn terms(&self) -> usize {
        self.flexible.map_or(usize::MAX, |room| (room / 220) as usize)
    }

    /// How many words get topic vectors.
    pub fn topics(&self) -> usize {
        self.flexible.map_or(usize::MAX, |room| room as usize / 25 / DIMENSIONS).min(60_000)
    }

    /// Whether tables that only save time should be left out.
    pub fn is_tight(&self) -> bool {
        self.flexible.is_some_and(|room| room < 30_000_000)
    }

    /// Whether the table of pairs, which takes about half a byte for each token, costs little.
    pub fn has_room_for_pairs(&self, corpus: &Corpus) -> bool {
        self.flexible.is_none_or(|room| room > 10 * corpus.ids.len() as u64)
    }

    /// The bytes for `part`, whose turn it is.
    pub fn share(&self, file: &Writer, part: Part) -> Option<u64> {
        const SHARES: [u64; 6] = [40, 12, 6, 3, 2, 37];
        let turn = match part {
            Part::Ngrams(view) => view as usize,
            Part::AllWords => 4,
            Part::Experts => 5,
        };
        Some(
            self.end?.saturating_sub(file.size()) * SHARES[turn]
                / SHARES[turn..].iter().sum::<u64>(),
        )
    }
}

/// About the least strictness of pruning at which `size` fits `room`; zero if none is needed.
pub(crate) fn strictness_for(
    room: Option<u64>,
    first_guess: f32,
    size: impl Fn(f32) -> io::Result<u64>,
) -> io::Result<f32> {
    const CLOSE_ENOUGH: f32 = 0.92;
    const TRIES: usize = 5;
    let Some(room) = room.map(|room| room.max(1) as f32) else { return Ok(0.0) };
    let (mut strictness, mut fitting, mut slope, mut last) =
        (first_guess, None::<f32>, 1.0, None::<(f32, f32)>);
    for turn in 1..4 * TRIES {
        let fullness = size(strictness)? as f32 / room;
        if fullness <= 1.0 {
            fitting = Some(fitting.map_or(strictness, |other| other.min(strictness)));
        }
        if fitting.is_some()
            && (turn >= TRIES || strictness == 0.0 || (CLOSE_ENOUGH..=1.0).contains(&fullness))
        {
            break;
        }
        // Size falls with about a power of strictness, and the last two tries tell which.
        if let Some((before, was)) =
            last.replace((strictness, fullness)).filter(|&(before, _)| before * strictness > 0.0)
        {
            slope = ((was / fullness).ln() / (strictness / before).ln()).clamp(0.25, 3.0);
        }
        let next = strictness.max(first_guess / 100.0)
            * (fullness / 0.97).powf(slope.recip()).clamp(0.05, 20.0);
        strictness = if next < first_guess / 100.0 { 0.0 } else { next };
    }
    Ok(fitting.unwrap_or(strictness))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_ends_just_inside_the_room() {
        let size = |strictness: f32| (1e9 / (1.0 + strictness).powf(1.3)) as u64;
        for room in [10_000, 3_000_000, 500_000_000] {
            let found =
                size(strictness_for(Some(room), 4.0, |strictness| Ok(size(strictness))).unwrap());
            assert!((room * 8 / 10..=room).contains(&found), "{found} of {room}");
        }
        assert_eq!(
            strictness_for(Some(u64::MAX), 4.0, |strictness| Ok(size(strictness))).unwrap(),
            0.0
        );
    }
}
