//! An experiment's files. Each record is written as it is done, so an interruption loses nothing.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use corpora::{Cause, Error};
use serde::Serialize;
use serde_json::Value;

use crate::plot::Plot;

/// Writes `NAME.jsonl`, `NAME.csv` and plots in one folder.
pub struct Recorder {
    folder: PathBuf,
    files: [(PathBuf, File); 2],
    has_headings: bool,
}

fn named<T>(path: &Path, result: io::Result<T>) -> Result<T, Error> {
    result.map_err(|error| Cause::Io(error).in_file(path))
}

/// A text as a cell that no spreadsheet takes for a formula.
fn cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    if text.contains([',', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}

/// The columns of a record, those of an inner one named after it.
fn flatten(name: String, value: &Value, columns: &mut Vec<(String, String)>) {
    match value {
        Value::Object(fields) => {
            for (key, field) in fields {
                let inner = match key.as_str() {
                    _ if name.is_empty() => key.clone(),
                    "value" => name.clone(),
                    _ => format!("{name}_{key}"),
                };
                flatten(inner, field, columns);
            }
        }
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(Value::to_string).collect();
            columns.push((name, cell(&items.join(" "))));
        }
        Value::String(text) => columns.push((name, cell(text))),
        Value::Null => columns.push((name, String::new())),
        number => columns.push((name, number.to_string())),
    }
}

impl Recorder {
    /// Creates the folder if need be, and starts the files anew.
    pub fn new(folder: &Path, name: &str) -> Result<Recorder, Error> {
        named(folder, fs::create_dir_all(folder))?;
        let [lines, table] = ["jsonl", "csv"].map(|extension| {
            let path = folder.join(format!("{name}.{extension}"));
            named(&path, File::create(&path)).map(|file| (path, file))
        });
        Ok(Recorder { folder: folder.to_owned(), files: [lines?, table?], has_headings: false })
    }

    /// Adds a line to each file.
    pub fn record(&mut self, record: &impl Serialize) -> Result<(), Error> {
        let value = serde_json::to_value(record).expect("a record is plain data");
        let mut columns = Vec::new();
        flatten(String::new(), &value, &mut columns);
        let (headings, cells): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        let mut rows = cells.join(",") + "\n";
        if !std::mem::replace(&mut self.has_headings, true) {
            rows = format!("{}\n{rows}", headings.join(","));
        }
        for ((path, file), text) in self.files.iter_mut().zip([format!("{value}\n"), rows]) {
            named(path, file.write_all(text.as_bytes()))?;
        }
        Ok(())
    }

    /// Draws `NAME.svg`, or draws it again.
    pub fn draw(&self, name: &str, plot: &Plot) -> Result<(), Error> {
        let path = self.folder.join(format!("{name}.svg"));
        let svg = plot.to_string();
        named(&path, igtree::store::replace(&path, |file| file.write_all(svg.as_bytes())))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn text_stays_text_in_a_spreadsheet() {
        assert_eq!(
            ["=1+1", "a,\"b\"", "plain"].map(super::cell),
            ["'=1+1", "\"a,\"\"b\"\"\"", "plain"]
        );
    }
}
