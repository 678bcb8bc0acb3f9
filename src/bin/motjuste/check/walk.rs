//! The files to check.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use anyhow::{Result, anyhow};
use ignore::{WalkBuilder, WalkState};
use motjuste::Markup;

pub struct Target {
    pub path: PathBuf,
    /// Whether the user named it, and so must hear of it if it cannot be checked.
    pub is_named: bool,
}

/// Source code and data have extensions of their own, and are not prose.
fn may_be_prose(path: &Path) -> bool {
    const BUILD_FILES: [&str; 4] = ["Makefile", "Dockerfile", "Justfile", "Gemfile"];
    Markup::of(path).is_some()
        || (path.extension().is_none() && !BUILD_FILES.iter().any(|name| path.ends_with(name)))
}

fn walk(folder: &Path, every_file: bool) -> Vec<Result<Target>> {
    let (sender, receiver) = mpsc::channel();
    let mut walker = WalkBuilder::new(folder);
    walker.require_git(false).threads(rayon::current_num_threads());
    walker.build_parallel().run(|| {
        let sender = &sender;
        Box::new(move |entry| sender.send(entry).map_or(WalkState::Quit, |()| WalkState::Continue))
    });
    let (mut paths, mut errors) = (Vec::new(), Vec::new());
    for entry in receiver.try_iter() {
        match entry.map(ignore::DirEntry::into_path) {
            Ok(path) if (every_file || may_be_prose(&path)) && path.is_file() => paths.push(path),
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

/// The files at `paths` in a stable order, each once, however many names lead to it.
pub fn targets(paths: &[PathBuf], every_file: bool) -> Vec<Result<Target>> {
    let at = |path: &PathBuf| {
        if path.is_dir() {
            walk(path, every_file)
        } else {
            vec![Ok(Target { path: path.clone(), is_named: true })]
        }
    };
    let (mut targets, mut seen): (Vec<_>, _) =
        (paths.iter().flat_map(at).collect(), corpora::Set::default());
    targets.retain(|target| {
        target.as_ref().map_or(true, |Target { path, .. }| {
            seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone()))
        })
    });
    targets
}
