//! The words that a document has in its code and links.

use std::cell::{Cell, OnceCell};

use corpora::Set;
use language::memory::Memory;

use crate::Model;
use crate::check::reading::Reading;

/// Searching a document for this many words takes about as long as listing all of its own.
const MOST_SEARCHES: usize = 32;

pub(crate) struct Code<'a> {
    reading: &'a Reading<'a>,
    /// It has the words of all the code that was learned.
    memory: Option<&'a Memory>,
    searches: Cell<usize>,
    lower_case: OnceCell<String>,
    identifiers: OnceCell<Set<String>>,
    outside_links: OnceCell<Set<String>>,
    quoted: OnceCell<Set<String>>,
}

/// The parts of a word between its hyphens, folded. What follows an apostrophe is only an ending.
fn parts(word: &str) -> Vec<String> {
    let folded = corpora::fold(word);
    let stem = folded.rsplit_once('\'').map_or(&*folded, |(stem, _)| stem);
    stem.split('-').map(String::from).collect()
}

/// A text with spaces for the addresses of its links.
fn without_addresses(source: &str) -> String {
    let blank = |run: &str| {
        let start = ["](", "://", "href="].iter().filter_map(|mark| run.find(mark)).min();
        let (kept, address) = run.split_at(start.unwrap_or(run.len()));
        kept.to_owned() + &" ".repeat(address.len())
    };
    source.split_inclusive([' ', '\n', '\r', ')', '>']).map(blank).collect()
}

impl<'a> Code<'a> {
    pub fn new(model: &'a Model, reading: &'a Reading<'a>) -> Self {
        let memory = model.0.language.memory.as_ref();
        let (searches, lower_case, identifiers, outside_links, quoted) = Default::default();
        Code { reading, memory, searches, lower_case, identifiers, outside_links, quoted }
    }

    /// Whether the document's code has a word of its prose, or each part of one with hyphens.
    pub fn has(&self, word: &str) -> bool {
        parts(word).iter().all(|part| self.has_part(part))
    }

    /// The same, where the code that was learned counts too.
    pub fn project_has(&self, word: &str) -> bool {
        parts(word).iter().all(|part| self.is_learned(part) || self.has_part(part))
    }

    /// The same, where the addresses of links do not count.
    pub fn project_has_outside_links(&self, word: &str) -> bool {
        let Reading { source, prose, .. } = self.reading;
        let names =
            || self.outside_links.get_or_init(|| prose.identifiers(&without_addresses(source)));
        parts(word)
            .iter()
            .all(|part| self.is_learned(part) || (self.has_part(part) && names().contains(part)))
    }

    fn is_learned(&self, part: &str) -> bool {
        self.memory.is_some_and(|memory| memory.has_identifier(part))
    }

    /// Whether the document has a word alone between backticks.
    pub fn quotes(&self, word: &str) -> bool {
        let quoted = self.quoted.get_or_init(|| {
            let is_word = |run: &&str| run.chars().all(char::is_alphabetic);
            self.reading.source.split('`').skip(1).filter(is_word).map(corpora::fold).collect()
        });
        quoted.contains(&corpora::fold(word))
    }

    fn has_part(&self, part: &str) -> bool {
        let Reading { source, prose, .. } = self.reading;
        self.searches.update(|searches| searches + 1);
        if self.searches.get() <= MOST_SEARCHES && self.identifiers.get().is_none() {
            let source = self.lower_case.get_or_init(|| source.to_lowercase());
            // The one occurrence is the word itself.
            if source.matches(part).nth(1).is_none() {
                return false;
            }
        }
        self.identifiers.get_or_init(|| prose.identifiers(source)).contains(part)
    }
}
