//! Learning curves, scores and plots.
//!
//! This crate is a part of [motjuste](https://docs.rs/motjuste), whose API is the one to use.

#![allow(missing_docs, reason = "the crate is internal, and many names say it all")]

pub mod classes;
pub mod connectives;
pub mod coverage;
pub mod errors;
pub mod next;
pub mod plot;
pub mod policy;
pub mod record;
pub mod scores;
pub mod sets;
pub mod statistics;
pub mod substitution;
pub mod swaps;
pub mod words;

/// The sizes n × 10^k from `from` that are below `most`, and then `most` itself.
pub fn sizes(from: usize, most: usize) -> Vec<usize> {
    let round = (0..10).flat_map(|power| (1..10).map(move |n| n * 10usize.pow(power)));
    round.filter(|size| (from..most).contains(size)).chain([most]).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn sizes_are_round_and_end_with_the_whole() {
        assert_eq!(super::sizes(750, 3200), [800, 900, 1000, 2000, 3000, 3200]);
    }
}
