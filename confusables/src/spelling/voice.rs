//! How any string would be said, learned from the pronunciations of some words.
//!
//! Each word's letters are aligned with its phones by Viterbi training. An IGTree then gives the
//! phones of a letter from the letters around it (van den Bosch and Daelemans 1993).

use std::io;

use bytes::Bytes;
use corpora::Map;
use igtree::store::{Reader, Writer};
use igtree::{Instances, Symbol, Tree, TreeBuilder, Weighting};
use rayon::prelude::*;
use unicode_normalization::UnicodeNormalization;

/// The letters on each side that a letter's sound may hang on.
const REACH: usize = 5;

/// Phones that are one sound to many speakers, or that transcribers use for each other, in any
/// language. The first stands for the others.
const CLOSE: &str = "aɑɐ eɛ iɪ oɔ uʊ yʏ øœ bβ dð gɡɣ jʝʎ lɫ mɱ nŋ rɾʁʀɹ sθ";

/// The phones of a transcription, one character each, without stress, length, tone or spaces.
fn phones(transcription: &str) -> Vec<char> {
    const NASAL: char = '\u{303}';
    let is_prosody = |mark: char| ('\u{2b9}'..='\u{2ff}').contains(&mark);
    let plainest = |phone| CLOSE.split(' ').find(|all| all.contains(phone))?.chars().next();
    let kept = transcription.nfd().filter(|&c| c == NASAL || c.is_alphabetic() && !is_prosody(c));
    kept.map(|phone| plainest(phone).unwrap_or(phone)).collect()
}

/// A word's letters, each with the phones that it stands for. There may be none, or a few.
pub(super) type Aligned = Vec<(char, String)>;

/// Up to three phones, padded with zeros.
type Sound = [char; 3];

/// The likeliest way to share some phones among some letters.
fn best_alignment(
    letters: &[char],
    phones: &[char],
    log_chances: &Map<(char, Sound), f32>,
) -> Option<Vec<(char, Sound)>> {
    /// The log chance of a sound that a letter has not had yet, by the number of its phones.
    const UNSEEN: [f32; 4] = [-9.0, -8.0, -14.0, -20.0];
    let sound = |end: usize, len: usize| -> Sound {
        std::array::from_fn(|at| if at < len { phones[end - len + at] } else { '\0' })
    };
    let mut table = vec![vec![(f32::NEG_INFINITY, 0); phones.len() + 1]; letters.len() + 1];
    table[0][0].0 = 0.0;
    for (at, &letter) in letters.iter().enumerate() {
        for (end, len) in (0..=phones.len()).flat_map(|end| (0..=end.min(3)).map(move |l| (end, l)))
        {
            let before = table[at][end - len].0;
            if before > table[at + 1][end].0 {
                let score =
                    before + log_chances.get(&(letter, sound(end, len))).unwrap_or(&UNSEEN[len]);
                // Of two equal letters, the first gets the sound.
                if score > table[at + 1][end].0 + 1e-3 {
                    table[at + 1][end] = (score, len);
                }
            }
        }
    }
    let (mut aligned, mut end) = (Vec::new(), phones.len());
    for (at, &letter) in letters.iter().enumerate().rev() {
        let (_, len) = Some(table[at + 1][end]).filter(|(score, _)| score.is_finite())?;
        aligned.insert(0, (letter, sound(end, len)));
        end -= len;
    }
    Some(aligned)
}

/// Aligns folded words with their transcriptions, and leaves out those that cannot be.
pub(super) fn align(pronunciations: &[(String, String)]) -> Vec<Aligned> {
    const ROUNDS: usize = 5;
    const MOST_WORDS: usize = 200_000;
    let words: Vec<[Vec<char>; 2]> = pronunciations
        .iter()
        .step_by(pronunciations.len().div_ceil(MOST_WORDS).max(1))
        .map(|(word, transcription)| [word.chars().collect(), phones(transcription)])
        .collect();
    let mut aligned: Vec<Vec<(char, Sound)>> = Vec::new();
    for round in 0..ROUNDS {
        let (mut counts, mut totals) = (Map::<_, f32>::default(), Map::<char, f32>::default());
        for &(letter, sound) in aligned.iter().flatten() {
            *counts.entry((letter, sound)).or_default() += 1.0;
            *totals.entry(letter).or_default() += 1.0;
        }
        counts.iter_mut().for_each(|((letter, _), count)| *count = (*count / totals[letter]).ln());
        // Words with a phone for each letter can be aligned before anything is known.
        let due =
            words.par_iter().filter(|[letters, phones]| round > 0 || letters.len() == phones.len());
        aligned =
            due.filter_map(|[letters, phones]| best_alignment(letters, phones, &counts)).collect();
    }
    let spelled =
        |(letter, sound): (char, Sound)| (letter, String::from_iter(sound).replace('\0', ""));
    aligned.into_iter().map(|word| word.into_iter().map(spelled).collect()).collect()
}

