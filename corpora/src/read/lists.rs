//! Lists of words, and of slips.

use std::path::Path;

use super::for_each_line;
use crate::{Cause, Encoding, Error, Orthography, fold, is_spelled};

/// A cell as a spreadsheet may have saved it, folded.
fn cell(cell: &str) -> String {
    fold(unpadded(cell))
}

fn unpadded(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || "\",;".contains(c))
}

/// The folded words of a list with one a line.
pub fn word_list(
    path: &Path,
    encoding: Option<Encoding>,
    rules: &Orthography,
) -> Result<Vec<String>, Error> {
    let mut words = Vec::new();
    for_each_line(path, encoding, |_, line| {
        // Hunspell's dictionaries have flags after a slash.
        let entry = rules.fold(unpadded(line.split(['/', '#']).next().unwrap_or("")));
        words.extend(entry.split_whitespace().filter(|word| is_spelled(word)).map(String::from));
        Ok(())
    })?;
    if words.is_empty() {
        Err(Cause::Other("there are no words in it".into()).in_file(path))
    } else {
        Ok(words)
    }
}

/// Stands for no word in a list of slips: `_` for `the` is `the` left out.
pub const EMPTY_WORD: &str = "_";

/// A line of a list of slips, folded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slip {
    /// What was written.
    pub wrong: String,
    /// What was meant.
    pub right: String,
    /// How often people made the slip, if the list says. If not, `wrong` is never a word.
    pub count: Option<u32>,
}

impl Slip {
    /// Parses a line of wrong, tab, right, and perhaps a tab and a count. A comment gives nothing.
    pub fn parse(line: &str) -> Result<Option<Slip>, String> {
        let mut cells = line.split(if line.contains('\t') { &['\t'][..] } else { &[',', ';'] });
        match (cells.next().map(cell), cells.next().map(cell)) {
            _ if line.starts_with('#') || cell(line).is_empty() => Ok(None),
            (Some(wrong), Some(right)) if wrong.len().max(right.len()) > 128 => {
                Err("a word is over the limit of 128 bytes".into())
            }
            (Some(wrong), Some(right)) if !wrong.is_empty() && !right.is_empty() => {
                let count =
                    cells.next().and_then(|count| count.trim_matches([' ', '"']).parse().ok());
                Ok((wrong != right).then_some(Slip { wrong, right, count }))
            }
            _ => Err("expected a misspelling, a tab, and its correction".into()),
        }
    }
}

/// The slips of a list with one a line.
pub fn slips(path: &Path, encoding: Option<Encoding>) -> Result<Vec<Slip>, Error> {
    let mut slips = Vec::new();
    for_each_line(path, encoding, |_, line| Slip::parse(line).map(|slip| slips.extend(slip)))?;
    Ok(slips)
}
