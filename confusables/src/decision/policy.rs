//! The policy: what is added to the ranker's log odds, and what the sum must pass.
//!
//! The ranker learns from planted slips. The policy corrects it for those that people really make,
//! and is fitted on marked mistakes. It is text with a name and a number on each line, which a model
//! stores as it is. `docs/architecture.md` lists the names.

use corpora::Cause;
use igtree::store::{Reader, Writer};
use language::choice::{Linear, probability};
use language::register::{SIGNS, Signs};

use super::row::{self, Row};
use crate::budget::{LEVELS, Thresholds};
use crate::candidate::Source;
use crate::features::Features;
use crate::{Name, Weights, sources};

/// The weights for the candidates of one source.
#[derive(Clone, Copy, Debug)]
struct Terms {
    bias: f32,
    /// What is added to the weight of the ranker's log odds, and the weight of each feature.
    log_odds: f32,
    features: Linear<{ row::LEN }>,
    /// How far below the threshold for flagging the log odds may be, and below that for fixing.
    allowance: f32,
    credit: f32,
}

impl Terms {
    const NONE: Terms = Terms {
        bias: 0.0,
        log_odds: 0.0,
        features: Linear([0.0; row::LEN]),
        allowance: 0.0,
        credit: 0.0,
    };

    fn weight(&mut self, name: &str) -> Option<&mut f32> {
        Some(match name {
            "bias" => &mut self.bias,
            "log_odds" => &mut self.log_odds,
            "allowance" => &mut self.allowance,
            "credit" => &mut self.credit,
            _ => &mut self.features.0[row::names().iter().position(|known| *known == name)?],
        })
    }
}

/// The sources that a scope takes in. It is the name of a source, or of a group.
fn within(scope: &str) -> Vec<&'static Source> {
    sources::ALL
        .into_iter()
        .filter(|source| [source.name, source.kind.group()].contains(&scope))
        .collect()
}

/// The named weights that turn a ranker's odds into findings.
#[derive(Clone, Debug)]
pub struct Policy {
    pub(super) weights: Weights,
    /// For each source, its terms in any text, and those that prose adds.
    by_source: [[Terms; 2]; sources::ALL.len()],
    /// The lowest thresholds, however clean the held-out text looks, and what prose adds to them.
    pub(super) floors: Thresholds,
    in_prose: [f32; LEVELS.len()],
    /// Gives the log odds that a stretch of text is prose, if the policy tells the two sorts apart.
    register: Option<Linear<{ SIGNS.len() }>>,
}

impl Policy {
    /// The policy for a model with counts of slips, fitted on English.
    pub(crate) fn english(has_lists: bool) -> Policy {
        let is_of_spelling = |line: &str| {
            let sources = within(line.split('.').next().unwrap_or(line));
            sources.iter().any(|source| source.kind.group() == "spelling")
        };
        let mut lines = Vec::from_iter(include_str!("../../policies/english.tsv").lines());
        if !has_lists {
            lines.retain(|line| !is_of_spelling(line));
            lines.push(include_str!("../../policies/without_lists.tsv"));
        }
        Policy::parse(&lines.join("\n")).expect("it is well formed")
    }

    /// The policy for a model without counts of slips, fitted on text unlike its corpus.
    pub(crate) fn guessed(has_lists: bool) -> Policy {
        let text = match has_lists {
            true => include_str!("../../policies/guessed_with_lists.tsv"),
            false => include_str!("../../policies/guessed.tsv"),
        };
        Policy::parse(text).expect("it is well formed")
    }

    /// The policy for a model that lacks the evidence which the English one weighs, such as a context
    /// network. It has thresholds, and hardly corrects the odds.
    pub fn plain() -> Policy {
        Policy::parse(include_str!("../../policies/plain.tsv")).expect("it is well formed")
    }

    /// The policy of a model file.
    pub fn open(file: &Reader) -> Result<Policy, igtree::Error> {
        let damaged = |cause| igtree::Error::Damaged(format!("its policy: {cause}"));
        Policy::parse(&file.value::<String>("policy")?).map_err(damaged)
    }

    /// Writes it to a model file.
    pub fn write(&self, file: &mut Writer) -> std::io::Result<()> {
        file.value("policy", &self.weights.to_string())
    }

    /// Reads a policy. Weights add up, and with none the ranker's odds stand as they are.
    pub fn parse(text: &str) -> Result<Policy, Cause> {
        let mut blank = Policy::new(Weights::default());
        let is_known = |name: Name| blank.add(name, 0.0);
        let policy = Policy::new(Weights::parse(text, is_known)?);
        let lacking = || Cause::Other("it needs threshold.low, .normal, .high and .fix".into());
        policy.floors.0.iter().all(|floor| floor.is_finite()).then_some(policy).ok_or_else(lacking)
    }

