//! Which pairs of words people are likeliest to confuse, by their spelling and sound alone.

use std::collections::{BTreeMap, VecDeque};

use corpora::{Case, Id, Map};

use crate::spelling::Spelling;
use crate::spelling::distance::Pattern;
use crate::spelling::phonics::vowels;
use language::Language;

/// With fewer occurrences of either word, too little is held out to judge its expert.
const LEAST_COUNT: u32 = 40;

/// Of every so many pairs, one may be a plain inflection.
const PAIRS_AN_INFLECTION: usize = 10;

/// The likeness of two words that are said the same. It outweighs their being short.
const HEARD_ALIKE: f32 = 7.0;

/// Two words that are close in spelling.
struct Proposal {
    /// The higher, the likelier they are to be confused.
    worth: f32,
    is_inflection: bool,
}

struct Proposer<'a> {
    language: &'a Language,
    spelling: &'a Spelling,
    capitalizes_nouns: bool,
}

/// Up to `most` pairs of words, the commoner word first, and the best pair first.
pub(super) fn pairs(language: &Language, spelling: &Spelling, most: usize) -> Vec<[Id; 2]> {
    let lexicon = &language.lexicon;
    let proposer = Proposer { language, spelling, capitalizes_nouns: lexicon.capitalizes_nouns() };
    let is_fit = |id: Id| lexicon.count(id) >= LEAST_COUNT && lexicon.traits(id).is_spelled();
    let mut by_sound = Map::<String, Vec<Id>>::default();
    for id in (0..lexicon.header().terms).filter(|&id| is_fit(id)) {
        by_sound.entry(spelling.phonics.heard(lexicon.text(id))).or_default().push(id);
    }
    let mut proposals = BTreeMap::new();
    for common in (0..lexicon.header().terms).filter(|&id| is_fit(id)) {
        let mut near = spelling.near(language, lexicon.text(common), 2);
        near.extend(&by_sound[&spelling.phonics.heard(lexicon.text(common))]);
        for rare in near.into_iter().filter(|&id| id > common && is_fit(id)) {
            proposals.extend(proposer.judge(common, rare).map(|one| ([common, rare], one)));
        }
    }
    let mut proposals: Vec<_> = proposals.into_iter().collect();
    proposals.sort_by(|(_, a), (_, b)| b.worth.total_cmp(&a.worth));

    // An inflection waits for its turn, so the likeliest of them are never left out.
    let (mut pairs, mut waiting, mut inflections) = (Vec::new(), VecDeque::new(), 0);
    for (pair, Proposal { is_inflection, .. }) in proposals {
        if is_inflection {
            waiting.push_back(pair)
        } else {
            pairs.push(pair)
        }
        if (inflections + 1) * PAIRS_AN_INFLECTION <= pairs.len()
            && let Some(pair) = waiting.pop_front()
        {
            pairs.push(pair);
            inflections += 1;
        }
    }
    pairs.truncate(most);
    pairs
}

impl Proposer<'_> {
    fn judge(&self, common: Id, rare: Id) -> Option<Proposal> {
        let (lexicon, slips) = (&self.language.lexicon, &self.spelling.error_model);
        let (a, b) = (lexicon.text(common), lexicon.text(rare));
        let phonics = &self.spelling.phonics;
        let is_heard_alike = phonics.are_heard_alike(a, b);
        // One letter is near every other, unless it is said the same.
        if !is_heard_alike && [a, b].iter().any(|word| word.chars().nth(1).is_none()) {
            return None;
        }
        let sounds_alike = is_heard_alike || phonics.key(a) == phonics.key(b);
        let most_edits = if sounds_alike { 3 } else { 1 };
        if Pattern::new(a).distance(b) > most_edits || a.replace('-', "") == b.replace('-', "") {
            return None;
        }
        let chance = f32::midpoint(slips.log_chance(a, b), slips.log_chance(b, a));
        let likeness = match sounds_alike {
            _ if is_heard_alike => HEARD_ALIKE,
            true => vowel_likeness(a, b),
            false => 0.0,
        };
        // A long word has few neighbours, and the eye passes over a change in it.
        let length = (a.chars().count().min(b.chars().count()).min(7) as f32).ln();
        let worth = 0.6 * chance
            + likeness
            + 0.6 * lexicon.log_count(rare)
            + 0.2 * lexicon.log_count(common)
            + 2.0 * length
            - 2.0 * f32::from(self.has_name([common, rare]));
        Some(Proposal { worth, is_inflection: self.is_plain_inflection(a, b, sounds_alike) })
    }

    fn has_name(&self, pair: [Id; 2]) -> bool {
        let [a, b] = pair.map(|id| self.language.lexicon.traits(id).case());
        a != b || (a != Case::Lower && !self.capitalizes_nouns)
    }

    /// Forms of one word are confused if they sound the same, and otherwise seldom. A possessive
    /// sounds like its plural, but every noun has one.
    fn is_plain_inflection(&self, a: &str, b: &str, sounds_alike: bool) -> bool {
        const COMMON_CHANGES: usize = 12;
        let Some(rank) = self.spelling.suffixes.rank(a, b) else { return false };
        let [a_vowels, b_vowels] = [a, b].map(vowels);
        // An ending that is confused across many stems is learned once, and needs no set for each.
        !sounds_alike
            || self.spelling.phonics.are_heard_alike(a, b)
            || a.contains('\'')
            || b.contains('\'')
            || a_vowels.len() != b_vowels.len()
            || (rank < COMMON_CHANGES && a_vowels != b_vowels)
    }
}

/// How much likelier two words with the same consonants are to be confused, by their vowels. One
/// vowel for another is mostly heard; a vowel with a second letter or without often is not.
fn vowel_likeness(a: &str, b: &str) -> f32 {
    let differing: Vec<_> = vowels(a).into_iter().zip(vowels(b)).filter(|(a, b)| a != b).collect();
    match differing[..] {
        [] => 3.0,
        [(a, b)] if a.chars().any(|letter| b.contains(letter)) => 2.7,
        _ => 1.5,
    }
}
