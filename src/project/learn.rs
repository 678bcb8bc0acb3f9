//! The text that a project has its models learn at check time.

use std::path::PathBuf;

use crate::train::learn::{cache, is_learned_from};
use crate::{Error, FileInfo, Models, Origin};

impl Models {
    /// These models with the text of some files and folders added, as [`Model::learner`] would add
    /// it. Files that git ignores, that are vendored or that cannot be read are passed over. Each
    /// result is kept in the user's cache folder, so it is quick until the text changes.
    ///
    /// [`Model::learner`]: crate::Model::learner
    pub fn learn(&self, paths: &[PathBuf]) -> Result<Models, Error> {
        if paths.is_empty() {
            return Ok(self.clone());
        }
        cache::learn(self, paths, &files(paths)?)
    }
}

/// The files to learn from, in order. They are those that a fresh checkout would have too, and none
/// is another project's.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        path.metadata().map_err(|error| Error::of_io(error).in_file(path))?;
        let mut walk = ignore::WalkBuilder::new(path);
        let entries = walk.require_git(false).sort_by_file_name(Ord::cmp).build().flatten();
        let is_file =
            |entry: &ignore::DirEntry| entry.file_type().is_some_and(|kind| kind.is_file());
        files.extend(entries.filter(is_file).map(ignore::DirEntry::into_path));
    }
    files.retain(|file| is_learned_from(file));
    let mut origins = FileInfo::of_all(&files).into_iter().map(|info| info.origin(""));
    files.retain(|_| origins.next() != Some(Origin::Vendored));
    Ok(files)
}
