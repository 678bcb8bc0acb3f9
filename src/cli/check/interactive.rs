//! Asking about each finding.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use motjuste::Finding;

use super::job::{Checked, Job};
use super::report;
use crate::cli::output::{self, visible};

enum Answer {
    Leave,
    Replace(String),
    Accept,
    Quit,
}

#[derive(Default)]
pub struct Dialogue {
    has_quit: bool,
    /// The words that were accepted in this run, in lower case, each with the file that now has it.
    accepted: HashSet<(Option<PathBuf>, String)>,
}

/// A line that the user types, unless the input has ended.
fn read(prompt: &str) -> io::Result<Option<String>> {
    write!(io::stderr(), "{prompt}")?;
    let mut line = String::new();
    Ok((io::stdin().read_line(&mut line)? > 0).then(|| line.trim().to_owned()))
}

fn ask(finding: &Finding, may_accept: bool) -> io::Result<Answer> {
    let words = finding.replacements();
    let numbered = (1..).zip(words).map(|(number, word)| format!("[{number}] {}", visible(word)));
    // Whatever is typed in the place of markup would delete it.
    let may_type = words.len() == finding.suggestions.len();
    let others = [
        Some("[n] leave it"),
        may_accept.then_some("[a] accept the word"),
        may_type.then_some("[e] type another"),
        Some("[q] save and quit"),
    ];
    let others = others.into_iter().flatten();
    let prompt = numbered.chain(others.map(String::from)).collect::<Vec<_>>().join("  ") + ": ";
    loop {
        let number = match read(&prompt)?.map(|answer| answer.to_lowercase()).as_deref() {
            None | Some("q") => return Ok(Answer::Quit),
            Some("" | "n") => return Ok(Answer::Leave),
            Some("a") if may_accept => return Ok(Answer::Accept),
            Some("e") if may_type => {
                let word = read("Replace it with: ")?.filter(|word| !word.is_empty());
                return Ok(word.map_or(Answer::Leave, Answer::Replace));
            }
            Some("y") => 1,
            Some(other) => other.parse().unwrap_or(0usize),
        };
        if let Some(word) = words.get(number.wrapping_sub(1)) {
            return Ok(Answer::Replace(word.clone()));
        }
    }
}

impl Dialogue {
    /// Applies the answers to the text, and leaves the findings that got none.
    pub fn ask_about(&mut self, checked: &mut Checked, job: &Job) -> io::Result<()> {
        let mut config = job.project.config.clone();
        if !job.args.no_config {
            config = config.or_new_for(&job.path, job.folder.unwrap_or(Path::new(".")));
        }
        let (document, list) = (&checked.document, config.word_list());
        let mut edits = Vec::new();
        for finding in std::mem::take(&mut checked.findings) {
            let entry = (list.map(PathBuf::from), finding.word.to_lowercase());
            let answer = match self.has_quit {
                _ if self.accepted.contains(&entry) => continue,
                true => Answer::Quit,
                false => {
                    let snippet = report::snippet(document.path(), document.text(), &finding);
                    write!(anstream::stderr(), "\n{snippet}\n")?;
                    ask(&finding, list.is_some() && finding.is_one_word())?
                }
            };
            self.has_quit = matches!(answer, Answer::Quit);
            match answer {
                Answer::Replace(word) => edits.push((finding.span, word)),
                Answer::Accept => match config.accept(&finding.word) {
                    Ok(()) => _ = self.accepted.insert(entry),
                    Err(error) => {
                        output::error(&error.into());
                        checked.findings.push(finding);
                    }
                },
                Answer::Leave | Answer::Quit => checked.findings.push(finding),
            }
        }
        checked.fixes = edits.len();
        for (span, word) in edits.into_iter().rev() {
            checked
                .text
                .get_or_insert_with(|| document.text().to_owned())
                .replace_range(span, &word);
        }
        Ok(())
    }
}
