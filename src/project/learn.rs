//! The text that a project has its models learn at check time.

use std::path::PathBuf;

use rayon::prelude::*;

use super::baseline::is_baseline;
use crate::train::learn::{cache, is_learned_from};
use crate::{Encoding, Error, FileInfo, Models, Origin, Walk};

impl Models {
    /// These models with the text of some files and folders added, as [`Model::learner`] would add
    /// it. In a folder, links and the files that git ignores are passed over, and so is any file that
    /// is vendored, is a baseline or cannot be read. Each result is kept in the user's cache folder, so
    /// it is quick until the text changes.
    ///
    /// [`Model::learner`]: crate::Model::learner
    pub fn learn(&self, paths: &[PathBuf]) -> Result<Models, Error> {
        self.learn_in(paths, None)
    }

    /// The same, with the encoding of the files that do not mark their own.
    pub(super) fn learn_in(
        &self,
        paths: &[PathBuf],
        encoding: Option<Encoding>,
    ) -> Result<Models, Error> {
        if paths.is_empty() {
            return Ok(self.clone());
        }
        cache::learn(self, paths, &files(paths)?, encoding)
    }
}

/// The files to learn from, in order.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    for path in paths {
        let metadata = path.metadata().map_err(|error| Error::of_io(error).in_file(path))?;
        match metadata.is_dir() {
            true => files
                .extend(Walk::of(path, false).files.into_iter().filter(|one| !one.is_symlink())),
            false => files.extend(metadata.is_file().then(|| path.clone())),
        }
    }
    files.retain(|file| is_learned_from(file));
    let is_own = |info: &FileInfo| info.origin("") != Origin::Vendored && !is_baseline(info.path());
    let all = FileInfo::of_all(&files).into_par_iter().zip(files);
    Ok(all.filter_map(|(info, file)| is_own(&info).then_some(file)).collect())
}
