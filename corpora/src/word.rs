//! The forms of a word: the one that models compare, and the case that it was written in.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Whether `c` is one of the characters that people write for an apostrophe.
pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | 'ʼ' | '‘' | '´')
}

pub(crate) fn is_hyphen(c: char) -> bool {
    matches!(c, '-' | '\u{2010}' | '\u{2011}')
}

/// The soft hyphen, and the joiners and direction marks that leave a word the same word.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200d}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether a sentence may start after this folded token.
pub fn ends_sentence(token: &str) -> bool {
    matches!(token, "." | "!" | "?" | "..." | "।" | "۔" | "։" | "؟" | "。" | "።")
}

/// Whether a word has a spelling to check: letters, with nothing but apostrophes, hyphens and
/// middle dots between them.
pub fn is_spelled(word: &str) -> bool {
    let is_inner =
        |c: char| c.is_alphabetic() || matches!(c, '\'' | '-' | '·') || is_combining_mark(c);
    word.starts_with(char::is_alphabetic) && !word.ends_with('\'') && word.chars().all(is_inner)
}

/// A token in NFC, with one kind of apostrophe and hyphen and no invisible characters.
pub fn normalize(token: &str) -> impl Iterator<Item = char> {
    let plain = |c| match c {
        _ if is_apostrophe(c) => '\'',
        _ if is_hyphen(c) => '-',
        _ => c,
    };
    token.chars().filter(|&c| !is_invisible(c)).map(plain).nfc()
}

/// A text in lower case, the same however its accents and apostrophes were typed.
pub fn lower_case(text: &str) -> String {
    normalize(text).collect::<String>().to_lowercase()
}

/// The form in which models compare tokens: normalized, in lower case, with every digit as `0`
/// and with one kind of quotation mark, dash and ellipsis.
pub fn fold(token: &str) -> String {
    let mut folded = String::new();
    fold_into(token, &mut folded);
    folded
}

/// As [`fold`], into a buffer whose contents it replaces.
#[inline]
pub fn fold_into(token: &str, folded: &mut String) {
    folded.clear();
    if token.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        folded.push_str(token);
        return folded.make_ascii_lowercase();
    }
    let zero = |c: char| if c.is_ascii_digit() { '0' } else { c };
    match token {
        "--" | "---" | "–" | "―" => folded.push('—'),
        "…" => folded.push_str("..."),
        "“" | "”" | "„" | "«" | "»" | "``" | "''" => folded.push('"'),
        _ if token.is_ascii() => folded.extend(token.chars().map(|c| zero(c).to_ascii_lowercase())),
        _ => folded.push_str(&String::from_iter(normalize(token).map(zero)).to_lowercase()),
    }
}

/// How a token is capitalized.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Case {
    /// `word`, and any token without capitals.
    #[default]
    Lower,
    /// `Word`, `I` and `Anglo-Saxon`.
    Title,
    /// `WORD`.
    Upper,
    /// `iPhone`, `McCoy` and `camelCase`.
    Mixed,
}

impl Case {
    /// The case of `token`.
    #[inline]
    pub fn of(token: &str) -> Case {
        if token.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return Case::Lower;
        }
        let (mut upper, mut lower, mut inner, mut before) = (0, 0, false, '-');
        for c in token.chars() {
            upper += usize::from(c.is_uppercase());
            lower += usize::from(c.is_lowercase());
            inner |= c.is_uppercase() && !is_hyphen(before);
            before = c;
        }
        match (upper, lower) {
            (0, _) => Case::Lower,
            (2.., 0) => Case::Upper,
            _ if !inner && token.starts_with(char::is_uppercase) => Case::Title,
            _ => Case::Mixed,
        }
    }

    /// `word` in this case. Capitals that it has of its own stay.
    pub fn apply(self, word: &str) -> String {
        let mut chars = word.chars();
        match self {
            Case::Upper => word.to_uppercase(),
            Case::Title if Case::of(word) != Case::Mixed => {
                chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
            }
            _ => word.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_hides_how_a_word_was_typed() {
        assert_eq!(fold("They’re"), "they're");
        assert_eq!(fold("CAFE\u{301}"), "café");
        assert_eq!(fold("be\u{ad}lieve"), "believe");
        assert_eq!(fold("1960s"), "0000s");
        assert_eq!(fold("ΟΔΟΣ"), "οδος");
    }

    #[test]
    fn cases_are_told_apart_and_carried_over() {
        let cases = ["so", "I", "Anglo-Saxon", "IT'S", "iPhone", "Éa"].map(Case::of);
        assert_eq!(
            cases,
            [Case::Lower, Case::Title, Case::Title, Case::Upper, Case::Mixed, Case::Title]
        );
        assert_eq!(
            [Case::Title.apply("été"), Case::Upper.apply("it's"), Case::Title.apply("iPhone")],
            ["Été", "IT'S", "iPhone"]
        );
    }
}
