//! What a model knows of its language, whatever the question: its words, their classes and
//! topics, and how likely a run of them is.

use std::sync::OnceLock;

use corpora::{Case, Id, Orthography, UNKNOWN};
use igtree::store::Reader;

use crate::Slot;
use crate::classes::{Classes, WordClasses};
use crate::doubles::Doubles;
use crate::lexicon::Lexicon;
use crate::memory::Memory;
use crate::network::{Answer, Network};
use crate::topics::Topics;
use crate::views::Views;

const COMMON_ANSWERS: usize = 8192;

/// A language, as a model file has it.
pub struct Language {
    /// How its text is cut into tokens and folded.
    pub orthography: Orthography,
    /// Its terms.
    pub lexicon: Lexicon,
    /// Their classes.
    pub classes: Classes,
    /// What they are about.
    pub topics: Topics,
    /// Its n-gram models.
    pub views: Views,
    /// The counts of its doubled terms.
    pub doubles: Doubles,
    /// Its context network, unless it was trained without one.
    pub network: Option<Network>,
    /// The user's own text, if any was learned.
    pub memory: Option<Memory>,
    /// For each of the commonest terms, its vector in the network and the log of its share of the
    /// corpus. They are worked out when they are first needed.
    pub(crate) answers: Vec<OnceLock<Box<(Answer, f32)>>>,
}

impl Language {
    /// Opens the language of a model file.
    pub fn open(file: &Reader) -> Result<Language, igtree::Error> {
        let lexicon = Lexicon::open(file)?;
        Ok(Language {
            orthography: lexicon.rules.clone(),
            lexicon,
            classes: Classes::open(file)?,
            topics: Topics::open(file)?,
            views: Views::open(file)?,
            doubles: Doubles::open(file)?,
            network: Network::open(file)?,
            memory: Memory::open(file)?,
            answers: std::iter::repeat_with(OnceLock::new).take(COMMON_ANSWERS).collect(),
        })
    }

    #[inline]
    fn classes_of(&self, id: Id) -> WordClasses {
        if self.lexicon.is_added(id) {
            return self.classes.guess(self.lexicon.text(id), self.lexicon.traits(id).case());
        }
        self.classes.of(id)
    }

    /// The slot for a folded token, known or not, that was written in `case`.
    #[inline]
    pub fn slot(&self, folded: &str, case: Case) -> Slot {
        match self.lexicon.id(folded) {
            Some(id) => Slot::new(id, self.lexicon.symbol(id), self.classes_of(id), folded, case),
            None => self.unknown_slot(folded, case),
        }
    }

    /// The slot that it would have if the lexicon lacked it.
    pub fn unknown_slot(&self, folded: &str, case: Case) -> Slot {
        Slot::new(UNKNOWN, UNKNOWN, self.classes.guess(folded, case), folded, case)
    }

    /// The slot for a term in its usual case.
    pub fn slot_of(&self, id: Id) -> Slot {
        let case = self.lexicon.traits(id).case();
        Slot::new(id, self.lexicon.symbol(id), self.classes_of(id), self.lexicon.text(id), case)
    }

    /// A slot with no more than the model of words reads.
    #[inline]
    pub fn bare_slot(&self, id: Id) -> Slot {
        Slot { id, symbol: self.lexicon.symbol(id), ..Slot::default() }
    }

    /// A slot with no more than the views read.
    #[inline]
    pub fn classed_slot(&self, id: Id) -> Slot {
        Slot { classes: self.classes_of(id), ..self.bare_slot(id) }
    }

    /// Whether the folded `word`, which has this id, is beyond doubt a word.
    #[inline]
    pub fn establishes(&self, id: Id, word: &str) -> bool {
        if id == UNKNOWN { self.lexicon.is_trusted(word) } else { self.lexicon.is_established(id) }
    }

    /// Whether a term is that, and has a spelling to check.
    pub fn is_established_word(&self, id: Id) -> bool {
        self.lexicon.traits(id).is_spelled() && self.establishes(id, "")
    }

    /// Whether a folded word is beyond doubt a word.
    pub fn is_established(&self, word: &str) -> bool {
        self.establishes(self.lexicon.id(word).unwrap_or(UNKNOWN), word)
    }

    /// The same for a string that nobody wrote. See [`Lexicon::may_suggest`].
    pub fn may_suggest(&self, string: &str) -> bool {
        let lexicon = &self.lexicon;
        lexicon
            .id(string)
            .map_or_else(|| lexicon.may_suggest(string), |id| lexicon.is_established(id))
    }

    /// Whether the corpus or a list has a folded word in just that form. No dictionary's affixes are tried.
    pub fn has_met(&self, word: &str) -> bool {
        let lexicon = &self.lexicon;
        lexicon
            .id(word)
            .map_or_else(|| lexicon.lists_with(word) > 0, |id| lexicon.is_established(id))
    }

    /// The slots for a folded word, or for several with spaces between.
    pub fn slots(&self, phrase: &str) -> Vec<Slot> {
        phrase.split(' ').map(|word| self.slot(word, Case::Lower)).collect()
    }
}
