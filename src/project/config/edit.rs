//! Adding to a word list or a configuration, and leaving the rest of the file as it is.

use std::path::Path;

use toml_edit::{Array, DocumentMut, value};

use super::keys::is_pyproject;
use crate::Error;
use crate::check::context;
use crate::project::files::{self, Document};

/// Adds a line to a word list, unless it has that line.
pub(super) fn add_line(list: &Path, entry: &str) -> Result<(), Error> {
    edit(list, |text| {
        if entry.contains(['\n', '\r', '#', ',', ';']) {
            return Err(format!("{entry:?} is neither a word nor a phrase"));
        }
        let mut lines = corpora::lines(text).map(|line| &text[line]);
        if lines
            .any(|line| !line.starts_with('#') && context::words(line).eq(context::words(entry)))
        {
            return Ok(text.to_owned());
        }
        let end = ["\r\n", "\r"].into_iter().find(|end| text.contains(end)).unwrap_or("\n");
        let gap = if text.is_empty() || text.ends_with(['\n', '\r']) { "" } else { end };
        Ok([text, gap, entry, end].concat())
    })
}

/// Adds an entry to the list under a key of a configuration.
pub(super) fn add_entry(config: &Path, key: &str, entry: &str) -> Result<(), Error> {
    let table: &[&str] = if is_pyproject(config) { &["tool", "motjuste"] } else { &[] };
    edit(config, |text| with_entry(text, table, key, entry))
}

/// Changes the text of a file, while other writers wait. The file is made if there is none.
fn edit(path: &Path, change: impl Fn(&str) -> Result<String, String>) -> Result<(), Error> {
    let change = |text: &str| change(text).map_err(|problem| Error::invalid(problem).in_file(path));
    let _lock = files::lock(path);
    if !path.exists() {
        return files::create(path, change("")?.as_bytes());
    }
    let document = Document::open(path, None)?;
    document.replace(&change(document.text())?)
}

fn with_entry(text: &str, table: &[&str], key: &str, entry: &str) -> Result<String, String> {
    let document = text.replace("\r\n", "\n").parse::<DocumentMut>();
    let mut document = document.map_err(|error| error.message().to_owned())?;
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
    let table = table.iter().try_fold(document.as_item_mut(), |item, name| item.get_mut(name));
    let table =
        table.and_then(|item| item.as_table_like_mut()).ok_or("it has no table for motjuste")?;
    let list = table.entry(key).or_insert(value(Array::new())).as_array_mut();
    let list = list.ok_or_else(|| format!("`{key}` is not a list"))?;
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
            assert_eq!(super::with_entry(old, &[], "accept", "b").unwrap(), new);
        }
    }
}
