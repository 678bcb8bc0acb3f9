//! Asking about each finding.

use std::io::{self, Write};

use motjuste::Finding;

use super::{Checked, report};
use crate::cli::output::visible;

#[derive(Default)]
pub struct Dialogue {
    has_quit: bool,
}

impl Dialogue {
    /// The replacement that the user wants, if any.
    fn ask(&mut self, finding: &Finding) -> io::Result<Option<String>> {
        let choices: Vec<String> = (1..)
            .zip(&finding.suggestions)
            .map(|(number, word)| format!("[{number}] {}", visible(word)))
            .collect();
        let read = |prompt: &str| {
            write!(io::stderr(), "{prompt}")?;
            let mut line = String::new();
            io::Result::Ok((io::stdin().read_line(&mut line)? > 0).then(|| line.trim().to_owned()))
        };
        loop {
            let answer = read(&format!(
                "{}  [n] leave it  [e] type another  [q] save and quit: ",
                choices.join("  ")
            ))?;
            let number = match answer.map(|answer| answer.to_lowercase()).as_deref() {
                None | Some("q") => {
                    self.has_quit = true;
                    return Ok(None);
                }
                Some("" | "n") => return Ok(None),
                Some("e") => return Ok(read("Replace it with: ")?.filter(|word| !word.is_empty())),
                Some("y") => 1,
                Some(other) => other.parse().unwrap_or(0usize),
            };
            if let Some(word) = finding.suggestions.get(number.wrapping_sub(1)) {
                return Ok(Some(word.clone()));
            }
        }
    }

    /// Applies the answers to the text, and leaves the findings that got none.
    pub fn ask_about(&mut self, checked: &mut Checked) -> io::Result<()> {
        let (document, mut accepted) = (&checked.document, Vec::new());
        for finding in std::mem::take(&mut checked.findings) {
            let mut answer = None;
            if !self.has_quit {
                write!(
                    anstream::stderr(),
                    "\n{}\n",
                    report::snippet(&document.path, document.text(), &finding)
                )?;
                answer = self.ask(&finding)?;
            }
            match answer {
                Some(word) => accepted.push((finding.span, word)),
                None => checked.findings.push(finding),
            }
        }
        let edits: Vec<_> =
            accepted.iter().map(|(span, word)| (span.clone(), word.as_str())).collect();
        (checked.fixes, checked.text) = (
            edits.len(),
            (!edits.is_empty()).then(|| motjuste::internals::apply(document.text(), &edits)),
        );
        Ok(())
    }
}
