//! Where a file is.

use std::path::{Path, PathBuf};

/// A folder's absolute path, with links followed as far as it exists.
pub(crate) fn resolve_folder(folder: &Path) -> PathBuf {
    let folder = Path::new(".").join(folder);
    let from =
        |known: &Path| Some(known.canonicalize().ok()?.join(folder.strip_prefix(known).ok()?));
    folder.ancestors().find_map(from).map_or(folder.clone(), |path| path.components().collect())
}

/// A file's absolute path. Links are followed in its folders, but not in its own name.
pub(crate) fn resolve(file: &Path) -> PathBuf {
    match file.parent().zip(file.file_name()) {
        Some((folder, name)) => resolve_folder(folder).join(name),
        None => resolve_folder(file),
    }
}

/// Whether a folder is the top of a repository, a submodule or a work tree.
pub(crate) fn is_repository(folder: &Path) -> bool {
    [".git", ".jj", ".hg"].iter().any(|name| folder.join(name).exists())
}
