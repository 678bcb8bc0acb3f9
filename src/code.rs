//! The words that a document has in its code and links. An unknown one of those is a name.

use corpora::{Prose, Set};
use language::memory::Memory;

use crate::Model;

/// Searching a document for this many words takes about as long as listing all of its own.
const MOST_SEARCHES: usize = 32;

pub(crate) struct Code<'a> {
    source: &'a str,
    prose: &'a Prose,
    /// It has the words of all the code that was learned.
    memory: Option<&'a Memory>,
    searches: usize,
    lower_case: Option<String>,
    identifiers: Option<Set<String>>,
}

impl<'a> Code<'a> {
    pub fn new(model: &'a Model, source: &'a str, prose: &'a Prose) -> Self {
        let memory = model.0.language.memory.as_ref();
        Code { source, prose, memory, searches: 0, lower_case: None, identifiers: None }
    }

    /// Whether the code has a word of the prose, or each part of one with hyphens.
    pub fn has(&mut self, word: &str) -> bool {
        let folded = corpora::fold(word);
        // What follows an apostrophe is an ending.
        let stem = folded.rsplit_once('\'').map_or(&*folded, |(stem, _)| stem);
        let memory = self.memory;
        stem.split('-').all(|part| {
            memory.is_some_and(|memory| memory.has_identifier(part)) || self.has_part(part)
        })
    }

    fn has_part(&mut self, part: &str) -> bool {
        self.searches += 1;
        if self.searches <= MOST_SEARCHES && self.identifiers.is_none() {
            let source = self.lower_case.get_or_insert_with(|| self.source.to_lowercase());
            // The one occurrence is the word itself.
            if source.matches(part).nth(1).is_none() {
                return false;
            }
        }
        self.identifiers.get_or_insert_with(|| self.prose.identifiers(self.source)).contains(part)
    }
}
