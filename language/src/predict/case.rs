//! The case that a word takes in a place.

use corpora::{Case, Id, UNKNOWN};

use super::capitals::Capitals;
use super::next::NextWord;
use super::recall::Recall;
use super::recent::{Key, resolve};
use crate::{Passage, View};

/// The chance that a word with a capital is begun without one, and that any other is begun with one.
const NO_CAPITAL: f32 = 0.15;
const STRAY_CAPITAL: f32 = 0.01;

/// Decides the case of the words at one place.
pub(super) struct Casing<'a> {
    next: &'a NextWord<'a>,
    recalls: &'a [Recall<'a>],
    capitals: &'a Capitals,
    /// The case that any word takes here.
    imposed: Case,
    /// Whether the writer began with a capital, where that is the word's own.
    typed_capital: Option<bool>,
}

/// Whether the token before `at` is the full stop of an abbreviation, as far as the model can tell.
fn follows_abbreviation(passage: &Passage, at: usize) -> bool {
    /// A word that is rarer than this may be a commoner one cut short.
    const RARE: f32 = 3e-6;
    if passage.written(at - 1) != "." || !passage.touches_next(at - 2) || !passage.is_word(at - 2) {
        return false;
    }
    let (language, slot, word) = (passage.language, passage.slots[at - 2], passage.folded(at - 2));
    let is_mostly_stopped = || {
        let after = language.views.ngrams(View::Words).history(&[slot.symbol], 1);
        word.chars().count() <= 4 && after.probability(passage.slots[at - 1].symbol) > 0.75
    };
    let is_whole = |id: Id| {
        language.lexicon.bytes(id).len() >= word.len() + 3
            && language.weight(id) > 20.0 * language.weight(slot.id).max(2.0)
    };
    let is_cut_short =
        || language.prior(slot.id) < RARE && language.lexicon.starting_with(&word).any(is_whole);
    let lacks_vowel = word.len() == 2 && word.bytes().all(|c| b"bcdfghjklmnpqrstvwxz".contains(&c));
    slot.case != Case::Upper && (lacks_vowel || is_mostly_stopped() || is_cut_short())
}

impl<'a> Casing<'a> {
    pub fn new(
        next: &'a NextWord<'a>,
        recalls: &'a [Recall<'a>],
        capitals: &'a Capitals,
        typed: &str,
    ) -> Self {
        let (passage, at) = (next.passage, next.at);
        let is_shouted = (at.saturating_sub(3)..at).all(|at| passage.slots[at].case == Case::Upper);
        let (imposed, typed_capital) = match passage.language.orthography.case_of(typed) {
            case if is_shouted || case == Case::Upper => (Case::Upper, None),
            _ if passage.starts_sentence(at) && !follows_abbreviation(passage, at) => {
                (Case::Title, None)
            }
            _ if typed.starts_with(char::is_uppercase) => (Case::Title, Some(true)),
            _ => (Case::Lower, typed.starts_with(char::is_lowercase).then_some(false)),
        };
        Casing { next, recalls, capitals, imposed, typed_capital }
    }

    /// The odds that a word has capitals of its own here, before anything is typed.
    fn odds(&self, key: Key, folded: &str) -> f32 {
        /// A capital on one of these comes from a title or a name, and says nothing of the next use.
        const COMMON_WORDS: Id = 2000;
        const SURE: f32 = 30.0;
        let sure = |has_capitals| if has_capitals { SURE } else { SURE.recip() };
        if let Some(had) = self.recalls.iter().rev().find_map(|one| one.had_capitals(folded)) {
            return sure(had);
        }
        let (language, id) = (self.next.passage.language, resolve(key).unwrap_or(UNKNOWN));
        let is_rare = id == UNKNOWN || id >= COMMON_WORDS;
        if let Some(written) = self.next.last_written(key).filter(|_| is_rare) {
            return sure(language.orthography.case_of(written) != Case::Lower);
        }
        let usages = self.recalls.iter().filter_map(|recall| recall.usage(folded));
        let [lower, capital] = usages.fold([0.0; 2], |[lower, capital], usage| {
            [lower + usage.cases[0] as f32, capital + usage.cases[1] as f32]
        });
        let traits = language.lexicon.traits(id);
        if self.capitals.departs(self.next.passage.slots[self.next.at - 1].id, id) {
            return sure(traits.case() == Case::Lower);
        }
        let (prior, other) = match traits.case() {
            _ if id == UNKNOWN => (0.9, None),
            _ if traits.is_name() => (0.995, None),
            Case::Lower => (0.02, Some(Case::Title)),
            _ => (0.65, Some(Case::Lower)),
        };
        let odds = (capital + prior) / (lower + 1.0 - prior);
        // The word's class stands for its usual case, and that of a new word for the other.
        let Some(other) = other else { return odds };
        let slots = [language.classed_slot(id), language.unknown_slot(folded, other)];
        let [usual, unusual] = slots.map(|slot| self.next.class_lift(&slot));
        let ratio = if other == Case::Title { unusual / usual } else { usual / unusual };
        odds * ratio.sqrt()
    }

    /// The chance that a word is begun in the case that was typed.
    pub fn chance(&self, key: Key, folded: &str) -> f32 {
        self.typed_capital.map_or(1.0, |is_capital| {
            let odds = self.odds(key, folded);
            (if is_capital { odds + STRAY_CAPITAL } else { 1.0 + odds * NO_CAPITAL }) / (1.0 + odds)
        })
    }

    /// Whether a word surely has capitals of its own here.
    pub fn is_name(&self, key: Key, folded: &str) -> bool {
        self.odds(key, folded) > 10.0
    }

    /// A word with any capitals that are its own here.
    pub fn own_form(&self, key: Key, folded: &str) -> String {
        let typed = if self.typed_capital == Some(false) { NO_CAPITAL } else { 1.0 };
        match self.odds(key, folded) * typed > 1.0 {
            true => self.capitalized(key, folded),
            false => folded.to_owned(),
        }
    }

    /// A word in the case that any word takes here.
    pub fn impose(&self, word: &str) -> String {
        self.next.passage.language.orthography.apply(self.imposed, word)
    }

    /// A word with the capitals that the writer gives it, or else the model.
    fn capitalized(&self, key: Key, folded: &str) -> String {
        let (passage, language) = (self.next.passage, self.next.passage.language);
        let usual = match resolve(key) {
            Ok(UNKNOWN) => folded.to_owned(),
            Ok(id) => language.lexicon.usual(id),
            Err(at) => return passage.written(at).to_owned(),
        };
        let usages = self.recalls.iter().rev().filter_map(|recall| recall.usage(folded));
        let uses: u32 = usages.clone().map(|usage| usage.cases[1]).sum();
        let mut own = usages.filter(|usage| usage.cases[1] > 0 || usual == folded);
        match own.find_map(|usage| usage.capitalized.as_deref()).or(self.next.last_written(key)) {
            Some(own)
                if own != folded && (key == UNKNOWN || uses > 1 || !is_shout(own, &usual)) =>
            {
                own.into()
            }
            _ if usual == folded && key != UNKNOWN => {
                language.orthography.apply(Case::Title, folded)
            }
            _ => usual,
        }
    }
}

/// Whether a word was written in capitals only to stress it.
fn is_shout(written: &str, usual: &str) -> bool {
    Case::of(written) == Case::Upper && Case::of(usual) != Case::Upper
}
