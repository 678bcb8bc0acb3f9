//! The files that differ from a revision, as git tells them.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use motjuste::{Document, Encoding};

/// What a file was at the revision.
pub enum Earlier {
    Absent,
    Blob { repository: PathBuf, id: String },
}

/// The changes that are committed, staged, unstaged or untracked. Paths are absolute.
#[derive(Default)]
pub struct Changes {
    files: HashMap<PathBuf, Earlier>,
    /// The folders that those files are in or below.
    folders: HashSet<PathBuf>,
}

/// What git prints when it is run in a folder.
fn git(folder: &Path, arguments: &[&str]) -> Result<Vec<u8>> {
    let output = Command::new("git").arg("-C").arg(folder).args(arguments).output();
    let output = output.context("--since needs git, which cannot be run")?;
    let problem = String::from_utf8_lossy(&output.stderr);
    let problem = problem.lines().next().unwrap_or("it failed").trim_start_matches("fatal: ");
    ensure!(output.status.success(), "--since: git says of {}: {problem}", folder.display());
    Ok(output.stdout)
}

fn line(output: Vec<u8>) -> String {
    String::from_utf8_lossy(&output).trim_end().to_owned()
}

fn path(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

/// The id of a revision. With `...` after it, that is the last commit that it shares with `HEAD`.
fn resolve(repository: &Path, revision: &str) -> Result<String> {
    let name = revision.strip_suffix("...").or(revision.strip_suffix("...HEAD"));
    let id = match name {
        Some(name) => git(repository, &["merge-base", "--end-of-options", name, "HEAD"]),
        None => git(
            repository,
            &["rev-parse", "--verify", "--end-of-options", &format!("{revision}^{{tree}}")],
        ),
    };
    match id {
        Ok(id) => Ok(line(id)),
        Err(_) if line(git(repository, &["rev-parse", "--is-shallow-repository"])?) == "true" => {
            bail!(
                "--since {revision}: this shallow clone lacks that revision; fetch the whole history with \
             `git fetch --unshallow`, or with `fetch-depth: 0` in GitHub's checkout action"
            )
        }
        Err(_) => bail!("--since {revision}: {} has no such revision", repository.display()),
    }
}

impl Changes {
    /// The changes in each repository that one of some paths is in.
    pub fn since(revision: &str, paths: &[PathBuf]) -> Result<Changes> {
        let (mut changes, mut repositories) = (Changes::default(), Vec::<PathBuf>::new());
        // A path that does not exist is reported with the others that cannot be read.
        for absolute in paths.iter().filter_map(|path| path.canonicalize().ok()) {
            let folder = absolute.ancestors().find(|path| path.is_dir()).unwrap_or(&absolute);
            let nearest = folder.ancestors().find(|folder| folder.join(".git").exists());
            if !repositories.iter().any(|known| Some(&**known) == nearest) {
                let top = git(folder, &["rev-parse", "--show-toplevel"])?;
                let top = path(top.trim_ascii_end()).canonicalize()?;
                changes.add(&top, revision)?;
                repositories.push(top);
            }
        }
        let folders = changes.files.keys().flat_map(|file| file.ancestors().skip(1));
        changes.folders = folders.map(Path::to_owned).collect();
        Ok(changes)
    }

    fn add(&mut self, repository: &Path, revision: &str) -> Result<()> {
        let id = resolve(repository, revision)?;
        let (tracked, untracked) = rayon::join(
            || {
                git(
                    repository,
                    &[
                        "diff",
                        "--raw",
                        "-z",
                        "--no-abbrev",
                        "--find-renames",
                        "--ignore-submodules",
                        &id,
                        "--",
                    ],
                )
            },
            || git(repository, &["ls-files", "-z", "--others", "--exclude-standard"]),
        );
        for name in untracked?.split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
            self.files.insert(repository.join(path(name)), Earlier::Absent);
        }
        // A record is `:mode mode id id status`, then a path, and after a rename the new path.
        let tracked = tracked?;
        let mut fields = tracked.split(|&byte| byte == 0);
        while let Some(record) = fields.next().map(String::from_utf8_lossy)
            && let [_, _, id, _, status] = record.split(' ').collect::<Vec<_>>()[..]
            && let Some(name) = fields.nth(usize::from(status.starts_with(['R', 'C'])))
        {
            let earlier = match id.trim_matches('0') {
                "" => Earlier::Absent,
                _ => Earlier::Blob { repository: repository.to_owned(), id: id.to_owned() },
            };
            self.files.insert(repository.join(path(name)), earlier);
        }
        Ok(())
    }

    /// What a file was, if it has changed.
    pub fn of(&self, file: &Path) -> Option<&Earlier> {
        self.files.get(file)
    }

    /// The changed files and their folders.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.keys().chain(&self.folders)
    }
}

impl Earlier {
    /// The text that it had. What cannot be read as text has no line in common with a document.
    pub fn text(&self, encoding: Option<Encoding>) -> Result<String> {
        let Earlier::Blob { repository, id } = self else { return Ok(String::new()) };
        let document = Document::new(id, git(repository, &["cat-file", "blob", id])?, encoding);
        Ok(document.map_or(String::new(), |document| document.text().to_owned()))
    }
}
