//! Scoring a checker on texts whose errors are marked.
//!
//! A finding that overlaps an edit of kind `other` counts neither way.

mod detection;
mod rates;

use std::ops::Range;

use confusables::{CheckOptions, Finding, Proofreader, Sensitivity};
use corpora::tools::{Item, Mistake};
use rayon::prelude::*;

pub use self::detection::Detection;
pub use self::rates::Rates;

/// Scores the whole checker, and on real-word errors each of Zesch's methods too.
pub fn score(
    proofreader: &Proofreader,
    items: &[Item],
    sensitivity: Sensitivity,
) -> (Rates, Vec<Detection>) {
    let findings = check(proofreader, items, sensitivity);
    let eager = check(proofreader, items, Sensitivity::High);
    let suspicions: Vec<_> =
        items.par_iter().map(|item| proofreader.suspicions(&item.text, sensitivity)).collect();
    let mut detections = Detection::of_methods(items, &suspicions);
    detections.push(Detection::of_checker(items, &findings, &eager));
    (Rates::new(items, &findings), detections)
}

/// The findings in each item, when they are checked as the paragraphs of one document.
fn check(proofreader: &Proofreader, items: &[Item], sensitivity: Sensitivity) -> Vec<Vec<Finding>> {
    const GAP: &str = "\n\n";
    let text: String = items.iter().flat_map(|item| [&item.text, GAP]).collect();
    let options = CheckOptions { sensitivity, ..Default::default() };
    let mut findings = proofreader.check(&text, &options, None).into_iter().peekable();
    let (mut by_item, mut start) = (Vec::new(), 0);
    for item in items {
        let (mut own, end) = (Vec::new(), start + item.text.len() + GAP.len());
        while let Some(mut finding) = findings.next_if(|finding| finding.span.start < end) {
            finding.span = finding.span.start - start..finding.span.end - start;
            own.push(finding);
        }
        by_item.push(own);
        start = end;
    }
    by_item
}

fn overlaps(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end.max(b.start + 1) && b.start < a.end.max(a.start + 1)
}

/// An item's errors, with their bytes.
fn marked(item: &Item) -> Vec<(Range<usize>, &Mistake)> {
    item.spans().into_iter().zip(&item.errors).collect()
}
