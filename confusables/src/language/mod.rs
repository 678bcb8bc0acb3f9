//! What a model knows of its language, whatever the question: its words, their classes and
//! topics, and how likely a run of them is.

mod bigrams;
pub(crate) mod classes;
mod clustering;
pub(crate) mod fluency;
pub(crate) mod lexicon;
pub(crate) mod pairs;
mod passage;
pub(crate) mod topics;
mod window;

use corpora::{Case, Id, Tokenizer};
use igtree::store::Reader;

use self::classes::Classes;
use self::fluency::Fluency;
use self::lexicon::Lexicon;
use self::pairs::Pairs;
pub(crate) use self::passage::Passage;
use self::topics::Topics;
pub(crate) use self::window::{Slot, Window};

pub(crate) struct Language {
    pub lexicon: Lexicon,
    pub classes: Classes,
    pub topics: Topics,
    pub fluency: Fluency,
    pub pairs: Pairs,
}

impl Language {
    pub fn open(file: &Reader) -> Result<Language, igtree::Error> {
        let (lexicon, classes) = (Lexicon::open(file)?, Classes::open(file)?);
        Ok(Language {
            lexicon,
            classes,
            topics: Topics::open(file)?,
            fluency: Fluency::open(file)?,
            pairs: Pairs::open(file)?,
        })
    }

    pub fn tokenizer(&self) -> Tokenizer {
        self.lexicon.header().tokenizer
    }

    /// The slot for a folded token, known or not, that was written in `case`.
    #[inline]
    pub fn slot(&self, folded: &str, case: Case) -> Slot {
        match self.lexicon.id(folded) {
            Some(id) => Slot::new(id, self.lexicon.symbol(id), self.classes.of(id), folded, case),
            None => Slot::new(
                corpora::UNKNOWN,
                corpora::UNKNOWN,
                self.classes.guess(folded, case),
                folded,
                case,
            ),
        }
    }

    /// The slot for a term in its usual case.
    pub fn slot_of(&self, id: Id) -> Slot {
        let case = self.lexicon.traits(id).case();
        Slot::new(id, self.lexicon.symbol(id), self.classes.of(id), self.lexicon.text(id), case)
    }

    /// A slot with no more than the model of words reads.
    #[inline]
    pub fn bare_slot(&self, id: Id) -> Slot {
        Slot { id, symbol: self.lexicon.symbol(id), ..Slot::default() }
    }

    /// A slot with no more than the four views read.
    #[inline]
    pub fn classed_slot(&self, id: Id) -> Slot {
        Slot { classes: self.classes.of(id), ..self.bare_slot(id) }
    }

    /// Whether the folded `word`, which has this id, is beyond doubt a word.
    #[inline]
    pub fn establishes(&self, id: Id, word: &str) -> bool {
        match id {
            corpora::UNKNOWN => self.lexicon.is_trusted(word),
            _ => self
                .lexicon
                .header()
                .establishes(self.lexicon.count(id), self.lexicon.traits(id).is_trusted()),
        }
    }

    pub fn is_established(&self, word: &str) -> bool {
        self.establishes(self.lexicon.id(word).unwrap_or(corpora::UNKNOWN), word)
    }

    /// The slots for a folded word, or for several with spaces between.
    pub fn slots(&self, phrase: &str) -> Vec<Slot> {
        phrase.split(' ').map(|word| self.slot(word, Case::Lower)).collect()
    }
}
