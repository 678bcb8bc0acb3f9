//! Regular expressions over ASCII, compiled when first used.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

/// No match is longer than this, which keeps the time of a reader linear.
pub(super) const LONGEST: usize = 1024;

pub(super) fn compile(patterns: &[&str]) -> Regex {
    let mut builder = Regex::builder();
    builder
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .configure(Regex::config().utf8_empty(false));
    builder.build_many(patterns).expect("the readers' patterns are valid")
}

/// A pattern for the start of a text.
pub(super) struct Pattern(&'static str, OnceLock<Regex>);

impl Pattern {
    pub const fn new(pattern: &'static str) -> Pattern {
        Pattern(pattern, OnceLock::new())
    }

    fn parts<'t>(&self, text: &'t str) -> (&Regex, Input<'t>) {
        let input =
            Input::new(text).span(0..text.floor_char_boundary(LONGEST)).anchored(Anchored::Yes);
        (self.1.get_or_init(|| compile(&[self.0])), input)
    }

    /// The length of the match.
    pub fn len(&self, text: &str) -> Option<usize> {
        let (regex, input) = self.parts(text);
        regex.search_half(&input).map(|found| text.floor_char_boundary(found.offset()))
    }

    pub fn starts(&self, text: &str) -> bool {
        self.len(text).is_some()
    }

    /// The length of the match, and the first of its groups that took part in it.
    pub fn group<'t>(&self, text: &'t str) -> Option<(usize, &'t str)> {
        let (len, (regex, input)) = (self.len(text)?, self.parts(text));
        let mut groups = regex.create_captures();
        regex.search_captures(&input, &mut groups);
        Some((len, text.get(groups.iter().skip(1).flatten().next()?.range())?))
    }
}

/// Where a user's regular expression matches, unless it cannot be compiled. It is written as
/// `/pattern/flags`, or else bare, and then ignores case and has `^` and `$` match at each line.
pub fn find_all(written: &str, text: &str) -> Option<Vec<Range<usize>>> {
    let slashed = written.strip_prefix('/').and_then(|rest| rest.rsplit_once('/'));
    let (pattern, rest) = slashed.unwrap_or((written.split(' ').next()?, "im"));
    let has = |flag| rest.chars().take_while(char::is_ascii_lowercase).any(|own| own == flag);
    let syntax = syntax::Config::new().unicode(false).utf8(false).crlf(true);
    let syntax = syntax.case_insensitive(has('i')).multi_line(has('m'));
    let regex = Regex::builder().syntax(syntax.dot_matches_new_line(has('s'))).build(pattern);
    let regex = regex.ok()?;
    Some(regex.find_iter(text).map(|found| found.range()).filter(|at| !at.is_empty()).collect())
}
