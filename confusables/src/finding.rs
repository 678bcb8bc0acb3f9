//! What a check is asked to look for, and what it finds.

use std::fmt;
use std::ops::Range;

use language::predict::Method;
use serde::{Deserialize, Serialize};

use crate::Sensitivity;

/// What to look for.
#[derive(Clone, Debug, PartialEq)]
pub struct CheckOptions {
    /// How readily to object.
    pub sensitivity: Sensitivity,
    /// How far below the threshold of that sensitivity a finding may be.
    pub leeway: f32,

    /// The kinds of finding that are wanted.
    pub kinds: Vec<Kind>,
    /// Folded words that are always right.
    pub accepted: corpora::Set<String>,
    /// Sets to keep quiet, each by two or more of its folded members.
    pub silenced: Vec<Vec<String>>,
    /// Whether to give reasons.
    pub explain: bool,
    /// Whether to check with all the evidence, or with the IGTrees of the sets alone.
    pub method: Method,
}

impl CheckOptions {
    /// The options under which the most candidates are weighed.
    pub(crate) fn thorough() -> CheckOptions {
        CheckOptions { sensitivity: Sensitivity::High, ..CheckOptions::default() }
    }

    /// Whether even unlikely candidates are weighed.
    pub(crate) fn is_thorough(&self) -> bool {
        self.sensitivity == Sensitivity::High
    }

    /// Whether the set with these folded members is to keep quiet.
    pub(crate) fn silences(&self, members: &[String]) -> bool {
        self.silenced.iter().any(|set| set.iter().all(|word| members.contains(word)))
    }

    pub(crate) fn wants(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    pub(crate) fn wants_non_words(&self) -> bool {
        self.wants(Kind::NonWord) || self.wants(Kind::Merge)
    }
}

impl Default for CheckOptions {
    fn default() -> Self {
        let (sensitivity, leeway, accepted, silenced, explain, method) = Default::default();
        CheckOptions {
            sensitivity,
            leeway,
            kinds: Kind::ALL.to_vec(),
            accepted,
            silenced,
            explain,
            method,
        }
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
    /// It is another region's spelling.
    Variant,
    /// The model lacks it, but does not take it for a misspelling. Such words are reported only on
    /// request, and may have no suggestion.
    Unknown,
}

impl Kind {
    /// Every kind that a check looks for unasked, which is all but [`Kind::Unknown`].
    pub const ALL: &[Kind] = Kind::ALL_AND_UNKNOWN.split_last().unwrap().1;

    /// Every kind that a finding can have.
    pub const ALL_AND_UNKNOWN: &[Kind] = {
        use Kind::*;
        &[Confusable, RealWord, NonWord, Split, Merge, Missing, Extra, Variant, Unknown]
    };

    /// Its group in a policy: `spelling` if the letters or spaces are wrong, and otherwise `context`.
    #[doc(hidden)]
    pub fn group(self) -> &'static str {
        if matches!(self, Kind::NonWord | Kind::Merge | Kind::Split) {
            "spelling"
        } else {
            "context"
        }
    }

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
            Kind::Variant => "variant",
            Kind::Unknown => "unknown",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}

/// Why the first suggestion should not be applied unasked, wherever it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoFixReason {
    /// The odds are too low. Each of the others is given only if they are not.
    Unsure,
    /// A word that is only unexpected may be right, and no model knows which word a sentence lacks.
    Unexpected,
    /// Next to code or an unknown word, half of what tells a set's members apart is hidden.
    BesideUnknown,
    /// Quoted speech is where dialect is written.
    Quoted,
    /// An apostrophe marks letters that were left out on purpose.
    Elided,
    /// Where hyphens go is a matter of style.
    Hyphens,
    /// Words are doubled in names, as in `Gorilla gorilla`, and a variable may be called `i`.
    MayBeName,
    /// It is well formed, and may be a word that the model has not met.
    MayBeWord,
    /// Its correction does not fit the sentence either, so the text may be speaking of the slip.
    MayBeMention,
}

