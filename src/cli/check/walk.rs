//! The files to check.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use anyhow::{Result, anyhow};
use ignore::{WalkBuilder, WalkState};

use super::git::Changes;

pub struct Target {
    pub path: PathBuf,
    /// Whether the user named it, and so must hear of it if it cannot be checked.
    pub is_named: bool,
}

/// The file at a path, or those in the folder there, in a stable order. With `changes`, only the
/// folders that have some are entered.
pub fn targets(path: &Path, with_hidden: bool, changes: Option<&Changes>) -> Vec<Result<Target>> {
    const HISTORIES: [&str; 4] = [".git", ".hg", ".jj", ".svn"];
    let Some(absolute) = path.canonicalize().ok().filter(|_| path.is_dir()) else {
        return vec![Ok(Target { path: path.to_owned(), is_named: true })];
    };
    let as_walked = |changed: &PathBuf| Some(path.join(changed.strip_prefix(&absolute).ok()?));
    let changed: Option<HashSet<PathBuf>> =
        changes.map(|all| all.paths().filter_map(as_walked).collect());

    let (sender, receiver) = mpsc::channel();
    let mut walker = WalkBuilder::new(path);
    walker.require_git(false).hidden(!with_hidden).threads(rayon::current_num_threads());
    walker.filter_entry(move |entry| {
        !HISTORIES.iter().any(|name| entry.file_name() == *name)
            && changed.as_ref().is_none_or(|changed| changed.contains(entry.path()))
    });
    walker.build_parallel().run(|| {
        let sender = &sender;
        Box::new(move |entry| sender.send(entry).map_or(WalkState::Quit, |()| WalkState::Continue))
    });
    let (mut paths, mut errors) = (Vec::new(), Vec::new());
    for entry in receiver.try_iter() {
        match entry.map(ignore::DirEntry::into_path) {
            Ok(path) if path.is_file() => paths.push(path),
            Ok(_) => {}
            Err(error) => errors.push(error.to_string()),
        }
    }
    paths.sort_unstable();
    errors.sort_unstable();
    let target = |path: PathBuf| {
        Ok(Target { path: path.strip_prefix(".").unwrap_or(&path).to_owned(), is_named: false })
    };
    errors
        .into_iter()
        .map(|error| Err(anyhow!(error)))
        .chain(paths.into_iter().map(target))
        .collect()
}

/// Keeps each file once, however many names lead to it.
pub fn drop_repeats(targets: &mut Vec<Target>) {
    let mut seen = HashSet::new();
    targets.retain(|Target { path, .. }| seen.insert(path.canonicalize().unwrap_or(path.clone())));
}
