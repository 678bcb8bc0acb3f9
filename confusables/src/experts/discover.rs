//! Finding a language's confusable sets in its text alone.
//!
//! Pairs of frequent words are proposed by the error model. Those that may stand for each other
//! are dropped, a trial expert is trained for each of the rest, and those are kept that find slips
//! within the false-alarm budget.

use std::collections::BTreeMap;

use corpora::Id;
use igtree::store::{Reader, Writer};

use super::learn::{self, Plan, Text};
use super::{Evidence, Experts, Quality, calibrate};
use crate::language::{Language, Passage};
use crate::spelling::distance::Pattern;
use crate::spelling::{Spelling, sound};
use crate::substitution::Profile;

/// With fewer occurrences of either word, too little is held out to judge its expert.
const LEAST_COUNT: u32 = 40;
const MOST_TRIALS: usize = 1200;
const MOST_SETS: usize = 500;

/// Of every so many sets, one may be a plain inflection.
const SETS_AN_INFLECTION: usize = 10;

/// A set that was found, with the figures of its trial.
#[derive(Clone, Debug)]
pub struct Discovery {
    /// Its folded members, the commonest first.
    pub members: Vec<String>,
    /// How often training had each.
    pub examples: Vec<u32>,
    /// The lower of Hutchinson's D each way.
    pub divergence: f32,
    /// How its trial expert did.
    pub quality: Quality,
}

/// How much likelier two words with the same consonants are to be confused, by their vowels. One
/// vowel for another is mostly heard; a vowel with a second letter or without often is not.
fn likeness(a: &str, b: &str) -> f32 {
    let differing: Vec<_> =
        sound::vowels(a).into_iter().zip(sound::vowels(b)).filter(|(a, b)| a != b).collect();
    match differing[..] {
        [] => 3.0,
        [(a, b)] if a.chars().any(|letter| b.contains(letter)) => 2.7,
        _ => 1.5,
    }
}

/// Pairs of words, those that are likeliest to be confused first.
fn propose(language: &Language, spelling: &Spelling) -> Vec<[Id; 2]> {
    let lexicon = &language.lexicon;
    let is_fit = |id: Id| {
        lexicon.count(id) >= LEAST_COUNT
            && lexicon.traits(id).is_spelled()
            && lexicon.text(id).chars().nth(1).is_some()
    };
    let (mut worths, capitalizes_nouns) = (BTreeMap::new(), lexicon.capitalizes_nouns());
    for common in (0..lexicon.header().terms).filter(|&id| is_fit(id)) {
        for rare in spelling
            .near(language, lexicon.text(common), 2)
            .into_iter()
            .filter(|&id| id > common && is_fit(id))
        {
            let (a, b) = (lexicon.text(common), lexicon.text(rare));
            let (edits, sounds_alike) =
                (Pattern::new(a).distance(b), sound::key(a) == sound::key(b));
            if edits > if sounds_alike { 3 } else { 1 } || a.replace('-', "") == b.replace('-', "")
            {
                continue;
            }
            let chance =
                f32::midpoint(spelling.slips.log_chance(a, b), spelling.slips.log_chance(b, a));
            let [a_vowels, b_vowels] = [a, b].map(sound::vowels);
            let likeness = if sounds_alike { likeness(a, b) } else { 0.0 };
            // A long word has few neighbours, and the eye passes over a change in it.
            let length = (a.chars().count().min(b.chars().count()).min(7) as f32).ln();
            let [a_case, b_case] = [common, rare].map(|id| lexicon.traits(id).case());
            let is_name =
                a_case != b_case || (a_case != corpora::Case::Lower && !capitalizes_nouns);
            let worth = 0.6 * chance
                + likeness
                + 0.6 * lexicon.log_count(rare)
                + 0.2 * lexicon.log_count(common)
                + 2.0 * length;
            // Forms of one word are confused if they sound the same, and otherwise seldom. A possessive
            // sounds like its plural, but every noun has one.
            let is_inflection = spelling.suffixes.rank(a, b).is_some_and(|rank| {
                !sounds_alike
                    || a.contains('\'')
                    || b.contains('\'')
                    || a_vowels.len() != b_vowels.len()
                    || (rank < 12 && a_vowels != b_vowels)
            });
            worths.insert([common, rare], (worth - 2.0 * f32::from(is_name), is_inflection));
        }
    }
    let mut pairs: Vec<_> = worths.into_iter().collect();
    pairs.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    let (mut proposed, mut inflections) = (Vec::new(), 0);
    for (pair, (_, is_inflection)) in pairs {
        if proposed.len() < MOST_TRIALS
            && (!is_inflection || (inflections + 1) * SETS_AN_INFLECTION <= proposed.len())
        {
            inflections += usize::from(is_inflection);
            proposed.push(pair);
        }
    }
    proposed
}

/// Discovers sets, given the sections that do not depend on any.
pub(crate) fn discover(
    draft: &Reader,
    text: Text,
    held_out: &[String],
    words: usize,
    lanes: usize,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Discovery>, igtree::Error> {
    const TRIAL_EXAMPLES: usize = 3000;
    const LEAST_RECALL: f32 = 0.25;
    const LEAST_TESTED: u32 = 10;
    let (language, spelling) = (Language::open(draft)?, Spelling::open(draft)?);
    let pairs = propose(&language, &spelling)
        .into_iter()
        .map(|pair| pair.map(|id| language.lexicon.text(id).to_owned()).to_vec());
    let sets = learn::locate(text.corpus, pairs);
    let divergences = learn::map_sets(&sets, lanes, |set| {
        let [a, b] =
            [0, 1].map(|member| Profile::new(text.corpus, &sets[set].positions[member], 1));
        a.compare(&b)
    });
    let (sets, divergences): (Vec<_>, Vec<_>) = sets
        .into_iter()
        .zip(divergences)
        .filter(|(_, comparison)| !comparison.may_be_synonyms())
        .unzip();

    let mut trials = Writer::beside(None, crate::model::FORMAT)?;
    let plan = Plan {
        evidence: Evidence::LanguageModel,
        room: None,
        lanes,
        most_examples: TRIAL_EXAMPLES,
        progress,
    };
    learn::write(&mut trials, text, &sets, &plan)?;
    let experts = Experts::open(&trials.draft()?, &language, None)?;
    let passages: Vec<Passage> =
        held_out.iter().map(|text| Passage::new(&language, text)).collect();
    // The budget is for the sets that will be kept, which are fewer than the trials.
    let calibrated =
        calibrate::calibrate(&experts, &passages, words * MOST_TRIALS / MOST_SETS, true);
    let found =
        sets.into_iter().zip(divergences).zip(calibrated).map(|((set, comparison), trial)| {
            Discovery {
                examples: set.examples(),
                members: set.members,
                divergence: comparison.divergence[0].min(comparison.divergence[1]),
                quality: trial.quality,
            }
        });
    let is_kept = |set: &Discovery| {
        set.quality.silence.is_none()
            && set.quality.recall >= LEAST_RECALL
            && set.quality.tested >= LEAST_TESTED
    };
    Ok(found.filter(is_kept).take(MOST_SETS).collect())
}
