//! Printing a classifier's scores.

use std::io::{self, Write};

use experiments::classes::{Class, Scores};
use serde_json::json;

use crate::cli::output::{self, count, percent};

pub fn print(scores: &Scores, out: &mut impl Write, is_json: bool) -> io::Result<()> {
    let (Scores { tested, correct, .. }, accuracy, classes) =
        (scores, scores.accuracy(), scores.classes());
    if is_json {
        let record = json!({ "tested": tested, "correct": correct, "accuracy": accuracy, "classes": classes });
        return output::json(out, &record);
    }
    if !classes.is_empty() {
        let row = |Class { class, rows, precision, recall, f1 }| {
            vec![class.into(), count(rows), percent(precision), percent(recall), percent(f1)]
        };
        let headings = ["class", "rows", "precision", "recall", "F1"];
        output::table(out, &headings, classes.into_iter().map(row))?;
    }
    writeln!(out, "accuracy: {accuracy:.6} ({correct}/{tested})")
}
