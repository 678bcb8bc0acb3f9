//! How one language writes its words: where they end, and how their capitals go.
//!
//! A model records this, and reads every text as it read its corpus.

use serde::{Deserialize, Serialize};

use crate::{Case, Kind, Token, Tokenizer, is_apostrophe};

/// Where a language's capitals depart from Unicode's default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Casing {
    #[default]
    Default,
    /// `İ` goes with `i`, and `I` with `ı`.
    Turkic,
    /// `ij` takes its capital as one letter.
    Dutch,
}

/// The rules by which text is cut into tokens, and tokens are folded.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Orthography {
    /// The rules that all languages share.
    pub tokenizer: Tokenizer,
    casing: Casing,
    /// Whether a middle dot between letters is part of the word, as in `col·legi`.
    has_middle_dot: bool,
    /// The elided words that are parted from the next, such as `l'`. They are folded and sorted.
    pub(crate) clitics: Vec<String>,
    /// The words that stay whole though they start with one of those, such as `s'est`. Likewise.
    pub(crate) wholes: Vec<String>,
}

impl Orthography {
    /// The rules for a language tag such as `tr` or `nl-BE`, before its corpus is read.
    pub fn new(tokenizer: Tokenizer, language: Option<&str>) -> Orthography {
        let code = language
            .and_then(|tag| tag.split(['-', '_']).next())
            .unwrap_or("")
            .to_ascii_lowercase();
        let casing = match &*code {
            "tr" | "az" => Casing::Turkic,
            "nl" => Casing::Dutch,
            _ => Casing::Default,
        };
        Orthography { tokenizer, casing, has_middle_dot: code == "ca", ..Orthography::default() }
    }

    /// The rules for a corpus whose language is not known.
    pub fn plain(pretokenized: bool) -> Orthography {
        Orthography::new(
            if pretokenized { Tokenizer::Whitespace } else { Tokenizer::Backticks },
            None,
        )
    }

    /// The tokens of `text`.
    pub fn tokens(&self, text: &str) -> impl Iterator<Item = Token> {
        let (mut whole, mut rest) = (self.tokenizer.scan(text, self.has_middle_dot), None);
        std::iter::from_fn(move || {
            let mut token = rest.take().or_else(|| whole.next())?;
            if !self.clitics.is_empty()
                && token.kind == Kind::Word
                && let Some(len) = self.clitic(&text[token.span.clone()])
            {
                let cut = token.span.start + len;
                rest = Some(Token { kind: Kind::Word, span: cut..token.span.end });
                token.span.end = cut;
            }
            Some(token)
        })
    }

    /// The length of the clitic that is to be parted from the start of a word.
    pub(crate) fn clitic(&self, word: &str) -> Option<usize> {
        let (at, apostrophe) = word.char_indices().find(|&(_, c)| is_apostrophe(c))?;
        let len = at + apostrophe.len_utf8();
        let is_parted = len < word.len()
            && self.clitics.binary_search(&self.fold(&word[..len])).is_ok()
            && self.wholes.binary_search(&self.fold(word)).is_err();
        is_parted.then_some(len)
    }

    /// As [`fold`](crate::fold), with the language's own capitals.
    pub fn fold(&self, token: &str) -> String {
        let mut folded = String::new();
        self.fold_into(token, &mut folded);
        folded
    }

    /// The same, into a buffer whose contents it replaces.
    #[inline]
    pub fn fold_into(&self, token: &str, folded: &mut String) {
        if self.casing == Casing::Turkic && token.contains(['I', 'İ']) {
            let lower = token
                .replace("I\u{307}", "i")
                .replace('İ', "i")
                .replace("I\u{302}", "î")
                .replace('I', "ı");
            return crate::fold_into(&lower, folded);
        }
        crate::fold_into(token, folded);
    }

    /// How a token is capitalized.
    #[inline]
    pub fn case_of(&self, token: &str) -> Case {
        match Case::of(token) {
            Case::Mixed
                if self.casing == Casing::Dutch
                    && token
                        .strip_prefix("IJ")
                        .is_some_and(|rest| Case::of(rest) == Case::Lower) =>
            {
                Case::Title
            }
            case => case,
        }
    }

    /// `word` in a case. Capitals that it has of its own stay.
    pub fn apply(&self, case: Case, word: &str) -> String {
        match (self.casing, case) {
            (Casing::Turkic, Case::Upper) => case.apply(&word.replace('i', "İ")),
            (Casing::Turkic, Case::Title)
                if word.starts_with('i') && Case::of(word) == Case::Lower =>
            {
                format!("İ{}", &word[1..])
            }
            (Casing::Dutch, Case::Title) if word.starts_with("ij") => format!("IJ{}", &word[2..]),
            _ => case.apply(word),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(language: &str) -> Orthography {
        Orthography::new(Tokenizer::Backticks, Some(language))
    }

    #[test]
    fn capitals_are_the_languages_own() {
        let (turkish, dutch) = (of("tr"), of("nl-BE"));
        assert_eq!(
            ["İktidar", "IŞIK", "I\u{307}yi"].map(|word| turkish.fold(word)),
            ["iktidar", "ışık", "iyi"]
        );
        assert_eq!(
            [turkish.apply(Case::Upper, "kitabı"), turkish.apply(Case::Title, "iyi")],
            ["KİTABI", "İyi"]
        );
        assert_eq!(
            (dutch.apply(Case::Title, "ijs"), dutch.case_of("IJs")),
            ("IJs".into(), Case::Title)
        );
        assert_eq!(of("en").fold("III"), "iii");
    }

    #[test]
    fn words_end_where_the_language_ends_them() {
        let cut = |rules: &Orthography, text: &'static str| {
            rules.tokens(text).map(|token| &text[token.span]).collect::<Vec<_>>()
        };
        assert_eq!(cut(&of("ca"), "col·legi · a"), ["col·legi", "·", "a"]);
        let french = Orthography {
            clitics: vec!["l'".into(), "s'".into()],
            wholes: vec!["s'est".into()],
            ..of("fr")
        };
        assert_eq!(cut(&french, "L’eau s'est aujourd'hui"), ["L’", "eau", "s'est", "aujourd'hui"]);
    }
}