/// For each phone and for silence, the letters and pairs of letters that spell it.
pub(super) fn spellings(words: &[Aligned]) -> Vec<Vec<String>> {
    /// One letter, or two, must stand for the sound in this share of their uses.
    const LEAST_OF_SPELLING: [f32; 2] = [0.2, 0.6];
    const LEAST_OF_SOUND: f32 = 0.01;
    let (mut uses, mut sounds) = (Map::<String, f32>::default(), Map::<_, Map<_, f32>>::default());
    for part in words.iter().flat_map(|word| word.windows(1).chain(word.windows(2))) {
        let (spelling, sound): (String, String) = part.iter().map(|(a, b)| (*a, &**b)).unzip();
        if spelling.chars().all(char::is_alphabetic) {
            *uses.entry(spelling.clone()).or_default() += 1.0;
            if sound.chars().count() == 1 || part.len() == 1 {
                *sounds.entry(sound).or_default().entry(spelling).or_default() += 1.0;
            }
        }
    }
    let usual = |(sound, counts): (String, Map<String, f32>)| {
        let all: f32 = counts.values().sum();
        let mut usual: Vec<_> = counts.into_iter().collect();
        usual.retain(|(spelling, count)| {
            let least = LEAST_OF_SPELLING[spelling.chars().count() - 1] * uses[spelling];
            *count > least.max(LEAST_OF_SOUND * all).max(2.0)
        });
        let nothing = sound.is_empty().then(String::new);
        nothing.into_iter().chain(usual.into_iter().map(|(spelling, _)| spelling)).collect()
    };
    sounds.into_iter().map(usual).collect()
}

/// Says folded words.
#[derive(Clone)]
pub(crate) struct Voice {
    bytes: Bytes,
    tree: Tree,
    /// The phones of each of its classes.
    sounds: Vec<String>,
}

/// Adds a word to a run of symbols in which each letter is followed by its class, and gives the
/// positions of the classes.
fn lay_out(symbols: &mut Vec<Symbol>, word: impl Iterator<Item = (char, Symbol)>) -> Vec<u32> {
    symbols.resize(symbols.len().max(2 * REACH), 0);
    let from = symbols.len() as u32;
    symbols.extend(word.flat_map(|(letter, class)| [letter.into(), class]));
    let positions = (from + 1..symbols.len() as u32).step_by(2).collect();
    symbols.extend([0; 2 * REACH]);
    positions
}

impl Voice {
    /// Learns from aligned words, if there are any.
    pub(super) fn learn<'a>(words: impl Iterator<Item = &'a Aligned>) -> Option<Voice> {
        let (mut symbols, mut positions, mut sounds) = (Vec::new(), Vec::new(), Vec::new());
        let mut classes = Map::<&str, Symbol>::default();
        for word in words {
            let classed = word.iter().map(|(letter, sound)| {
                let class = classes.entry(sound).or_insert_with(|| {
                    sounds.push(sound.clone());
                    sounds.len() as Symbol - 1
                });
                (*letter, *class)
            });
            positions.extend(lay_out(&mut symbols, classed));
        }
        let offsets = (-(REACH as isize)..=REACH as isize).map(|letter| 2 * letter - 1).collect();
        let instances = Instances::new(&symbols, positions, offsets);
        let (builder, mut bytes) =
            (TreeBuilder::new(&instances, Weighting::Gain).ok()?, Vec::new());
        builder.most_classes(1).write(&mut bytes).ok()?;
        Voice::new(bytes.into(), sounds).ok()
    }

    fn new(bytes: Bytes, sounds: Vec<String>) -> Result<Voice, igtree::Error> {
        Ok(Voice { tree: Tree::from_bytes(bytes.clone())?, bytes, sounds })
    }

    pub fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("spelling.voice", &self.bytes)?;
        file.value("spelling.voice.sounds", &self.sounds)
    }

    pub fn open(file: &Reader) -> Result<Option<Voice>, igtree::Error> {
        let open =
            || Voice::new(file.section("spelling.voice")?, file.value("spelling.voice.sounds")?);
        file.has("spelling.voice").then(open).transpose()
    }

    /// The phones of a folded word.
    pub fn say(&self, word: &str) -> String {
        let mut symbols = Vec::new();
        let positions = lay_out(&mut symbols, word.chars().map(|letter| (letter, 0)));
        let class = |at: u32| self.tree.classify(&symbols, at as usize).class() as usize;
        positions.into_iter().filter_map(|at| Some(&**self.sounds.get(class(at))?)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Words in which `h` is silent, `ph` is `f`, `x` is `ks`, and `c` is `s` before `i` and else `k`.
    fn aligned() -> Vec<Aligned> {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut syllable = || {
            let consonant = rng.choice(["c", "k", "s", "f", "ph", "h", "x", "m", "p"]).unwrap();
            [consonant, rng.choice(["a", "i", "o"]).unwrap()].concat()
        };
        let entry = |word: String| {
            let steps =
                [("ph", "f"), ("h", ""), ("x", "k s"), ("ci", "si"), ("c", "k"), ("a", "ˈɑː")];
            let said = steps.iter().fold(word.clone(), |word, (from, to)| word.replace(from, to));
            (word, said)
        };
        align(&(0..600).map(|_| entry([(); 3].map(|()| syllable()).concat())).collect::<Vec<_>>())
    }

    #[test]
    fn words_that_were_never_heard_are_said_by_the_same_rules() {
        let voice = Voice::learn(aligned().iter()).unwrap();
        assert_eq!(["cicaphoxi", "hophapo"].map(|word| voice.say(word)), ["sikafoksi", "ofapo"]);
    }

    #[test]
    fn the_spellings_of_one_sound_are_found() {
        let groups = spellings(&aligned());
        let are_alike = |pair: [&str; 2]| {
            groups.iter().any(|group| pair.iter().all(|one| group.iter().any(|own| own == one)))
        };
        assert!([["f", "ph"], ["c", "s"], ["c", "k"], ["h", ""]].into_iter().all(are_alike));
        assert!(![["k", "s"], ["m", "p"], ["a", "o"]].into_iter().any(are_alike), "{groups:?}");
    }
}
