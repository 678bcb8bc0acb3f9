//! The types of slip. Each is a source of candidates.

use crate::Kind;

/// A type of slip. The order is part of the file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Source {
    /// Another member of a confusable set.
    Set,
    /// A word that is spelled or sounds nearly the same.
    Neighbour,
    /// The same word with another ending.
    Ending,
    /// Any other word that people were counted putting for it.
    Counted,
    Missing,
    Extra,
    Doubled,
    /// A string that is no word.
    Misspelling,
    /// Two words written as one.
    Merge,
    /// One word written as two.
    Split,
}

impl Source {
    pub const ALL: [Source; 10] = {
        use Source::*;
        [Set, Neighbour, Ending, Counted, Missing, Extra, Doubled, Misspelling, Merge, Split]
    };

    /// For each: what a policy calls it, the kind of its findings, and its share of all slips in a
    /// language with no counts. The shares are rounded from corrections to English documentation.
    const TRAITS: [(&str, Kind, f32); Source::ALL.len()] = [
        ("set", Kind::Confusable, 0.13),
        ("neighbour", Kind::RealWord, 0.07),
        ("ending", Kind::RealWord, 0.18),
        ("counted", Kind::RealWord, 0.0),
        ("missing", Kind::Missing, 0.13),
        ("extra", Kind::Extra, 0.07),
        ("doubled", Kind::Extra, 0.04),
        ("misspelling", Kind::NonWord, 0.36),
        ("merge", Kind::Merge, 0.014),
        ("split", Kind::Split, 0.006),
    ];

    /// What a policy calls it, and the group that it is in.
    pub fn scopes(self) -> [&'static str; 2] {
        let is_spelling = self.is_non_word() || self == Source::Split;
        [Source::TRAITS[self as usize].0, if is_spelling { "spelling" } else { "context" }]
    }

    /// The sources that a scope of a policy takes in.
    pub fn within(scope: &str) -> Vec<Source> {
        Source::ALL.into_iter().filter(|source| source.scopes().contains(&scope)).collect()
    }

    pub fn kind(self) -> Kind {
        Source::TRAITS[self as usize].1
    }

    pub fn default_share(self) -> f32 {
        Source::TRAITS[self as usize].2
    }

    /// Whether what was written is no word.
    pub fn is_non_word(self) -> bool {
        matches!(self, Source::Misspelling | Source::Merge)
    }
}
