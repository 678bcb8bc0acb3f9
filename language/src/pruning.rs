//! Searching for how strictly to prune a part of a model, so that it fits a size.

use std::io;

/// About the least strictness of pruning at which `size` fits `room`; zero if none is needed.
pub fn strictness_for(
    room: Option<u64>,
    first_guess: f32,
    size: impl Fn(f32) -> io::Result<u64>,
) -> io::Result<f32> {
    const CLOSE_ENOUGH: f32 = 0.92;
    const TRIES: usize = 5;
    let Some(room) = room.map(|room| room.max(1) as f32) else { return Ok(0.0) };
    let (mut strictness, mut fitting) = (first_guess, None::<f32>);
    let (mut slope, mut last) = (1.0, (0.0, 0.0));
    for turn in 1..4 * TRIES {
        let fullness = size(strictness)? as f32 / room;
        if fullness <= 1.0 {
            fitting = Some(fitting.map_or(strictness, |other| other.min(strictness)));
        }
        let is_close = strictness == 0.0 || (CLOSE_ENOUGH..=1.0).contains(&fullness);
        if fitting.is_some() && (turn >= TRIES || is_close) {
            break;
        }
        // Size falls with about a power of strictness, and the last two tries tell which.
        let (before, was) = std::mem::replace(&mut last, (strictness, fullness));
        if before * strictness > 0.0 {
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
