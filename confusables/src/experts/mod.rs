//! One expert for each confusable set: an IGTree, and by default further evidence beside it.

pub mod calibrate;
mod endings;
mod expert;
mod features;
pub mod learn;
pub mod located;
pub(crate) mod measure;
mod members;
mod onsets;
pub(crate) mod paper;
mod regression;
mod table;
#[cfg(test)]
mod tests;
mod tuned;

use std::io;

use corpora::Id;
use igtree::store::{Reader, Writer};
use language::choice::Linear;
use language::predict::{Method, Specialist};
use language::{Language, NAMED, OF_MEMORY, Passage};

pub use self::endings::Endings;
pub use self::expert::{BaseLearner, Quality};
pub(crate) use self::expert::{Evidence, Expert, Learned, best_rival};

pub use self::measure::{MOST_SWAPS, measure};
pub(crate) use self::members::{Members, Occurrence};
pub use self::onsets::Onsets;
pub(crate) use self::onsets::letters_of;
use self::table::Table;
pub(crate) use self::tuned::Tuned;

use crate::sets::{MOST_MEMBERS, are_same};

/// The section with each expert's ranker.
const RANKERS: &str = "experts.rankers";

/// The section with the rates of those that have their own.
const TUNED: &str = "experts.tuned";

/// Where two sets have the same slip, the first speaks for it. So a user's own come first.
fn members_of(all: &[Expert]) -> Members {
    let ids = |(set, expert): (usize, &Expert)| {
        (set, expert.slots.iter().map(|slots| slots.iter().map(|slot| slot.id).collect()).collect())
    };
    let (own, others): (Vec<_>, Vec<_>) = all.iter().enumerate().partition(|one| one.1.is_own);
    Members::new(own.into_iter().chain(others).map(ids))
}

/// The experts of a model.
pub struct Experts {
    pub(crate) all: Vec<Expert>,
    /// Whether each is the paper's IGTree and nothing more.
    pub are_pure: bool,
    members: Members,
    pub(crate) onsets: Onsets,
}

impl Experts {
    /// Opens the experts of a model file, and after them those of the user's own sets.
    pub fn open(file: &Reader, language: &Language) -> Result<Experts, igtree::Error> {
        /// The rate of an own set that has none stored: a slip in 150 uses.
        const USUAL_RATE: f32 = -5.0;
        let mut experts = Experts::open_trained(file, language)?;
        for own in [NAMED, OF_MEMORY].map(|prefix| file.within(prefix)) {
            if own.has("experts") {
                let mut all = Experts::open_trained(&own, language)?.all;
                for expert in &mut all {
                    expert.tuned.get_or_insert(Tuned::flat(expert.slots.len(), USUAL_RATE));
                }
                experts.add_own(all);
            }
        }
        Ok(experts)
    }

    /// Adds a user's own experts, each in the place of any for the same set, and gives their places.
    pub(crate) fn add_own(&mut self, own: Vec<Expert>) -> Vec<usize> {
        let mut add = |expert: Expert| {
            let members = &expert.learned.members;
            let place = self.all.iter().position(|old| are_same(&old.learned.members, members));
            let place = place.unwrap_or(self.all.len());
            let replaced = place..self.all.len().min(place + 1);
            self.all.splice(replaced, [Expert { is_own: true, ..expert }]);
            place
        };
        let places = own.into_iter().map(&mut add).collect();
        self.members = members_of(&self.all);
        places
    }

    pub(crate) fn open_trained(
        file: &Reader,
        language: &Language,
    ) -> Result<Experts, igtree::Error> {
        let damaged = || igtree::Error::Damaged("an expert does not fit its set".into());
        let (are_pure, learned): (bool, Vec<Learned>) = file.value("experts")?;
        // While a model is trained, these two sections are still to come.
        let rankers = match file.has(RANKERS) {
            true => Linear::read(file, RANKERS, &Evidence::NAMES)?,
            false => vec![expert::prior(are_pure); learned.len()],
        };
        let qualities: Vec<Quality> = file.optional("experts.quality")?.unwrap_or_default();
        let tuned: Vec<Option<Tuned>> = file.optional(TUNED)?.unwrap_or_default();
        let (trees, weights) = (file.section("experts.trees")?, file.section("experts.weights")?);
        let open = |(set, learned): (usize, Learned)| {
            let ranker = *rankers.get(set).ok_or_else(damaged)?;
            let quality = qualities.get(set).cloned().unwrap_or_default();
            let len = learned.members.len();
            let tuned = tuned.get(set).cloned().flatten();
            let is_whole = (2..=MOST_MEMBERS).contains(&len)
                && tuned.as_ref().is_none_or(|tuned| tuned.rates.len() == len * len)
                && [learned.classes.len(), learned.examples.len()] == [len; 2];
            let parts = trees.get(learned.tree.clone()).zip(weights.get(learned.weights.clone()));
            let (tree, table) = parts.filter(|_| is_whole).ok_or_else(damaged)?;
            let tree = (trees.slice_ref(tree), Default::default());
            let table = Table::new(weights.slice_ref(table), len);
            let slots = learned.members.iter().map(|member| language.slots(member)).collect();
            let (is_pure, is_own) = (are_pure, false);
            Ok(Expert { learned, is_own, tuned, is_pure, ranker, quality, slots, tree, table })
        };
        let all: Vec<Expert> =
            learned.into_iter().enumerate().map(open).collect::<Result<_, igtree::Error>>()?;
        let onsets = file.optional(onsets::SECTION)?.unwrap_or_default();
        Ok(Experts { members: members_of(&all), all, are_pure, onsets })
    }

