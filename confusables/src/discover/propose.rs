//! Which pairs people are likeliest to confuse, by their sound and spelling alone.

use std::collections::{BTreeMap, VecDeque};

use corpora::{Id, Map};
use language::Language;

use crate::spelling::distance::Pattern;
use crate::spelling::phonics::{differ_faintly, have_same_letters, vowels};
use crate::spelling::{Spelling, differ_only_in_hyphens};

/// How often the commoner of a pair must occur, or too little is held out to judge its expert. Its
/// homophone may be as rare as it likes.
const LEAST_COUNT: u32 = 40;

/// How often both must occur if they only look alike, and if one is a phrase.
const LEAST_APART: u32 = 200;
const LEAST_WITH_PHRASE: u32 = 20;

/// How many of the commonest terms count as common words.
const COMMON_WORDS: Id = 400;

/// How many pairs may only look alike. The others are found as spelling neighbours, with no expert.
const MOST_APART: usize = 80;

/// Of every so many pairs, one may be a plain inflection.
const PAIRS_AN_INFLECTION: usize = 10;

/// How alike the two of a pair sound.
#[derive(PartialEq)]
enum Likeness {
    /// They are said the same, or differ only in accents.
    Same,
    /// Both are common, and one has a sound more that is easily lost.
    Faintly,
    Roughly,
    Apart,
}

/// A word, and a word or phrase that is close to it.
struct Proposal {
    likeness: Likeness,
    /// Among those that are heard alike or are not, the higher, the likelier to be confused.
    worth: f32,
    is_inflection: bool,
}

struct Proposer<'a> {
    language: &'a Language,
    spelling: &'a Spelling,
    capitalizes_nouns: bool,
    /// The established words, by how they are said.
    by_sound: Map<String, Vec<Id>>,
}

