//! The parts of a model that candidates and their evidence come from.

use std::sync::Arc;

use igtree::store::Reader;
use language::Language;
use language::register::Register;

use crate::experts::{Endings, Experts};
use crate::rates::Rates;
use crate::screen::Screen;
use crate::spelling::Spelling;

/// All that a model has learned, apart from how to weigh it.
pub struct Learners {
    /// How well words fit contexts.
    pub language: Arc<Language>,
    /// Which words are near a string.
    pub spelling: Spelling,
    /// The experts of the sets.
    pub experts: Experts,
    /// The experts of the common changes of ending.
    pub endings: Endings,
    /// Which words belong to manuals, and which to everyday prose.
    pub register: Register,
    /// How often each slip is made.
    pub rates: Rates,
    /// Which places need not be looked at, if the model has a context network.
    pub screen: Option<Screen>,
}

impl Learners {
    /// Opens the learners of a model file, whose `language` is open already.
    pub fn open(file: &Reader, language: Arc<Language>) -> Result<Learners, igtree::Error> {
        Ok(Learners {
            spelling: Spelling::open(file)?,
            experts: Experts::open(file, &language)?,
            endings: Endings::open(file)?,
            register: Register::open(file),
            rates: Rates::open(file)?,
            screen: Screen::open(file)?,
            language,
        })
    }

    /// The rate at which one member of a set is written where another is meant.
    pub(crate) fn rate_in_set(&self, set: usize, [written, meant]: [usize; 2]) -> f32 {
        let expert = &self.experts.all[set];
        let direction = written * expert.len() + meant;
        match &expert.tuned {
            Some(tuned) if written != meant => tuned.rates[direction],
            _ => self.rates.in_set(set, direction),
        }
    }
}
