//! A folder to run the binary in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
    pub bytes: Vec<u8>,
}

impl Sandbox {
    pub fn new() -> Sandbox {
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    #[cfg(unix)]
    pub fn link(&self, name: &str, target: impl AsRef<std::path::Path>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The binary, with arguments that are parted by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_motjuste"));
        command
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .env("XDG_CONFIG_HOME", self.path(".config"))
            .env("XDG_CACHE_HOME", self.path(".cache"))
            .env_remove("MOTJUSTE_MODEL")
            .env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        std::thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        Outcome { status: output.status.code().unwrap(), stdout, stderr, bytes: output.stdout }
    }

    /// The lines of JSON that a command prints.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Vec<Value> {
        self.run(&format!("{arguments} --format json")).json()
    }

    /// A check that prints JSON.
    pub fn check(&self, arguments: &str) -> Outcome {
        self.run(&format!("check --format json {arguments}"))
    }

    pub fn git(&self, arguments: &str) {
        let mut git = Command::new("git");
        git.args(
            "-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false".split(' '),
        );
        let output = git.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }

    /// Commits every file, in a repository that it makes if there is none.
    pub fn commit(&self) {
        ["init -q", "add -f .", "commit -qm change"].iter().for_each(|command| self.git(command));
    }

    /// The findings in a file, each as `line:column word>suggestion`.
    pub fn findings(&self, name: &str, contents: impl AsRef<[u8]>) -> Vec<String> {
        self.write(name, contents).check(name).findings()
    }
}

impl Outcome {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self
    }

    /// Asserts that standard error has a text.
    #[track_caller]
    pub fn said(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{text} is not in {self:?}");
        self
    }

    /// Asserts one line of error that has all of `parts`.
    #[track_caller]
    pub fn failed_with(&self, parts: &[&str]) {
        let errors: Vec<&str> = self
            .stderr
            .lines()
            .filter(|line| !line.starts_with("warning") && !line.starts_with("Skipped"))
            .filter(|line| !line.ends_with("...") && !line.contains("--pronunciations FILE"))
            .collect();
        assert!(self.status == 2 && errors.len() == 1, "{self:?}");
        assert!(parts.iter().all(|part| errors[0].contains(part)), "{self:?}");
    }

    #[track_caller]
    pub fn json(&self) -> Vec<Value> {
        assert!(self.status < 2, "{}", self.stderr);
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// One field of each finding.
    #[track_caller]
    pub fn each(&self, field: &str) -> Vec<String> {
        self.json().iter().map(|found| string(&found[field]).to_owned()).collect()
    }

    #[track_caller]
    pub fn findings(&self) -> Vec<String> {
        let show = |found: &Value| {
            let [word, suggestion] = [&found["word"], &found["suggestions"][0]].map(string);
            format!("{}:{} {word}>{suggestion}", found["line"], found["column"])
        };
        self.json().iter().map(show).collect()
    }
}

/// A check of standard input that prints JSON. Its flags start with a space.
pub fn check(flags: &str, text: &str) -> Outcome {
    Sandbox::new().pipe(&format!("check --format json{flags}"), text)
}

/// A text as `check --fix` leaves it.
pub fn fixed(text: &str) -> String {
    Sandbox::new().pipe("check --fix", text).stdout
}

pub fn string(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}
