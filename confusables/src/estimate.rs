//! Estimating the rates by absolute discounting: each counted slip keeps most of its count, and the
//! rest is shared among all the possible slips of its group, by how plausible each is. A slip is the
//! more plausible, the more distinct slips like it were counted, as in Kneser-Ney smoothing.

use std::collections::BTreeMap;
use std::io;

use corpora::read::{EMPTY_WORD, Slip};
use corpora::{Case, Id, Map};
use igtree::store::Writer;
use language::Language;
use language::array::{Index, Lists};
use language::classes::{COARSE, FINE};
use rayon::prelude::*;

use crate::candidate::Source;
use crate::rates::{EMPTY, Ending, Header, Meant};
use crate::sets::each_with_each;
use crate::sources::{self, ENDING, EXTRA, FORM, MISSING, MISSPELLING, NEIGHBOUR, SET};
use crate::spelling::Spelling;

/// The slips in each token of text that was written with care. Only the odds of a finding depend
/// on it, and not the order of findings.
const SLIPS_A_TOKEN: f32 = 0.003;

/// What each counted slip gives up to its group.
const DISCOUNT: f32 = 0.7;

/// How many counted slips the default shares of the types are worth. Counts come from one sort of
/// writing, so however many there are, a fifth of all slips is left to other sorts.
fn default_worth(slips: &[Possible]) -> f32 {
    (slips.iter().map(|slip| slip.count).sum::<f32>() / 4.0).max(300.0)
}

/// No word goes wrong in one way more often than this, however rare the corpus makes it look.
const HIGHEST_RATE: f32 = -3.5;

/// A slip at a lower rate could not be found on any evidence, and is not stored.
const LOWEST_RATE: f32 = -13.0;

/// How many of the commonest words may be missing or extra, and how many of the commonest changes
/// of ending may be slips, without having been counted.
const COMMON_WORDS: usize = 40;
const COMMON_CHANGES: usize = 24;

/// The least rate at which one word of a set is written for another, by their shares of the corpus.
///
/// Counts come from one sort of writer, and a set is there because some other sort confuses it. A
/// common word goes wrong less often: `of` hardly ever, `principal` often. And nobody slips into a
/// word that they never use.
fn rate_of_set(written: f32, meant: f32) -> f32 {
    const ORDINARY: f32 = 3e-4;
    const RARE: f32 = 5e-5;
    let (commonness, rarity) = ((meant / ORDINARY).ln().max(0.0), (RARE / written).ln().max(0.0));
    // These gave the most swaps found for their alarms, in edited English prose.
    -4.3 - 0.6 * commonness - 0.5 * rarity
}

/// The slips that share their counts: those of a type, or for endings those of one change in one
/// direction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Group {
    /// The place of the source in [`sources::ALL`].
    source: usize,
    /// For an ending, twice the rank of its change, plus one for the direction.
    change: usize,
}

impl Group {
    fn of(source: &Source) -> Group {
        Group { source: sources::index(source), change: 0 }
    }

    fn of_ending(rank: usize, is_forward: bool) -> Group {
        Group { change: 2 * rank + usize::from(is_forward), ..Group::of(&ENDING) }
    }

    fn source(self) -> &'static Source {
        sources::ALL[self.source]
    }
}

/// A slip that writers may make.
struct Possible<'a> {
    written: &'a str,
    meant: &'a str,
    group: Group,
    /// How plausible it is beside the others of its group.
    weight: f32,
    /// How often people were counted making it.
    count: f32,
}

struct Estimator<'a> {
    language: &'a Language,
    spelling: &'a Spelling,
    /// The ranks of the changes of ending that are not heard.
    silent_changes: Vec<usize>,
    /// Whether slips were counted. If not, how words sound is the best guide to them.
    has_counts: bool,
    /// Whether the sets were discovered, and no counts bear them out.
    are_sets_guessed: bool,
}

/// How many times likelier than another a slip is that cannot be heard. It is a round guess.
const UNHEARD: f32 = 20.0;

/// The share of all slips that are endings which sound the same, in a language that has some.
/// This too is a guess.
const SILENT_ENDINGS: f32 = 0.2;

