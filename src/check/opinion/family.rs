//! How a family of judges is asked, and the fitted weights that join their answers to a model's own odds.

use corpora::Map;

use super::Difference;
use crate::{Kind, Sensitivity};

pub(super) struct Family {
    /// How many words they are shown before a finding, and after it.
    pub words: [usize; 2],
    weights: Map<(&'static str, &'static str), f32>,
}

/// The names under which a kind of finding has weights: its own, and its group's.
pub(super) fn scopes(kind: Kind) -> [&'static str; 2] {
    let is_spelling = matches!(kind, Kind::NonWord | Kind::Merge | Kind::Split);
    [kind.name(), if is_spelling { "spelling" } else { "context" }]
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
    /// Each line of `weights` is a comment, or has `scope.term`, a tab and a number.
    #[cfg(any(test, feature = "second-opinion"))]
    pub fn new(words: [usize; 2], weights: &'static str) -> Family {
        let entry = |line: &'static str| {
            let (name, weight) = line.split_once('\t')?;
            Some((name.split_once('.')?, weight.parse().expect("each weight is a number")))
        };
        Family { words, weights: weights.lines().filter_map(entry).collect() }
    }

    fn weight(&self, scope: &'static str, term: &'static str) -> f32 {
        self.weights.get(&(scope, term)).copied().unwrap_or(0.0)
    }

    /// The log odds of a suggestion against the text as written, given a model's `own` and an answer.
    pub fn log_odds(&self, kind: Kind, own: f32, difference: &Difference) -> f32 {
        let weighed =
            |scope| terms(own, difference).map(|(term, value)| self.weight(scope, term) * value);
        own + scopes(kind).into_iter().flat_map(weighed).sum::<f32>()
    }

    /// The log odds that a finding must then pass.
    pub fn threshold(&self, kind: Kind, sensitivity: Sensitivity) -> f32 {
        let level = match sensitivity {
            Sensitivity::Low => "low",
            Sensitivity::High => "high",
            _ => "normal",
        };
        self.weight("threshold", level) - self.weight(scopes(kind)[1], "allowance")
    }

    /// Whether a model's `own` log odds of a misspelling are so high that no answer would outweigh them.
    pub fn is_beyond_question(&self, kind: Kind, own: f32) -> bool {
        kind == Kind::NonWord && own > self.weight("spelling", "beyond_question")
    }
}
