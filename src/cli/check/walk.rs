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

/// Why a file that was met is not checked.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    Source,
    UnknownType,
    Binary,
    Excluded,
    OtherLanguage,
}

impl Skip {
    pub fn reason(self) -> &'static str {
        match self {
            Skip::Source => "source code (see --comments)",
            Skip::UnknownType => "of an unknown type",
            Skip::Binary => "binary",
            Skip::Excluded => "excluded by motjuste.toml",
            Skip::OtherLanguage => "in another language",
        }
    }
}

impl Target {
    /// How to read it, given as much of its `text` as is known. Data has extensions of its own.
    pub fn markup(&self, text: &str, wants_comments: bool) -> Result<Markup, Skip> {
        match Markup::detect(&self.path, text) {
            Some(markup) if markup.is_source() && !self.is_named && !wants_comments => {
                Err(Skip::Source)
            }
            None if !self.is_named && self.path.extension().is_some() => Err(Skip::UnknownType),
            markup => Ok(markup.unwrap_or_default()),
        }
    }
}

fn walk(folder: &Path) -> Vec<Result<Target>> {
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

/// The files at `paths` in a stable order, each once, however many names lead to it.
pub fn targets(paths: &[PathBuf]) -> Vec<Result<Target>> {
    let at = |path: &PathBuf| {
        if path.is_dir() {
            walk(path)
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