/// The commonest changes of ending that leave most words sounding the same.
fn silent_changes(language: &Language, spelling: &Spelling) -> Vec<usize> {
    const COMMON_WORDS: Id = 5000;
    const LEAST_STEMS: usize = 8;
    const MOST: usize = 24;
    let lexicon = &language.lexicon;
    // For each change, the pairs of words that have it, and those that sound the same.
    let mut pairs = vec![[0; 2]; spelling.suffixes.changes().len()];
    for word in (0..lexicon.header().terms.min(COMMON_WORDS)).map(|id| lexicon.text(id)) {
        for (form, rank) in spelling.forms(language, word) {
            pairs[rank][0] += 1;
            pairs[rank][1] += usize::from(spelling.phonics.are_heard_alike(word, &form));
        }
    }
    let is_silent =
        |&rank: &usize| pairs[rank][1] >= LEAST_STEMS && 2 * pairs[rank][1] > pairs[rank][0];
    (0..pairs.len()).filter(is_silent).take(MOST).collect()
}

impl<'a> Estimator<'a> {
    /// The share of the corpus that a word or phrase has. Every token has an empty word before it.
    fn frequency(&self, phrase: &str) -> f32 {
        let (language, lexicon) = (self.language, &self.language.lexicon);
        let count = match language.slots(phrase)[..] {
            _ if phrase == EMPTY_WORD => return 1.0,
            [first, second, ..] => language.pair_count(&first, &second),
            _ => lexicon.count_of(phrase),
        };
        count.max(3) as f32 / lexicon.header().tokens as f32
    }

    fn may_slip(&self, change: usize) -> bool {
        change < COMMON_CHANGES || self.silent_changes.contains(&change)
    }

    fn by_ear(&self, written: &str, meant: &str) -> f32 {
        let is_unheard = !self.has_counts && self.spelling.phonics.are_heard_alike(written, meant);
        if is_unheard { UNHEARD } else { 1.0 }
    }

    /// What is added to the least rate of a set that was discovered. Nobody has said that writers
    /// confuse it, so its sound is all that there is to go by. The two figures were chosen on German.
    fn guess_by_sound(&self, slip: &Possible) -> f32 {
        const ALIKE: f32 = 1.5;
        const APART: f32 = -3.0;
        let (phonics, Possible { written, meant, .. }) = (&self.spelling.phonics, slip);
        match self.are_sets_guessed {
            true if phonics.is_by_ear(written, meant) || phonics.is_misheard(written, meant) => {
                ALIKE
            }
            true if !phonics.are_homophones(written, meant) => APART,
            _ => 0.0,
        }
    }

    fn ending_group(&self, written: &str, meant: &str) -> Option<Group> {
        let rank =
            self.spelling.suffixes.rank(written, meant).filter(|&rank| self.may_slip(rank))?;
        Some(Group::of_ending(rank, written < meant))
    }

