//! Applying corrections to a text.

use std::ops::Range;

use crate::{Action, Cache, Checker, Error, Finding, Notice, Report};

/// A text after its sure corrections.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fixed {
    /// The corrected text.
    pub text: String,
    /// How many corrections were made.
    pub corrections: usize,
    /// What is still wrong, placed in the corrected text.
    pub findings: Vec<Finding>,
    /// The parts that were not checked.
    pub notices: Vec<Notice>,
    /// How many findings were left alone because the baseline has them.
    pub known: usize,
    /// How many of the baseline's entries for the file no longer match.
    pub stale: usize,
}

/// `text` with each of some ascending spans replaced.
fn apply(text: &str, edits: &[(Range<usize>, &str)]) -> String {
    let (mut fixed, mut copied) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in edits {
        fixed.extend([&text[copied..span.start], replacement]);
        copied = span.end;
    }
    fixed + &text[copied..]
}

impl Checker<'_> {
    /// Applies the sure corrections until there are none, since one can make the next one sure. So
    /// fixing the result again changes nothing. It fails where [`Checker::check`] does.
    ///
    /// ```
    /// let fixed = motjuste::Model::english().checker().fix("You will recieve a letter.")?;
    /// assert_eq!(fixed.text, "You will receive a letter.");
    /// # Ok::<(), motjuste::Error>(())
    /// ```
    pub fn fix(&self, text: &str) -> Result<Fixed, Error> {
        self.fix_where(text, |_| true)
    }

    /// As [`Checker::fix`], with only the sure corrections that are also `allowed`.
    pub fn fix_where(
        &self,
        text: &str,
        allowed: impl Fn(&Finding) -> bool,
    ) -> Result<Fixed, Error> {
        // The cache takes many times the memory of its text.
        const MOST_CACHED: usize = 2_000_000;
        let mut cache = Cache::default();
        let report = |text: &str| match text.len() {
            ..MOST_CACHED => self.report_cached(text, &mut cache),
            _ => self.report(text),
        };
        Checker::settle(text, allowed, report)
    }

    /// As [`Checker::fix`], with the cache that [`Checker::report_cached`] keeps.
    pub fn fix_cached(&self, text: &str, cache: &mut Cache) -> Result<Fixed, Error> {
        Checker::settle(text, |_| true, |text| self.report_cached(text, cache))
    }

    fn settle(
        text: &str,
        allowed: impl Fn(&Finding) -> bool,
        mut report: impl FnMut(&str) -> Result<Report, Error>,
    ) -> Result<Fixed, Error> {
        const MOST_ROUNDS: usize = 8;
        let Report { findings, notices, known, stale, .. } = report(text)?;
        let original =
            Fixed { text: text.to_owned(), corrections: 0, findings, notices, known, stale };
        let mut fixed = original.clone();
        for _ in 0..MOST_ROUNDS {
            let sure = fixed
                .findings
                .iter()
                .filter(|finding| finding.action == Action::Fix && allowed(finding));
            let edits: Vec<_> = sure
                .map(|finding| (finding.span.clone(), finding.suggestions[0].as_str()))
                .collect();
            if edits.is_empty() {
                return Ok(fixed);
            }
            fixed.corrections += edits.len();
            fixed.text = apply(&fixed.text, &edits);
            fixed.findings = report(&fixed.text)?.findings;
        }
        // Corrections that undo each other were not sure after all.
        Ok(original)
    }
}
