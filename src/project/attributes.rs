//! Which files the attributes say are generated or vendored.

use std::path::Path;

use corpora::Map;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::boundary::require_regular;
use super::git::WorkTree;
use crate::check::file::Attributes;

const NAMES: [&str; 2] = ["linguist-generated", "linguist-vendored"];

/// The attributes of some files below `top`, by their absolute paths. Git knows them, and only where
/// it cannot be asked are the `.gitattributes` read.
pub(super) fn of(top: &Path, files: &[&Path]) -> Vec<Attributes> {
    let is_work_tree = top.is_absolute() && top.join(".git").exists();
    match is_work_tree.then(|| WorkTree(top).attributes(&NAMES, files)).flatten() {
        Some(values) => {
            let is_set = |value: &str| match value {
                "unspecified" => None,
                value => Some(value != "unset" && value != "false"),
            };
            let pairs = values.as_chunks::<2>().0.iter();
            pairs.map(|[a, b]| Attributes { generated: is_set(a), vendored: is_set(b) }).collect()
        }
        None => without_git(top, files),
    }
}

fn without_git(top: &Path, files: &[&Path]) -> Vec<Attributes> {
    let mut by_folder = Map::<&Path, Option<[Gitignore; 2]>>::default();
    let mut all = Vec::new();
    for file in files {
        let mut found = [None; 2];
        for folder in file.ancestors().skip(1).take_while(|folder| folder.starts_with(top)) {
            let patterns = by_folder.entry(folder).or_insert_with(|| patterns(folder));
            for (found, patterns) in found.iter_mut().zip(patterns.iter().flatten()) {
                let matched = patterns.matched_path_or_any_parents(file, false);
                *found = found.or((!matched.is_none()).then(|| matched.is_ignore()));
            }
        }
        all.push(Attributes { generated: found[0], vendored: found[1] });
    }
    all
}

/// The patterns that set or unset each attribute in a folder. As in a `.gitignore`, the last match
/// decides.
fn patterns(folder: &Path) -> Option<[Gitignore; 2]> {
    let path = folder.join(".gitattributes");
    let bytes = require_regular(&path).ok().and_then(|()| std::fs::read(path).ok())?;
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    let lines = lines.filter(|line| !line.starts_with(['#', '!']) && !line.starts_with("[attr]"));
    let rules = lines.filter_map(|line| match line.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"'),
        None => line.split_once([' ', '\t']),
    });
    Some(NAMES.map(|name| {
        let mut patterns = GitignoreBuilder::new(folder);
        for (pattern, settings) in rules.clone() {
            for setting in settings.split_whitespace() {
                let sign = match setting.split_once(name) {
                    Some(("-" | "!", "") | ("", "=false")) => "!",
                    Some(("", value)) if value.is_empty() || value.starts_with('=') => "",
                    _ => continue,
                };
                let _ = patterns.add_line(None, &format!("{sign}{pattern}"));
            }
        }
        patterns.build().unwrap_or_else(|_| Gitignore::empty())
    }))
}