    /// The policy of some weights. It passes over those that it does not know.
    pub fn new(weights: Weights) -> Policy {
        let mut policy = Policy {
            weights: weights.clone(),
            by_source: [[Terms::NONE; 2]; sources::ALL.len()],
            floors: Thresholds::NEVER,
            in_prose: Default::default(),
            register: None,
        };
        weights.iter().for_each(|(name, weight)| _ = policy.add(name, weight));
        policy
    }

    /// Adds a weight, and says whether its name is known.
    fn add(&mut self, Name { is_for_prose, scope, term }: Name, weight: f32) -> bool {
        let place = |names: &[&str]| names.iter().position(|known| *known == term);
        match (scope, is_for_prose) {
            ("threshold", false) => place(&LEVELS).map(|at| self.floors.0[at] = weight).is_some(),
            ("threshold", true) => place(&LEVELS).map(|at| self.in_prose[at] += weight).is_some(),
            ("register", false) => {
                let register = self.register.get_or_insert(Linear::new(&[]));
                place(&SIGNS).map(|at| register.0[at] += weight).is_some()
            }
            _ => {
                let add = |source: &Source| {
                    let terms =
                        &mut self.by_source[sources::index(source)][usize::from(is_for_prose)];
                    terms.weight(term).map(|own| *own += weight).is_some()
                };
                within(scope).into_iter().map(add).fold(false, |any, is_known| any | is_known)
            }
        }
    }

    /// The probability that a stretch of text is everyday prose, and not a manual.
    pub(super) fn prose(&self, signs: &Signs) -> f32 {
        self.register.map_or(0.0, |register| probability(register.score(signs)))
    }

    /// A term of a source, in a text that reads so far as `prose`.
    fn mix(&self, source: &Source, prose: f32, term: impl Fn(&Terms) -> f32) -> f32 {
        let [always, in_prose] = &self.by_source[sources::index(source)];
        term(always) + prose * term(in_prose)
    }

    /// The log odds of a candidate, from the ranker's and its features.
    pub(super) fn correct(&self, source: &Source, prose: f32, log_odds: f32, row: &Row) -> f32 {
        log_odds
            + self.mix(source, prose, |terms| {
                terms.log_odds * log_odds + terms.bias + terms.features.score(row)
            })
    }

    /// What some features alone add to the log odds of a source's candidate, in any text.
    pub(super) fn of_features(&self, source: &Source, features: &Features) -> f32 {
        self.mix(source, 0.0, |terms| terms.features.score(&row::join(features.row(), |_| 0.0)))
    }

    /// How far below the threshold at a `level` the log odds of a source may be.
    pub(super) fn allowance(&self, source: &Source, prose: f32, level: usize) -> f32 {
        self.mix(source, prose, |terms| terms.allowance) - prose * self.in_prose[level]
    }

    /// The same for the threshold for fixing.
    pub(super) fn credit(&self, source: &Source, prose: f32) -> f32 {
        self.mix(source, prose, |terms| terms.credit) - prose * self.in_prose[crate::budget::FIX]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sources::{ENDING, MERGE, SET};

    const FLOORS: &str = "threshold.low 2\nthreshold.normal 1\nthreshold.high 0\nthreshold.fix 4\n";

    #[test]
    fn a_source_gets_its_own_weights_and_those_of_its_group() {
        let policy = Policy::parse(&format!(
            "{FLOORS}context.log_odds\t-0.5 # all\r\nset.bias 1\nset.capital 3"
        ))
        .unwrap();
        let row = row::of(&SET, &Features { capital: 1.0, ..Features::default() });
        let corrected =
            [&SET, &ENDING, &MERGE].map(|source| policy.correct(source, 0.0, 4.0, &row));
        assert_eq!(corrected, [6.0, 2.0, 4.0]);
    }

    #[test]
    fn the_weights_for_prose_count_as_far_as_a_text_is_prose() {
        let lines = "register.code -4\nprose.set.bias 2\nprose.threshold.high 1\nset.allowance 3";
        let policy = Policy::parse(&format!("{FLOORS}{lines}")).unwrap();
        let (prose, row) = (policy.prose(&[1.0, 0.0, 0.0]), row::of(&SET, &Features::default()));
        assert_eq!(
            [policy.correct(&SET, prose, 4.0, &row), policy.allowance(&SET, prose, 2)],
            [5.0, 2.5]
        );
        assert!(policy.prose(&[1.0, 0.0, 1.0]) < 0.02);
        assert_eq!(Policy::plain().prose(&[1.0, 0.0, 0.0]), 0.0);
    }

    #[test]
    fn a_wrong_line_is_named() {
        for (line, problem) in [
            ("sets.bias 1", "no weight is named \"sets.bias\""),
            ("set.bais 1", "no weight is named \"set.bais\""),
            ("set.bias NaN", "\"NaN\" is not a number"),
        ] {
            let error = Policy::parse(&format!("{FLOORS}{line}")).unwrap_err();
            assert_eq!(error.to_string(), format!("line 5: {problem}"));
        }
        assert!(Policy::parse("set.bias 1").is_err());
    }
}
