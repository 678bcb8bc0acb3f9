//! The next word.
//!
//! A mixture of the n-gram views and of the recent tokens gives every word a probability. The few
//! that lead it are weighed again, with more evidence, against each other and against all the rest.
//! Both steps keep the sum at one.

use corpora::{BOUNDARY, Case, Id, OPAQUE, UNKNOWN};
use igtree::History;
use serde::{Deserialize, Serialize};

use super::recent::{Key, Recent, resolve};
use super::{Method, Prediction};
use crate::choice::{Chooser, to_probabilities};
use crate::language::fluency::View;
use crate::language::{Passage, Slot};

/// The four views, the recent tokens, and those of them that followed the last token.
pub(super) type Parts = [f32; 6];

/// The features of one word of the shortlist.
pub(super) type Row = [f32; 19];

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Predictor {
    pub(super) weights: Parts,
    pub(super) chooser: Chooser,
}

impl Default for Predictor {
    /// How it stands before it has seen held-out text: the mixture alone.
    fn default() -> Self {
        Predictor { weights: [0.55, 0.2, 0.05, 0.05, 0.1, 0.05], chooser: Chooser::new(&[1.0]) }
    }
}

/// What is known of the place after some tokens.
pub(super) struct Outlook<'a> {
    predictor: &'a Predictor,
    passage: &'a Passage<'a>,
    at: usize,
    method: Method,
    histories: [History<'a>; 4],
    pub recent: Recent,
    /// The weight of each part here. They make the vocabulary sum to one.
    pub weights: Parts,
}

impl<'a> Outlook<'a> {
    pub fn new(
        predictor: &'a Predictor,
        passage: &'a Passage<'a>,
        at: usize,
        method: Method,
    ) -> Self {
        let (language, recent) = (passage.language, Recent::new(passage, at));
        let histories = View::ALL.map(|view| language.history(view, passage.before(at)));
        let mut weights = if method == Method::Igtree {
            [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]
        } else {
            predictor.weights
        };
        // A few recent tokens say less than many.
        weights[4] *= recent.total.count / (recent.total.count + 40.0);
        weights[5] *= recent.total.after[0] / (recent.total.after[0] + 1.0);
        // What a view gives to unknown words and addresses cannot be offered, and is shared out.
        let lost = |view: View| {
            let reserved = [BOUNDARY, UNKNOWN, OPAQUE].map(|id| language.slot_of(id));
            let share = |slot: &Slot| {
                language.pool(view, slot).map_or(1.0, |pool| {
                    if pool == 0 {
                        1.0
                    } else {
                        language.lexicon.count(slot.id) as f32 / pool as f32
                    }
                })
            };
            reserved
                .iter()
                .map(|slot| histories[view as usize].probability(view.symbol(slot)) * share(slot))
                .sum::<f32>()
                .min(0.99)
        };
        let total = weights.iter().sum::<f32>()
            - View::ALL.iter().map(|&view| weights[view as usize] * lost(view)).sum::<f32>();
        Outlook {
            predictor,
            passage,
            at,
            method,
            histories,
            recent,
            weights: weights.map(|weight| weight / total),
        }
    }

    fn slot(&self, key: Key) -> Slot {
        let language = self.passage.language;
        resolve(key).map_or_else(
            |at| self.passage.slots[at],
            |id| Slot { classes: language.classes.of(id), ..language.bare_slot(id) },
        )
    }

    /// What each part gives a word, and the longest context that the corpus had it after.
    pub fn parts(&self, key: Key) -> (Parts, usize) {
        let (slot, uses, total, mut seen) =
            (self.slot(key), self.recent.uses(key), self.recent.total, 0);
        let [words, fine, coarse, skipping] = View::ALL.map(|view| {
            let (probability, longest) = self.histories[view as usize].evidence(view.symbol(&slot));
            seen = if view == View::Words { longest } else { seen };
            if slot.id == UNKNOWN {
                0.0
            } else {
                probability * self.passage.language.share(view, &slot)
            }
        });
        (
            [
                words,
                fine,
                coarse,
                skipping,
                uses.count / total.count.max(1.0),
                uses.after[0] / total.after[0].max(1.0),
            ],
            seen,
        )
    }

    fn mix(&self, parts: &Parts) -> f32 {
        parts.iter().zip(self.weights).map(|(part, weight)| part * weight).sum()
    }

