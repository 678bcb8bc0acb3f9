//! [`History`], which is what a predictor remembers of one writer.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock, RwLockWriteGuard, Weak};

use language::history::Trie;

use super::forget::{Unwanted, caseless};
use super::log::{Entry, Log, text_of};
use crate::model::Parts;
use crate::{Document, Error, ErrorKind, Model};

/// What a writer has written, and the words that they never want offered, in a file that only its owner
/// can read.
///
/// Each change is in the file when it returns, and counts at the next prediction of every thread and
/// process that uses the file. A clone is the same history.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("history.jsonl");
/// let (model, history) = (motjuste::Model::english(), motjuste::History::open(path)?);
/// history.remember("It's time to take my baclofen.")?;
/// let predictor = model.predictor().history(&history).complete(true);
/// assert_eq!(predictor.predict("Did I take my bacl")[0].word, "baclofen");
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone)]
pub struct History(Arc<RwLock<State>>);

struct State {
    log: Log,
    /// Each model cuts and folds text in its own way, so each has its own index.
    indexes: Vec<Index>,
}

/// The first entries of one revision of a log, as a model reads them.
struct Index {
    model: Weak<Parts>,
    revision: u64,
    entries: usize,
    trie: Trie,
    blocked: Vec<String>,
}

impl State {
    fn index_of(&self, model: &Model) -> Option<usize> {
        let is_its = |index: &Index| index.model.as_ptr() == Arc::as_ptr(&model.0);
        self.indexes.iter().position(|index| is_its(index) && index.revision == self.log.revision)
    }

    /// Brings a model's index up to the log, and gives its place.
    fn catch_up(&mut self, model: &Model) -> usize {
        let revision = self.log.revision;
        self.indexes.retain(|index| index.revision == revision && index.model.strong_count() > 0);
        let at = self.index_of(model).unwrap_or_else(|| {
            let (model, trie) = (Arc::downgrade(&model.0), Trie::new(true));
            self.indexes.push(Index { model, revision, entries: 0, trie, blocked: Vec::new() });
            self.indexes.len() - 1
        });
        let index = &mut self.indexes[at];
        for entry in &self.log.entries[index.entries..] {
            match entry {
                Entry::Remember(text) => index.trie.add(&model.0.language, text),
                Entry::Block(word) => index.blocked.push(word.clone()),
            }
        }
        index.entries = self.log.entries.len();
        at
    }
}

fn is_block_of(entry: &Entry, word: &str) -> bool {
    matches!(entry, Entry::Block(blocked) if caseless(blocked) == caseless(word.trim()))
}

impl History {
    /// Opens a history. A missing file is an empty one, and is made by the first change. A file that is
    /// no history is refused.
    pub fn open(path: impl AsRef<Path>) -> Result<History, Error> {
        let path = std::path::absolute(&path)
            .map_err(|error| Error::of_io(error).in_file(path.as_ref()))?;
        let mut log = Log::new(path);
        log.update(|_| Ok(()))?;
        Ok(History(Arc::new(RwLock::new(State { log, indexes: Vec::new() }))))
    }

    /// Reads the text of a history's file, which may be empty, into a history that is only in memory.
    pub fn from_text(text: &str) -> Result<History, Error> {
        let log = Log::in_memory(text)?;
        Ok(History(Arc::new(RwLock::new(State { log, indexes: Vec::new() }))))
    }

    /// The text of its file, as [`History::from_text`] takes it.
    pub fn to_text(&self) -> Result<String, Error> {
        self.state().log.update(|log| Ok(text_of(&log.entries)))
    }

    fn state(&self) -> RwLockWriteGuard<'_, State> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// Remembers a plain text. Each repeat counts.
    pub fn remember(&self, text: &str) -> Result<(), Error> {
        if text.len() > Document::MAX_BYTES {
            let problem = format!("the text is over the limit of {} MB", Document::MAX_BYTES >> 20);
            return Err(Error::new(ErrorKind::Limit, problem));
        }
        self.state().log.update(|log| match text.trim() {
            "" => Ok(()),
            text => log.append(Entry::Remember(text.into())),
        })
    }

    /// Drops every sentence that has a word or phrase, in any case and whatever punctuation stands
    /// within it, and gives their number. The file is written anew, so the text is gone from it.
    pub fn forget(&self, phrase: &str) -> Result<usize, Error> {
        let unwanted =
            Unwanted::new(phrase).ok_or_else(|| Error::invalid("there is nothing to forget"))?;
        self.state().log.update(|log| {
            let (mut entries, mut dropped) = (log.entries.clone(), 0);
            entries.retain_mut(|entry| {
                let Entry::Remember(text) = entry else { return true };
                dropped += unwanted.drop_from(text);
                !text.trim().is_empty()
            });
            log.rewrite(entries).map(|()| dropped)
        })
    }

    /// Never offers a word, in any case, whether the model or the history has it.
    pub fn block(&self, word: &str) -> Result<(), Error> {
        if word.split_whitespace().count() != 1 {
            return Err(Error::invalid("only one word at a time can be blocked"));
        }
        self.state().log.update(|log| {
            match log.entries.iter().any(|entry| is_block_of(entry, word)) {
                true => Ok(()),
                false => log.append(Entry::Block(word.trim().into())),
            }
        })
    }

    /// Offers a blocked word again.
    pub fn unblock(&self, word: &str) -> Result<(), Error> {
        self.state().log.update(|log| {
            log.rewrite(
                log.entries.iter().filter(|entry| !is_block_of(entry, word)).cloned().collect(),
            )
        })
    }

    /// The remembered texts, the oldest first.
    pub fn texts(&self) -> Result<Vec<String>, Error> {
        self.list(|entry| if let Entry::Remember(text) = entry { Some(text) } else { None })
    }

    /// The blocked words.
    pub fn blocked(&self) -> Result<Vec<String>, Error> {
        self.list(|entry| if let Entry::Block(word) = entry { Some(word) } else { None })
    }

    fn list(&self, pick: fn(&Entry) -> Option<&String>) -> Result<Vec<String>, Error> {
        self.state().log.update(|log| Ok(log.entries.iter().filter_map(pick).cloned().collect()))
    }

    /// Hands `ask` the history as a model reads it, and the blocked words. While the file cannot be
    /// read, they are as they last were.
    pub(super) fn consult<T>(&self, model: &Model, ask: impl FnOnce(&Trie, &[String]) -> T) -> T {
        let mut state = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let is_whole = |&at: &usize| state.indexes[at].entries == state.log.entries.len();
        let at = match state.index_of(model).filter(is_whole).filter(|_| state.log.is_current()) {
            Some(at) => at,
            None => {
                drop(state);
                let mut changed = self.state();
                let _ = changed.log.update(|_| Ok(()));
                let at = changed.catch_up(model);
                state = RwLockWriteGuard::downgrade(changed);
                at
            }
        };
        ask(&state.indexes[at].trie, &state.indexes[at].blocked)
    }
}

impl fmt::Debug for History {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("History").finish_non_exhaustive()
    }
}
