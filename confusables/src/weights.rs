//! Named weights as text, with a name and a number on each line. Policies are written so.

use std::fmt;

use corpora::Cause;

/// The name of a weight: `SCOPE.TERM`, or `prose.SCOPE.TERM`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Name<'a> {
    /// Whether it counts only as far as a text reads as everyday prose.
    pub is_for_prose: bool,
    /// What it applies to, such as a source of candidates.
    pub scope: &'a str,
    /// What it weighs, such as a feature.
    pub term: &'a str,
}

impl<'a> Name<'a> {
    /// Takes a name apart, if it is well formed.
    pub fn parse(name: &'a str) -> Option<Name<'a>> {
        let rest = name.strip_prefix("prose.");
        let (scope, term) = rest.unwrap_or(name).split_once('.')?;
        Some(Name { is_for_prose: rest.is_some(), scope, term })
    }

    /// How far its weight counts in a text that reads as `prose` with this probability.
    pub fn share(&self, prose: f32) -> f32 {
        if self.is_for_prose { prose } else { 1.0 }
    }
}

/// Some weights, in the order of their lines. Those with one name add up.
#[derive(Clone, Debug, Default)]
pub struct Weights(Vec<(String, f32)>);

impl Weights {
    /// Reads some lines, in which `#` starts a comment. Each name must be one that `is_known`.
    pub fn parse(text: &str, mut is_known: impl FnMut(Name) -> bool) -> Result<Weights, Cause> {
        let mut weights = Weights::default();
        for (span, number) in corpora::lines(text).zip(1..) {
            let wrong = |problem: String| Cause::Line(number, problem);
            let line = text[span].split('#').next().unwrap_or("");
            let (name, weight) = match Vec::from_iter(line.split_whitespace())[..] {
                [] => continue,
                [name, weight] => (name, weight),
                _ => return Err(wrong("expected a name and a number".into())),
            };
            let value = weight.parse().ok().filter(|value: &f32| value.is_finite());
            let value = value.ok_or_else(|| wrong(format!("{weight:?} is not a number")))?;
            if !Name::parse(name).is_some_and(&mut is_known) {
                return Err(wrong(format!("no weight is named {name:?}")));
            }
            weights.0.push((name.to_owned(), value));
        }
        Ok(weights)
    }

    /// Each weight with its name.
    pub fn iter(&self) -> impl Iterator<Item = (Name<'_>, f32)> {
        self.0.iter().filter_map(|(name, weight)| Some((Name::parse(name)?, *weight)))
    }

    /// The same, to be changed.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (Name<'_>, &mut f32)> {
        self.0.iter_mut().filter_map(|(name, weight)| Some((Name::parse(name)?, weight)))
    }

    /// The weight of a term in some scopes together, in a text that reads so far as `prose`.
    pub fn sum(&self, scopes: &[&str], term: &str, prose: f32) -> f32 {
        let own = self.iter().filter(|(name, _)| name.term == term && scopes.contains(&name.scope));
        own.map(|(name, weight)| name.share(prose) * weight).sum()
    }

    /// Adds to the weight of a name, which gets a line if it has none.
    pub fn add(&mut self, name: &str, amount: f32) {
        match self.0.iter_mut().find(|(other, _)| other == name) {
            Some((_, weight)) => *weight += amount,
            None => self.0.push((name.to_owned(), amount)),
        }
    }
}

/// The precision, if there is one, is that of each number.
impl fmt::Display for Weights {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(name, weight)| match out.precision() {
            Some(digits) => writeln!(out, "{name}\t{weight:.digits$}"),
            None => writeln!(out, "{name}\t{weight}"),
        })
    }
}
