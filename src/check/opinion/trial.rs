//! Checking under weights that are being fitted: those of a policy, or those of a second opinion.

use confusables::{Cache, CheckOptions, Finding, Policy, Weighed, Weights};

use super::family::Family;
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
    fn family(&self, opinion: &SecondOpinion) -> Family {
        Family { words: opinion.0.judge.family().words, weights: self.weights.clone() }
    }

    /// The candidates at each doubtful place of a plain text.
    pub fn candidates(&self, text: &str) -> Result<Vec<Vec<Weighed>>, Error> {
        let (reading, proofreader) =
            (Reading::new(self.model, text, Markup::Text)?, &self.model.0.proofreader);
        let prose = reading.prose.text();
        let mut places = match self.opinion {
            None => proofreader
                .decision
                .under(Policy::new(self.weights.clone()))
                .candidates(&proofreader.learners, prose),
            Some(opinion) => {
                let proposed =
                    proofreader.check(prose, &Consultation::widen(&CheckOptions::default()), None);
                Consultation::new(opinion, &reading, None, false)
                    .with_family(&self.family(opinion))
                    .candidates(proposed)
            }
        };
        places
            .iter_mut()
            .flatten()
            .for_each(|one| one.span = reading.prose.source(one.span.clone()));
        Ok(places)
    }

    /// The findings in a plain text, as a check settles them.
    pub fn findings(
        &self,
        text: &str,
        options: &CheckOptions,
        cache: Option<&mut Cache>,
    ) -> Result<Vec<Finding>, Error> {
        let (reading, proofreader) =
            (Reading::new(self.model, text, Markup::Text)?, &self.model.0.proofreader);
        let prose = reading.prose.text();
        let mut found = match self.opinion {
            None => proofreader.decision.under(Policy::new(self.weights.clone())).check(
                &proofreader.learners,
                prose,
                options,
                cache,
            ),
            Some(opinion) => {
                let proposed = proofreader.check(prose, &Consultation::widen(options), cache);
                Consultation::new(opinion, &reading, None, false)
                    .with_family(&self.family(opinion))
                    .judge(proposed, options.sensitivity)
            }
        };
        found.iter_mut().for_each(|one| one.span = reading.prose.source(one.span.clone()));
        Ok(found)
    }
}
