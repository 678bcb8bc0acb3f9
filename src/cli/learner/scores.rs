//! Accuracy, and precision and recall for each class.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::json;

use crate::cli::output::{self, count, percent};

#[derive(Default)]
pub struct Scores {
    tested: usize,
    correct: usize,
    /// How often each class was true, was predicted, and was both.
    classes: BTreeMap<String, [usize; 3]>,
}

impl Scores {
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

    pub fn print(&self, out: &mut impl Write, is_json: bool) -> io::Result<()> {
        let accuracy = self.correct as f64 / self.tested as f64;
        let classes = self.classes.iter().map(|(class, counts)| {
            let [actual, predicted, both] = counts.map(|count| count as f64);
            (class, counts[0], [both / predicted, both / actual, 2.0 * both / (actual + predicted)])
        });
        if is_json {
            let class = |(class, rows, [precision, recall, f1]): (_, _, [f64; 3])| {
                json!({
                    "class": class,
                    "rows": rows,
                    "precision": precision,
                    "recall": recall,
                    "f1": f1,
                })
            };
            let record = json!({
                "tested": self.tested,
                "correct": self.correct,
                "accuracy": accuracy,
                "classes": classes.map(class).collect::<Vec<_>>(),
            });
            return output::json(out, &record);
        }
        if !self.classes.is_empty() {
            let rows = classes.map(|(class, rows, shares)| {
                [class.clone(), count(rows)].into_iter().chain(shares.map(percent)).collect()
            });
            output::table(out, &["class", "rows", "precision", "recall", "F1"], rows)?;
        }
        writeln!(out, "accuracy: {accuracy:.6} ({}/{})", self.correct, self.tested)
    }
}
