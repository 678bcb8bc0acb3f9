//! The files in a folder.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use rayon::prelude::*;

use super::boundary::{Boundary, is_history};
use super::files;
use super::git::WorkTree;
use crate::Error;

/// The files in a folder and below it, in order. In a work tree they are those that git tracks or does
/// not ignore, and elsewhere those that no `.gitignore` lists. A link to a folder is not followed.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Walk {
    /// The regular files of the project, and the links to those. Each path starts with the folder's.
    pub files: Vec<PathBuf>,
    /// The links that lead out of the project, which is the work tree or else the folder.
    pub outside: Vec<PathBuf>,
    /// The folders that could not be read.
    pub errors: Vec<Error>,
}

fn is_wanted(name: &std::ffi::OsStr, with_hidden: bool) -> bool {
    !is_history(name) && (with_hidden || !name.as_encoded_bytes().starts_with(b"."))
}

/// The absolute paths in an absolute folder, and in the repositories within it.
fn list(folder: &Path, with_hidden: bool, errors: &mut Vec<Error>) -> Vec<PathBuf> {
    let tree = WorkTree::of(folder);
    // Git lists nothing in a folder that it ignores, but that folder was asked for by name.
    let listed = tree.and_then(|tree| tree.files(folder)).filter(|(paths, _)| !paths.is_empty());
    let Some((mut paths, unread)) = listed else {
        let mut walk = WalkBuilder::new(folder);
        // With `require_git`, no `.gitignore` above the work tree counts.
        walk.require_git(tree.is_some()).hidden(false).sort_by_file_name(Ord::cmp);
        let entries = walk.filter_entry(move |one| is_wanted(one.file_name(), with_hidden)).build();
        let entries = entries.map(|one| one.map_err(|error| errors.push(Error::invalid(error))));
        return entries.flatten().map(ignore::DirEntry::into_path).collect();
    };
    errors.extend(unread);
    paths.retain(|path| is_wanted_below(folder, path, with_hidden));
    let is_repository = |path: &&PathBuf| {
        *path != folder
            && path.join(".git").exists()
            && path.canonicalize().is_ok_and(|real| real == **path)
    };
    let inner: Vec<PathBuf> = paths.par_iter().filter(is_repository).cloned().collect();
    paths.extend(inner.iter().flat_map(|top| list(top, with_hidden, errors)));
    paths
}

fn is_wanted_below(folder: &Path, path: &Path, with_hidden: bool) -> bool {
    path.strip_prefix(folder).is_ok_and(|rest| rest.iter().all(|name| is_wanted(name, with_hidden)))
}

impl Walk {
    /// Walks a folder. Files and folders whose names start with a dot are taken only `with_hidden`.
    pub fn of(folder: impl AsRef<Path>, with_hidden: bool) -> Walk {
        let (folder, mut errors) = (folder.as_ref(), Vec::new());
        let paths = list(&files::resolve_folder(folder), with_hidden, &mut errors);
        Walk { errors, ..Walk::among(&paths, folder, with_hidden) }
    }

    /// The walk of a folder that meets only some absolute paths.
    pub(super) fn among<'a>(
        paths: impl IntoIterator<Item = &'a PathBuf>,
        folder: &Path,
        with_hidden: bool,
    ) -> Walk {
        let (absolute, boundary) = (files::resolve_folder(folder), Boundary::of(folder));
        let mut paths = Vec::from_iter(paths);
        paths.retain(|path| is_wanted_below(&absolute, path, with_hidden));
        paths.par_sort_unstable();
        paths.dedup();
        // Whether a path is inside, unless it is of no concern: git also lists files that are deleted.
        let is_inside = |path: &Path| match path.metadata() {
            Err(error) => {
                (error.kind() == ErrorKind::PermissionDenied).then(|| boundary.contains(path))
            }
            Ok(_) if !boundary.contains(path) => Some(false),
            Ok(metadata) => metadata.is_file().then_some(true),
        };
        let (files, outside) = paths
            .into_par_iter()
            .filter_map(|path| Some((is_inside(path)?, path.strip_prefix(&absolute).ok()?)))
            .partition_map(|(is_inside, within)| match is_inside {
                true => rayon::iter::Either::Left(folder.join(within)),
                false => rayon::iter::Either::Right(folder.join(within)),
            });
        Walk { files, outside, errors: Vec::new() }
    }
}
