//! Regular expressions over ASCII, compiled when first used.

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
