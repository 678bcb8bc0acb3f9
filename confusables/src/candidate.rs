//! What the sources and the decision share: a candidate, its source, and a position's ranking.

use corpora::Case;
use language::{Language, Slot};

use crate::features::Features;
use crate::planting::{Planting, Slip};
use crate::site::Site;
use crate::{Kind, NoFixReason};

/// A type of slip, and so a source of candidates. Each has a file in `sources/`.
pub(crate) struct Source {
    /// Its name in model files and in policies.
    pub name: &'static str,
    /// The kind of its findings.
    pub kind: Kind,
    /// Its share of all slips, in a language with no counts. The shares are rounded from the
    /// corrections that people made to English documentation.
    pub share: f32,
    /// What is added to its log odds in a model that has too little text to fit a ranker.
    pub prior: f32,
    /// Findings of a higher urgency are settled first, since such a slip spoils its neighbours' context.
    pub urgency: u8,
    /// Whether it is asked about every token, and not only about those that are [checked](Site::is_checked).
    pub reads_all_tokens: bool,
    /// Whether a counted slip, as written and as meant, is of this type. The first to say so gets it.
    pub claims: fn(&Language, &str, &str) -> bool,
    /// Adds its candidates for a position.
    pub propose: fn(&Site, &mut Vec<Candidate>),
    /// Sets the features that only its own candidates have.
    pub describe: fn(&Site, &Candidate, &mut Features),
    /// Why the best of a ranking should not be applied unasked, given the next token's ranking.
    pub no_fix: fn(&Site, &Ranking, Option<&Ranking>) -> Option<NoFixReason>,
    /// Perhaps makes a slip of this type at a position of clean text.
    pub plant: fn(&mut Planting) -> Option<Slip>,
}

impl Source {
    /// A source that does nothing, and whose findings are never fixed. Each other starts from it.
    pub const PLAIN: Source = Source {
        name: "",
        kind: Kind::RealWord,
        share: 0.0,
        prior: 0.0,
        urgency: 0,
        reads_all_tokens: false,
        claims: |_, _, _| false,
        propose: |_, _| {},
        describe: |_, _, _| {},
        no_fix: |_, _, _| Some(NoFixReason::Unexpected),
        plant: |_| None,
    };

    /// Whether what was written is no word.
    pub fn is_non_word(&self) -> bool {
        matches!(self.kind, Kind::NonWord | Kind::Merge)
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        std::ptr::eq(self, other)
    }
}

/// An edit of the text at one position.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub source: &'static Source,
    /// How many tokens it replaces. With none, it goes before the position.
    pub len: usize,
    /// The folded words to put there, with spaces between. There may be none.
    pub words: String,
    pub slots: Vec<Slot>,
    /// The log rate of the slip that it supposes.
    pub rate: f32,
    /// For a misspelling, the log chance of these letters among all its misspellings.
    pub chance: f32,
    /// What the expert says, if a set proposed it.
    pub verdict: Option<Verdict>,
    /// Its margin by how the next token begins, if its set is of that sort.
    pub onset: Option<f32>,
}

/// What an expert says of one member of its set in the place of another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Verdict {
    pub set: usize,
    /// The member as written, and the one that may have been meant.
    pub members: [usize; 2],
    /// The log odds of the second against the first.
    pub margin: f32,
    /// If the set's rates were chosen to meet a budget of alarms, how much lower they are taken to be
    /// when it comes to fixing.
    pub caution: Option<f32>,
}

impl Candidate {
    /// Whether it is of a set with a budget of alarms.
    pub fn is_tuned(&self) -> bool {
        self.verdict.is_some_and(|verdict| verdict.caution.is_some())
    }
}

/// The candidates for a position, weighed.
pub(crate) struct Ranking {
    /// Each with its log odds against the text as written, the best first. There is at least one.
    pub candidates: Vec<(f32, Candidate)>,
    /// The features of the best.
    pub features: Features,
    /// The log odds that the text is wrong there.
    pub log_odds: f32,
}

impl Ranking {
    pub fn best(&self) -> &Candidate {
        &self.candidates[0].1
    }
}

impl Site<'_> {
    /// A candidate that puts some folded `words` in the place of `len` tokens.
    pub fn candidate(
        &self,
        source: &'static Source,
        len: usize,
        words: &str,
        rate: f32,
    ) -> Candidate {
        let language = self.passage.language;
        let usual = |word| {
            let slot = language.slot(word, Case::Lower);
            Slot { case: language.lexicon.traits(slot.id).case(), ..slot }
        };
        let (slots, words) = (words.split_terminator(' ').map(usual).collect(), words.to_owned());
        Candidate { source, len, words, slots, rate, chance: 0.0, verdict: None, onset: None }
    }

    /// How much likelier than the text a candidate is, by those estimates.
    pub fn margin(&self, candidate: &Candidate) -> f32 {
        self.estimate(candidate.len, &candidate.slots) - self.estimate_written(candidate.len)
    }
}
