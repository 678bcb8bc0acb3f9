//! Lists of words, and of misspellings.

use std::path::Path;

use super::for_each_line;
use crate::{Cause, Encoding, Error, fold, is_spelled};

/// A cell as a spreadsheet may have saved it, folded.
fn cell(cell: &str) -> String {
    fold(cell.trim_matches(|c: char| c.is_whitespace() || "\",;".contains(c)))
}

/// The folded words of a list with one a line.
pub fn word_list(path: &Path, encoding: Option<Encoding>) -> Result<Vec<String>, Error> {
    let mut words = Vec::new();
    for_each_line(path, encoding, |_, line| {
        // Hunspell's dictionaries have flags after a slash.
        let entry = cell(line.split(['/', '#']).next().unwrap_or(""));
        words.extend(entry.split_whitespace().filter(|word| is_spelled(word)).map(String::from));
        Ok(())
    })?;
    if words.is_empty() {
        Err(Cause::Other("there are no words in it".into()).in_file(path))
    } else {
        Ok(words)
    }
}

/// The folded pairs of a list with a misspelling, a tab and its correction on each line.
pub fn misspellings(
    path: &Path,
    encoding: Option<Encoding>,
) -> Result<Vec<(String, String)>, Error> {
    let mut pairs = Vec::new();
    for_each_line(path, encoding, |_, line| {
        let mut cells =
            line.split(if line.contains('\t') { &['\t'][..] } else { &[',', ';'] }).map(cell);
        match (cells.next(), cells.next()) {
            _ if line.starts_with('#') || cell(line).is_empty() => {}
            (Some(wrong), Some(right)) if wrong.len().max(right.len()) > 128 => {
                return Err("a word is over the limit of 128 bytes".into());
            }
            (Some(wrong), Some(right)) if !wrong.is_empty() && !right.is_empty() => {
                pairs.extend((wrong != right).then_some((wrong, right)))
            }
            _ => return Err("expected a misspelling, a tab, and its correction".into()),
        }
        Ok(())
    })?;
    Ok(pairs)
}
