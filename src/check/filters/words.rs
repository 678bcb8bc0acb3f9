//! Words and phrases that are always right.

use std::ops::Range;
use std::path::Path;

use corpora::Set;

use crate::Error;
use crate::check::context;

/// A list of words and phrases. Each also stands for its plural and its possessive.
#[derive(Debug, Default)]
pub(crate) struct Words {
    /// Each as its [`key`], with one space between the words of a phrase.
    entries: Set<String>,
    /// The most words that an entry has.
    longest: usize,
}

/// A folded word in a form that is the same whichever language's capitals it was folded by.
fn key(folded: &str) -> std::borrow::Cow<'_, str> {
    match folded.is_ascii() {
        true => folded.into(),
        false => folded.replace('ı', "i").replace("i\u{307}", "i").into(),
    }
}

impl<S: AsRef<str>> FromIterator<S> for Words {
    fn from_iter<I: IntoIterator<Item = S>>(entries: I) -> Words {
        let mut all = Words::default();
        for entry in entries {
            let words: Vec<String> = context::words(entry.as_ref()).collect();
            all.longest = all.longest.max(words.len());
            all.entries.insert(key(&words.join(" ")).into());
            // An apostrophe at either end may be part of a token.
            all.entries.insert(key(&corpora::fold(entry.as_ref().trim())).into());
        }
        all
    }
}

impl Words {
    /// Reads a file with an entry on each line, in which `#` starts a comment.
    pub fn read(path: &Path) -> Result<Words, Error> {
        // Hunspell's dictionaries have flags after a slash.
        let has_flags = path.extension().is_some_and(|extension| extension == "dic");
        let mut entries = Vec::new();
        corpora::read::for_each_line(path, None, |_, line| {
            if line.starts_with("<<<<<<<") {
                return Err("a merge conflict starts here".into());
            }
            let end = line.find(|c| c == '#' || (c == '/' && has_flags)).unwrap_or(line.len());
            entries.extend(line[..end].split([',', ';', '\t']).map(String::from));
            Ok(())
        })?;
        Ok(entries.into_iter().collect())
    }

    pub fn is_empty(&self) -> bool {
        self.longest == 0
    }

    /// Whether it has a folded word or phrase, or one of which that is the plural or possessive.
    pub fn has(&self, folded: &str) -> bool {
        /// A shorter word and an `s` mostly make another word, as `it` and `its` show.
        const LEAST_LETTERS: usize = 3;
        let word = &*key(folded);
        let has_stem = |stem: &str| stem.len() >= LEAST_LETTERS && self.entries.contains(stem);
        let owner = word.strip_suffix("'s").or(word.strip_suffix('\'')).unwrap_or(word);
        let takes_es = |stem: &&str| stem.ends_with(['s', 'x', 'z', 'h', 'o']);
        self.entries.contains(word)
            || (owner != word && has_stem(owner))
            || owner.strip_suffix('s').is_some_and(has_stem)
            || owner.strip_suffix("es").filter(takes_es).is_some_and(has_stem)
            || owner.strip_suffix("ies").is_some_and(|stem| has_stem(&format!("{stem}y")))
    }

    /// Whether a span of prose lies within one of the phrases.
    pub fn has_phrase_around(&self, prose: &str, span: &Range<usize>) -> bool {
        if self.longest < 2 {
            return false;
        }
        let mut words = context::before(prose, span.start, self.longest - 1);
        let first = words.len();
        words.extend(context::words(&prose[span.clone()]));
        let least_end = words.len();
        words.extend(context::after(prose, span.end, self.longest - 1));
        (0..=first).any(|start| {
            (least_end.max(start + 2)..=words.len())
                .any(|end| self.has(&words[start..end].join(" ")))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Words;

    #[test]
    fn an_entry_covers_its_plural_and_possessive_and_no_other_form() {
        let words = Words::from_iter(["Mutex", "trie", "proxy", "it"]);
        for form in ["mutexes", "mutex's", "tries", "tries'", "proxies", "it"] {
            assert!(words.has(form), "{form}");
        }
        for other in ["its", "it's", "tried", "triees", "mute"] {
            assert!(!words.has(other), "{other}");
        }
    }

    #[test]
    fn a_phrase_covers_its_words_only_where_they_stand_together() {
        let words = Words::from_iter(["write guard"]);
        let covers = |prose: &str| words.has_phrase_around(prose, &(2..7));
        assert!(covers("A Write\n  guard.") && covers("2 write guards"));
        assert!(!covers("A write. Guard it.") && !covers("A write lock") && !words.has("write"));
    }
}
