//! Scoring a checker on texts whose errors are marked.
//!
//! A finding that overlaps an edit of kind `other` counts neither way.

mod detection;
mod rates;

use std::ops::Range;

use confusables::{Proofreader, Sensitivity};
use corpora::tools::{Item, Mistake};
use rayon::prelude::*;

pub use self::detection::Detection;
pub use self::rates::Rates;
use crate::scores::Found;

/// Scores a checker's `findings` at some sensitivity, and on real-word errors each of Zesch's methods
/// too. The `eager` findings are those at a high sensitivity.
pub fn score(
    proofreader: &Proofreader,
    items: &[Item],
    sensitivity: Sensitivity,
    [findings, eager]: [&[Vec<Found>]; 2],
) -> (Rates, Vec<Detection>) {
    let least = thresholds(proofreader, items, sensitivity);
    let past_thresholds = |item: &Item| {
        let mut both = proofreader.preferences(&item.text);
        for (found, least) in both.iter_mut().zip(least) {
            found.iter_mut().for_each(|one| one.margin -= least);
        }
        both
    };
    let preferences: Vec<_> = items.par_iter().map(past_thresholds).collect();
    let mut detections = Detection::of_methods(items, &preferences);
    detections.push(Detection::of_checker(items, findings, eager));
    (Rates::new(items, findings), detections)
}

/// The threshold of each of Zesch's methods: the least at which it keeps to a budget of false alarms
/// in the texts as they were meant.
fn thresholds(proofreader: &Proofreader, items: &[Item], sensitivity: Sensitivity) -> [f32; 2] {
    /// For each 1,000 words, at each sensitivity.
    const ALARMS: [f32; 3] = [0.05, 0.18, 6.0];
    let meant = |item: &Item| {
        let (mut text, mut errors) = (item.text.clone(), marked(item));
        errors.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
        errors.dedup_by(|earlier, later| earlier.0.end > later.0.start);
        errors.into_iter().for_each(|(span, error)| text.replace_range(span, &error.right));
        proofreader.preferences(&text)
    };
    let all: Vec<_> = items.par_iter().map(meant).collect();
    let words: usize = items.iter().map(|item| item.text.split_whitespace().count()).sum();
    let allowed = (ALARMS[sensitivity as usize] * words as f32 / 1000.0) as usize + 1;
    [0, 1].map(|method| {
        let mut scores =
            Vec::from_iter(all.iter().flat_map(|both| &both[method]).map(|one| one.margin));
        scores.sort_by(|a, b| b.total_cmp(a));
        scores.get(allowed).map_or(0.0, |score| score.max(0.0))
    })
}

/// An item's errors, with their bytes.
fn marked(item: &Item) -> Vec<(Range<usize>, &Mistake)> {
    item.spans().into_iter().zip(&item.errors).collect()
}
