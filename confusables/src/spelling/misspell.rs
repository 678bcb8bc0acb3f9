//! Misspelling words as people do, for the decision to learn from.

use fastrand::Rng;
use language::Language;

use super::distance::{Pattern, for_each_edit};
use super::phonics::{Phonics, is_vowel};
use super::{COMMON_CHANGES, Spelling};

pub(crate) struct Misspeller<'a> {
    pub spelling: &'a Spelling,
    pub language: &'a Language,
}

/// Any of some items. The index is drawn as 32 bits, so that it is the same on any machine.
fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> Option<T> {
    items.get(rng.u32(..items.len().max(1) as u32) as usize).copied()
}

/// One of some strings, by their weights.
fn draw(rng: &mut Rng, mut options: Vec<(String, f32)>) -> Option<String> {
    let mut rest = rng.f32() * options.iter().map(|option| option.1).sum::<f32>();
    let chosen = options.iter().position(|option| {
        rest -= option.1;
        rest <= 0.0
    });
    chosen.map(|at| options.swap_remove(at).0)
}

/// The word as someone might spell it who has only heard it.
fn by_ear<'a>(phonics: &'a Phonics, word: &str, rng: &mut Rng) -> String {
    const VOWELS: [&str; 7] = ["a", "e", "i", "i", "o", "u", ""];
    let (mut written, mut rest) = (String::new(), word);
    while let Some(letter) = rest.chars().next() {
        let spelled = |alike: &'a Vec<String>| {
            let here = alike[1..].iter().filter(|spelling| rest.starts_with(*spelling));
            Some((&*alike[0], &**here.max_by_key(|spelling| spelling.len())?))
        };
        let sounds: Vec<_> = phonics.alike.iter().filter_map(spelled).collect();
        let own = &rest[..letter.len_utf8()];
        let (is_plain_vowel, misheard) =
            (letter.is_ascii() && is_vowel(letter), if letter == 'y' { 0.6 } else { 0.2 });
        let (heard, read) = match pick(rng, &sounds) {
            _ if written.ends_with(letter) && rng.bool() => ("", own),
            Some(plainer) if rng.bool() => plainer,
            _ if is_plain_vowel && rng.f32() < misheard => (pick(rng, &VOWELS).unwrap_or(own), own),
            _ => (own, own),
        };
        written.push_str(heard);
        rest = &rest[read.len()..];
    }
    written
}

impl Misspeller<'_> {
    /// One slip, mostly as the error model has them, and otherwise Whitelaw's: a deletion, a
    /// transposition or an insertion at random.
    fn slip(&self, word: &str, rng: &mut Rng) -> Option<String> {
        const SAMPLED: usize = 4;
        let alphabet = &self.language.lexicon.header().alphabet;
        let letters: Vec<char> = (0..SAMPLED).filter_map(|_| pick(rng, alphabet)).collect();
        let (mut plain, mut options) = (Vec::new(), Vec::new());
        for_each_edit(word, &[], |edited| plain.push(edited.to_owned()));
        let (is_random, len) = (rng.f32() < 0.35, word.chars().count());
        for_each_edit(word, &letters, |edited| {
            let is_plain = plain.iter().any(|other| other == edited);
            let weight = match (is_random, edited.chars().count() > len) {
                (true, true) => 1.0 / (SAMPLED + 1) as f32,
                (true, false) => f32::from(is_plain),
                (false, _) => {
                    self.spelling.error_model.log_chance(word, edited).exp()
                        * if is_plain { 1.0 } else { (alphabet.len() / SAMPLED) as f32 }
                }
            };
            options.push((edited.to_owned(), weight));
        });
        draw(rng, options)
    }

    /// The word with a common ending that does not go with it, as in `familys` or `furnitures`.
    fn misinflect(&self, word: &str, rng: &mut Rng) -> Option<String> {
        // Mostly the stem is a shorter word, and the ending stands for the one that was meant.
        const NEEDLESS_ENDINGS: f32 = 0.15;
        let (language, suffixes) = (self.language, &self.spelling.suffixes);
        let forms = |word| suffixes.forms(word).take_while(|(_, rank)| *rank < COMMON_CHANGES);
        let mut stems =
            Vec::from_iter(self.spelling.forms(language, word).into_iter().map(|form| form.0));
        stems.retain(|stem| stem.len() < word.len());
        stems.extend((rng.f32() < NEEDLESS_ENDINGS).then(|| word.to_owned()));
        let (pattern, id) = (Pattern::new(word), language.lexicon.id(word)?);
        stems.extend(
            self.spelling
                .irregular_forms(id)
                .take(1)
                .map(|stem| language.lexicon.text(stem).into()),
        );
        let is_for_word =
            |form: &str| self.spelling.regularized(language, form).iter().any(|one| one.id == id);
        let is_wrong = |form: &str| {
            !language.has_met(form) && (pattern.distance(form) <= 2 || is_for_word(form))
        };
        let wrong = stems.iter().flat_map(|stem| forms(stem)).filter(|(form, _)| is_wrong(form));
        draw(rng, wrong.map(|(form, rank)| (form, 1.0 / (rank + 1) as f32)).collect())
    }

    /// The word with a swap that cannot be heard, mostly one that leaves it looking like a word.
    fn respell(&self, word: &str, rng: &mut Rng) -> Option<String> {
        let phonics = &self.spelling.phonics;
        let options =
            phonics.respellings(word).filter(|one| one != word && phonics.is_by_ear(word, one));
        let weighed = |one: String| {
            let log_probability = self.spelling.shape_by_letters(self.language, &one).letters;
            (one, (0.5 * log_probability).exp())
        };
        draw(rng, options.map(weighed).collect())
    }

    /// The word with one slip of the letters, or a few.
    pub fn misspell(&self, word: &str, rng: &mut Rng) -> Option<String> {
        const BY_EAR: f32 = 0.15;
        const MISINFLECTED: f32 = 0.08;
        const RESPELLED: f32 = 0.35;
        const ANOTHER_A_LETTER: f32 = 0.055;
        if !self.spelling.phonics.swaps.is_empty() && rng.f32() < RESPELLED {
            return self.respell(word, rng);
        }
        if rng.f32() < MISINFLECTED {
            return self.misinflect(word, rng);
        }
        if rng.f32() < BY_EAR {
            let phonics = &self.spelling.phonics;
            return std::iter::repeat_with(|| by_ear(phonics, word, rng))
                .take(6)
                .find(|written| written != word && phonics.key(written) == phonics.key(word));
        }
        let more = (3..word.chars().count()).filter(|_| rng.f32() < ANOTHER_A_LETTER).count();
        (0..=more.min(2)).try_fold(word.to_owned(), |word, _| self.slip(&word, rng))
    }

    /// The word with a space in it, mostly where that leaves two words.
    pub fn break_up(&self, word: &str, rng: &mut Rng) -> Option<String> {
        let is_word =
            |part: &str| part.chars().count() > 1 && self.language.lexicon.count_of(part) > 20;
        let halves = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
        let options: Vec<_> = halves
            .map(|(a, b)| (format!("{a} {b}"), if is_word(a) && is_word(b) { 1.0 } else { 0.02 }))
            .collect();
        let worth: f32 = options.iter().map(|option| option.1).sum();
        (rng.f32() < worth).then(|| draw(rng, options))?
    }
}
