//! Adding experts for a user's own sets to a finished model.
//!
//! Each set is first tried in rounds, in which an expert learns from most of the text and is checked on the
//! rest. The rounds show how to weigh its evidence, which rates meet its budget of alarms, and how much it
//! mends. The expert that is kept then learns from all the text.

mod pages;

use std::sync::Arc;

use igtree::store::{Reader, Writer};
use language::{Language, Passage, Slot, Text};

use self::pages::Round;
pub use self::pages::{Pages, ids_in};
use crate::experts::calibrate::Cases;
use crate::experts::learn::{self, Plan};
use crate::experts::located::Located;
use crate::experts::measure::{Tally, tally};
use crate::experts::{Expert, Experts, MOST_SWAPS, Quality};
use crate::sets::are_same;
use crate::{CheckOptions, Proofreader};

/// The false alarms that a set may raise in 1,000 right uses, unless the user says otherwise.
pub const USUAL_ALARMS: f32 = 5.0;

/// A set that mends less than this share of its swaps finds little.
pub const LITTLE: f32 = 0.7;

/// How the expert for one set did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Its folded members.
    pub members: Vec<String>,
    /// How often the text has each.
    pub examples: Vec<u32>,
    /// Its figures on the pages that were held out.
    pub quality: Quality,
    /// The swaps that its recall is a share of.
    pub swaps: u32,
    /// If it finds [little](LITTLE), its recall when it learns from a quarter of the text.
    pub recall_with_quarter: Option<f32>,
}

struct Trainer<'a> {
    proofreader: Proofreader,
    language: &'a Language,
    pages: &'a Pages,
    /// What the models read of each of the language's terms.
    slots: Vec<Slot>,
    alarms: f32,
}

impl Trainer<'_> {
    fn learn(&self, sets: &[Located]) -> Result<Experts, igtree::Error> {
        let (mut file, are_pure) = (Writer::scratch(), self.proofreader.learners.experts.are_pure);
        let (lanes, most_examples) = (rayon::current_num_threads(), learn::FEWER_EXAMPLES);
        let plan = Plan { are_pure, room: None, lanes, most_examples, progress: &|_| {} };
        let text = Text { corpus: &self.pages.corpus, slots: &self.slots };
        learn::write(&mut file, text, sets, &plan)?;
        Experts::open_trained(&file.draft()?, self.language)
    }

    /// Tries some sets with one page in `every` so many to learn from, and gives what the rounds show of
    /// each: an expert with its ranker, rates and figures, and the number of its swaps.
    fn try_out(
        &mut self,
        mut all: Vec<Expert>,
        sets: &[Located],
        every: usize,
    ) -> Result<Vec<(Expert, u32)>, igtree::Error> {
        let (pages, language) = (self.pages, self.language);
        let places = self.proofreader.learners.experts.add_own(all.clone());
        let mut cases = Cases::new(&self.proofreader.learners.experts, &[]);
        let mut rounds = Vec::new();
        for Round { pages: held_out, sets: due } in pages.rounds(language, sets) {
            let is_learned =
                |page: usize| page.is_multiple_of(every) && held_out.binary_search(&page).is_err();
            let located = due.iter().map(|&set| sets[set].only(|at| is_learned(pages.of(at))));
            let experts = self.learn(&Vec::from_iter(located))?.all;
            let passages = held_out.iter().map(|&page| Passage::new(language, &pages.texts[page]));
            let (passages, all) =
                (Vec::from_iter(passages), &mut self.proofreader.learners.experts);
            let places = all.add_own(experts.clone());
            cases.add(all, &places, &passages);
            rounds.push((due, experts, passages));
        }
        let Proofreader { learners, decision } = &mut self.proofreader;
        let rankers = cases.rankers(None);
        for (expert, &place) in all.iter_mut().zip(&places) {
            expert.ranker = rankers[place];
            expert.tuned = Some(cases.tune(place, expert, self.alarms, decision.thresholds()));
        }
        let mut tallies = vec![Tally::default(); sets.len()];
        for (due, mut experts, passages) in rounds {
            for (&set, expert) in due.iter().zip(&mut experts) {
                (expert.ranker, expert.tuned) = (all[set].ranker, all[set].tuned.clone());
            }
            let places = learners.experts.add_own(experts);
            let check = |text: &str| decision.check(learners, text, &CheckOptions::default(), None);
            let found = tally(&learners.experts, &places, &passages, MOST_SWAPS, &check);
            due.iter().zip(found).for_each(|(&set, found)| tallies[set].add(found));
        }
        let scores = cases.score();
        let finish = |((expert, place), tally): ((Expert, usize), Tally)| {
            // Each round has counts of its own, so the commonest member is that of all the text.
            let examples = &expert.learned.examples;
            let commonest = (0..examples.len()).max_by_key(|&member| examples[member]);
            let majority = commonest.map_or(0, |member| cases.count(place, member));
            let quality = tally.complete(Quality { majority, ..scores[place].0.clone() });
            (Expert { quality, ..expert }, tally.swaps)
        };
        Ok(all.into_iter().zip(places).zip(tallies).map(finish).collect())
    }
}

