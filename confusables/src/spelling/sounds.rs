//! Gathering what training is told of a language's sounds: by our file for it, by pronunciations,
//! and by the hints that Hunspell dictionaries have for their own suggestions.

use std::collections::BTreeSet;
use std::io;

use igtree::store::Writer;
use language::Hunspell;

use super::phonics::{self, Phonics};
use super::voice::{self, Aligned, Voice};

/// What is known of a language's sounds and keys, before its corpus is read.
pub struct Sounds {
    /// Lines in the form that [`Phonics`] reads.
    text: String,
    voice: Option<Voice>,
    /// What the user is told of them.
    pub summary: String,
    /// Whether pronunciations were given that hardly follow from the spelling of their words.
    pub are_erratic: bool,
}

fn pairs(spellings: &[String]) -> impl Iterator<Item = [String; 2]> {
    crate::sets::each_with_each(spellings).map(|(a, b)| [a.into(), b.into()])
}

/// The spellings of a `MAP` line, such as `ß(ss)`.
fn related(group: &str) -> Vec<String> {
    let parts = group.split(['(', ')']).enumerate();
    let spellings = |(at, part): (usize, &str)| match at % 2 {
        0 => part.chars().map(String::from).collect(),
        _ => vec![part.to_owned()],
    };
    parts.flat_map(spellings).collect()
}

/// The share of words that are said right by a voice that has learned only the others.
fn accuracy(words: &[Aligned]) -> f32 {
    const ONE_IN: usize = 10;
    let learned = words.iter().enumerate().filter(|(at, _)| at % ONE_IN > 0);
    let Some(voice) = Voice::learn(learned.map(|(_, word)| word)) else { return 0.0 };
    let is_right = |word: &&Aligned| {
        let (letters, phones): (String, String) = word.iter().map(|(a, b)| (*a, &**b)).unzip();
        voice.say(&letters) == phones
    };
    words.iter().step_by(ONE_IN).filter(is_right).count() as f32
        / words.len().div_ceil(ONE_IN) as f32
}

impl Sounds {
    /// Gathers them for a language tag. Pronunciations are folded words with their transcriptions,
    /// and take the place of all but the keyboard in our own file.
    pub fn new(
        language: Option<&str>,
        pronunciations: &[(String, String)],
        dictionaries: &[Hunspell],
    ) -> Sounds {
        const LEAST_ACCURACY: f32 = 0.1;
        const MORE: &str = "--pronunciations FILE teaches";
        let (mut text, mut swaps) = (String::new(), BTreeSet::new());
        for line in dictionaries.iter().flat_map(|one| one.affixes().lines()) {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["KEY", rows, ..] => {
                    text.extend(rows.split('|').map(|row| format!("keys {row}\n")))
                }
                ["REP", written, meant, ..] => {
                    swaps.insert([written, meant].map(corpora::fold));
                }
                ["MAP", group, ..] => swaps.extend(pairs(&related(&corpora::fold(group)))),
                _ => {}
            }
        }
        let is_of_letters =
            |side: &String| !side.contains(|c: char| c.is_numeric() || "_#".contains(c));
        swaps.retain(|pair| pair[0] != pair[1] && pair.iter().all(is_of_letters));
        let hinted = swaps.len();

        let (given, words) = (phonics::of_language(language), voice::align(pronunciations));
        let (voice, accuracy) = (Voice::learn(words.iter()), accuracy(&words));
        let (count, percent) = (words.len(), 100.0 * accuracy);
        let mut summary = match voice {
            Some(_) => format!(
                "Sounds are learned from {count} pronunciations. Of words that were kept back, \
                {percent:.0}% are said right."
            ),
            None if given == phonics::of_language(None) => format!(
                "The sounds of this language are not known, so few homophones will be; {MORE} them."
            ),
            None => format!("Sounds come from a few rules for this language; {MORE} more."),
        };
        if hinted > 0 {
            summary += &format!(" Hunspell adds {hinted} ways to misspell.");
        }
        let is_kept = |line: &&str| voice.is_none() || line.starts_with("keys");
        text.extend(given.split_inclusive('\n').filter(is_kept));
        let spellings = voice::spellings(&words);
        swaps.extend(spellings.iter().flat_map(|all| pairs(all)).filter(|[a, b]| a != b));
        for pair in swaps {
            let [written, meant] = pair.map(|side| if side.is_empty() { "_".into() } else { side });
            text += &format!("swap {written} {meant}\n");
        }
        let are_erratic = !pronunciations.is_empty() && accuracy < LEAST_ACCURACY;
        Sounds { text, voice, summary, are_erratic }
    }

    pub(crate) fn phonics(&self) -> Phonics {
        Phonics::parse(&self.text).with(self.voice.clone())
    }

    pub(super) fn write(&self, file: &mut Writer) -> io::Result<()> {
        file.section("spelling.phonics", self.text.as_bytes())?;
        self.voice.iter().try_for_each(|voice| voice.write(file))
    }
}
