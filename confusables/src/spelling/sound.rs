//! What letters sound like and where they lie on a keyboard: all that is assumed of an alphabet
//! before its corpus is read. A letter that is not here is simply like no other.

use unicode_normalization::char::decompose_canonical;

/// Spellings of one sound. The first of each stands for the rest in a key.
pub(crate) const ALIKE: [&[&str]; 20] = [
    &["f", "ph", "v", "gh"],
    &["k", "c", "ck", "q", "ch", "qu"],
    &["s", "c", "z", "sc", "ps", "ß", "ss", "ce", "se"],
    &["n", "kn", "gn", "pn"],
    &["m", "mb", "mn"],
    &["r", "wr", "rh"],
    &["w", "wh"],
    &["t", "d", "dt", "th", "ed"],
    &["j", "g", "dg"],
    &["ks", "x", "cc", "cs", "xc"],
    &["sh", "ti", "ci", "si", "ch"],
    &["el", "le", "al", "il"],
    &["er", "re", "ar", "or", "ur"],
    &["б", "п"],
    &["в", "ф"],
    &["г", "к", "х"],
    &["д", "т"],
    &["ж", "ш", "щ"],
    &["з", "с"],
    &["ц", "тс", "ть"],
];

const KEYBOARDS: [[&str; 3]; 2] =
    [["qwertyuiop", "asdfghjkl", "zxcvbnm"], ["йцукенгшщзхъ", "фывапролджэ", "ячсмитьбю"]];

/// A letter without its accents.
#[inline]
pub(crate) fn base(letter: char) -> char {
    let mut base = None;
    decompose_canonical(letter, |part| base = base.or(Some(part)));
    base.unwrap_or(letter)
}

#[inline]
pub(crate) fn is_vowel(letter: char) -> bool {
    match letter {
        'a' | 'e' | 'i' | 'o' | 'u' | 'y' => true,
        _ => !letter.is_ascii() && "aeiouyæøıаеиоуыэюяіαεηιουω".contains(base(letter)),
    }
}

/// How many keys apart two letters are, if one keyboard has both.
pub(crate) fn key_distance(a: char, b: char) -> Option<f32> {
    let rows = KEYBOARDS[usize::from(!a.is_ascii())];
    let place = |letter: char| {
        let in_row = |(keys, row): (&str, u8)| {
            Some((
                keys.chars().position(|key| key == letter)? as f32 + f32::from(row) * 0.4,
                f32::from(row),
            ))
        };
        rows.into_iter().zip(0..).find_map(in_row)
    };
    let ((ax, ay), (bx, by)) = place(a).zip(place(b))?;
    Some((ax - bx).abs().max((ay - by).abs()))
}

/// What words that sound alike have in common: their consonants, each in one spelling.
pub(crate) fn key(word: &str) -> String {
    let (mut key, mut rest, mut last) = (String::new(), word, None);
    while let Some(letter) = rest.chars().next() {
        let after = &rest[letter.len_utf8()..];
        let is_soft = letter == 'c' && after.starts_with(['e', 'i', 'y']);
        let is_silent = rest.starts_with("gh") && last == Some('*');
        let spellings =
            ALIKE.iter().flat_map(|sound| sound.iter().map(|spelling| (sound[0], *spelling)));
        let fitting = spellings.filter(|(_, spelling)| {
            spelling.as_bytes()[0] == rest.as_bytes()[0]
                && rest.starts_with(spelling)
                && !spelling.contains(is_vowel)
        });
        let (sound, spelling) = match fitting.rev().max_by_key(|(_, spelling)| spelling.len()) {
            _ if is_soft => ("s", "c"),
            _ if is_silent => ("", "gh"),
            Some(found) => found,
            None if is_vowel(letter) => ("*", &rest[..letter.len_utf8()]),
            None if !letter.is_alphabetic()
                || (matches!(letter, 'h' | 'w' | 'ь' | 'ъ') && last.is_some()) =>
            {
                ("", &rest[..letter.len_utf8()])
            }
            None => (&rest[..letter.len_utf8()], &rest[..letter.len_utf8()]),
        };
        for sound in sound.chars().map(base) {
            key.extend((last != Some(sound) && (sound != '*' || last.is_none())).then_some(sound));
            last = Some(sound);
        }
        rest = &rest[spelling.len()..];
    }
    key
}

/// The runs of vowels in a word.
pub(crate) fn vowels(word: &str) -> Vec<&str> {
    word.split(|letter| !is_vowel(letter)).filter(|run| !run.is_empty()).collect()
}

pub(crate) fn are_homophones(a: &str, b: &str) -> bool {
    key(a) == key(b) && vowels(a) == vowels(b)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_sound_alike_share_a_key() {
        for (a, b) in [
            ("nife", "knife"),
            ("fisiks", "physics"),
            ("nite", "night"),
            ("sertin", "certain"),
            ("зделать", "сделать"),
        ] {
            assert_eq!(key(a), key(b), "{a} {b}");
        }
        assert_ne!(key("pin"), key("tin"));
    }
}
