//! The next word.
//!
//! A mixture of the n-gram views and of the recent tokens gives every word a probability. The few
//! that lead it are weighed again, with more evidence, against each other and against all the rest.
//! Both steps keep the sum at one.

use std::borrow::Cow;

use corpora::{BOUNDARY, Case, Id, Map, OPAQUE, UNKNOWN};
use igtree::History;
use igtree::store::{Reader, Writer};

use super::Method;
use super::recent::{Key, Recent, resolve};
use crate::choice::{Linear, to_probabilities};
use crate::register::Register;
use crate::topics::STOP_WORDS;
use crate::{Passage, Slot, View};

/// The views, the recent tokens, and those of them that followed the last token.
pub(super) type Parts = [f32; PARTS];

const RECENT: usize = View::ALL.len();
const RECENT_AFTER: usize = RECENT + 1;
pub(super) const PARTS: usize = RECENT + 2;

/// How many of the leaders are weighed again.
pub(super) const SHORTLIST: usize = 12;

/// How many of the leaders are steered by the sort of text.
pub(super) const STEERED: usize = 32;

const PART_NAMES: [&str; PARTS] = ["words", "fine", "coarse", "recent", "recent_after"];

/// The features of a word of the shortlist, in the order that [`NextWord::shortlist`] gives them.
const FEATURES: [&str; 17] = [
    "log_odds",
    "bias",
    "words",
    "fine",
    "coarse",
    "seen_after",
    "context_depth",
    "log_rest",
    "log_count",
    "recent",
    "recent_after_one",
    "recent_after_two",
    "recency",
    "recent_followers",
    "content_word",
    "word",
    "capital",
];

type Features = [f32; FEATURES.len()];

/// How much each source of next words counts, and how the leading words are weighed again.
#[derive(Clone, Debug)]
pub struct Mixture {
    pub(super) weights: Parts,
    pub(super) ranker: Linear<{ FEATURES.len() }>,
    register: Register,
}

impl Default for Mixture {
    /// How it stands before it has seen held-out text: the mixture alone.
    fn default() -> Self {
        let (weights, ranker) = ([0.55, 0.2, 0.05, 0.1, 0.05], Linear::new(&[1.0]));
        Mixture { weights, ranker, register: Register::default() }
    }
}

impl Mixture {
    /// Writes it to a model file.
    pub fn write(&self, file: &mut Writer) -> std::io::Result<()> {
        Linear::write(file, "predictor.parts", &PART_NAMES, &[Linear(self.weights)])?;
        Linear::write(file, "predictor.ranker", &FEATURES, &[self.ranker])
    }

    pub(super) fn open(file: &Reader) -> Result<Mixture, igtree::Error> {
        let parts = Linear::read(file, "predictor.parts", &PART_NAMES)?.pop();
        let both = parts.zip(Linear::read(file, "predictor.ranker", &FEATURES)?.pop());
        both.map(|(Linear(weights), ranker)| Mixture {
            weights,
            ranker,
            register: Register::open(file),
        })
        .ok_or_else(|| igtree::Error::Damaged("its predictor has no weights".into()))
    }
}

/// What is known of the place after some tokens.
pub(super) struct NextWord<'a> {
    mixture: &'a Mixture,
    pub passage: &'a Passage<'a>,
    pub at: usize,
    method: Method,
    histories: [History<'a>; View::ALL.len()],
    pub recent: Recent,
    /// The weight of each part here. They make the vocabulary sum to one.
    pub weights: Parts,
    /// The probability that the text is a manual, if that steers.
    manual: Option<f32>,
}

impl<'a> NextWord<'a> {
    pub fn new(mixture: &'a Mixture, passage: &'a Passage<'a>, at: usize, method: Method) -> Self {
        let (language, recent) = (passage.language, Recent::new(passage, at));
        let histories = View::ALL.map(|view| language.history(view, passage.before(at)));
        let mut weights =
            if method == Method::Igtree { [1.0, 0.0, 0.0, 0.0, 0.0] } else { mixture.weights };
        // A few recent tokens say less than many.
        weights[RECENT] *= recent.total.count / (recent.total.count + 40.0);
        weights[RECENT_AFTER] *= recent.total.after[0] / (recent.total.after[0] + 1.0);
        // What a view gives to unknown words and addresses cannot be offered, and is shared out.
        let reserved = [BOUNDARY, UNKNOWN, OPAQUE].map(|id| language.classed_slot(id));
        let lost = |view: View| {
            let probability = |slot: &Slot| {
                let share = match language.pool(view, slot) {
                    Some(pool @ 1..) => language.lexicon.count(slot.id) as f32 / pool as f32,
                    _ => 1.0,
                };
                share * histories[view as usize].probability(view.symbol(slot))
            };
            weights[view as usize] * reserved.iter().map(probability).sum::<f32>().min(0.99)
        };
        let total = weights.iter().sum::<f32>() - View::ALL.into_iter().map(lost).sum::<f32>();
        let weights = weights.map(|weight| weight / total);
        let manual = mixture.register.of_manual(passage, at).filter(|_| method != Method::Igtree);
        NextWord { mixture, passage, at, method, histories, recent, weights, manual }
    }

