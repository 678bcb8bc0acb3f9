//! An objection, put in the writer's own terms.

use std::fmt;
use std::ops::Range;

use corpora::{Case, fold};
use serde::Serialize;

use super::doubt::Doubt;
use crate::Model;
use crate::choice::probability;
use crate::experts::Expert;
use crate::language::{Passage, Window};

/// What is wrong with a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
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
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Kind] =
        &[Kind::Confusable, Kind::RealWord, Kind::NonWord, Kind::Split, Kind::Merge];

    /// Its name in JSON and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Confusable => "confusable",
            Kind::RealWord => "real-word",
            Kind::NonWord => "non-word",
            Kind::Split => "split",
            Kind::Merge => "merge",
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

/// Why a word was objected to.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The context that matched, with `___` for the word and `*` for any token: `more * ___ the`.
    pub context: String,
    /// How often the corpus had each candidate there, the written one first.
    pub counts: Vec<(String, u32)>,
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

/// The apostrophe that a text mostly uses.
pub(super) fn apostrophe_of(text: &str) -> char {
    let within_words = |mark: char| {
        text.match_indices(mark)
            .filter(|(at, _)| text[..*at].ends_with(char::is_alphabetic))
            .count()
    };
    let (curly, straight) = (within_words('’'), within_words('\''));
    if curly > straight || (straight == 0 && text.contains(['“', '”'])) { '’' } else { '\'' }
}

impl Model {
    pub(super) fn finding(
        &self,
        passage: &Passage,
        doubt: &Doubt,
        apostrophe: char,
        explain: bool,
    ) -> Finding {
        let (lexicon, at, span) =
            (&self.language.lexicon, doubt.tokens.start, passage.span(doubt.tokens.clone()));
        let (slot, written) = (passage.slots[at], &passage.text[span.clone()]);
        let case = match slot.case {
            Case::Title if written.chars().nth(1).is_none() && passage.is_amid_capitals(at) => {
                Case::Upper
            }
            // The capital of `I` is the word's own, and is not handed on.
            Case::Title
                if lexicon.traits(slot.id).case() == Case::Title
                    && !passage.starts_sentence(at) =>
            {
                Case::Lower
            }
            case => case,
        };
        let apostrophe =
            written.chars().find(|&c| matches!(c, '\'' | '’')).unwrap_or(apostrophe).to_string();
        let suggest = |folded: &String| {
            // A word that is only mostly a name, such as `Lord`, does not bring its capital along.
            let is_ordinary = case == Case::Lower
                && lexicon.id(folded).is_some_and(|id| lexicon.traits(id).is_often_lower());
            case.apply(&if is_ordinary { folded.clone() } else { lexicon.usual_form(folded) })
                .replace('\'', &apostrophe)
        };
        let expert = doubt.expert.map(|expert| &self.experts.all[expert]);
        let written = written.split_whitespace().map(fold).collect::<Vec<_>>().join(" ");
        let words = || [&written].into_iter().chain(&doubt.suggestions);
        let explanation = explain.then(|| {
            let by_tree = expert
                .map(|expert| self.explain_expert(expert, passage, doubt.tokens.clone(), words()));
            // Where the tree has nothing to show, other evidence decided.
            let by_tree = by_tree.filter(|reason| {
                reason.context != "___" && reason.counts[1].1 > reason.counts[0].1
            });
            by_tree.unwrap_or_else(|| self.explain_spelling(passage, doubt.tokens.clone(), words()))
        });
        Finding {
            span,
            suggestions: doubt.suggestions.iter().map(suggest).collect(),
            kind: doubt.kind,
            confidence: probability(doubt.odds),
            action: doubt.action,
            set: expert.map(|expert| {
                expert.learned.members.iter().map(|member| lexicon.usual_form(member)).collect()
            }),
            explanation,
        }
    }

    /// The node on the tree's path that speaks most for the suggestion.
    fn explain_expert<'a>(
        &self,
        expert: &Expert,
        passage: &Passage,
        tokens: Range<usize>,
        words: impl Iterator<Item = &'a String>,
    ) -> Explanation {
        let class = |word: &String| {
            expert.member(word).map_or(u32::MAX, |member| expert.learned.classes[member])
        };
        let words: Vec<_> =
            words.map(|word| (self.language.lexicon.usual_form(word), class(word))).collect();
        let ids = passage.window(tokens.clone()).ids();
        let support = |node: &igtree::Answer| {
            (node.count(words[1].1) as f32 + 1.0) / (node.count(words[0].1) as f32 + 2.0)
        };
        let path: Vec<_> = expert.tree.path(&ids, Window::REACH).collect();
        let node =
            path[1..].iter().max_by(|a, b| support(a).total_cmp(&support(b))).unwrap_or(&path[0]);
        let context = context(passage, tokens, &expert.tree.offsets()[..node.depth()]);
        Explanation {
            context,
            counts: words.into_iter().map(|(word, class)| (word, node.count(class))).collect(),
        }
    }

    /// The counts beside the neighbour that speaks most for the suggestion, or else in the whole
    /// corpus.
    fn explain_spelling<'a>(
        &self,
        passage: &Passage,
        tokens: Range<usize>,
        words: impl Iterator<Item = &'a String>,
    ) -> Explanation {
        let (language, words) = (&self.language, words.collect::<Vec<_>>());
        let (before, after) = (passage.slots[tokens.start - 1], passage.slots[tokens.end]);
        let beside = |offset: isize| {
            let count = |word: &&String| match language.slots(word)[..] {
                [slot] => {
                    if offset < 0 {
                        language.pair_count(&before, &slot)
                    } else {
                        language.pair_count(&slot, &after)
                    }
                }
                [first, second] => language.pair_count(&first, &second),
                _ => 0,
            };
            (vec![offset], words.iter().map(count).collect::<Vec<_>>())
        };
        let is_phrase = words.iter().any(|word| word.contains(' '));
        let sides = [-1, 1]
            .map(beside)
            .into_iter()
            .filter(|(_, counts)| counts[1] > counts[0] && !is_phrase);
        let anywhere = || {
            let in_corpus = |(word, pairs): (&&String, u32)| {
                if word.contains(' ') { pairs } else { language.lexicon.count_of(word) }
            };
            (Vec::new(), words.iter().zip(beside(1).1).map(in_corpus).collect())
        };
        let (offsets, counts) =
            sides.max_by_key(|(_, counts)| counts[1] / (counts[0] + 1)).unwrap_or_else(anywhere);
        let counts =
            words.iter().map(|word| language.lexicon.usual_form(word)).zip(counts).collect();
        Explanation { context: context(passage, tokens, &offsets), counts }
    }
}

/// The tokens at `offsets` from a blank, as a pattern.
fn context(passage: &Passage, blank: Range<usize>, offsets: &[isize]) -> String {
    let window = passage.window(blank);
    let (from, to) =
        offsets.iter().fold((0, 0), |(from, to), &offset| (offset.min(from), offset.max(to)));
    let token = |offset: isize| match window[offset] {
        _ if offset == 0 => "___".to_owned(),
        _ if !offsets.contains(&offset) => "*".to_owned(),
        slot if slot.is_boundary() => "¶".to_owned(),
        slot if slot.id <= corpora::OPAQUE => "?".to_owned(),
        slot => passage.language.lexicon.usual(slot.id),
    };
    (from..=to).map(token).collect::<Vec<_>>().join(" ")
}
