//! A wrong word, with its place and its message.

use std::ops::Range;

use serde::Serialize;

use crate::check::context::Context;
use crate::{Explanation, Kind, Refusal};

/// What to do about a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// Show it to the writer.
    Flag,
    /// Apply the first suggestion: it is almost never wrong.
    Fix,
}

/// A wrong word. It serializes as `motjuste check --format json` prints it, without the path.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// Its bytes in the text that was checked.
    #[serde(skip)]
    pub span: Range<usize>,
    /// In a `.docx`, `.odt` or `.epub` file, its paragraph, from 1. That is also its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paragraph: Option<usize>,
    /// Its line, from 1.
    pub line: usize,
    /// Its column, from 1, in code points.
    pub column: usize,
    /// The line that it ends on.
    pub end_line: usize,
    /// The column after its end.
    pub end_column: usize,
    /// The text as it is written there.
    pub word: String,
    /// What to write instead, best first, in the document's case and apostrophes. Only a finding of
    /// [`Kind::Unknown`] may have none.
    pub suggestions: Vec<String>,
    /// What is wrong.
    pub kind: Kind,
    /// The probability that it is wrong.
    pub confidence: f32,
    /// Whether the first suggestion can be applied unasked.
    pub action: Action,
    /// The words of the set whose expert decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set: Option<Vec<String>>,
    /// The reason, if [`Checker::explain`](crate::Checker::explain) asked for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// Why it is not fixed though the model is sure of it, if reasons were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub refusal: Option<Refusal>,
    #[serde(skip)]
    pub(crate) has_markup_inside: bool,
    /// Whether it is only for a baseline: an edit elsewhere could make it a finding.
    #[serde(skip)]
    pub(crate) is_latent: bool,
    #[serde(skip)]
    pub(crate) context: Context,
}

impl Finding {
    /// The suggestions that an editor may offer to put in its place. There are none if that would
    /// delete markup, such as the bracket in `the [the garden](a.md)`, or if the file is never
    /// rewritten.
    pub fn replacements(&self) -> &[String] {
        if self.has_markup_inside || self.paragraph.is_some() { &[] } else { &self.suggestions }
    }

    /// Whether it objects to a single word, which can therefore be offered for a word list. The
    /// word beside a gap is not objected to.
    pub fn is_one_word(&self) -> bool {
        let is_in_word = |c: char| c.is_alphabetic() || c == '-' || corpora::is_apostrophe(c);
        self.kind != Kind::Missing && self.word.chars().all(is_in_word)
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> String {
        let word = self.word.split_whitespace().collect::<Vec<_>>().join(" ");
        let place =
            self.paragraph.map_or(String::new(), |number| format!(" in paragraph {number}"));
        if self.kind == Kind::Unknown {
            return format!("\"{word}\"{place} is not a word that the model knows");
        }
        let verb = match self.action {
            _ if self.kind == Kind::Variant => "is another region's spelling of",
            Action::Fix => "should be",
            _ if self.confidence >= 0.5 => "should probably be",
            _ => "may be a slip for",
        };

        format!("\"{word}\"{place} {verb} \"{}\"", self.suggestions[0])
    }

    /// The id of the rule that found it, such as `CONFUSABLE_THAN_THEN` or `NON_WORD`:
    /// each set has its own, and so has each other kind.
    pub fn rule(&self) -> String {
        let mut rule = self.kind.name().replace('-', "_");
        for member in self.set.iter().flatten() {
            rule.extend(["_", &member.replace('\'', "_").replace(' ', "__")]);
        }
        rule.to_uppercase()
    }
}
