//! Why a correction should not be put in unasked, however sure the model is of it.

use corpora::{Case, Id, OPAQUE};

use super::objection::{Objection, knows_little};
use super::site::Site;
use crate::Caveat;
use crate::experts::letters_of;
use crate::rates::Source;
use crate::spelling::differ_only_in_hyphens;
use crate::spelling::phonics::is_vowel;

impl Site<'_> {
    /// The caveat on an objection's best candidate. `next` is any objection to the next token.
    pub fn caveat(&self, objection: &Objection, next: Option<&Objection>) -> Option<Caveat> {
        let (passage, at, best) = (self.passage, self.at, objection.best());
        let of_source = match best.source {
            Source::Set => self.caveat_on_member(objection),
            Source::Doubled => self.caveat_on_repeat(objection, next),
            Source::Misspelling | Source::Merge => {
                self.may_be_word(objection).then_some(Caveat::MayBeWord)
            }
            _ => Some(Caveat::Unexpected),
        };
        of_source.or_else(|| match () {
            _ if passage.touches_apostrophe(at) => Some(Caveat::Elided),
            _ if passage.is_quoted(at) => Some(Caveat::Quoted),
            _ => differ_only_in_hyphens(&self.word, &best.words).then_some(Caveat::Hyphens),
        })
    }

    fn caveat_on_member(&self, objection: &Objection) -> Option<Caveat> {
        let (slot, best) = (self.passage.slots[self.at], objection.best());
        let is_sound_unknown = best.onset.is_some() && !self.can_say(self.at + best.len);
        if is_sound_unknown || objection.features.unfamiliar_beside > 0.0 {
            return Some(Caveat::BesideUnknown);
        }
        // Without its usual capital it may be another word, as `i` is in `let i be the index`.
        let usual = self.passage.language.lexicon.traits(slot.id).case();
        (slot.case == Case::Lower && usual != Case::Lower).then_some(Caveat::MayBeName)
    }

    /// Whether it is known how a token begins when it is said: it is a known word, or starts with one
    /// as `ImageLoader` and `inputfield` do. `HtmlLoader` starts with letters that are spelled out.
    fn can_say(&self, at: usize) -> bool {
        /// The letters that a word needs if it is the whole of a name's first part, and if it is not.
        const LEAST_ALONE: usize = 3;
        const LEAST_AS_PREFIX: usize = 5;
        let language = self.passage.language;
        let mut letters = letters_of(self.passage.written(at)).chars();
        let head: String =
            letters.next().into_iter().chain(letters.take_while(|c| c.is_lowercase())).collect();
        let is_word = |start: &str| {
            let slot = language.slot(&language.orthography.fold(start), Case::Lower);
            start.chars().count() >= LEAST_ALONE
                && start.to_lowercase().contains(is_vowel)
                && !slot.is_unfamiliar()
                && matches!(language.lexicon.traits(slot.id).case(), Case::Lower | Case::Title)
        };
        let mut prefixes = head.char_indices().skip(LEAST_AS_PREFIX).map(|(end, _)| &head[..end]);
        !self.passage.slots[at].is_unfamiliar() || is_word(&head) || prefixes.any(is_word)
    }

    fn caveat_on_repeat(&self, objection: &Objection, next: Option<&Objection>) -> Option<Caveat> {
        const COMMON_WORDS: Id = 400;
        let mut rivals =
            objection.candidates.get(1).into_iter().chain(next.map(|next| &next.candidates[0]));
        // One of the two may be a slip for another word, as in `it it not`.
        if rivals.any(|(score, other)| *score > 0.0 && other.len == 1) {
            return Some(Caveat::Unexpected);
        }
        let slots = &self.passage.slots[self.at..];
        let is_common = (OPAQUE..COMMON_WORDS).contains(&slots[0].id);
        (!is_common || slots[2].case == Case::Title).then_some(Caveat::MayBeName)
    }

    /// Whether a string that seems misspelled may be a word that the model has not met.
    fn may_be_word(&self, objection: &Objection) -> bool {
        /// The log probability of a letter that comes once in a thousand times after those before it.
        const ODD_LETTER: f32 = -7.0;
        const SHORT_WORD: usize = 3;
        let (best, features) = (objection.best(), &objection.features);
        let is_well_formed = features.derivation > 0.0
            || features.compound > 0.0
            || features.worst_letter > ODD_LETTER;
        // Names are coined by adding letters to a word, and `momentjs` is one letter from `moments`.
        let letters = self.word.chars().count();
        let may_be_coined = (features.stem * letters as f32).round() as usize + 2 == letters
            && best.words.chars().count() + 1 == letters
            && features.counted_misspelling == 0.0;
        // Any few letters may be some trade's abbreviation, unless they are a word's in another order.
        let may_be_abbreviation =
            best.source == Source::Misspelling && letters <= SHORT_WORD && features.anagram == 0.0;
        // Only a list of known misspellings gives a rate above zero.
        best.rate < 0.0
            && (may_be_coined
                || may_be_abbreviation
                || features.other_form > 0.0
                || (is_well_formed && knows_little(&self.passage.language.lexicon)))
    }
}
