//! One expert for each confusable set: an IGTree, and by default further evidence beside it.

pub mod calibrate;
mod endings;
mod expert;
mod features;
pub mod learn;
pub mod located;
mod measure;
mod members;
mod onsets;
pub(crate) mod paper;
mod regression;
mod table;
#[cfg(test)]
mod tests;

use corpora::Id;
use igtree::store::Reader;
use language::choice::Linear;
use language::predict::{Method, Specialist};
use language::{Language, Passage, Slot};

pub use self::endings::Endings;
pub use self::expert::{BaseLearner, Quality};
pub(crate) use self::expert::{Evidence, Expert, Learned, best_rival};

pub use self::measure::measure;
pub(crate) use self::members::{Members, Occurrence};
pub use self::onsets::Onsets;
pub(crate) use self::onsets::letters_of;
use self::table::Table;

use crate::sets::MOST_MEMBERS;

/// The section with each expert's ranker.
const RANKERS: &str = "experts.rankers";

/// What the sections of a user's own experts start with.
pub(crate) const OWN_PREFIX: &str = "memory.";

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
        let (experts, own) = (Experts::open_trained(file, language)?, file.within(OWN_PREFIX));
        if !own.has("experts") {
            return Ok(experts);
        }
        let all = experts.all.into_iter().chain(Experts::open_trained(&own, language)?.all);
        Ok(Experts::new(all.collect(), experts.are_pure, experts.onsets))
    }

    fn open_trained(file: &Reader, language: &Language) -> Result<Experts, igtree::Error> {
        let damaged = || igtree::Error::Damaged("an expert does not fit its set".into());
        let (are_pure, learned): (bool, Vec<Learned>) = file.value("experts")?;
        // While a model is trained, these two sections are still to come.
        let rankers = match file.has(RANKERS) {
            true => Linear::read(file, RANKERS, &Evidence::NAMES)?,
            false => vec![expert::prior(are_pure); learned.len()],
        };
        let qualities: Vec<Quality> = file.optional("experts.quality")?.unwrap_or_default();
        let (trees, weights) = (file.section("experts.trees")?, file.section("experts.weights")?);
        let open = |(set, learned): (usize, Learned)| {
            let ranker = *rankers.get(set).ok_or_else(damaged)?;
            let quality = qualities.get(set).cloned().unwrap_or_default();
            let len = learned.members.len();
            let is_whole = (2..=MOST_MEMBERS).contains(&len)
                && [learned.classes.len(), learned.examples.len()] == [len; 2];
            let parts = trees.get(learned.tree.clone()).zip(weights.get(learned.weights.clone()));
            let (tree, table) = parts.filter(|_| is_whole).ok_or_else(damaged)?;
            let tree = (trees.slice_ref(tree), Default::default());
            let table = Table::new(weights.slice_ref(table), len);
            let slots = learned.members.iter().map(|member| language.slots(member)).collect();
            Ok(Expert { learned, is_pure: are_pure, ranker, quality, slots, tree, table })
        };
        let all =
            learned.into_iter().enumerate().map(open).collect::<Result<_, igtree::Error>>()?;
        Ok(Experts::new(all, are_pure, file.optional(onsets::SECTION)?.unwrap_or_default()))
    }

    fn new(all: Vec<Expert>, are_pure: bool, onsets: Onsets) -> Experts {
        let ids = |expert: &Expert| {
            expert.slots.iter().map(|slots| slots.iter().map(|slot| slot.id).collect()).collect()
        };
        Experts { members: Members::new(all.iter().map(ids)), all, are_pure, onsets }
    }

    /// The folded members of each set.
    pub fn sets(&self) -> Vec<Vec<String>> {
        self.all.iter().map(|expert| expert.learned.members.clone()).collect()
    }

    #[inline]
    pub(crate) fn at(&self, passage: &Passage, at: usize) -> impl Iterator<Item = Occurrence> {
        self.members.at(at, |at| passage.slots.get(at).map_or(corpora::UNKNOWN, |slot| slot.id))
    }

    /// Whether some expert decides between these two words.
    pub fn covers(&self, written: Id, other: Id) -> bool {
        self.rivals(written).any(|rival| matches!(rival, [only] if only.id == other))
    }

    /// Whether some expert decides between a word and a phrase.
    pub fn covers_phrase(&self, word: Id, phrase: &[Slot]) -> bool {
        let ids = || phrase.iter().map(|slot| slot.id);
        self.rivals(word).any(|rival| rival.iter().map(|slot| slot.id).eq(ids()))
    }

    /// The members of all the sets that have a word.
    fn rivals(&self, word: Id) -> impl Iterator<Item = &[Slot]> {
        self.members.sets_of(word).flat_map(|set| &self.all[set].slots).map(Vec::as_slice)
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
