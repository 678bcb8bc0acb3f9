//! The project's boundary. A repository is someone else's input, its links and its configuration
//! included, so every path that the user did not type is judged here.
//!
//! A model, a list or a configuration may be read from any [regular file](require_regular). A file is
//! checked, fixed, learned or written only if the [`Boundary`] contains it.

use std::path::{Component, Path, PathBuf};

use super::files;
use crate::Error;

/// The folders in which version control keeps its own files, such as hooks. They are in no project.
pub(super) fn is_history(name: &std::ffi::OsStr) -> bool {
    [".git", ".hg", ".jj", ".svn"].iter().any(|history| name.eq_ignore_ascii_case(history))
}

/// The top folder of a project, with no link in its path.
#[derive(Clone, Debug)]
pub(super) struct Boundary(pub PathBuf);

impl Boundary {
    /// The work tree that a folder is in, or else that folder.
    pub fn of(folder: &Path) -> Boundary {
        let folder = files::resolve_folder(folder);
        let top = folder.ancestors().find(|folder| files::is_repository(folder));
        Boundary(top.unwrap_or(&folder).to_owned())
    }

    /// The boundary of the folder that holds a file.
    pub fn around(file: &Path) -> Boundary {
        Boundary::of(file.parent().unwrap_or(file))
    }

    /// Whether a path leads to a place inside, through all its links. Nothing need be there yet.
    pub fn contains(&self, path: &Path) -> bool {
        let is_plain = |part| matches!(part, Component::Normal(name) if !is_history(name));
        let target = path.canonicalize().unwrap_or_else(|_| files::resolve(path));
        // A link that is left leads nowhere, and so cannot be known to stay inside.
        target.strip_prefix(&self.0).is_ok_and(|within| within.components().all(is_plain))
            && !target.is_symlink()
    }

    /// Refuses a file that is not to be written.
    pub fn admit(&self, file: &Path) -> Result<(), Error> {
        let problem = match file.is_symlink() {
            _ if self.contains(file) => return require_regular(file),
            true => "it is a link that leads to no file of the project",
            false => "it is outside the project",
        };
        Err(Error::invalid(format!("{problem}, so it is not written")).in_file(file))
    }
}

/// Refuses a pipe, a device and the like, since to read one may hang or swallow the text to check. A
/// missing file is left for its reader to report.
pub(super) fn require_regular(path: &Path) -> Result<(), Error> {
    let Ok(metadata) = path.metadata() else { return Ok(()) };
    // The kernel's own files pass for regular ones, and so does standard input if it is redirected.
    let is_special = |target: PathBuf| {
        target.starts_with("/proc")
            || Path::new("/dev/stdin").canonicalize().is_ok_and(|input| input == target)
    };
    match metadata.is_file() && !path.canonicalize().is_ok_and(is_special) {
        true => Ok(()),
        false => Err(Error::invalid("it is not a regular file").in_file(path)),
    }
}
