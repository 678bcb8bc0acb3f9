//! Sets files: one set of confusable words a line.

use std::path::Path;

use corpora::{Cause, Encoding, Kind, Tokenizer, fold, read};
use language::MOST_FILLERS;

/// A list of this many sets is taken to have been discovered, and not written by hand.
pub const MANY_SETS: usize = 100;

/// The most members that a set may have.
pub(crate) const MOST_MEMBERS: usize = 16;

/// Words that are mistaken for each other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfusableSet {
    /// The folded members, in the order given. A phrase has one space between its words.
    pub members: Vec<String>,
    /// Its line in the sets file.
    pub line: usize,
}

/// A number for each member of a set.
pub(crate) type Scores = [f32; MOST_MEMBERS];

/// Each of some strings with each of them, in order.
pub(crate) fn each_with_each(all: &[String]) -> impl Iterator<Item = (&str, &str)> {
    all.iter().flat_map(move |a| all.iter().map(move |b| (&**a, &**b)))
}

/// Whether two sets have the same members, in any order.
pub fn are_same(a: &[String], b: &[String]) -> bool {
    a.len() == b.len() && a.iter().all(|member| b.contains(member))
}

impl ConfusableSet {
    /// Reads a sets file.
    pub fn read(
        path: &Path,
        encoding: Option<Encoding>,
    ) -> Result<Vec<ConfusableSet>, corpora::Error> {
        let text = read::Input::open(path, encoding).and_then(|mut input| input.read_text());
        text.and_then(|text| ConfusableSet::parse(&text)).map_err(|cause| cause.in_file(path))
    }

    /// Parses a sets file. A set that repeats an earlier one is dropped.
    pub fn parse(text: &str) -> Result<Vec<ConfusableSet>, Cause> {
        let (mut sets, mut seen) = (Vec::new(), corpora::Set::default());
        for (span, line) in corpora::lines(text).zip(1..) {
            let members =
                parse_members(&text[span]).map_err(|problem| Cause::Line(line, problem))?;
            let mut sorted = members.clone();
            sorted.sort_unstable();
            if !members.is_empty() && seen.insert(sorted) {
                sets.push(ConfusableSet { members, line });
            }
        }
        if sets.is_empty() { Err(Cause::Other("there are no sets in it".into())) } else { Ok(sets) }
    }
}

fn parse_members(line: &str) -> Result<Vec<String>, String> {
    // Spreadsheets pad rows with separators, quote their cells, and in some countries use
    // semicolons.
    let is_separator = |c: char| c == ',' || c == ';';
    let is_padding =
        |c: char| c.is_whitespace() || is_separator(c) || matches!(c, '"' | '\u{feff}' | '\x1a');
    let line = line.split('#').next().unwrap_or("").trim_matches(is_padding);
    let parts_members =
        if line.contains(is_separator) { is_separator } else { char::is_whitespace };
    let mut members = Vec::new();
    for member in line.split(parts_members) {
        let member = member.trim_matches(is_padding);
        let tokens: Vec<_> = Tokenizer::Unicode.tokens(member).collect();
        if tokens.len() > MOST_FILLERS || tokens.iter().any(|token| token.kind != Kind::Word) {
            return Err(format!(
                "{member:?} is neither a word nor a phrase of up to {MOST_FILLERS} words"
            ));
        }
        let member =
            tokens.into_iter().map(|token| fold(&member[token.span])).collect::<Vec<_>>().join(" ");
        if !member.is_empty() && !members.contains(&member) {
            members.push(member);
        }
        if members.len() > MOST_MEMBERS {
            return Err(format!("a set may have {MOST_MEMBERS} members at most"));
        }
    }
    match &members[..] {
        [only] => Err(format!("a set needs two members or more, and this one has only {only:?}")),
        _ => Ok(members),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn members(text: &str) -> Vec<Vec<String>> {
        ConfusableSet::parse(text).unwrap().into_iter().map(|set| set.members).collect()
    }

    #[test]
    fn a_file_as_people_save_it_gives_the_same_sets() {
        let clean = members("its it's\nmaybe, may be\n");
        assert_eq!(clean, [["its", "it's"], ["maybe", "may be"]]);
        assert_eq!(
            members(
                "# mine\r\n\r\nIts\tIt’s,  # note\r\"Maybe\";\"may\u{a0} be\";;\r\n,,\nit's its"
            ),
            clean
        );
    }

    #[test]
    fn a_set_of_one_names_its_line() {
        let error = ConfusableSet::parse("to too\nthen Then\n").unwrap_err();
        assert_eq!(
            error.to_string(),
            "line 2: a set needs two members or more, and this one has only \"then\""
        );
    }
}
