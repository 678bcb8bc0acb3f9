//! Applying corrections to a text.

use std::ops::Range;

use anyhow::Result;
use motjuste::{Action, Checker};

use super::Checked;

/// `text` with each of some ascending spans replaced.
pub fn apply(text: &str, edits: &[(Range<usize>, &str)]) -> String {
    let (mut fixed, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in edits {
        fixed.extend([&text[copied..span.start], replacement]);
        copied = span.end;
    }
    fixed + &text[copied..]
}

/// Applies the sure corrections until there are none, since one can make the next one sure. So
/// fixing the result again changes nothing.
pub fn until_settled(checked: &mut Checked, checker: &Checker) -> Result<()> {
    const MOST_ROUNDS: usize = 8;
    let original = checked.findings.clone();
    for _ in 0..MOST_ROUNDS {
        let sure = checked.findings.iter().filter(|finding| {
            finding.action == Action::Fix && checked.document.can_hold(&finding.suggestions[0])
        });
        let edits: Vec<_> =
            sure.map(|finding| (finding.span.clone(), finding.suggestions[0].as_str())).collect();
        if edits.is_empty() {
            return Ok(());
        }
        let text = apply(checked.text.as_deref().unwrap_or(checked.document.text()), &edits);
        checked.fixes += edits.len();
        (checked.findings, checked.text) = (checker.check(&text)?, Some(text));
    }
    // Corrections that undo each other were not sure after all.
    (checked.findings, checked.text, checked.fixes) = (original, None, 0);
    Ok(())
}
