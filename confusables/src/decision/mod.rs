//! The decision: whether to object to a place in a text, and with what.
//!
//! 1. Each [source](crate::rates::Source) proposes *candidates* for what the writer meant.
//! 2. The tries, the network and the experts give *evidence* of how much better each one fits.
//! 3. One chooser turns that into log odds, which start from the *rate* of the supposed slip.
//! 4. The *policy* corrects those for real slips, and says what they must pass.
//! 5. The surest objection is settled first, and its neighbours are judged again.

mod cache;
mod candidates;
mod caveat;
mod evidence;
mod explain;
mod features;
mod fit;
mod members;
mod objection;
mod obscure;
mod plant;
mod policy;
mod report;
mod respellings;
mod settle;
mod site;
#[cfg(test)]
mod tests;
mod weighed;

use std::io;

use igtree::store::{Reader, Writer};
use language::Language;
use language::choice::Layered;

pub use self::cache::Cache;
use self::features::Features;
pub use self::policy::Policy;
pub use self::weighed::Weighed;
use crate::budget::Thresholds;
use crate::experts::Experts;
use crate::rates::Rates;
use crate::screen::Screen;
use crate::spelling::Spelling;

/// The parts of a model that candidates and their evidence come from.
#[derive(Clone, Copy)]
pub struct Knowledge<'a> {
    /// How well words fit contexts.
    pub language: &'a Language,
    /// Which words are near a string.
    pub spelling: &'a Spelling,
    /// The experts of the sets.
    pub experts: &'a Experts,
    /// How often each slip is made.
    pub rates: &'a Rates,
    /// Which places need not be looked at, if the model has a context network.
    pub screen: Option<&'a Screen>,
}

/// What is fitted on held-out text.
pub struct Decision {
    chooser: Layered<{ Features::LEN }>,
    policy: Policy,
    thresholds: Thresholds,
}

impl Decision {
    /// Writes it to a model file.
    pub fn write(&self, file: &mut Writer) -> io::Result<()> {
        self.policy.write(file)?;
        self.chooser.write(file, "decision.ranker", &Features::NAMES)?;
        file.value("decision.thresholds", &self.thresholds)
    }

    pub(crate) fn open(file: &Reader) -> Result<Decision, igtree::Error> {
        Ok(Decision {
            chooser: Layered::read(file, "decision.ranker", &Features::NAMES)?,
            policy: Policy::open(file)?,
            thresholds: file.value("decision.thresholds")?,
        })
    }
}
