//! The part of a word that has been typed, and what it may have been meant for.

use corpora::{Orthography, is_apostrophe};

/// A letter that stands for the rest of a word, so that an unfinished one is cut and folded as a whole
/// one is: `l'` is then a clitic, and a Greek sigma is not final.
pub(super) const REST: &str = "x";

/// The unfinished word at the end of a text. It may be empty.
pub(super) fn last_word<'a>(text: &'a str, rules: &Orthography) -> &'a str {
    let parts_words =
        |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && !"'-".contains(c));
    let end = text.rsplit(parts_words).next().unwrap_or(text);
    let start = rules.tokens(&[end, REST].concat()).last().map_or(0, |token| token.span.start);
    &end[start.min(end.len())..]
}

/// A folded start of a word that the writer may mean.
pub(super) struct Prefix {
    pub text: String,
    /// How many of the typed bytes stay before it, as `cat-` does before `friendly`.
    pub kept: usize,
    /// The chance that it is typed as it was, where typing it rightly has 1.
    pub chance: f32,
}

fn fold(typed: &str, rules: &Orthography) -> String {
    let mut folded = rules.fold(&[typed, REST].concat());
    folded.pop();
    folded
}

/// What was typed, as it stands. The last part of a compound may also be any word.
pub(super) fn exact(typed: &str, rules: &Orthography) -> Vec<Prefix> {
    const NEW_COMPOUND: f32 = 0.003;
    let mut prefixes = vec![Prefix { text: fold(typed, rules), kept: 0, chance: 1.0 }];
    if rules.fold(typed) != prefixes[0].text {
        prefixes.push(Prefix { text: rules.fold(typed), kept: 0, chance: 1.0 });
    }
    if let Some((head, last)) = typed.rsplit_once('-').filter(|(_, last)| !last.is_empty()) {
        prefixes.push(Prefix {
            text: fold(last, rules),
            kept: head.len() + 1,
            chance: NEW_COMPOUND,
        });
    }
    prefixes
}

/// The prefixes that one slip turns into what was `typed`. Without the letters of an `alphabet`, that
/// is only an apostrophe that was left out. The chances are round guesses.
pub(super) fn slips(typed: &str, rules: &Orthography, alphabet: &[char]) -> Vec<Prefix> {
    /// A slip in fewer letters leaves too little to go by, and more are no word.
    const LETTERS: std::ops::Range<usize> = 3..30;
    let letters = Vec::from_iter(fold(typed, rules).chars());
    if letters.len() >= LETTERS.end || letters.iter().any(|letter| letter.is_numeric()) {
        return Vec::new();
    }
    let mut prefixes = Vec::new();
    for (at, &letter) in letters.iter().enumerate() {
        let before = at.checked_sub(1).map(|at| letters[at]);
        let mut meant = |replaced: usize, by: &[char], chance: f32| {
            let text = letters[..at].iter().chain(by).chain(&letters[at + replaced..]).collect();
            prefixes.push(Prefix { text, kept: 0, chance });
        };
        if at > 0 {
            meant(0, &['\''], 0.4);
        }
        if alphabet.is_empty() || !LETTERS.contains(&letters.len()) {
            continue;
        }
        // People seldom get the first letter wrong, and a short start is better taken as it stands.
        let scale = if at == 0 || letters.len() == LETTERS.start { 0.1 } else { 1.0 };
        let mut meant = |replaced, by: &[char], chance: f32| meant(replaced, by, scale * chance);
        meant(1, &[], if before == Some(letter) { 0.003 } else { 0.0001 });
        if let Some(&next) = letters.get(at + 1) {
            meant(2, &[next, letter], 0.003);
        }
        for &other in alphabet.iter().filter(|&&other| !is_apostrophe(other)) {
            meant(0, &[other], if before == Some(other) { 0.01 } else { 0.002 });
            let may_lack_accent = letter.is_ascii() && !other.is_ascii();
            meant(1, &[other], if may_lack_accent { 0.005 } else { 0.0002 });
        }
    }
    prefixes
}