    /// Whether the experts that a model was trained with have budgets of alarms.
    pub fn have_budgets(file: &Reader) -> bool {
        file.has(TUNED)
    }

    /// Writes the rates of those that have their own.
    pub fn write_rates(&self, file: &mut Writer) -> io::Result<()> {
        file.value(TUNED, &Vec::from_iter(self.all.iter().map(|expert| &expert.tuned)))
    }

    /// Writes all their sections.
    pub(crate) fn write(&self, file: &mut Writer) -> io::Result<()> {
        let all = || self.all.iter();
        let parts = all().map(|one| (one.learned.clone(), [&*one.tree.0, &*one.table.bytes]));
        learn::write_parts(file, self.are_pure, parts.collect())?;
        let rankers = Vec::from_iter(all().map(|expert| expert.ranker));
        Linear::write(file, RANKERS, &Evidence::NAMES, &rankers)?;
        file.value("experts.quality", &Vec::from_iter(all().map(|expert| &expert.quality)))?;
        self.write_rates(file)
    }

    /// The folded members of each set.
    pub fn sets(&self) -> Vec<Vec<String>> {
        self.all.iter().map(|expert| expert.learned.members.clone()).collect()
    }

    #[inline]
    pub(crate) fn at(&self, passage: &Passage, at: usize) -> impl Iterator<Item = Occurrence> {
        self.members.at(at, |at| passage.slots.get(at).map_or(corpora::UNKNOWN, |slot| slot.id))
    }

    /// For each of some `sets`, where its members stand, with the number of the passage.
    pub(crate) fn uses(
        &self,
        sets: &[usize],
        passages: &[Passage],
    ) -> Vec<Vec<(usize, Occurrence)>> {
        let mut all = vec![Vec::new(); self.all.len()];
        for (number, passage) in passages.iter().enumerate() {
            for found in passage.positions().flat_map(|at| self.at(passage, at)) {
                all[found.expert].push((number, found));
            }
        }
        sets.iter().map(|&set| std::mem::take(&mut all[set])).collect()
    }

    /// The experts that decide between a word and another, or a phrase.
    pub(crate) fn between(
        &self,
        word: Id,
        other: impl Iterator<Item = Id> + Clone,
    ) -> impl Iterator<Item = &Expert> {
        let has_other = move |expert: &&Expert| {
            expert.slots.iter().any(|member| member.iter().map(|slot| slot.id).eq(other.clone()))
        };
        self.members.sets_of(word).map(|set| &self.all[set]).filter(has_other)
    }

    /// Whether some expert decides between two words.
    pub fn covers(&self, word: Id, other: Id) -> bool {
        self.between(word, [other].into_iter()).next().is_some()
    }
}

impl Specialist for Experts {
    /// The expert with the fewest members answers, of those that have every option.
    fn choose(
        &self,
        passage: &Passage,
        at: usize,
        options: &[&str],
        method: Method,
    ) -> Option<Vec<f32>> {
        let knows_all =
            |expert: &&Expert| options.iter().all(|option| expert.member(option).is_some());
        let expert = self.all.iter().filter(knows_all).min_by_key(|expert| expert.len())?;
        let scores = if method == Method::Default && expert.has_weights() {
            expert.weigh(&expert.all_evidence(passage, at..at + 1))
        } else {
            let (chosen, mut shares) = expert.ask_tree(&passage.window(at..at + 1));
            // The tree's own answer comes first, whatever smoothing makes of its counts.
            shares[chosen] = 1.001 * shares[..expert.len()].iter().copied().fold(0.0, f32::max);
            shares.map(f32::ln)
        };
        options.iter().map(|option| Some(scores[expert.member(option)?])).collect()
    }
}