    /// The words that some part puts among its first, roughly the likeliest first.
    pub fn leaders(&self) -> Vec<Key> {
        let (language, mut votes) = (self.passage.language, Vec::with_capacity(512));
        self.histories[View::Words as usize].leaders(|id, probability| {
            votes.push((id, probability * (self.weights[0] + self.weights[2])))
        });
        if self.method != Method::Igtree {
            self.histories[View::FineClasses as usize].leaders(|class, probability| {
                for id in
                    language.classes.members(class).take(if probability > 0.004 { 2 } else { 0 })
                {
                    votes.push((
                        id,
                        probability
                            * self.weights[1]
                            * language.share(View::FineClasses, &self.slot(id)),
                    ));
                }
            });
            let (each, after) = (
                self.weights[4] / self.recent.total.count,
                self.weights[5] / self.recent.total.after[0].max(1.0),
            );
            votes.extend(
                self.recent
                    .uses
                    .iter()
                    .map(|(key, uses)| (*key, uses.count * each + uses.after[0] * after)),
            );
        }
        votes.sort_unstable_by_key(|&(key, vote)| u64::from(key) << 32 | u64::from(vote.to_bits()));
        let sums = votes
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|run| run[0].0 > OPAQUE)
            .map(|run| (run.iter().map(|vote| vote.1).sum::<f32>(), run[0].0));
        let mut ranked: Vec<u64> =
            sums.map(|(sum, key)| u64::from(!sum.to_bits()) << 32 | u64::from(key)).collect();
        ranked.sort_unstable();
        ranked.into_iter().map(|packed| packed as Key).collect()
    }

    /// The features of the first few `leaders`, and what the mixture leaves for all other words.
    pub fn shortlist(&self, leaders: &[Key]) -> (Vec<Row>, f32) {
        const SHORTLIST: usize = 12;
        let (passage, lexicon, topics) =
            (self.passage, &self.passage.language.lexicon, &self.passage.language.topics);
        let parts: Vec<_> = leaders
            .iter()
            .take(if self.method == Method::Igtree { 0 } else { SHORTLIST })
            .map(|&key| self.parts(key))
            .collect();
        let rest = (1.0 - parts.iter().map(|(parts, _)| self.mix(parts)).sum::<f32>()).max(1e-6);
        let topic =
            topics.topic(lexicon, passage.slots[self.at.saturating_sub(40)..self.at].iter());
        let row = |(&key, (parts, seen)): (&Key, &(Parts, usize))| {
            let (id, uses, mixed) = (
                resolve(key).unwrap_or(UNKNOWN),
                self.recent.uses(key),
                self.mix(parts).max(1e-12),
            );
            let [words, fine, coarse, skipping] =
                [0, 1, 2, 3].map(|view| (parts[view] / mixed + 0.01).ln());
            let expected =
                self.recent.total.count * lexicon.count(id) as f32 / lexicon.header().tokens as f32;
            #[rustfmt::skip]
            let row = [
                (mixed / rest).ln(), 1.0, words, fine, coarse, skipping, *seen as f32, self.histories[0].depth() as f32, rest.ln(),
                lexicon.log_count(id), ((uses.count + 0.3) / (expected + 0.3)).ln(), uses.after[0].ln_1p(), uses.after[1].ln_1p(),
                if uses.count > 0.0 { ((self.at - uses.last) as f32).recip() } else { 0.0 }, self.recent.total.after[0].ln_1p(),
                topics.cohesion(&topic, id), f32::from(topics.has(id)), f32::from(id == UNKNOWN || lexicon.traits(id).is_word()),
                f32::from(lexicon.traits(id).case() != Case::Lower),
            ];
            row
        };
        (leaders.iter().zip(&parts).map(row).collect(), rest)
    }

    /// The final probability of any word.
    fn distribution(&self, leaders: &[Key]) -> impl Fn(Key) -> f32 {
        let (rows, rest) = self.shortlist(leaders);
        let mut shares: Vec<f32> =
            rows.iter().map(|row| self.predictor.chooser.score(row)).collect();
        let scale = to_probabilities(&mut shares) / rest;
        move |key| {
            leaders
                .iter()
                .zip(&shares)
                .find(|(other, _)| **other == key)
                .map_or_else(|| self.mix(&self.parts(key).0) * scale, |(_, &share)| share)
        }
    }

    pub fn probability_of_written(mut self) -> Option<f32> {
        let key = self.recent.key(self.passage, self.at);
        (key > OPAQUE)
            .then(|| self.distribution(&self.leaders())(key))
            .filter(|&probability| probability > 0.0)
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
        let is_admitted = |&key: &Key| {
            resolve(key).map_or_else(
                |at| corpora::fold(self.passage.written(at)).starts_with(prefix),
                &admits,
            )
        };
        let mut keys: Vec<Key> = leaders.iter().copied().filter(is_admitted).take(wanted).collect();
        if !prefix.is_empty() {
            let (mut ids, most) = (
                lexicon.starting_with(prefix).collect::<Vec<Id>>(),
                wanted.max(COMMONEST_COMPLETIONS),
            );
            if ids.len() > most {
                ids.select_nth_unstable(most);
                ids.truncate(most);
            }
            keys.extend(
                ids.into_iter()
                    .chain(self.histories[0].followers().take(MOST_FOLLOWERS))
                    .filter(is_admitted),
            );
        } else if keys.len() < wanted {
            keys.extend((0..lexicon.header().terms).filter(is_admitted).take(wanted));
        }
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    /// A word as this text has written it, or else as it usually is.
    pub fn text(&self, key: Key) -> String {
        let (passage, uses) = (self.passage, self.recent.uses(key));
        match resolve(key) {
            Ok(id)
                if uses.count == 0.0
                    || passage.starts_sentence(uses.last)
                    || passage.is_amid_capitals(uses.last)
                    || id < 2000 =>
            {
                passage.language.lexicon.usual(id)
            }
            _ => passage.written(uses.last).to_owned(),
        }
    }

    /// The `top` words. With a prefix, their probabilities are given that prefix.
    pub fn likeliest(
        &self,
        top: usize,
        prefix: &str,
        admits: impl Fn(Id) -> bool,
    ) -> Vec<Prediction> {
        let leaders = self.leaders();
        let probability = self.distribution(&leaders);
        let candidates = self.candidates(&leaders, top.saturating_mul(2).max(8), prefix, admits);
        let mut scored: Vec<(Key, f32)> =
            candidates.into_iter().map(|key| (key, probability(key))).collect();
        let total = if prefix.is_empty() {
            1.0
        } else {
            scored.iter().map(|scored| scored.1).sum::<f32>().max(f32::MIN_POSITIVE)
        };
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored
            .into_iter()
            .take(top)
            .map(|(key, probability)| Prediction {
                word: self.text(key),
                probability: probability / total,
            })
            .collect()
    }
}
