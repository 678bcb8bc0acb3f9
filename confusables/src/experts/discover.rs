//! Finding a language's confusable sets in its text alone.
//!
//! Pairs of frequent words are proposed by the error model. Those that may stand for each other
//! are dropped, a trial expert is trained for each of the rest, and those are kept that find slips
//! within the false-alarm budget.

use corpora::Id;
use igtree::store::{Format, Reader, Writer};

use super::learn::{self, Plan};
use super::located::{self, Located};
use super::{Evidence, Experts, Quality, calibrate, propose};
use crate::profile::{Profile, SYNONYMOUS};
use crate::spelling::Spelling;
use language::{Language, Passage, Text};

/// The temporary file of the trial experts.
const TRIALS: Format = Format::new(*b"\x89TRIALS\n", 1, "a file of trial experts");

const MOST_TRIALS: usize = 1200;
const MOST_SETS: usize = 500;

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

impl Discovery {
    fn is_worth_keeping(&self) -> bool {
        const LEAST_RECALL: f32 = 0.25;
        const LEAST_TESTED: u32 = 10;
        let Quality { silence, recall, tested, .. } = &self.quality;
        silence.is_none() && *recall >= LEAST_RECALL && *tested >= LEAST_TESTED
    }
}

/// The pairs whose words cannot stand for each other, with the lower of their divergences.
fn without_synonyms(text: Text, pairs: Vec<Located>, lanes: usize) -> (Vec<Located>, Vec<f32>) {
    let divergences = located::map_sets(&pairs, lanes, |pair| {
        let [a, b] =
            [0, 1].map(|member| Profile::new(text.corpus, &pairs[pair].positions[member], 1));
        a.divergence(&b).min(b.divergence(&a))
    });
    let compared = pairs.into_iter().zip(divergences);
    compared.filter(|(_, divergence)| *divergence >= SYNONYMOUS).unzip()
}

/// Discovers sets, given the sections that do not depend on any.
pub fn discover(
    draft: &Reader,
    text: Text,
    held_out: &[String],
    lanes: usize,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Discovery>, igtree::Error> {
    const TRIAL_EXAMPLES: usize = 3000;
    let (language, spelling) = (Language::open(draft)?, Spelling::open(draft)?);
    let spelled = |pair: [Id; 2]| pair.map(|id| language.lexicon.text(id).to_owned()).to_vec();
    let pairs = propose::pairs(&language, &spelling, MOST_TRIALS).into_iter().map(spelled);
    let (sets, divergences) = without_synonyms(text, located::locate(text.corpus, pairs), lanes);

    let mut trials = Writer::beside(None, TRIALS)?;
    let plan = Plan {
        evidence: Evidence::LanguageModel,
        sizes: None,
        lanes,
        most_examples: TRIAL_EXAMPLES,
        progress,
    };
    learn::write(&mut trials, text, &sets, &plan)?;
    let experts = Experts::open(&trials.draft()?, &language, None)?;
    let passages: Vec<Passage> =
        held_out.iter().map(|text| Passage::new(&language, text)).collect();
    // The budget is for the sets that will be kept, which are fewer than the trials.
    let words: usize = held_out.iter().map(|text| text.split_ascii_whitespace().count()).sum();
    let words = words * MOST_TRIALS / MOST_SETS;
    let trials = calibrate::calibrate(&experts, &passages, words, Some(&spelling));

    let found =
        sets.into_iter().zip(divergences).zip(trials).map(|((set, divergence), trial)| Discovery {
            examples: set.examples(),
            members: set.members,
            divergence,
            quality: trial.quality,
        });
    Ok(found.filter(Discovery::is_worth_keeping).take(MOST_SETS).collect())
}