/// Up to `most` pairs, the best first.
pub(super) fn pairs(language: &Language, spelling: &Spelling, most: usize) -> Vec<Vec<String>> {
    let (lexicon, phonics) = (&language.lexicon, &spelling.phonics);
    let is_word = |id: &Id| language.is_established_word(*id);
    let words = || (0..lexicon.header().terms).filter(is_word);
    let mut by_sound = Map::<String, Vec<Id>>::default();
    words().for_each(|id| by_sound.entry(phonics.heard(lexicon.text(id))).or_default().push(id));
    let capitalizes_nouns = lexicon.capitalizes_nouns();
    let proposer = Proposer { language, spelling, capitalizes_nouns, by_sound };
    let mut proposals = BTreeMap::new();
    for id in words().filter(|&id| lexicon.count(id) >= LEAST_WITH_PHRASE) {
        let word = lexicon.text(id);
        let pair = |other: &str| vec![word.to_owned(), other.to_owned()];
        proposals.extend(proposer.phrases(id).into_iter().map(|(other, one)| (pair(&other), one)));
        if lexicon.count(id) >= LEAST_COUNT {
            let mut near = spelling.near(language, word, 2);
            near.extend(proposer.said(&phonics.heard(word)));
            near.extend(phonics.respellings(word).filter_map(|other| lexicon.id(&other)));
            let rarer = near.into_iter().filter(|&rare| rare > id && is_word(&rare));
            let judge = |rare| Some((pair(lexicon.text(rare)), proposer.judge(id, rare)?));
            proposals.extend(rarer.filter_map(judge));
        }
    }
    let mut proposals: Vec<_> = proposals.into_iter().collect();
    let is_same = |one: &Proposal| matches!(one.likeness, Likeness::Same | Likeness::Faintly);
    proposals
        .sort_by(|(_, a), (_, b)| is_same(b).cmp(&is_same(a)).then(b.worth.total_cmp(&a.worth)));
    let mut room = 0..MOST_APART;
    proposals.retain(|(_, one)| {
        one.likeness != Likeness::Apart || one.is_inflection || room.next().is_some()
    });

    // An inflection waits for its turn, so the likeliest of them are never left out.
    let (mut pairs, mut waiting, mut inflections) = (Vec::new(), VecDeque::new(), 0);
    for (pair, Proposal { is_inflection, .. }) in proposals {
        match is_inflection {
            true => waiting.push_back(pair),
            false => pairs.push(pair),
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

/// What a pair is worth by the counts of its members and by its letters.
fn worth(counts: [u32; 2], letters: usize, log_chance: f32) -> f32 {
    let [rare, common] =
        [counts[0].min(counts[1]), counts[0].max(counts[1])].map(|n| (n as f32).ln());
    // A long word has few neighbours, and the eye passes over a change in it.
    0.6 * log_chance + 0.6 * rare + 0.4 * common + 2.0 * (letters.min(7) as f32).ln()
}

impl Proposer<'_> {
    fn said(&self, sound: &str) -> &[Id] {
        self.by_sound.get(sound).map_or(&[], Vec::as_slice)
    }

    /// The log chance of the slip between two strings, either way round.
    fn log_chance(&self, a: &str, b: &str) -> f32 {
        let errors = &self.spelling.error_model;
        f32::midpoint(errors.log_chance(a, b), errors.log_chance(b, a))
    }

    /// The pairs of words that make one word, or that are said as it is and spelled nearly so.
    fn phrases(&self, id: Id) -> Vec<(String, Proposal)> {
        let (language, lexicon) = (self.language, &self.language.lexicon);
        let (word, mut found) = (lexicon.text(id), Vec::new());
        let heard = self.spelling.phonics.heard(word);
        let cuts = heard.char_indices().skip(1).map(|(at, _)| heard.split_at(at));
        let by_ear = cuts.flat_map(|(start, end)| {
            let ends = move |&first: &Id| self.said(end).iter().map(move |&second| [first, second]);
            self.said(start).iter().flat_map(ends)
        });
        let cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
        let by_letters =
            cuts.filter_map(|(start, end)| Some([lexicon.id(start)?, lexicon.id(end)?]));
        for ids in by_ear.chain(by_letters) {
            let [first, second] = ids.map(|id| lexicon.text(id));
            let count =
                language.pair_count(&language.bare_slot(ids[0]), &language.bare_slot(ids[1]));
            let closed = [first, second].concat();
            // No space follows an elided word.
            if count >= LEAST_WITH_PHRASE
                && !first.ends_with('\'')
                && !word.contains('-')
                && !self.has_name([id, ids[1]])
                && self.is_spelled_nearly(word, &closed)
            {
                let chance = if closed == word { 0.0 } else { self.log_chance(word, &closed) };
                let worth = worth([count, lexicon.count(id)], word.chars().count(), chance);
                let proposal = Proposal { likeness: Likeness::Same, worth, is_inflection: false };
                found.push((format!("{first} {second}"), proposal));
            }
        }
        found
    }

    /// Without a voice, how words are said together is too rough a guess to allow for other letters.
    fn is_spelled_nearly(&self, a: &str, b: &str) -> bool {
        match self.spelling.phonics.has_voice() {
            true => Pattern::new(a).distance(b) <= 2,
            false => have_same_letters(a, b),
        }
    }

    fn judge(&self, common: Id, rare: Id) -> Option<Proposal> {
        let (lexicon, phonics) = (&self.language.lexicon, &self.spelling.phonics);
        let (a, b) = (lexicon.text(common), lexicon.text(rare));
        let likeness = match phonics.is_by_ear(a, b) || have_same_letters(a, b) {
            true => Likeness::Same,
            false if rare < COMMON_WORDS && differ_faintly(a, b) => Likeness::Faintly,
            false if phonics.key(a) == phonics.key(b) => Likeness::Roughly,
            false => Likeness::Apart,
        };
        let (sounds_alike, has_name) = (likeness != Likeness::Apart, self.has_name([common, rare]));
        let letters = a.chars().count().min(b.chars().count());
        let least = match likeness {
            Likeness::Same if !has_name && letters > 1 => 1,
            // One letter is near every other, unless it is said the same.
            Likeness::Faintly | Likeness::Roughly | Likeness::Apart if letters == 1 => return None,
            Likeness::Same | Likeness::Faintly | Likeness::Roughly => LEAST_COUNT,
            Likeness::Apart => LEAST_APART,
        };
        if lexicon.count(rare) < least
            || Pattern::new(a).distance(b) > if sounds_alike { 3 } else { 1 }
            || differ_only_in_hyphens(a, b)
        {
            return None;
        }
        let by_vowels = if likeness == Likeness::Roughly { vowel_likeness(a, b) } else { 0.0 };
        let worth =
            worth([common, rare].map(|id| lexicon.count(id)), letters, self.log_chance(a, b));
        let worth = worth + by_vowels - 2.0 * f32::from(has_name);
        // The endings of the commonest words get experts of their own, if they are hard to hear.
        let is_hard_to_hear = matches!(likeness, Likeness::Same | Likeness::Faintly);
        let is_inflection = !(is_hard_to_hear && rare < COMMON_WORDS)
            && self.is_plain_inflection(a, b, sounds_alike);
        Some(Proposal { likeness, worth, is_inflection })
    }

    fn has_name(&self, pair: [Id; 2]) -> bool {
        let [a, b] = pair.map(|id| self.language.lexicon.traits(id).is_name());
        a != b || (a && !self.capitalizes_nouns)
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
