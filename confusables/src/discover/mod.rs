//! Finding a language's confusable sets in its text alone.
//!
//! Pairs are proposed by their sound, and then by the error model. Those that may stand for each other
//! are dropped, a trial expert is trained for each of the rest, and those are kept with which a
//! check mends swaps and raises few alarms.

mod propose;

use std::sync::Arc;

use igtree::store::{Reader, Writer};
use language::{Language, Passage, Text};

use crate::estimate;
use crate::experts::learn::{self, Plan};
use crate::experts::located::{self, Located};
use crate::experts::{Experts, Quality, calibrate::Cases, measure};
use crate::profile::{Profile, SYNONYMOUS};
use crate::spelling::Spelling;
use crate::spelling::phonics::Phonics;
use crate::{CheckOptions, Decision, Kind, Learners, Policy};

const MOST_TRIALS: usize = 800;
const MOST_SETS: usize = 500;

/// A set that was found, with the figures of its trial.
#[derive(Clone, Debug)]
pub struct Discovery {
    /// Its folded members.
    pub members: Vec<String>,
    /// How often training had each.
    pub examples: Vec<u32>,
    /// The lower of Hutchinson's D each way.
    pub divergence: f32,
    /// How its trial expert did.
    pub quality: Quality,
}

impl Discovery {
    /// Writers confuse words that sound the same, however hard they are to tell apart. Any other
    /// pair must earn its place, and most of all one that only looks alike.
    fn is_worth_keeping(&self, phonics: &Phonics) -> bool {
        const LEAST_TESTED: u32 = 10;
        const USES_AN_ALARM: u32 = 100;
        let (Quality { recall, tested, false_alarms, .. }, [a, b]) =
            (&self.quality, [0, 1].map(|member| &*self.members[member]));
        // A trial has no context network, so the finished model mends more than this.
        let least_recall = if phonics.key(a) == phonics.key(b) { 0.1 } else { 0.3 };
        *false_alarms <= 1 + tested / USES_AN_ALARM
            && (phonics.is_by_ear(a, b) || *recall >= least_recall && *tested >= LEAST_TESTED)
    }
}

/// The pairs whose words cannot stand for each other, with the lower of their divergences.
fn without_synonyms(text: Text, pairs: Vec<Located>, lanes: usize) -> (Vec<Located>, Vec<f32>) {
    let divergences = located::map_sets(&pairs, lanes, |pair| {
        let Located { positions, ids, .. } = &pairs[pair];
        let [a, b] = [0, 1].map(|at| Profile::new(text.corpus, &positions[at], ids[at].len()));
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
    let (language, spelling) = (Arc::new(Language::open(draft)?), Spelling::open(draft)?);
    let pairs = propose::pairs(&language, &spelling, MOST_TRIALS).into_iter();
    let mut pairs = located::locate(text.corpus, pairs);
    pairs.retain(|pair| !pair.examples().contains(&0));
    let (sets, divergences) = without_synonyms(text, pairs, lanes);

    let mut trials = Writer::scratch();
    let (are_pure, most_examples) = (false, TRIAL_EXAMPLES);
    let plan = Plan { are_pure, room: None, lanes, most_examples, progress };
    learn::write(&mut trials, text, &sets, &plan)?;
    let members: Vec<Vec<String>> = sets.iter().map(|set| set.members.clone()).collect();
    let plan = estimate::Plan {
        sets: &members,
        are_sets_discovered: true,
        counted: &[],
        most: 0,
        words: estimate::Plan::WORDS,
    };
    estimate::learn(&mut trials, &language, &spelling, &plan)?;
    let passages: Vec<Passage> =
        held_out.iter().map(|text| Passage::new(&language, text)).collect();
    let cases = Cases::new(&Experts::open(&trials.draft()?, &language)?, &passages);
    cases.write_rankers(&mut trials)?;

    let learners = &Learners::open(&draft.patched(&trials.draft()?), language.clone())?;
    let decision = Decision::unfitted(Policy::plain());
    let options = CheckOptions { kinds: vec![Kind::Confusable], ..CheckOptions::default() };
    let trials = measure(&learners.experts, &cases, &passages, |text| {
        decision.check(learners, text, &options, None)
    });

    let found =
        sets.into_iter().zip(divergences).zip(trials).map(|((set, divergence), quality)| {
            Discovery { examples: set.examples(), members: set.members, divergence, quality }
        });
    Ok(found.filter(|set| set.is_worth_keeping(&spelling.phonics)).take(MOST_SETS).collect())
}
