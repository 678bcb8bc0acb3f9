//! Which tokens have a spelling to doubt.

use std::ops::Range;

use corpora::UNKNOWN;
use language::{Language, Passage};

use super::distance;

/// Whether a token's spelling may be doubted.
#[derive(PartialEq)]
pub(crate) enum Status {
    /// It is not checked: it is a number, a symbol, an acronym, foreign, or only mentioned.
    Exempt,
    /// It is a word, though it may be a slip for another.
    Established,
    /// It may be no word.
    Suspect,
}

/// Whether a word has an accent that the language lacks, or is mostly in another script.
fn is_foreign(word: &str, alphabet: &[char]) -> bool {
    let strays =
        || word.chars().filter(|letter| letter.is_alphabetic() && !alphabet.contains(letter));
    strays().any(|letter| !letter.is_ascii()) || 3 * strays().count() > 2 * word.chars().count()
}

/// The bytes of a word that may be misspelled: all of it, or a part between its hyphens.
pub(crate) fn doubtful_part(language: &Language, word: &str) -> Option<Range<usize>> {
    if !word.contains('-') {
        return Some(0..word.len());
    }
    let mut start = 0;
    for part in word.split('-') {
        if part.chars().count() > 3 && !language.is_established(part) {
            let is_closed_elsewhere = language.is_established(&word.replace('-', ""));
            return (!is_closed_elsewhere).then_some(start..start + part.len());
        }
        start += part.len() + 1;
    }
    None
}

/// Whether an apostrophe beside a string stands for a letter of a word, as in `thinkin'` and `'ouse`.
fn is_elided(passage: &Passage, at: usize, word: &str) -> bool {
    let language = passage.language;
    let is_mark = |at: usize| passage.written(at).starts_with(corpora::is_apostrophe);
    let [before, after] = [
        passage.touches_next(at - 1) && is_mark(at - 1),
        passage.touches_next(at) && is_mark(at + 1),
    ];
    let mut letters = language.lexicon.header().alphabet.iter().filter(|_| before || after);
    letters.any(|letter| {
        (after && language.may_suggest(&format!("{word}{letter}")))
            || (before && language.may_suggest(&format!("{letter}{word}")))
    })
}

impl Status {
    /// The status of the token at `at`, whose folded form is `word`.
    pub fn of(passage: &Passage, at: usize, word: &str) -> Status {
        let (slot, lexicon) = (passage.slots[at], &passage.language.lexicon);
        // A name that the corpus lacks may be spelled as a slip is: `Dificil`, and `dificil`.
        let is_name_in_lower_case = || {
            let is_lacking = slot.id == UNKNOWN || lexicon.count(slot.id) == 1;
            !slot.has_capital() && is_lacking && lexicon.needs_capital(word)
        };
        let is_checked = word.chars().nth(1).is_some() && passage.is_word(at);
        if !is_checked || passage.is_acronym(at) || passage.is_mention(at..at + 1) {
            Status::Exempt
        } else if passage.language.establishes(slot.id, word) && !is_name_in_lower_case() {
            Status::Established
        } else if word.chars().count() < distance::MOST_LETTERS
            && !is_elided(passage, at, word)
            && !is_foreign(word, &lexicon.header().alphabet)
        {
            Status::Suspect
        } else {
            Status::Exempt
        }
    }
}