impl fmt::Display for NoFixReason {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            NoFixReason::Unsure => "the model is not sure enough",
            NoFixReason::Unexpected => "such a sentence can be mended in more than one way",
            NoFixReason::BesideUnknown => "it stands next to code or an unknown word",
            NoFixReason::Quoted => "it is in a quotation",
            NoFixReason::Elided => "an apostrophe may mark letters that were left out on purpose",
            NoFixReason::Hyphens => "hyphens are a matter of style",
            NoFixReason::MayBeName => "it may be a name",
            NoFixReason::MayBeWord => "it may be a word that the model has not met",
            NoFixReason::MayBeMention => {
                "its correction does not fit here, so it may only be mentioned"
            }
        })
    }
}

/// The evidence without which a finding would not have been made.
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
    /// No one kind of evidence: without any one, the others would still have made the finding.
    Several,
    /// The pretrained model that was asked for a second opinion.
    SecondOpinion,
}

/// Why a word was objected to.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The context that matched, with `___` for the word and `*` for any token: `more * ___ the`.
    pub context: String,
    /// How often the corpus had each candidate there, the written one first. It is empty
    /// where counts did not decide.
    pub counts: Vec<(String, u32)>,
    /// The evidence that decided.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<Reason>,
    /// The log of how many times likelier a pretrained model finds the first suggestion than the
    /// text as written, if one was asked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_opinion: Option<f32>,
}

impl Explanation {
    pub(crate) fn new(context: String, counts: Vec<(String, u32)>, by: Option<Reason>) -> Self {
        Explanation { context, counts, evidence: by, second_opinion: None }
    }
}

/// How the decision weighed a finding, so that more evidence can be added.
#[derive(Clone, Debug)]
pub struct Odds {
    /// For each suggestion, its log odds against the text as written, its kind and its set.
    pub suggestions: Vec<(f32, Kind, Option<Vec<String>>)>,
    /// The name of the first one's source.
    pub source: &'static str,
    /// The probability that the text around it is everyday prose.
    pub prose: f32,
    /// How far the slips nearby raise those odds.
    pub carelessness: f32,
    /// The log odds that its confidence stands for.
    pub log_odds: f32,
    /// How far it is past the threshold of each sensitivity.
    pub leads: [f32; 3],
    /// How far it is past the threshold for fixing, unless something else rules out a fix.
    pub lead_for_fix: Option<f32>,
}

/// A wrong word in plain text.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Its bytes.
    pub span: Range<usize>,
    /// What to write instead, best first. There is at least one, unless the word is only unknown.
    pub suggestions: Vec<String>,
    /// What is wrong.
    pub kind: Kind,
    /// The probability that it is wrong.
    pub confidence: f32,
    /// Why it should only be flagged, if it should.
    pub no_fix: Option<NoFixReason>,
    /// The members of the set whose expert decided.
    pub set: Option<Vec<String>>,
    /// The reason, if it was asked for.
    pub explanation: Option<Explanation>,
    /// How the decision weighed it. The paper's detector gives no odds, and an unknown word has none.
    pub odds: Option<Odds>,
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
        let counts =
            self.counts.iter().map(|(word, count)| format!("{word} {}", with_commas(*count)));
        let (counts, context) = (counts.collect::<Vec<_>>().join(", "), &self.context);
        let (judge, source) = match self.evidence {
            Some(Reason::Network) => ("the context network", "the corpus"),
            Some(Reason::Expert) => ("the set's expert", "the corpus"),
            Some(Reason::OwnText) => ("your own text", "your own text"),
            Some(Reason::Several) => ("more than one kind of evidence", "the corpus"),
            Some(Reason::SecondOpinion) => ("the second opinion", "the corpus"),
            _ => ("the pattern of word classes", "the corpus"),
        };
        match &**context {
            "" => write!(out, "{judge} favours it"),
            _ if counts.is_empty() => write!(out, "{judge} favours it in \"{context}\""),
            "___" => write!(out, "{source} has, in all: {counts}"),
            _ => write!(out, "{source} has, in \"{context}\": {counts}"),
        }?;
        match self.second_opinion.filter(|_| self.evidence != Some(Reason::SecondOpinion)) {
            Some(0.0..) => out.write_str("; the second opinion agrees"),
            Some(_) => out.write_str("; the second opinion is outweighed"),
            None => Ok(()),
        }
    }
}
