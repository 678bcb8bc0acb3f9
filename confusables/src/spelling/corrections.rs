//! What a string that may be no word could have been meant for, before its context is looked at.

use std::sync::PoisonError;

use corpora::Id;
use language::Language;
use language::array::Index;

use super::distance::{Pattern, for_each_edit, reach};
use super::error_model::SOUND_ALIKE;
use super::phonics::is_vowel;
use super::{Correction, Rival, Spelling};

/// The log chance of a misspelling that training was told of.
pub(crate) const KNOWN: f32 = -0.5;

impl Spelling {
    /// The corrections of a folded `word`. One that recurs is searched for once.
    pub(crate) fn corrections(
        &self,
        language: &Language,
        word: &str,
        is_capital: bool,
    ) -> Vec<Correction> {
        /// At this many strings, they are all forgotten.
        const MOST_SEARCHED: usize = 2048;
        let lock = || {
            self.searched[usize::from(is_capital)].lock().unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(found) = lock().get(word) {
            return found.clone();
        }
        let found = self.search(language, word, is_capital);
        let mut searched = lock();
        if searched.len() >= MOST_SEARCHED {
            searched.clear();
        }
        searched.insert(word.to_owned(), found.clone());
        found
    }

    /// Whether training was told that a folded string is a misspelling, and of what.
    pub(crate) fn is_listed_misspelling(&self, word: &str) -> bool {
        self.known.get(Index::key(word.as_bytes(), 0)).next().is_some()
    }

    /// The commonest words that sound like a long string but for one sound,
    /// and that are within `most_edits` of it.
    fn nearly_alike(&self, language: &Language, word: &str, most_edits: usize) -> Vec<Id> {
        const LEAST_SOUNDS: usize = 4;
        const MOST: usize = 6;
        let (key, pattern, mut near) = (self.phonics.key(word), Pattern::new(word), Vec::new());
        let is_consonant = |letter: &char| letter.is_alphabetic() && !is_vowel(*letter);
        let sounds =
            Vec::from_iter(language.lexicon.header().alphabet.iter().copied().filter(is_consonant));
        if key.chars().count() >= LEAST_SOUNDS {
            for_each_edit(&key, &sounds, |other| {
                if other.len() >= key.len() {
                    near.extend(self.sounds.get(Index::key(other.as_bytes(), 0)));
                }
            });
        }
        near.sort_unstable();
        near.dedup();
        let most_edits = most_edits.min(word.chars().count() / 2);
        near.retain(|&id| pattern.distance(language.lexicon.text(id)) <= most_edits);
        near.truncate(MOST);
        near
    }

    fn search(&self, language: &Language, word: &str, is_capital: bool) -> Vec<Correction> {
        const MOST_FAR: usize = 20;
        let (lexicon, text) = (&language.lexicon, |id| language.lexicon.text(id));
        let of_term = |id: Id, chance| Correction {
            text: text(id).into(),
            slots: vec![language.slot_of(id)],
            chance,
        };
        let known = self.known.get(Index::key(word.as_bytes(), 0));
        let mut found: Vec<Correction> = known.map(|id| of_term(id, KNOWN)).collect();
        if !found.is_empty() {
            return found;
        }
        // Most capitalized strings are names, and a far word is no evidence against a short name.
        let reach = reach(word.chars().count().saturating_sub(if is_capital { 3 } else { 0 }));
        let mut near = self.neighbours.near(word, 1, text);
        let commonest = near.iter().map(|&id| lexicon.count(id)).max().unwrap_or(0);
        // A word two edits away is rarely likelier than a common one that is one edit away.
        if reach > 1
            && commonest < lexicon.header().established_from * if is_capital { 1 } else { 20 }
        {
            let mut far = self.neighbours.near(word, reach, text);
            far.sort_unstable();
            near.extend(far.into_iter().take(MOST_FAR));
        }
        let (pattern, most_edits) = (Pattern::new(word), if is_capital { 2 } else { usize::MAX });
        near.extend(
            self.alike(word).filter(|&id| (1..=most_edits).contains(&pattern.distance(text(id)))),
        );
        if commonest == 0 {
            near.extend(self.nearly_alike(language, word, if is_capital { 2 } else { 4 }));
        }
        near.extend(self.added.iter().flat_map(|added| added.near(word, reach.min(2), text)));
        near.sort_unstable();
        near.dedup();
        let chance = |text: &str| self.error_model.log_chance(text, word);
        found.extend(near.into_iter().map(|id| of_term(id, chance(text(id)))));

        for Rival { id, chance } in self.regularized(language, word) {
            match found.iter_mut().find(|other| other.text == text(id)) {
                Some(other) => other.chance = other.chance.max(chance),
                None => found.push(of_term(id, chance)),
            }
        }

        for text in self.phonics.respellings(word).filter(|text| language.may_suggest(text)) {
            if text != word && found.iter().all(|other| other.text != text) {
                // A swap may be longer than any change that the error model knows.
                let chance = chance(&text).max(2.0 * SOUND_ALIKE.ln());
                found.push(Correction { slots: language.slots(&text), text, chance });
            }
        }

        // A word list may know a word that the corpus lacks.
        let has_common_neighbour = commonest >= lexicon.header().established_from;
        if lexicon.has_lists() && !has_common_neighbour && !is_capital {
            for_each_edit(word, &lexicon.header().alphabet, |text| {
                // Hunspell accepts any two words with a hyphen between.
                let is_listed = || !text.contains('-') || lexicon.lists_with(text) > 0;
                if is_listed()
                    && lexicon.may_suggest(text)
                    && found.iter().all(|one| one.text != text)
                {
                    let slots = language.slots(text);
                    found.push(Correction { text: text.to_owned(), slots, chance: chance(text) });
                }
            });
        }
        found
    }
}
