//! The types of slip. Each is a source of candidates.

use crate::Kind;

/// A type of slip.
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

    /// Its share of all slips, for a language with no counts. These are rounded from the
    /// corrections that people made to English documentation.
    pub fn default_share(self) -> f32 {
        match self {
            Source::Set => 0.13,
            Source::Neighbour => 0.07,
            Source::Ending => 0.18,
            Source::Counted => 0.0,
            Source::Missing => 0.13,
            Source::Extra => 0.07,
            Source::Doubled => 0.04,
            Source::Misspelling => 0.36,
            Source::Merge => 0.014,
            Source::Split => 0.006,
        }
    }

    /// What a policy calls it, and the group that it is in.
    pub fn scopes(self) -> [&'static str; 2] {
        match self {
            Source::Set => ["set", "context"],
            Source::Neighbour => ["neighbour", "context"],
            Source::Ending => ["ending", "context"],
            Source::Counted => ["counted", "context"],
            Source::Missing => ["missing", "context"],
            Source::Extra => ["extra", "context"],
            Source::Doubled => ["doubled", "context"],
            Source::Misspelling => ["misspelling", "spelling"],
            Source::Merge => ["merge", "spelling"],
            Source::Split => ["split", "spelling"],
        }
    }

    /// The sources that a scope of a policy takes in.
    pub fn within(scope: &str) -> Vec<Source> {
        Source::ALL.into_iter().filter(|source| source.scopes().contains(&scope)).collect()
    }

    /// Whether what was written is no word.
    pub fn is_non_word(self) -> bool {
        matches!(self, Source::Misspelling | Source::Merge)
    }

    pub fn kind(self) -> Kind {
        match self {
            Source::Set => Kind::Confusable,
            Source::Neighbour | Source::Ending | Source::Counted => Kind::RealWord,
            Source::Missing => Kind::Missing,
            Source::Extra | Source::Doubled => Kind::Extra,
            Source::Misspelling => Kind::NonWord,
            Source::Merge => Kind::Merge,
            Source::Split => Kind::Split,
        }
    }
}