    /// A slip whose count grows with this `power` of the frequency of its word. A word that is
    /// twice as common goes wrong less than twice as often, unless it is left out.
    fn possible(&self, [written, meant]: [&'a str; 2], group: Group, power: f32) -> Possible<'a> {
        let word = if meant == EMPTY_WORD { written } else { meant };
        Possible { written, meant, group, weight: self.frequency(word).powf(power), count: 0.0 }
    }

    /// The slips that give the established word `id`, from its neighbours and its other forms.
    fn slips_into(&self, id: Id) -> Vec<Possible<'a>> {
        let (language, lexicon) = (self.language, &self.language.lexicon);
        let written = lexicon.text(id);
        let is_name = |id: Id| lexicon.traits(id).is_name();
        let is_fit = |other: Id| {
            language.establishes(other, "")
                && !lexicon.are_regional_variants(written, lexicon.text(other))
                && !self.spelling.are_variants(id, other)
                && (is_name(id) || !is_name(other) || lexicon.capitalizes_nouns())
        };
        let mut slips = Vec::new();
        let forms = self.spelling.suffixes.forms(written).filter(|(_, rank)| self.may_slip(*rank));
        let forms = forms.filter_map(|(form, _)| lexicon.id(&form)).filter(|&other| is_fit(other));
        for meant in forms.map(|other| lexicon.text(other)) {
            let group = self.ending_group(written, meant);
            slips.extend(group.map(|group| self.possible([written, meant], group, 0.9)));
        }
        for meant in self.spelling.irregular_forms(id).map(|other| lexicon.text(other)) {
            slips.push(self.possible([written, meant], Group::of(&FORM), 0.9));
        }
        let rivals = self.spelling.rivals(language, id, written);
        for rival in rivals.into_iter().filter(|rival| is_fit(rival.id)) {
            let meant = lexicon.text(rival.id);
            let slip = self.possible([written, meant], Group::of(&NEIGHBOUR), 0.7);
            // People slip into likely spellings, and into words that they often type.
            let ease = (0.5 * rival.chance + 0.25 * lexicon.log_count(id)).exp();
            slips.push(Possible {
                weight: slip.weight * (ease * self.by_ear(written, meant)),
                ..slip
            });
        }
        slips
    }

    /// The group of a slip that was counted, and that no source proposes by itself.
    fn group_of(&self, written: &str, meant: &str) -> Group {
        let claims = |source: &&Source| (source.claims)(self.language, written, meant);
        Group::of(sources::ALL.into_iter().find(claims).unwrap_or(&MISSPELLING))
    }

    /// Every possible slip once, those of the sets first and in their order.
    fn all_possible(&self, Plan { sets, counted, .. }: Plan<'a>, words: Id) -> Vec<Possible<'a>> {
        let (language, lexicon) = (self.language, &self.language.lexicon);
        let mut all = Vec::new();
        for (written, meant) in sets.iter().flat_map(|set| each_with_each(set)) {
            let slip = self.possible([written, meant], Group::of(&SET), 0.4);
            all.push(Possible { weight: slip.weight * self.by_ear(written, meant), ..slip });
        }
        let spelled = |id: &Id| language.is_established_word(*id);
        for word in (0..words).filter(spelled).take(COMMON_WORDS).map(|id| lexicon.text(id)) {
            all.push(self.possible([EMPTY_WORD, word], Group::of(&MISSING), 1.0));
            all.push(self.possible([word, EMPTY_WORD], Group::of(&EXTRA), 1.0));
        }
        let written = (0..words).into_par_iter().filter(spelled);
        all.par_extend(written.flat_map_iter(|id| self.slips_into(id)));
        let mut counts = Map::<(&str, &str), f32>::default();
        for Slip { wrong: written, right: meant, count } in counted {
            let group = self.group_of(written, meant);
            all.push(Possible { written, meant, group, weight: 0.0, count: 0.0 });
            *counts.entry((written, meant)).or_default() += count.unwrap_or(0) as f32;
        }
        let mut seen = corpora::Set::default();
        all.retain(|slip| slip.written != slip.meant && seen.insert((slip.written, slip.meant)));
        for slip in &mut all {
            slip.count = counts.get(&(slip.written, slip.meant)).copied().unwrap_or(0.0);
        }
        all
    }

    /// Each direction of the changes that are not heard, with its middling rate.
    fn endings(&self, slips: &[Possible], rates: &[f32]) -> Vec<Ending> {
        let ending = |(rank, is_forward): (usize, bool)| {
            let (first, second) = self.spelling.suffixes.changes()[rank].clone();
            let group = Group::of_ending(rank, is_forward);
            let own = slips.iter().zip(rates).filter(|(slip, _)| slip.group == group);
            let mut own: Vec<f32> = own.map(|(_, &rate)| rate).collect();
            own.sort_by(f32::total_cmp);
            let (written, meant) = if is_forward { (first, second) } else { (second, first) };
            Some(Ending { written, meant, rate: *own.get(own.len() / 2)? })
        };
        let directions = self.silent_changes.iter().flat_map(|&rank| [(rank, true), (rank, false)]);
        directions.filter_map(ending).collect()
    }

    /// Lets the counts of some slips speak for those that were never seen. Each becomes as much more
    /// plausible as the others of its group, in words of its class, were counted more than expected.
    fn carry_over(&self, slips: &mut [Possible], grain: usize) {
        let key = |slip: &Possible| {
            (slip.group, self.language.slot(slip.meant, Case::Lower).classes[grain])
        };
        let seen = |slip: &Possible| if slip.weight > 0.0 { slip.count.min(DISCOUNT) } else { 0.0 };
        let (shares, mut sums) = (self.shares(slips), Map::<_, [f32; 2]>::default());
        for (slip, share) in slips.iter().zip(&shares) {
            let [counted, expected] = sums.entry(key(slip)).or_insert([1.0; 2]);
            (*counted, *expected) = (*counted + seen(slip), *expected + share);
        }
        for (slip, share) in slips.iter_mut().zip(shares) {
            let [counted, expected] = sums[&key(slip)];
            slip.weight *= (counted - seen(slip)) / (expected - share).max(1.0);
        }
    }

    /// What each slip gets of the count that its group has to share.
    fn shares(&self, slips: &[Possible]) -> Vec<f32> {
        let worth = default_worth(slips);
        // For each group, the count that it has to share, and the weight to share it among.
        let mut groups = BTreeMap::<Group, [f32; 2]>::new();
        for slip in slips {
            let (source, change) = (slip.group.source(), slip.group.change);
            // A change of ending is a slip less often the rarer it is. The parts sum to about one.
            let part = if *source == ENDING { 0.31 / (change / 2 + 1).pow(2) as f32 } else { 1.0 };
            let mut default = worth * source.share * part;
            if *source == ENDING && self.silent_changes.contains(&(change / 2)) {
                default += worth * SILENT_ENDINGS / (2 * self.silent_changes.len().max(4)) as f32;
            }
            let [shared, weight] = groups.entry(slip.group).or_insert([default, 1e-30]);
            *shared += slip.count.min(DISCOUNT);
            *weight += slip.weight;
        }
        let share = |slip: &Possible| groups[&slip.group][0] * slip.weight / groups[&slip.group][1];
        slips.iter().map(share).collect()
    }

    /// The rate of each slip, and of each source as a whole.
    fn rates(&self, slips: &[Possible]) -> (Vec<f32>, [f32; sources::ALL.len()]) {
        let worth = default_worth(slips);
        let mut totals = sources::ALL.map(|source| worth * source.share);
        slips.iter().for_each(|slip| totals[slip.group.source] += slip.count);
        // Lists of misspellings are far easier to come by than counts of other slips. So however many
        // were counted, misspellings keep their usual share.
        let misspelling = sources::index(&MISSPELLING);
        let others = totals.iter().sum::<f32>() - totals[misspelling];
        let mut scales = totals.map(|_| SLIPS_A_TOKEN * (1.0 - MISSPELLING.share) / others);
        scales[misspelling] = SLIPS_A_TOKEN * MISSPELLING.share / totals[misspelling];
        let rate = |(slip, share): (&Possible, f32)| {
            let count = (slip.count - DISCOUNT).max(0.0) + share;
            (scales[slip.group.source] * count / self.frequency(slip.meant)).ln().min(HIGHEST_RATE)
        };
        let rates = slips.iter().zip(self.shares(slips)).map(rate).collect();
        (rates, std::array::from_fn(|at| (scales[at] * totals[at]).max(1e-12).ln()))
    }

    /// The rate of a slip within a set, and how far that is above its `estimate`.
    fn raise(&self, slip: &Possible, estimate: f32) -> [f32; 2] {
        let least = rate_of_set(self.frequency(slip.written), self.frequency(slip.meant));
        let rate = estimate.max(least + self.guess_by_sound(slip)).min(HIGHEST_RATE);
        // Without counts, the estimate is no better founded than the least rate.
        [rate, if self.has_counts { rate - estimate } else { 0.0 }]
    }
}

/// What the rates are estimated from.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    /// The folded members of each confusable set.
    pub sets: &'a [Vec<String>],
    /// Whether those were found in the corpus, and not named by somebody.
    pub are_sets_discovered: bool,
    /// The slips that people were counted making.
    pub counted: &'a [Slip],
    /// How many slips between words to keep, of the commonest.
    pub most: usize,
    /// How many of the commonest words get a list of their slips.
    pub words: Id,
}

impl Plan<'_> {
    /// The usual number of [`Plan::words`].
    pub const WORDS: Id = 60_000;
}

