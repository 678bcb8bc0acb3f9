//! A second opinion: a pretrained model judges the places that a model doubts.
//!
//! ```text
//! faint findings ─▶ questions ─▶ a judge's answers ─▶ fitted weights ─▶ findings
//! ```

mod answers;
mod consult;
mod family;
#[cfg_attr(not(feature = "second-opinion"), path = "absent.rs")]
mod pretrained;
mod question;
#[cfg(test)]
mod tests;
mod trial;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use self::answers::Answers;
pub(crate) use self::consult::Consultation;
use self::question::Question;
pub use self::trial::Trial;
use crate::{Error, Models, Progress};

/// A pretrained language model, for [`Checker::second_opinion`](crate::Checker::second_opinion).
/// It needs the cargo feature `second-opinion`; without that, opening one fails.
///
/// Its name is a folder, a model on the Hugging Face Hub such as `distilbert/distilroberta-base`, or
/// [`SecondOpinion::DEFAULT`]. No text ever leaves the machine.
///
/// ```no_run
/// use motjuste::{Models, SecondOpinion};
///
/// let (models, text) = (Models::new([]), "They are spreading the word.");
/// SecondOpinion::download(SecondOpinion::DEFAULT, &models, |_| {})?;
/// let opinion = SecondOpinion::open(SecondOpinion::DEFAULT, &models)?;
/// let findings = models.for_text(text).checker().second_opinion(&opinion).check(text)?;
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone)]
pub struct SecondOpinion(Arc<Answers>);

impl SecondOpinion {
    /// The name that stands for SmolLM2-135M if all the models are English, and otherwise for
    /// XLM-RoBERTa.
    pub const DEFAULT: &str = family::DEFAULT;

    /// Fetches a pretrained model for some `models` into the hub's usual cache, unless it is there
    /// or is a folder. Nothing else in this library uses the network.
    pub fn download(
        name: impl AsRef<Path>,
        models: &Models,
        progress: impl Fn(Progress),
    ) -> Result<(), Error> {
        pretrained::download(name.as_ref(), models, &progress)
    }

    /// Opens a pretrained model for some `models`, from its folder or from the hub's cache. It is
    /// read only once, and stays in memory until the program ends.
    pub fn open(name: impl AsRef<Path>, models: &Models) -> Result<SecondOpinion, Error> {
        pretrained::open(name.as_ref(), models).map(SecondOpinion)
    }
}

impl fmt::Debug for SecondOpinion {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("SecondOpinion").finish_non_exhaustive()
    }
}

/// What a check [did not wait](crate::Checker::defer) for a second opinion to answer.
#[derive(Clone, Debug)]
pub struct Unanswered {
    opinion: SecondOpinion,
    questions: Vec<Question>,
}

impl Unanswered {
    /// Has the pretrained model answer for about a second. The next check then has those answers, and
    /// gives the questions that remain.
    pub fn answer(self) {
        const AT_A_TIME: usize = 8;
        self.opinion.0.ask(&self.questions[..self.questions.len().min(AT_A_TIME)]);
    }
}

impl PartialEq for Unanswered {
    fn eq(&self, other: &Unanswered) -> bool {
        self.questions == other.questions
    }
}
