//! The distinct tokens of a corpus.

use crate::{Kind, Map};

/// A term's number. After the three below, terms are numbered from the commonest down.
pub type Id = u32;

/// What stands between paragraphs.
pub const BOUNDARY: Id = 0;
/// A token that is not in the vocabulary.
pub const UNKNOWN: Id = 1;
/// Any URL, path, hash or piece of code.
pub const OPAQUE: Id = 2;

/// One folded token.
#[derive(Clone, Debug)]
pub struct Term {
    /// Its folded form.
    pub text: Box<str>,
    /// How it is usually written within a sentence: `London`, `I`, `the`.
    pub usual: Box<str>,
    pub kind: Kind,
    pub count: u32,
    /// How often it occurs without capitals.
    pub lower: u32,
}

impl Term {
    /// Whether it is a word with a spelling to check.
    pub fn is_spelled(&self) -> bool {
        self.kind == Kind::Word && crate::is_spelled(&self.text)
    }
}

/// Terms by id, and ids by text.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    terms: Vec<Term>,
    ids: Map<Box<str>, Id>,
}

impl Vocabulary {
    pub(crate) fn new(terms: Vec<Term>) -> Vocabulary {
        let ids =
            terms.iter().map(|term| term.text.clone()).zip(0..).skip(OPAQUE as usize + 1).collect();
        Vocabulary { terms, ids }
    }

    /// Every term, by id.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn term(&self, id: Id) -> &Term {
        &self.terms[id as usize]
    }

    /// The id of a folded token.
    pub fn id(&self, folded: &str) -> Option<Id> {
        self.ids.get(folded).copied()
    }

    /// How often a folded token occurs.
    pub fn count(&self, folded: &str) -> u32 {
        self.id(folded).map_or(0, |id| self.term(id).count)
    }

    /// The words that have a spelling, commonest first.
    pub fn words(&self) -> impl Iterator<Item = (Id, &Term)> {
        (0..).zip(&self.terms).filter(|(_, term)| term.is_spelled())
    }

    /// The letters that words are made of, commonest first, without those of stray foreign words.
    pub fn alphabet(&self) -> Vec<char> {
        let mut counts = Map::<char, u64>::default();
        for (_, term) in self.words() {
            term.text
                .chars()
                .for_each(|letter| *counts.entry(letter).or_default() += u64::from(term.count));
        }
        let least = counts.values().sum::<u64>() / 20_000;
        let mut letters: Vec<char> =
            counts.keys().copied().filter(|letter| counts[letter] > least).collect();
        letters.sort_by_key(|letter| (std::cmp::Reverse(counts[letter]), *letter));
        letters.truncate(100);
        letters
    }
}
