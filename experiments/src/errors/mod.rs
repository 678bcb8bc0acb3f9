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
    let suspicions: Vec<_> =
        items.par_iter().map(|item| proofreader.suspicions(&item.text, sensitivity)).collect();
    let mut detections = Detection::of_methods(items, &suspicions);
    detections.push(Detection::of_checker(items, findings, eager));
    (Rates::new(items, findings), detections)
}

/// An item's errors, with their bytes.
fn marked(item: &Item) -> Vec<(Range<usize>, &Mistake)> {
    item.spans().into_iter().zip(&item.errors).collect()
}
