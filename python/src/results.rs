//! What a model answers.

use pyo3::prelude::*;

/// A wrong word. `text[finding.start:finding.end]` is its `word`.
#[pyclass(frozen, get_all, eq, module = "motjuste")]
#[derive(PartialEq)]
pub struct Finding {
    /// The text as it is written there.
    word: String,
    /// What to write instead, best first. Only a finding of the kind "unknown" may have none.
    suggestions: Vec<String>,
    /// The index of its first character.
    start: usize,
    /// The index after its last character.
    end: usize,
    /// Its line, from 1.
    line: usize,
    /// Its column, from 1.
    column: usize,
    /// What is wrong, such as "confusable" or "non-word".
    kind: &'static str,
    /// The probability that it is wrong.
    confidence: f32,
    /// "fix" if the first suggestion can be applied unasked, and otherwise "flag".
    action: &'static str,
    /// The id of its rule.
    rule: String,
    /// What is wrong, in one line.
    message: String,
    /// The evidence that decided, if `explain` asked for it.
    explanation: Option<String>,
    /// Why it is not fixed though the model is sure of it, if `explain` asked for reasons.
    refusal: Option<String>,
}

impl Finding {
    /// The findings of a text, which are in order, with their bytes turned into characters.
    pub fn all(text: &str, findings: Vec<motjuste::Finding>) -> Vec<Finding> {
        let (mut byte, mut start) = (0, 0);
        let convert = |found: motjuste::Finding| {
            start += text[std::mem::replace(&mut byte, found.span.start)..found.span.start]
                .chars()
                .count();
            Finding {
                start,
                end: start + found.word.chars().count(),
                line: found.line,
                column: found.column,
                kind: found.kind.name(),
                confidence: found.confidence,
                action: if found.action == motjuste::Action::Fix { "fix" } else { "flag" },
                rule: found.rule(),
                message: found.message(),
                explanation: found.explanation.map(|why| why.to_string()),
                refusal: found.refusal.map(|why| why.to_string()),
                word: found.word,
                suggestions: found.suggestions,
            }
        };
        findings.into_iter().map(convert).collect()
    }
}

#[pymethods]
impl Finding {
    fn __repr__(&self) -> String {
        format!("<Finding {}:{} {} [{}]>", self.line, self.column, self.message, self.kind)
    }
}

/// A word that may stand in a place.
#[pyclass(frozen, get_all, eq, module = "motjuste")]
#[derive(PartialEq)]
pub struct Prediction {
    /// The word, in the case that fits there.
    pub word: String,
    /// How likely it is.
    pub probability: f32,
    /// The typed text that it takes the place of.
    pub replaces: String,
}

#[pymethods]
impl Prediction {
    fn __repr__(&self) -> String {
        format!("<Prediction {:?} {:.3}>", self.word, self.probability)
    }
}

/// Several words that may come next.
#[pyclass(frozen, get_all, eq, module = "motjuste")]
#[derive(PartialEq)]
pub struct Phrase {
    /// The words, with spaces between.
    pub text: String,
    /// How likely it is that all of them are right.
    pub probability: f32,
    /// The typed text that it takes the place of.
    pub replaces: String,
}

#[pymethods]
impl Phrase {
    fn __repr__(&self) -> String {
        format!("<Phrase {:?} {:.3}>", self.text, self.probability)
    }
}

/// How the expert for a set did on text that it had not learned from.
#[pyclass(frozen, get_all, module = "motjuste")]
pub struct SetReport {
    /// The set's words.
    members: Vec<String>,
    /// How often the text has each.
    examples: Vec<u32>,
    /// The right uses that it was tested on.
    tested: u32,
    /// The share of swapped words that it mended.
    mended: f64,
    /// The 95% interval of that share.
    mended_interval: (f64, f64),
    /// The share of right uses that it objected to.
    alarms: f64,
    /// The 95% interval of that share.
    alarms_interval: (f64, f64),
    /// Why it finds little or could hardly be tested, and whether more text would help.
    advice: Option<String>,
}

impl From<motjuste::SetReport> for SetReport {
    fn from(report: motjuste::SetReport) -> SetReport {
        let motjuste::SetReport { members, examples, tested, mended, alarms, advice, .. } = report;
        let [(mended, mended_interval), (alarms, alarms_interval)] =
            [mended, alarms].map(|share| (share.value, (share.low, share.high)));
        SetReport {
            members,
            examples,
            tested,
            mended,
            mended_interval,
            alarms,
            alarms_interval,
            advice,
        }
    }
}

#[pymethods]
impl SetReport {
    fn __repr__(&self) -> String {
        format!("<SetReport {} mends {:.0}%>", self.members.join("/"), 100.0 * self.mended)
    }
}