    /// How many tokens of the context the model of words has.
    pub fn depth(&self) -> usize {
        self.histories[View::Words as usize].depth()
    }

    /// The key of a folded token. It is [`UNKNOWN`] if neither the model nor the text has it.
    pub fn key_of(&self, folded: &str) -> Key {
        let new = || self.recent.new.iter().find(|new| new.0 == folded).map(|new| new.1);
        self.passage.language.lexicon.id(folded).or_else(new).unwrap_or(UNKNOWN)
    }

    pub fn folded(&self, key: Key) -> Cow<'a, str> {
        match resolve(key) {
            Ok(id) => self.passage.language.lexicon.text(id).into(),
            Err(at) => self.passage.folded(at).into(),
        }
    }

    /// How many times likelier a token's fine class is here than anywhere.
    pub fn class_lift(&self, slot: &Slot) -> f32 {
        let (language, view) = (self.passage.language, View::FineClasses);
        let tokens = language.pool(view, slot).unwrap_or(0).max(1);
        let prior = tokens as f32 / language.lexicon.header().tokens as f32;
        self.histories[view as usize].probability(view.symbol(slot)).max(1e-12) / prior
    }

    /// How many times likelier the sort of text makes a token.
    pub fn steering(&self, key: Key) -> f32 {
        self.manual.map_or(1.0, |manual| self.mixture.register.factor(manual, key))
    }

    fn slot(&self, key: Key) -> Slot {
        match resolve(key) {
            Ok(id) => self.passage.language.classed_slot(id),
            Err(at) => self.passage.slots[at],
        }
    }

    /// What each part gives a word, and the longest context that the corpus had it after.
    pub fn parts(&self, key: Key) -> (Parts, usize) {
        let (slot, mut parts, mut seen) = (self.slot(key), Parts::default(), 0);
        for view in View::ALL {
            let (probability, longest) = self.histories[view as usize].evidence(view.symbol(&slot));
            if view == View::Words {
                seen = longest;
            }
            if slot.id != UNKNOWN {
                parts[view as usize] = probability * self.passage.language.share(view, &slot);
            }
        }
        let (uses, total) = (self.recent.uses(key), self.recent.total);
        parts[RECENT] = uses.count / total.count.max(1.0);
        parts[RECENT_AFTER] = uses.after[0] / total.after[0].max(1.0);
        (parts, seen)
    }

    fn mix(&self, parts: &Parts) -> f32 {
        parts.iter().zip(self.weights).map(|(part, weight)| part * weight).sum()
    }

    /// Up to `most` of the words that some part puts among its first, roughly the likeliest first.
    pub fn leaders(&self, most: usize) -> Vec<Key> {
        // A class with less probability than this has no member that could lead.
        const LIKELY_CLASS: f32 = 0.004;
        const MEMBERS: usize = 2;
        let [words, fine, coarse, recent, recent_after] = self.weights;
        let language = self.passage.language;
        let mut votes = Map::<Key, f32>::with_capacity_and_hasher(400, Default::default());
        let mut vote = |key: Key, share: f32| *votes.entry(key).or_default() += share;
        self.histories[View::Words as usize]
            .leaders(|id, share| vote(id, share * (words + coarse)));
        if self.method != Method::Igtree {
            self.histories[View::FineClasses as usize].leaders(|class, share| {
                if share > LIKELY_CLASS {
                    for id in language.classes.members(class).take(MEMBERS) {
                        vote(id, share * fine * language.share(View::FineClasses, &self.slot(id)));
                    }
                }
            });
            let total = self.recent.total;
            let (each, after) = (recent / total.count, recent_after / total.after[0].max(1.0));
            for (key, uses) in &self.recent.uses {
                vote(*key, uses.count * each + uses.after[0] * after);
            }
        }
        // The bits of a positive number sort as it does, and the key settles a tie.
        let rank = |(key, sum): (Key, f32)| u64::from(!sum.to_bits()) << 32 | u64::from(key);
        let mut ranks: Vec<u64> =
            votes.into_iter().filter(|vote| vote.0 > OPAQUE).map(rank).collect();
        keep_least(&mut ranks, most);
        ranks.sort_unstable();
        ranks.into_iter().map(|rank| rank as Key).collect()
    }

    /// The features of the first few `leaders`, and what the mixture leaves for all other words.
    pub fn shortlist(&self, leaders: &[Key]) -> (Vec<Features>, f32) {
        let (lexicon, total) = (&self.passage.language.lexicon, self.recent.total);
        let len = if self.method == Method::Igtree { 0 } else { SHORTLIST };
        let parts: Vec<_> = leaders.iter().take(len).map(|&key| self.parts(key)).collect();
        let rest = (1.0 - parts.iter().map(|(parts, _)| self.mix(parts)).sum::<f32>()).max(1e-6);
        let row = |(&key, (parts, seen)): (&Key, &(Parts, usize))| {
            let (id, uses) = (resolve(key).unwrap_or(UNKNOWN), self.recent.uses(key));
            let mixed = self.mix(parts).max(1e-12);
            let by = |view: View| (parts[view as usize] / mixed + 0.01).ln();
            let expected = total.count * lexicon.count(id) as f32 / lexicon.header().tokens as f32;
            [
                (mixed / rest).ln(),
                1.0,
                by(View::Words),
                by(View::FineClasses),
                by(View::CoarseClasses),
                *seen as f32,
                self.depth() as f32,
                rest.ln(),
                lexicon.log_count(id),
                ((uses.count + 0.3) / (expected + 0.3)).ln(),
                (1.0 + uses.after[0]).ln(),
                (1.0 + uses.after[1]).ln(),
                if uses.count > 0.0 { ((self.at - uses.last) as f32).recip() } else { 0.0 },
                (1.0 + total.after[0]).ln(),
                f32::from(id as usize >= STOP_WORDS),
                f32::from(id == UNKNOWN || lexicon.traits(id).is_word()),
                f32::from(lexicon.traits(id).case() != Case::Lower),
            ]
        };
        (leaders.iter().zip(&parts).map(row).collect(), rest)
    }

    /// The probability of any word. The sort of text and any `tilt` steer only the first `leaders`, so
    /// that the sum stays at one, unless the caller `rescales` the words that it asks about.
    pub fn distribution(
        &self,
        leaders: &[Key],
        tilt: Option<impl Fn(Key) -> f32>,
        rescales: bool,
    ) -> impl Fn(Key) -> f32 {
        let (rows, rest) = self.shortlist(leaders);
        let mut shares = Vec::from_iter(rows.iter().map(|row| self.mixture.ranker.score(row)));
        let mut scale = to_probabilities(&mut shares) / rest;
        let mixed = |key| self.mix(&self.parts(key).0);
        let is_steered = self.manual.is_some() || tilt.is_some();
        let factor = move |key| self.steering(key) * tilt.as_ref().map_or(1.0, |tilt| tilt(key));
        if is_steered {
            let more = leaders.iter().take(STEERED).skip(shares.len());
            shares.extend(more.map(|&key| mixed(key) * scale));
            let mut total = 1.0;
            for (share, &key) in shares.iter_mut().zip(leaders) {
                total -= *share;
                *share *= factor(key);
                total += *share;
            }
            shares.iter_mut().for_each(|share| *share /= total);
            scale /= total;
        }
        move |key| match leaders[..shares.len()].iter().position(|&other| other == key) {
            Some(rank) => shares[rank],
            None => mixed(key) * scale * if rescales { factor(key) } else { 1.0 },
        }
    }

    /// About `wanted` words that are worth scoring, of those that start with `prefix` and that
    /// `admits` lets through.
    pub fn candidates(
        &self,
        leaders: &[Key],
        wanted: usize,
        prefix: &str,
        admits: impl Fn(Id) -> bool,
    ) -> Vec<Key> {
        const COMMONEST_COMPLETIONS: usize = 100;
        const MOST_FOLLOWERS: usize = 3000;
        let lexicon = &self.passage.language.lexicon;
        let is_admitted = |&key: &Key| match resolve(key) {
            Ok(id) => admits(id),
            Err(at) => self.passage.folded(at).starts_with(prefix),
        };
        let mut keys: Vec<Key> = leaders.iter().copied().filter(is_admitted).take(wanted).collect();
        if !prefix.is_empty() {
            let completions = self.commonest(prefix, wanted.max(COMMONEST_COMPLETIONS));
            let followers = self.histories[View::Words as usize].followers().take(MOST_FOLLOWERS);
            keys.extend(completions.into_iter().chain(followers).filter(is_admitted));
        } else if keys.len() < wanted {
            keys.extend((0..lexicon.header().terms).filter(is_admitted).take(wanted));
        }
        keys
    }

    /// The `most` commonest words that start with a folded prefix, in no order.
    pub fn commonest(&self, prefix: &str, most: usize) -> Vec<Id> {
        let mut ids = Vec::from_iter(self.passage.language.lexicon.starting_with(prefix));
        keep_least(&mut ids, most);
        ids
    }

    /// A word as this text last wrote it, if that shows its own case.
    pub fn last_written(&self, key: Key) -> Option<&'a str> {
        let (passage, uses) = (self.passage, self.recent.uses(key));
        let shows_case = uses.count > 0.0
            && !passage.starts_sentence(uses.last)
            && !passage.is_amid_capitals(uses.last);
        shows_case.then(|| passage.written(uses.last))
    }
}

/// Drops all but the `most` least values, which stay in no order.
fn keep_least<T: Ord>(values: &mut Vec<T>, most: usize) {
    if values.len() > most {
        values.select_nth_unstable(most);
        values.truncate(most);
    }
}
