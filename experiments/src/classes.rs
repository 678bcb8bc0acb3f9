//! A classifier's accuracy, and its precision and recall for each class.

use std::collections::BTreeMap;

use serde::Serialize;

/// A classifier's answers so far.
#[derive(Default)]
pub struct Scores {
    pub tested: usize,
    /// Those that got their own class.
    pub correct: usize,
    /// How often each class was true, was predicted, and was both.
    classes: BTreeMap<String, [usize; 3]>,
}

/// How it did on one class.
#[derive(Serialize)]
pub struct Class<'a> {
    pub class: &'a str,
    /// The rows that have it.
    pub rows: usize,
    /// The share of the answers with this class that were right.
    pub precision: f64,
    /// The share of its rows that got it.
    pub recall: f64,
    pub f1: f64,
}

impl Scores {
    /// Counts one answer, and also for its classes if that is wanted.
    pub fn add(&mut self, class: &str, predicted: &str, by_class: bool) {
        self.tested += 1;
        self.correct += usize::from(class == predicted);
        if by_class {
            self.classes.entry(class.into()).or_default()[0] += 1;
            let counts = self.classes.entry(predicted.into()).or_default();
            counts[1] += 1;
            counts[2] += usize::from(class == predicted);
        }
    }

    /// The share of the answers that were right.
    pub fn accuracy(&self) -> f64 {
        self.correct as f64 / self.tested as f64
    }

    /// The classes that were counted, in order of name.
    pub fn classes(&self) -> Vec<Class<'_>> {
        let classes = self.classes.iter().map(|(class, counts)| {
            let [actual, predicted, both] = counts.map(|count| count as f64);
            let f1 = 2.0 * both / (actual + predicted);
            Class { class, rows: counts[0], precision: both / predicted, recall: both / actual, f1 }
        });
        classes.collect()
    }
}
