//! The policy: what is added to the ranker's log odds, and what the sum must pass.
//!
//! The ranker learns from planted slips. The policy corrects it for those that people really make,
//! and is fitted on marked mistakes. It is text with a name and a number on each line, which a model
//! stores as it is. `docs/architecture.md` lists the names.

use corpora::Cause;
use igtree::store::{Reader, Writer};

use super::row::{self, Row};
use crate::budget::Thresholds;
use crate::candidate::Source;
use crate::sources;

/// The weights for the candidates of one source.
#[derive(Clone, Copy, Debug)]
pub(super) struct Terms {
    bias: f32,
    /// The weight of the ranker's log odds, and of each feature.
    log_odds: f32,
    features: Row,
    /// How far below the threshold for flagging the log odds may be, and below that for fixing.
    pub allowance: f32,
    pub credit: f32,
}

impl Terms {
    /// The log odds of a candidate, from the ranker's and its features.
    pub fn correct(&self, log_odds: f32, row: &Row) -> f32 {
        let weighed = self.features.iter().zip(row).map(|(weight, feature)| weight * feature);
        self.log_odds * log_odds + self.bias + weighed.sum::<f32>()
    }

    fn weight(&mut self, name: &str) -> Option<&mut f32> {
        Some(match name {
            "bias" => &mut self.bias,
            "log_odds" => &mut self.log_odds,
            "allowance" => &mut self.allowance,
            "credit" => &mut self.credit,
            _ => &mut self.features[row::names().iter().position(|known| *known == name)?],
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
    pub(super) text: String,
    pub(super) by_source: [Terms; sources::ALL.len()],
    /// The lowest thresholds, however clean the held-out text looks.
    pub(super) floors: Thresholds,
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
        file.value("policy", &self.text)
    }

    /// Reads a policy. Weights add up, and with none the ranker's odds stand as they are.
    pub fn parse(text: &str) -> Result<Policy, Cause> {
        let features = [0.0; row::LEN];
        let plain = Terms { bias: 0.0, log_odds: 1.0, features, allowance: 0.0, credit: 0.0 };
        let (by_source, floors) = ([plain; sources::ALL.len()], Thresholds::NEVER);
        let mut policy = Policy { text: String::new(), by_source, floors };
        for (span, number) in corpora::lines(text).zip(1..) {
            let line = text[span].split('#').next().unwrap_or("");
            let fields: Vec<&str> = line.split_whitespace().collect();
            let added = match fields[..] {
                [] => continue,
                [name, weight] => policy.add(name, weight),
                _ => Err("expected a name and a number".into()),
            };
            added.map_err(|problem| Cause::Line(number, problem))?;
            policy.text += &(fields.join("\t") + "\n");
        }
        let lacking = || Cause::Other("it needs threshold.low, .normal, .high and .fix".into());
        policy.floors.0.iter().all(|floor| floor.is_finite()).then_some(policy).ok_or_else(lacking)
    }

    fn add(&mut self, name: &str, weight: &str) -> Result<(), String> {
        let number = weight.parse().ok().filter(|number: &f32| number.is_finite());
        let weight = number.ok_or(format!("{weight:?} is not a number"))?;
        let unknown = || format!("no weight is named {name:?}");
        let (scope, term) = name.split_once('.').ok_or_else(unknown)?;
        if scope == "threshold" {
            let level = ["low", "normal", "high", "fix"].iter().position(|level| *level == term);
            self.floors.0[level.ok_or_else(unknown)?] = weight;
            return Ok(());
        }
        let sources = within(scope);
        if sources.is_empty() {
            return Err(unknown());
        }
        for source in sources {
            *self.by_source[sources::index(source)].weight(term).ok_or_else(unknown)? += weight;
        }
        Ok(())
    }

    pub(super) fn of(&self, source: &Source) -> &Terms {
        &self.by_source[sources::index(source)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::features::Features;
    use crate::sources::{ENDING, MERGE, SET};

    const FLOORS: &str = "threshold.low 2\nthreshold.normal 1\nthreshold.high 0\nthreshold.fix 4\n";

    #[test]
    fn a_source_gets_its_own_weights_and_those_of_its_group() {
        let policy = Policy::parse(&format!(
            "{FLOORS}context.log_odds\t-0.5 # all\r\nset.bias 1\nset.capital 3"
        ))
        .unwrap();
        let row = row::of(&SET, &Features { capital: 1.0, ..Features::default() });
        let corrected = [&SET, &ENDING, &MERGE].map(|source| policy.of(source).correct(4.0, &row));
        assert_eq!(corrected, [6.0, 2.0, 4.0]);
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
