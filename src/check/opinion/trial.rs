//! Checking under weights that are being fitted: those of a policy, or those of a second opinion.

use confusables::{Cache, CheckOptions, Decision, Finding, Policy, Weighed, Weights};

use super::{Consultation, SecondOpinion};
use crate::check::reading::Reading;
use crate::{Error, Markup, Model};

/// A model on trial. With a second opinion, the weights are that opinion's.
pub struct Trial<'a> {
    /// The model.
    pub model: &'a Model,
    /// Any second opinion.
    pub opinion: Option<&'a SecondOpinion>,
    /// The weights to try.
    pub weights: &'a Weights,
}

impl Trial<'_> {
    fn decision(&self) -> Decision {
        self.model.0.proofreader.decision.under(Policy::new(self.weights.clone()))
    }

    /// A consultation under the weights, if there is a second opinion, and the findings to put to it.
    fn consult<'r>(
        &'r self,
        reading: &'r Reading,
        options: &CheckOptions,
        cache: Option<&mut Cache>,
    ) -> Option<(Consultation<'r>, Vec<Finding>)> {
        let consultation = Consultation::new(self.opinion?, reading, None, false);
        let (proofreader, options) = (&self.model.0.proofreader, Consultation::widen(options));
        let proposed = proofreader.check(reading.prose.text(), &options, cache);
        Some((consultation.with_weights(self.weights), proposed))
    }

    /// The candidates at each doubtful place of a plain text.
    pub fn candidates(&self, text: &str) -> Result<Vec<Vec<Weighed>>, Error> {
        let reading = Reading::new(self.model, text, Markup::Text)?;
        let (learners, prose) = (&self.model.0.proofreader.learners, &reading.prose);
        let mut places = match self.consult(&reading, &CheckOptions::default(), None) {
            Some((consultation, proposed)) => consultation.candidates(proposed),
            None => self.decision().candidates(learners, prose.text()),
        };
        places.iter_mut().flatten().for_each(|one| one.span = prose.source(one.span.clone()));
        Ok(places)
    }

    /// The findings in a plain text, as a check settles them.
    pub fn findings(
        &self,
        text: &str,
        options: &CheckOptions,
        cache: &mut Cache,
    ) -> Result<Vec<Finding>, Error> {
        let reading = Reading::new(self.model, text, Markup::Text)?;
        let (learners, prose) = (&self.model.0.proofreader.learners, &reading.prose);
        let mut found = match self.consult(&reading, options, Some(cache)) {
            Some((consultation, proposed)) => consultation.judge(proposed, options.sensitivity),
            None => self.decision().check(learners, prose.text(), options, Some(cache)),
        };
        found.iter_mut().for_each(|one| one.span = prose.source(one.span.clone()));
        Ok(found)
    }
}
