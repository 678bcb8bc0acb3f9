//! Lists of words, of their sounds, and of slips.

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

/// The folded words of a list of word, tab, sounds, each with its sounds. Acronyms, phrases and
/// single letters are left out, as are the words that espeak-ng could not say.
pub fn pronunciations(
    path: &Path,
    encoding: Option<Encoding>,
    rules: &Orthography,
) -> Result<Vec<(String, String)>, Error> {
    const MOST_BYTES: usize = 256;
    let mut words = Vec::new();
    for_each_line(path, encoding, |_, line| {
        let mut cells = line.split('\t').map(unpadded);
        match (cells.next(), cells.next()) {
            _ if line.starts_with('#') || unpadded(line).is_empty() => {}
            (Some(word), Some(sounds)) => {
                // Some lists have several for a word, with commas between.
                let (folded, sounds) = (rules.fold(word), sounds.split(',').next().unwrap_or(""));
                let is_plain = is_spelled(&folded) && !word.chars().skip(1).any(char::is_uppercase);
                // espeak-ng writes `??` for a sound that it lacks, and `(en)` where it changes language.
                let is_said = sounds.contains(char::is_alphabetic)
                    && !sounds.contains('?')
                    && !has_language(sounds);
                // For one letter it gives the name, which is seldom the sound.
                let is_letter = folded.chars().nth(1).is_none();
                if is_plain && is_said && !is_letter && word.len() + sounds.len() <= MOST_BYTES {
                    words.push((folded, sounds.to_owned()));
                }
            }
            _ => return Err("expected a word, a tab, and its sounds".into()),
        }
        Ok(())
    })?;
    if words.is_empty() {
        return Err(Cause::Other("there are no words with their sounds in it".into()).in_file(path));
    }
    Ok(words)
}

/// Whether a transcription has a language's tag in brackets. Dictionaries put only one sound in those.
fn has_language(sounds: &str) -> bool {
    let mut bracketed = sounds.split(['(', ')']).skip(1).step_by(2);
    bracketed.any(|tag| {
        tag.len() > 1 && tag.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-')
    })
}

/// Stands for no word in a list of slips: `_` for `the` is `the` left out.
pub const EMPTY_WORD: &str = "_";

/// A line of a list of slips, folded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slip {
    pub wrong: String,
    pub right: String,
    /// How often people made the slip, if the list says. If not, `wrong` is never a word.
    pub count: Option<u32>,
}

/// A count as a spreadsheet may have saved it, such as `12.0` or `1,200`. A cell that is no number is
/// a heading or a remark, and gives nothing.
fn count(cell: &str) -> Result<Option<u32>, String> {
    let cell = unpadded(cell);
    if !cell.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit()) {
        return Ok(None);
    }
    let whole = [".0", ".00", ",0", ",00"].iter().find_map(|end| cell.strip_suffix(end));
    let groups = whole.unwrap_or(cell).split([',', ' ', '\'', '\u{a0}', '\u{202f}']);
    let is_grouped = groups.clone().skip(1).all(|group| group.len() == 3);
    let count = groups.collect::<String>().parse().ok().filter(|_| is_grouped);
    count.map(Some).ok_or_else(|| format!("the count {cell} is not a whole number, such as 1200"))
}

impl Slip {
    /// Parses a line of wrong, tab, right, and perhaps a tab and a count. A comment gives nothing.
    pub fn parse(line: &str) -> Result<Option<Slip>, String> {
        let separator = ['\t', ';'].into_iter().find(|&mark| line.contains(mark)).unwrap_or(',');
        let mut is_quoted = false;
        let mut cells = line.split(|c| {
            is_quoted ^= c == '"' && separator != '\t';
            c == separator && !is_quoted
        });
        match (cells.next().map(cell), cells.next().map(cell)) {
            _ if line.starts_with('#') || cell(line).is_empty() => Ok(None),
            (Some(wrong), Some(right)) if wrong.len().max(right.len()) > 128 => {
                Err("a word is over the limit of 128 bytes".into())
            }
            (Some(wrong), Some(right)) if !wrong.is_empty() && !right.is_empty() => {
                let count = cells.next().map(count).transpose()?.flatten();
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

#[cfg(test)]
mod tests {
    use super::Slip;

    #[test]
    fn a_count_is_read_as_spreadsheets_write_it_or_refused() {
        let count = |line| Slip::parse(line).map(|slip| slip.unwrap().count);
        for line in ["a\tan\t1200.0", "a\tan\t1,200", "a,an,\"1,200\"", "a;an;1 200,00"] {
            assert_eq!(count(line), Ok(Some(1200)), "{line}");
        }
        assert_eq!(count("teh\tthe\tseen in a mail"), Ok(None));
        for line in ["a\tan\t1.200", "a\tan\t1,5", "a\tan\t-3"] {
            assert!(count(line).unwrap_err().contains("whole number"), "{line}");
        }
    }
}
