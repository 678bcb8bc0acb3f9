//! The files that differ from a revision, as git tells them.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::git::{self, WorkTree};
use crate::{Document, Encoding, Error, FileInfo, Walk};

/// A file as a repository has it.
#[derive(Debug)]
struct Blob {
    top: PathBuf,
    id: String,
}

/// The changes since a revision: those that are committed, staged, unstaged or untracked. To tell
/// them, git runs the filters that the repository's settings name, as `git diff` does.
#[derive(Debug, Default)]
pub struct Changes {
    /// What each file was, by its absolute path. One that is new was nothing.
    files: HashMap<PathBuf, Option<Blob>>,
}

fn ask(tree: WorkTree, arguments: &[&str]) -> Result<Vec<u8>, Error> {
    let output = git::run(tree.git().args(arguments), &[]);
    Ok(output.map_err(|error| error.in_file(tree.0))?.stdout)
}

/// The id of a revision. With `...` after it, that is the last commit that it shares with `HEAD`.
fn resolve(tree: WorkTree, revision: &str) -> Result<String, Error> {
    let id = match revision.strip_suffix("...").or(revision.strip_suffix("...HEAD")) {
        Some(name) => ask(tree, &["merge-base", "--end-of-options", name, "HEAD"]),
        None => ask(
            tree,
            &["rev-parse", "--verify", "--end-of-options", &format!("{revision}^{{tree}}")],
        ),
    };
    let problem = match id {
        Ok(id) => return Ok(String::from_utf8_lossy(id.trim_ascii_end()).into_owned()),
        Err(_) if ask(tree, &["rev-parse", "--is-shallow-repository"])?.starts_with(b"true") => {
            "this shallow clone lacks that revision; fetch the whole history with \
             `git fetch --unshallow`, or with `fetch-depth: 0` in GitHub's checkout action"
        }
        Err(_) => "it has no such revision",
    };
    Err(Error::invalid(problem).in_file(tree.0))
}

impl Changes {
    /// The changes in each work tree that one of some paths is in. A `revision` with `...` after it
    /// stands for the commit at which the branch left it.
    pub fn since(revision: &str, paths: &[PathBuf]) -> Result<Changes, Error> {
        let (mut changes, mut tops) = (Changes::default(), Vec::new());
        // A path that does not exist is reported with the others that cannot be read.
        for path in paths.iter().filter_map(|path| path.canonicalize().ok()) {
            let tree = WorkTree::of(&path)
                .ok_or_else(|| Error::invalid("it is not in a git repository").in_file(&path))?;
            if !tops.iter().any(|top| top == tree.0) {
                changes.add(tree, revision)?;
                tops.push(tree.0.to_owned());
            }
        }
        Ok(changes)
    }

    fn add(&mut self, tree: WorkTree, revision: &str) -> Result<(), Error> {
        let diff = ["diff", "--raw", "-z", "--no-abbrev", "--find-renames", "--ignore-submodules"];
        let (tracked, untracked) = rayon::join(
            || ask(tree, &[&diff[..], &[&resolve(tree, revision)?, "--"]].concat()),
            || ask(tree, &["ls-files", "-z", "--others", "--exclude-standard"]),
        );
        let (tracked, untracked) = (tracked?, untracked?);
        self.files.extend(git::fields(&untracked).map(|name| (tree.0.join(git::path(name)), None)));
        // A record is `:mode mode id id status`, then a path, and after a rename the new path.
        let mut fields = git::fields(&tracked);
        while let Some(record) = fields.next().map(String::from_utf8_lossy)
            && let [_, _, id, _, status] = record.split(' ').collect::<Vec<_>>()[..]
            && let Some(name) = fields.nth(usize::from(status.starts_with(['R', 'C'])))
        {
            let blob = Blob { top: tree.0.to_owned(), id: id.to_owned() };
            let is_new = id.trim_matches('0').is_empty();
            self.files.insert(tree.0.join(git::path(name)), (!is_new).then_some(blob));
        }
        Ok(())
    }

    /// As [`Walk::of`], with only the files that have changed.
    pub fn walk(&self, folder: impl AsRef<Path>, with_hidden: bool) -> Walk {
        Walk::among(self.files.keys(), folder.as_ref(), with_hidden)
    }

    /// Whether a file has changed. A link has if its target has.
    pub fn has(&self, file: &FileInfo) -> bool {
        self.files.contains_key(file.target())
    }

    /// The text that a changed file had, as git would check it out, for
    /// [`Checker::since`](crate::Checker::since). It is empty if the file is new, or was not text.
    pub fn earlier(&self, file: &FileInfo, encoding: Option<Encoding>) -> Result<String, Error> {
        let Some(Some(Blob { top, id })) = self.files.get(file.target()) else {
            return Ok(String::new());
        };
        let mut path = OsString::from("--path=");
        path.push(file.target().strip_prefix(top).unwrap_or(file.target()));
        let output =
            git::run(WorkTree(top).git().args(["cat-file", "--filters"]).arg(path).arg(id), &[])?;
        let document = Document::new(file.path(), output.stdout, encoding);
        Ok(document.map_or(String::new(), |document| document.text().to_owned()))
    }
}