/// Learns an expert for each of some `sets`, and adds their sections to a model's `file` under a `prefix`.
/// Those of the `earlier` experts under that prefix that are not replaced are written again.
///
/// The model must know every member, and the pages must have each.
pub fn write(
    file: &mut Writer,
    (prefix, earlier): (&str, Option<&Reader>),
    mut pages: Pages,
    sets: &[Vec<String>],
    alarms: f32,
    progress: &dyn Fn(f64),
) -> Result<Vec<Outcome>, igtree::Error> {
    let draft = file.draft()?;
    let language = Arc::new(Language::open(&draft)?);
    let proofreader = Proofreader::open(&draft, language.clone())?;
    // The base's letters of the next word, if it has them for a set, go by the order of its members.
    let in_base = proofreader.learners.experts.sets();
    let as_in_base = |members: &Vec<String>| {
        in_base.iter().find(|old| are_same(old, members)).unwrap_or(members).clone()
    };
    let located = pages.locate(&language, &Vec::from_iter(sets.iter().map(as_in_base)));
    let slots = (0..language.lexicon.added.ids().end).map(|id| language.slot_of(id)).collect();
    let mut trainer = Trainer { proofreader, language: &language, pages: &pages, slots, alarms };
    let mut experts = trainer.learn(&located)?;
    progress(0.25);
    let tried = trainer.try_out(experts.all.clone(), &located, 1)?;
    progress(0.75);

    let is_weak = |set: &usize| tried[*set].1 > 0 && tried[*set].0.quality.recall < LITTLE;
    let weak = Vec::from_iter((0..sets.len()).filter(is_weak));
    let (of_weak, located): (Vec<_>, Vec<_>) =
        weak.iter().map(|&set| (tried[set].0.clone(), located[set].only(|_| true))).unzip();
    let with_quarter =
        if weak.is_empty() { Vec::new() } else { trainer.try_out(of_weak, &located, 4)? };
    let outcomes = tried.iter().enumerate().map(|(set, (expert, swaps))| Outcome {
        members: expert.learned.members.clone(),
        examples: expert.learned.examples.clone(),
        quality: expert.quality.clone(),
        swaps: *swaps,
        recall_with_quarter: weak
            .binary_search(&set)
            .ok()
            .map(|at| with_quarter[at].0.quality.recall),
    });
    let outcomes = outcomes.collect();

    if let Some(earlier) = earlier {
        experts = Experts::open_trained(earlier, &language)?;
    }
    experts.add_own(tried.into_iter().map(|(expert, _)| expert).collect());
    let mut own = Writer::scratch();
    experts.write(&mut own)?;
    file.copy(&own.draft()?, prefix)?;
    Ok(outcomes)
}