/// Learns and writes the rates.
pub fn learn(
    file: &mut Writer,
    language: &Language,
    spelling: &Spelling,
    plan: &Plan,
) -> io::Result<()> {
    let Plan { sets, counted, most, .. } = *plan;
    let has_counts = !counted.is_empty();
    let silent_changes = if has_counts { Vec::new() } else { silent_changes(language, spelling) };
    let are_sets_guessed = !has_counts && plan.are_sets_discovered;
    let estimator = Estimator { language, spelling, silent_changes, has_counts, are_sets_guessed };
    let lexicon = &language.lexicon;
    let words = lexicon.header().terms.min(plan.words);
    let mut slips = estimator.all_possible(*plan, words);
    if has_counts {
        estimator.carry_over(&mut slips, COARSE);
        estimator.carry_over(&mut slips, FINE);
    }
    let (rates, totals) = estimator.rates(&slips);

    if !has_counts {
        file.value("rates.guessed", &true)?;
    }
    file.value("rates.endings", &estimator.endings(&slips, &rates))?;

    let id = |word: &str| if word == EMPTY_WORD { Some(EMPTY) } else { lexicon.id(word) };
    let (mut in_sets, mut listed) = (Map::default(), Vec::new());
    let (mut misspellings, mut obscure) = (Vec::new(), Vec::new());
    for (slip, mut rate) in slips.into_iter().zip(rates) {
        let Possible { written, meant, group, .. } = slip;
        let source = group.source();
        if *source == SET {
            let raised = estimator.raise(&slip, rate);
            in_sets.insert((written, meant), raised);
            rate = raised[0];
        }
        let found = id(meant).filter(|&id| id < Meant::IDS && rate > LOWEST_RATE);
        let Some(meant) = found.map(|id| Meant { id, source: group.source as u8, rate }) else {
            continue;
        };
        let by_text = || (Index::key(written.as_bytes(), 0), meant.pack());
        match id(written) {
            _ if written.contains(' ') => {}
            _ if source.is_non_word() => misspellings.push(by_text()),
            Some(_) if *source == SET => {}
            Some(id) if id < words => listed.push((id, meant)),
            // No expert is asked about a member that the lexicon has dropped, so that comes here too.
            _ => obscure.extend((meant.id != EMPTY).then(by_text)),
        }
    }
    // Only the policy for models with counts has been fitted on obscure words.
    if has_counts {
        Index::write(file, "rates.obscure", obscure)?;
    }
    let commonness = |meant: &Meant| {
        meant.rate + if meant.id == EMPTY { 0.0 } else { language.log_prior(meant.id) }
    };
    listed.sort_by(|a, b| commonness(&b.1).total_cmp(&commonness(&a.1)));
    let mut lists = vec![Vec::new(); words as usize];
    listed.into_iter().take(most).for_each(|(id, meant)| lists[id as usize].push(meant.pack()));
    let [rates, raised]: [Vec<Vec<f32>>; 2] = [0, 1].map(|part| {
        let value = |pair| in_sets.get(&pair).unwrap_or(&[f32::MIN, 0.0])[part];
        sets.iter().map(|set| each_with_each(set).map(value).collect()).collect()
    });
    let totals = sources::ALL.iter().map(|one| one.name.to_owned()).zip(totals).collect();
    file.value("rates", &Header { totals, sets: rates })?;
    file.value("rates.raised", &raised)?;
    Lists::write(file, "rates.words", &lists)?;
    Index::write(file, "rates.misspellings", misspellings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rates::Rates;
    use crate::{Learners, toy};

    fn rates(toy: &Learners, counts: &[&str]) -> Rates {
        let counted: Vec<Slip> =
            counts.iter().flat_map(|line| Slip::parse(line).unwrap()).collect();
        let sets = ["vor vorr", "vor vorr kalimo bretas dunik frolan gwemir sandu wiklu chepu"]
            .map(|set| set.split(' ').map(String::from).collect());
        let plan = Plan {
            sets: &sets,
            are_sets_discovered: false,
            counted: &counted,
            most: 100_000,
            words: Plan::WORDS,
        };
        let mut file = Writer::scratch();
        learn(&mut file, &toy.language, &toy.spelling, &plan).unwrap();
        Rates::open(&file.finish(None).unwrap()).unwrap()
    }

    #[test]
    fn a_slip_is_the_likelier_the_more_often_it_was_counted() {
        let toy = toy::open().learners;
        let id = |word| toy.language.lexicon.id(word).unwrap_or(EMPTY);
        let rate = |counts, written, meant| {
            rates(&toy, counts)
                .meant_by(id(written))
                .find(|one| one.id == id(meant))
                .map(|one| one.rate)
        };
        assert_eq!(rate(&["_\tta\t9"], "eki", "esh"), None);
        assert!(
            rate(&["eki\tesh\t40"], "eki", "esh").unwrap()
                > rate(&["eki\tesh\t4"], "eki", "esh").unwrap() + 2.0
        );
        assert!(
            rate(&["_\teki\t90"], "_", "eki").unwrap()
                > rate(&["_\tta\t90"], "_", "eki").unwrap() + 1.0
        );
    }

    #[test]
    fn a_set_that_nobody_was_counted_confusing_is_raised_and_says_so() {
        let toy = toy::open().learners;
        let [counted, not] =
            ["vor\tvorr\t5000", "_\tta\t5000"].map(|counts| rates(&toy, &[counts]));
        assert!(counted.raised(0, 1) == 0.0 && not.raised(0, 1) > 0.0, "{}", not.raised(0, 1));
        assert!(counted.in_set(0, 1) > not.in_set(0, 1));
    }
}
