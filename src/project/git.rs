//! Asking git.

use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use crate::Error;

/// The variables by which git tells a hook where its repository is, and those that change what a
/// path means. They would mislead git in any other folder.
const MISLEADING: &str = "GIT_DIR GIT_WORK_TREE GIT_COMMON_DIR GIT_INDEX_FILE GIT_PREFIX GIT_CONFIG \
    GIT_OBJECT_DIRECTORY GIT_ALTERNATE_OBJECT_DIRECTORIES GIT_GLOB_PATHSPECS GIT_NOGLOB_PATHSPECS \
    GIT_ICASE_PATHSPECS";

/// Git in a folder, with no pager, monitor or hook, whatever the repository's settings name.
fn git(folder: &Path) -> Command {
    let mut git = Command::new("git");
    MISLEADING.split_whitespace().for_each(|name| _ = git.env_remove(name));
    git.arg("-C").arg(folder).env("LC_ALL", "C");
    git.args(["--no-pager", "--literal-pathspecs", "--no-optional-locks"]);
    git.args(["-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"]);
    git
}

/// Runs git with some `input`. If it fails, the error is the first line that it printed.
pub(super) fn run(git: &mut Command, input: &[u8]) -> Result<Output, Error> {
    let git = git.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let output = git.spawn().and_then(|mut child| {
        let stdin = child.stdin.take().filter(|_| !input.is_empty());
        std::thread::scope(|scope| {
            stdin.map(|mut stdin| scope.spawn(move || stdin.write_all(input)));
            child.wait_with_output()
        })
    });
    let output = output.map_err(|error| Error::invalid(format!("git cannot be run: {error}")))?;
    if output.status.success() {
        return Ok(output);
    }
    let problem = String::from_utf8_lossy(&output.stderr);
    let problem = problem.lines().next().unwrap_or("it failed").trim_start_matches("fatal: ");
    Err(Error::invalid(format!("git says: {problem}")))
}

/// The fields of what git prints with `-z`.
pub(super) fn fields(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output.split_inclusive(|&byte| byte == 0).map(|field| &field[..field.len() - 1])
}

/// A path as git prints it, which need not be Unicode.
pub(super) fn path(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return OsStr::new(&*String::from_utf8_lossy(bytes)).into();
}

/// What starts a comment in the commit messages that are written in a folder, unless that is `#`.
pub(super) fn comment_marker(folder: &Path) -> Option<String> {
    let question = ["config", "-z", "--get-regexp", r"^core\.comment(char|string)$"];
    let settings = run(git(folder).args(question), &[]).ok()?.stdout;
    let (_, marker) = str::from_utf8(fields(&settings).last()?).ok()?.split_once('\n')?;
    (!["", "#"].contains(&marker)).then(|| marker.to_owned())
}

/// A work tree of git's, by the absolute path of its top.
#[derive(Clone, Copy)]
pub(super) struct WorkTree<'a>(pub &'a Path);

impl<'a> WorkTree<'a> {
    /// The work tree that an absolute folder is in.
    pub fn of(folder: &'a Path) -> Option<Self> {
        folder.ancestors().find(|folder| folder.join(".git").exists()).map(WorkTree)
    }

    /// Whether it is a submodule. A linked work tree also has a file for its `.git`, but the folder
    /// that the file names shares another's history.
    pub fn is_submodule(self) -> bool {
        let link = self.0.join(".git");
        let text = link.is_file().then(|| std::fs::read(link).ok()).flatten().unwrap_or_default();
        let folder = text.trim_ascii_end().strip_prefix(b"gitdir: ");
        folder.is_some_and(|folder| !self.0.join(path(folder)).join("commondir").exists())
    }

    /// Git at the top, where it takes no other repository for this one. To read the history it may
    /// run the repository's filters, and fetch what a partial clone lacks.
    pub fn git(self) -> Command {
        let mut git = git(self.0);
        git.env("GIT_CEILING_DIRECTORIES", self.0.parent().unwrap_or(self.0)).arg("--work-tree=.");
        git
    }

    /// Git for a question about the files. It may not fetch, which would run the remote's programs.
    fn offline(self) -> Command {
        let mut git = self.git();
        git.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "");
        git
    }

    /// The paths in an absolute folder that are tracked or not ignored, and an error for each folder
    /// below it that cannot be read. A repository within it is one path.
    pub fn files(self, folder: &Path) -> Option<(Vec<PathBuf>, Vec<Error>)> {
        let within = Path::new(".").join(folder.strip_prefix(self.0).ok()?);
        let question = ["ls-files", "-z", "--cached", "--others", "--exclude-standard", "--"];
        let output = run(self.offline().args(question).arg(within), &[]).ok()?;
        let warnings = String::from_utf8_lossy(&output.stderr);
        let unread = warnings.lines().filter_map(|line| line.strip_prefix("warning: "));
        let unread = unread.filter(|warning| warning.starts_with("could not open directory"));
        let files = fields(&output.stdout).map(|name| self.0.join(path(name)));
        Some((files.collect(), unread.map(Error::invalid).collect()))
    }

    /// The value of each of some attributes for each of some files, as `git check-attr` prints it.
    pub fn attributes(self, names: &[&str], files: &[&Path]) -> Option<Vec<String>> {
        let mut input = Vec::new();
        for file in files {
            input.extend(file.strip_prefix(self.0).ok()?.as_os_str().as_encoded_bytes());
            input.push(0);
        }
        let output = run(self.offline().args(["check-attr", "-z", "--stdin"]).args(names), &input);
        // A record is a path, an attribute and its value.
        let output = output.ok()?.stdout;
        let values = fields(&output).skip(2).step_by(3);
        Some(values.map(|value| String::from_utf8_lossy(value).into_owned()).collect())
    }
}
