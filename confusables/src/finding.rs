//! What a check is asked to look for, and what it finds.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::Sensitivity;

/// What to look for.
#[derive(Clone, Debug, PartialEq)]
pub struct CheckOptions {
    /// How readily to object.
    pub sensitivity: Sensitivity,
    /// The kinds of finding that are wanted.
    pub kinds: Vec<Kind>,
    /// Folded words that are always right.
    pub accepted: corpora::Set<String>,
    /// Sets to keep quiet, each by two or more of its folded members.
    pub silenced: Vec<Vec<String>>,
    /// Whether to give reasons.
    pub explain: bool,
}

impl CheckOptions {
    /// Whether even unlikely candidates are weighed.
    pub(crate) fn is_thorough(&self) -> bool {
        self.sensitivity == Sensitivity::High
    }

    pub(crate) fn wants_non_words(&self) -> bool {
        self.kinds.contains(&Kind::NonWord) || self.kinds.contains(&Kind::Merge)
    }
}

impl Default for CheckOptions {
    fn default() -> Self {
        let (sensitivity, accepted, silenced, explain) = Default::default();
        CheckOptions { sensitivity, kinds: Kind::ALL.to_vec(), accepted, silenced, explain }
    }
}

/// What is wrong with a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// It is the wrong one of a set, by that set's expert.
    Confusable,
    /// It exists, but a word near it was meant.
    RealWord,
    /// It does not exist.
    NonWord,
    /// One word is written as two.
    Split,
    /// Two words are written as one.
    Merge,
    /// A word is left out. The finding is a word beside the gap.
    Missing,
    /// A word is one too many, or doubled. The finding takes in a word beside it.
    Extra,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Kind] = &[
        Kind::Confusable,
        Kind::RealWord,
        Kind::NonWord,
        Kind::Split,
        Kind::Merge,
        Kind::Missing,
        Kind::Extra,
    ];

    /// Its name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Confusable => "confusable",
            Kind::RealWord => "real-word",
            Kind::NonWord => "non-word",
            Kind::Split => "split",
            Kind::Merge => "merge",
            Kind::Missing => "missing",
            Kind::Extra => "extra",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}

/// What to do about a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// Show it to the writer.
    Flag,
    /// Apply the first suggestion: it is almost never wrong.
    Fix,
}

/// The evidence that decided a finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reason {
    /// The corpus has the word seldom or never, and the suggestion is spelled nearly the same.
    Spelling,
    /// The runs of words, or of word classes, that the corpus has.
    Ngrams,
    /// The context network, which needs no exact match in the corpus.
    Network,
    /// The expert of a confusable set.
    Expert,
    /// The user's own text, which `learn` added to the model.
    OwnText,
}

/// Why a word was objected to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The context that matched, with `___` for the word and `*` for any token: `more * ___ the`.
    pub context: String,
    /// How often the corpus had each candidate there, the written one first. It is empty
    /// where counts did not decide.
    pub counts: Vec<(String, u32)>,
    /// The evidence that decided. A model of format 1 does not say.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Reason>,
}

/// A wrong word in plain text.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Its bytes.
    pub span: Range<usize>,
    /// What to write instead, best first. There is at least one.
    pub suggestions: Vec<String>,
    /// What is wrong.
    pub kind: Kind,
    /// The probability that it is wrong.
    pub confidence: f32,
    /// What to do.
    pub action: Action,
    /// The members of the set whose expert decided.
    pub set: Option<Vec<String>>,
    /// The reason, if it was asked for.
    pub explanation: Option<Explanation>,
}

/// A count with a comma between thousands.
fn with_commas(count: u32) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", with_commas(thousands), count % 1000),
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.counts.is_empty() {
            let judge = match self.evidence {
                Some(Reason::Network) => "the context network",
                Some(Reason::Expert) => "the set's expert",
                Some(Reason::OwnText) => "your own text",
                _ => "the pattern of word classes",
            };
            return write!(out, "{judge} favours it in \"{}\"", self.context);
        }
        let counts =
            self.counts.iter().map(|(word, count)| format!("{word} {}", with_commas(*count)));
        let counts = counts.collect::<Vec<_>>().join(", ");
        let source =
            if self.evidence == Some(Reason::OwnText) { "your own text" } else { "the corpus" };
        match self.context.as_str() {
            "___" => write!(out, "{source} has, in all: {counts}"),
            context => write!(out, "{source} has, in \"{context}\": {counts}"),
        }
    }
}
