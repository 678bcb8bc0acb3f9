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
use crate::spelling::phonics::{Phonics, bare, differ_faintly};
use crate::{CheckOptions, Decision, Kind, Learners, Policy};

const MOST_TRIALS: usize = 800;
const MOST_SETS: usize = 500;

/// A pair that was proposed, with the figures of its trial.
#[derive(Clone, Debug)]
pub struct Discovery {
    /// Its folded members.
    pub members: Vec<String>,
    /// How often training had each.
    pub examples: Vec<u32>,
    /// The lower of Hutchinson's D each way.
    pub divergence: f32,
    /// How its trial expert did. A pair that was rejected before its trial has no figures.
    pub quality: Quality,
    /// Why it is no set, unless it is one.
    pub rejection: Option<&'static str>,
}

/// Why a pair gets no trial, if it gets none.
fn rejection_untried(
    language: &Language,
    spelling: &Spelling,
    pair: &Located,
    divergence: f32,
) -> Option<&'static str> {
    let lexicon = &language.lexicon;
    let mut words = pair.members.iter().flat_map(|member| member.split(' '));
    match [&pair.ids[0][..], &pair.ids[1][..]] {
        _ if lexicon.has_dictionary() && words.any(|word| lexicon.rejects(word)) => {
            Some("the dictionary rejects one of them")
        }
        [&[a], &[b]] if spelling.are_variants(a, b) => Some("they are two spellings of one word"),
        _ => (divergence < SYNONYMOUS).then_some("each can stand for the other"),
    }
}

/// Why a pair is no set after its trial, if it is none. Writers confuse words that sound the same, however
/// hard they are to tell apart. Any other pair must earn its place, and most of all one that only looks alike.
fn rejection(phonics: &Phonics, members: &[String], quality: &Quality) -> Option<&'static str> {
    const LEAST_TESTED: u32 = 10;
    let (a, b) = (&*members[0], &*members[1]);
    // A trial has no context network, so the finished model mends more than this.
    let least_recall =
        if phonics.key(a) == phonics.key(b) || differ_faintly(a, b) { 0.1 } else { 0.3 };
    // A corpus has its own share of slips in accents and spaces, and those count as alarms.
    let have_same_letters = bare(a) == bare(b);
    let uses_an_alarm = if have_same_letters { 25 } else { 100 };
    match quality {
        Quality { false_alarms, tested, .. } if *false_alarms > 1 + tested / uses_an_alarm => {
            Some("its expert objects to too many right uses")
        }
        _ if phonics.is_by_ear(a, b) || have_same_letters => None,
        Quality { tested: ..LEAST_TESTED, .. } => Some("too few uses were held out to test it"),
        _ => (quality.recall < least_recall).then_some("its expert mends too few swaps"),
    }
}

/// Proposes pairs and tries them, given the sections that do not depend on any set. The likeliest come first.
pub fn discover(
    draft: &Reader,
    text: Text,
    held_out: &[String],
    lanes: usize,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Discovery>, igtree::Error> {
    let (language, spelling) = (Arc::new(Language::open(draft)?), Spelling::open(draft)?);
    let pairs = propose::pairs(&language, &spelling, MOST_TRIALS).into_iter();
    let mut pairs = located::locate(text.corpus, pairs);
    pairs.retain(|pair| !pair.examples().contains(&0));
    let mut all = located::map_sets(&pairs, lanes, |pair| {
        let pair @ Located { positions, ids, members } = &pairs[pair];
        let [a, b] = [0, 1].map(|at| Profile::new(text.corpus, &positions[at], ids[at].len()));
        let divergence = a.divergence(&b).min(b.divergence(&a));
        let rejection = rejection_untried(&language, &spelling, pair, divergence);
        let (members, examples, quality) = (members.clone(), pair.examples(), Quality::default());
        Discovery { members, examples, divergence, quality, rejection }
    });
    let (tried, pairs): (Vec<_>, Vec<_>) =
        all.iter_mut().zip(pairs).filter(|one| one.0.rejection.is_none()).unzip();

    const TRIAL_EXAMPLES: usize = 3000;
    let plan = Plan { are_pure: false, room: None, lanes, most_examples: TRIAL_EXAMPLES, progress };
    let mut file = Writer::scratch();
    learn::write(&mut file, text, &pairs, &plan)?;
    let sets = Vec::from_iter(pairs.into_iter().map(|pair| pair.members));
    let qualities = try_out(draft, file, (&language, &spelling), &sets, held_out)?;
    let mut room = 0..MOST_SETS;
    for (one, quality) in tried.into_iter().zip(qualities) {
        let is_left_out = || room.next().is_none().then_some("likelier pairs took all the room");
        one.rejection = rejection(&spelling.phonics, &one.members, &quality).or_else(is_left_out);
        one.quality = quality;
    }
    Ok(all)
}

/// How the trial experts that a `file` has for some `sets` do on held-out text.
fn try_out(
    draft: &Reader,
    mut file: Writer,
    (language, spelling): (&Arc<Language>, &Spelling),
    sets: &[Vec<String>],
    held_out: &[String],
) -> Result<Vec<Quality>, igtree::Error> {
    const MOST_SWAPS: usize = 25;
    let words = estimate::Plan::WORDS;
    let plan = estimate::Plan { sets, are_sets_discovered: true, counted: &[], most: 0, words };
    estimate::learn(&mut file, language, spelling, &plan)?;
    let passages = Vec::from_iter(held_out.iter().map(|text| Passage::new(language, text)));
    let cases = Cases::new(&Experts::open(&file.draft()?, language)?, &passages);
    cases.write_rankers(&mut file)?;

    let learners = Learners::open(&draft.patched(&file.draft()?), language.clone())?;
    let decision = Decision::unfitted(Policy::plain());
    let options = CheckOptions { kinds: vec![Kind::Confusable], ..CheckOptions::default() };
    let check = |text: &str| decision.check(&learners, text, &options, None);
    Ok(measure(&learners.experts, &cases, &passages, MOST_SWAPS, &check))
}
