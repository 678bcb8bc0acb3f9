//! How a family of judges is asked, and the fitted weights that join their answers to a model's own odds.

use confusables::Weights;

use crate::{Kind, Sensitivity};

/// The name that stands for the usual judge of a language.
pub(super) const DEFAULT: &str = "default";

/// The log probability of each token in which two texts differ: those of the first, and of the second.
pub(super) type Difference = [Vec<f32>; 2];

/// A language model that compares texts.
pub(super) trait Judge: Send + Sync {
    /// How it is to be asked, and its answers weighed.
    fn family(&self) -> &'static Family;

    /// For each group of texts, how each but the first differs from the first. That must not depend on
    /// the other groups.
    fn compare(&self, groups: &[&[String]]) -> Vec<Vec<Difference>>;
}

#[derive(Clone)]
pub(super) struct Family {
    /// How many words they are shown before a finding, and after it.
    pub words: [usize; 2],
    pub weights: Weights,
}

/// The names under which a kind of finding has weights: its own, and its group's.
pub(super) fn scopes(kind: Kind) -> [&'static str; 2] {
    [kind.name(), kind.group()]
}

/// The log of how many times likelier a judge finds a suggestion than the text as written.
pub(super) fn margin([written, meant]: &Difference) -> f32 {
    meant.iter().sum::<f32>() - written.iter().sum::<f32>()
}

/// What is weighed of a suggestion, by name.
pub(super) fn terms(log_odds: f32, difference: &Difference) -> [(&'static str, f32); 6] {
    /// The unit of a log probability. Beyond a few of these, one says no more.
    const UNIT: f32 = 5.0;
    let [written, meant] = difference;
    let first = |logs: &[f32]| logs.first().map_or(0.0, |log| (log / UNIT).max(-3.0));
    [
        ("log_odds", log_odds),
        ("bias", 1.0),
        ("margin", (margin(difference) / UNIT).clamp(-4.0, 4.0)),
        ("written", first(written)),
        ("meant", first(meant)),
        // Every token costs some probability, whether it is right or not.
        ("more_tokens", (written.len() as f32 - meant.len() as f32).clamp(-3.0, 3.0)),
    ]
}

impl Family {
    #[cfg(any(test, feature = "second-opinion"))]
    pub fn new(words: [usize; 2], weights: &str) -> Family {
        Family { words, weights: Weights::parse(weights, |_| true).expect("they are well formed") }
    }

    /// The log odds of a suggestion against the text as written, given a model's `own` and an answer.
    pub fn log_odds(&self, kind: Kind, prose: f32, own: f32, difference: &Difference) -> f32 {
        let weighed = |(term, value)| self.weights.sum(&scopes(kind), term, prose) * value;
        own + terms(own, difference).into_iter().map(weighed).sum::<f32>()
    }

    /// The log odds that a finding must then pass.
    pub fn threshold(&self, kind: Kind, prose: f32, sensitivity: Sensitivity) -> f32 {
        self.weights.sum(&["threshold"], sensitivity.name(), prose)
            - self.weights.sum(&scopes(kind), "allowance", prose)
    }

    /// Whether a model's `own` log odds of a misspelling are so high that no answer would outweigh them.
    pub fn is_beyond_question(&self, kind: Kind, own: f32) -> bool {
        kind == Kind::NonWord && own > self.weights.sum(&["spelling"], "beyond_question", 0.0)
    }
}
