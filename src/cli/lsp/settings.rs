//! Adding to a list in `motjuste.toml`, and leaving the rest of the file as it is.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use anyhow::{Context, Result};
use corpora::Decoded;
use toml_edit::{Array, DocumentMut, value};

use crate::cli::check::write;

fn with_entry(text: &str, key: &str, entry: &str) -> Result<String> {
    let mut document: DocumentMut = text.replace("\r\n", "\n").parse()?;
    if document.is_empty() {
        // Comments that stand alone would otherwise move below the new key.
        let comments = document.trailing().as_str().unwrap_or("").trim_end().to_owned();
        document.set_trailing("");
        document.decor_mut().set_prefix(if comments.is_empty() {
            comments
        } else {
            comments + "\n"
        });
    }
    let list = document.entry(key).or_insert(value(Array::new())).as_array_mut();
    let list = list.with_context(|| format!("`{key}` is not a list"))?;
    if list.iter().all(|other| other.as_str() != Some(entry)) {
        let before_last = list.iter().last().and_then(|last| last.decor().prefix()?.as_str());
        match before_last.and_then(|space| Some(space.rsplit_once('\n')?.1.to_owned())) {
            // In a list of one entry a line, a comment after the last stays on that line.
            Some(indent) => {
                let last = list.iter_mut().last().expect("the list has a last entry").decor_mut();
                let suffix = last.suffix().and_then(|text| text.as_str()).unwrap_or("").to_owned();
                last.set_suffix("");
                let after = suffix + list.trailing().as_str().unwrap_or("");
                list.push_formatted(
                    toml_edit::Value::from(entry)
                        .decorated(format!("{}\n{indent}", after.trim_end()), ""),
                );
                list.set_trailing("\n");
                list.set_trailing_comma(true);
            }
            None => list.push(entry),
        }
    }
    let edited = document.to_string();
    Ok(if text.contains("\r\n") { edited.replace('\n', "\r\n") } else { edited })
}

/// Adds an entry to the list under `key`. The file is made if there is none.
pub fn add(path: &Path, key: &str, entry: &str) -> Result<()> {
    let old = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let text = with_entry("", key, entry)?;
            return Ok(igtree::store::replace(path, |file| file.write_all(text.as_bytes()))?);
        }
        old => old?,
    };
    let decoded = Decoded::new(&old, None)?;
    let new = decoded.encode(&with_entry(&decoded.text, key, entry)?);
    write::replace(path, &old, &new.context("its encoding cannot hold the word")?)
}

#[cfg(test)]
mod tests {
    #[test]
    fn comments_and_layout_are_kept() {
        for (old, new) in [
            ("# Ours\n", "# Ours\naccept = [\"b\"]\n"),
            ("accept = [\"a\"] # why\r\n", "accept = [\"a\", \"b\"] # why\r\n"),
            ("accept = [\n  \"a\", # why\n]\n", "accept = [\n  \"a\", # why\n  \"b\",\n]\n"),
            ("accept = [\n  \"a\" # why\n]\n", "accept = [\n  \"a\", # why\n  \"b\",\n]\n"),
            ("accept = ['b']\n", "accept = ['b']\n"),
        ] {
            assert_eq!(super::with_entry(old, "accept", "b").unwrap(), new);
        }
    }
}
