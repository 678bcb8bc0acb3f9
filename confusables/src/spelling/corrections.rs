//! What a string that may be no word could have been meant for, before its context is looked at.

use std::sync::{Mutex, MutexGuard, PoisonError};

use corpora::{Id, Map};

use super::Spelling;
use super::distance::{Pattern, for_each_edit, reach};
use super::error_model::SOUND_ALIKE;
use language::array::Index;
use language::{Language, Slot};

/// The log chance of a misspelling that training was told of.
pub(crate) const KNOWN: f32 = -0.5;

/// The chance of leaving out a space, which is mostly lost after or before a very short word.
pub(crate) fn merge_chance(first: &str, second: &str) -> f32 {
    0.2 / first.chars().count().min(second.chars().count() + 2).pow(2) as f32
}

/// One folded word, or two with a space between.
#[derive(Clone)]
pub(crate) struct Correction {
    pub text: String,
    pub slots: Vec<Slot>,
    /// The log chance of the slip that it supposes.
    pub chance: f32,
}

/// The corrections of the strings that were lately searched for, by whether they had a capital.
#[derive(Default)]
pub(super) struct Searched([Mutex<Map<String, Vec<Correction>>>; 2]);

impl Searched {
    /// At this many, they are all forgotten.
    const MOST: usize = 2048;

    fn lock(&self, is_capital: bool) -> MutexGuard<'_, Map<String, Vec<Correction>>> {
        self.0[usize::from(is_capital)].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Spelling {
    /// The corrections of a folded `word`. One that recurs is searched for once.
    pub(crate) fn corrections(
        &self,
        language: &Language,
        word: &str,
        is_capital: bool,
    ) -> Vec<Correction> {
        if let Some(found) = self.searched.lock(is_capital).get(word) {
            return found.clone();
        }
        let found = self.search(language, word, is_capital);
        let mut searched = self.searched.lock(is_capital);
        if searched.len() >= Searched::MOST {
            searched.clear();
        }
        searched.insert(word.to_owned(), found.clone());
        found
    }

    fn search(&self, language: &Language, word: &str, is_capital: bool) -> Vec<Correction> {
        let lexicon = &language.lexicon;
        let of_term = |id: Id, chance| Correction {
            text: lexicon.text(id).to_owned(),
            slots: vec![language.slot_of(id)],
            chance,
        };
        let known = self.known.get(Index::key(word.as_bytes(), 0));
        let mut found: Vec<Correction> = known.map(|id| of_term(id, KNOWN)).collect();
        if !found.is_empty() {
            return found;
        }
        let mut near = self.neighbours.near(word, 1, |id| lexicon.bytes(id));
        let commonest = near.iter().map(|&id| lexicon.count(id)).max().unwrap_or(0);
        // A word two edits away is rarely likelier than a common one that is one edit away.
        if commonest < lexicon.header().established_from * if is_capital { 1 } else { 20 } {
            near.extend(self.far_words(language, word, is_capital));
        }
        let (pattern, most_edits) = (Pattern::new(word), if is_capital { 2 } else { usize::MAX });
        let edits = |id: Id| pattern.distance_to_bytes(lexicon.bytes(id));
        near.extend(self.alike(word).filter(|&id| (1..=most_edits).contains(&edits(id))));
        if let Some(added) = &self.added {
            let reach = reach(pattern.len.saturating_sub(if is_capital { 3 } else { 0 })).min(2);
            near.extend(added.near(word, reach, |id| lexicon.bytes(id)));
        }
        near.sort_unstable();
        near.dedup();
        let chance = |text: &str| self.error_model.log_chance(text, word);
        found.extend(near.into_iter().map(|id| of_term(id, chance(lexicon.text(id)))));

        for text in self.phonics.respellings(word).filter(|text| language.is_established(text)) {
            if text != word && found.iter().all(|other| other.text != text) {
                // A swap may be longer than any change that the error model knows.
                let chance = chance(&text).max(2.0 * SOUND_ALIKE.ln());
                found.push(Correction { slots: language.slots(&text), text, chance });
            }
        }

        // A word list may know a word that the corpus lacks.
        let has_common_neighbour = commonest >= lexicon.header().established_from;
        if lexicon.trusted_words() > 0 && !has_common_neighbour && !is_capital {
            for_each_edit(word, &lexicon.header().alphabet, |text| {
                // Hunspell accepts any two words with a hyphen between.
                let is_listed = || !text.contains('-') || lexicon.lists_with(text) > 0;
                if is_listed()
                    && lexicon.is_trusted(text)
                    && found.iter().all(|other| other.text != text)
                {
                    let slots = language.slots(text);
                    found.push(Correction { text: text.to_owned(), slots, chance: chance(text) });
                }
            });
        }
        found.extend(Self::two_words(language, word));
        found
    }

    /// The commonest words that are as far from `word` as its length allows.
    fn far_words(&self, language: &Language, word: &str, is_capital: bool) -> Vec<Id> {
        const MOST: usize = 20;
        // Most capitalized strings are names, and a far word is no evidence against a short name.
        let reach = reach(word.chars().count().saturating_sub(if is_capital { 3 } else { 0 }));
        if reach == 1 {
            return Vec::new();
        }
        let lexicon = &language.lexicon;
        let mut far = self.neighbours.near(word, reach, |id| lexicon.bytes(id));
        far.sort_unstable();
        far.truncate(MOST);
        far
    }

    /// Each way to cut `word` into two established words.
    fn two_words(language: &Language, word: &str) -> impl Iterator<Item = Correction> {
        let is_word =
            |part| language.lexicon.id(part).is_some_and(|id| language.establishes(id, part));
        let cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
        cuts.filter(move |(first, second)| is_word(first) && is_word(second)).map(
            |(first, second)| {
                let text = format!("{first} {second}");
                let chance = merge_chance(first, second).ln();
                Correction { slots: language.slots(&text), text, chance }
            },
        )
    }
}
