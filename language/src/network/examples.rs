//! Drawing the network's examples from the training text.
//!
//! Common words are drawn less often than they occur. That does not bias the scores, which compare
//! a word's chance in a context with its chance among the same examples.

use corpora::{BOUNDARY, Id, OPAQUE};
use fastrand::Rng;

use super::shape::{EMPTY, Rows, Shape, WINDOW};
use crate::{Slot, Text};

/// The share of the examples that are gaps.
const GAPS: f32 = 0.2;

/// The empty word is numbered as the boundary is, which is never an answer itself.
const EMPTY_ID: Id = BOUNDARY;

/// The most rivals that an answer is compared with in one example.
const MOST_RIVALS: usize = 8;

/// A word that is scored in a context: the answer, or one that it is compared with.
#[derive(Clone, Copy)]
pub(super) struct Output {
    pub id: Id,
    pub rows: Rows,
    /// What is added to its score: the log of the share of the examples that it stands for.
    pub offset: f32,
}

pub(super) struct Example {
    pub window: [Rows; WINDOW.len()],
    pub answer: Id,
}

pub(super) struct Sampler<'a> {
    text: Text<'a>,
    shape: Shape,
    /// For each term, the terms that are mistaken for it or that it is mistaken for.
    rivals: &'a [Vec<Id>],
    /// For each term: the chance that an occurrence is an example, its share of the examples, and
    /// the chance that its word is hidden in a context.
    kept: Vec<f32>,
    shares: Vec<f32>,
    hidden: Vec<f32>,
    /// The running total of the shares.
    totals: Vec<f64>,
    /// How many examples one pass over the text has.
    pub epoch: usize,
}

impl<'a> Sampler<'a> {
    /// How many of the first ids are in every sample of negatives, and so are never drawn at random.
    pub const COMMON: usize = 64;

    pub fn new(
        text: Text<'a>,
        shape: Shape,
        rivals: &'a [Vec<Id>],
        is_member: impl Fn(Id) -> bool,
    ) -> Self {
        let terms = text.corpus.vocabulary.terms();
        let tokens = terms.iter().map(|term| f64::from(term.count)).sum::<f64>() as f32;
        let kept = (0..).zip(terms).map(|(id, term)| {
            let frequency = term.count.max(1) as f32 / tokens;
            // Slips are mostly in the words of the sets and in the commonest words.
            let weight = match term.is_spelled() {
                true if is_member(id) || id < 200 => 2.5,
                true => 0.6,
                false => 0.3,
            };
            (weight * (1e-4 / frequency).sqrt()).min(if is_member(id) { 1.0 } else { 0.6 })
        });
        let kept: Vec<f32> = kept.collect();
        let drawn = || terms.iter().zip(&kept).map(|(term, kept)| term.count as f32 * kept);
        let epoch = drawn().map(f64::from).sum::<f64>() as f32 / (1.0 - GAPS);
        let mut shares: Vec<f32> = drawn().map(|count| count.max(1e-3) / epoch).collect();
        shares[EMPTY_ID as usize] = GAPS;
        let totals = shares.iter().scan(0.0, |total, &share| {
            *total += f64::from(share);
            Some(*total)
        });
        // Hiding a rare word teaches what to make of an unknown one, and keeps the network from
        // learning its few contexts by heart.
        let hidden = (0..).zip(terms).map(|(id, term)| {
            if id <= OPAQUE { 0.0 } else { 0.02 + 8.0 / (16.0 + term.count as f32) }
        });
        let (totals, hidden) = (totals.collect(), hidden.collect());
        Sampler { text, shape, rivals, kept, shares, hidden, totals, epoch: epoch as usize }
    }

    /// The position of a token, or of the token after a gap, and the answer there.
    fn draw_place(&self, rng: &mut Rng) -> (usize, Id) {
        let (ids, is_gap) = (&self.text.corpus.ids, rng.f32() < GAPS);
        loop {
            let at = rng.u32(1..ids.len() as u32) as usize;
            let is_text = ids[at - 1] != BOUNDARY && ids[at] != BOUNDARY;
            if is_text && (is_gap || rng.f32() < self.kept[ids[at] as usize]) {
                return (at, if is_gap { EMPTY_ID } else { ids[at] });
            }
        }
    }

    pub fn draw(&self, rng: &mut Rng) -> Example {
        let (at, answer) = self.draw_place(rng);
        let Text { corpus, slots } = self.text;
        let token = |(offset, _): (isize, usize)| {
            let at = at.wrapping_add_signed(offset) - usize::from(offset > 0 && answer == EMPTY_ID);
            let id = corpus.ids[at] as usize;
            let slot = Slot { case: corpus.cases[at], ..slots[id] };
            if rng.f32() < self.hidden[id] {
                Shape::unfamiliar(&slot)
            } else {
                self.shape.token(&slot)
            }
        };
        Example { window: WINDOW.map(token), answer }
    }

    fn output(&self, id: Id, share: f32) -> Output {
        let rows =
            if id == EMPTY_ID { EMPTY } else { self.shape.answer(&self.text.slots[id as usize]) };
        Output { id, rows, offset: share.ln() }
    }

    /// A word in a sampled softmax over so many `negatives`, which stand for the whole vocabulary.
    pub fn for_softmax(&self, id: Id, negatives: usize) -> Output {
        let rest = 1.0 - self.totals[Self::COMMON.min(self.totals.len()) - 1] as f32;
        let share = match id as usize {
            ..Self::COMMON => self.shares[id as usize],
            _ => rest.max(1e-9) / (negatives - Self::COMMON) as f32,
        };
        self.output(id, share)
    }

    /// The negatives of a sampled softmax: the commonest words, and enough random ones to make `size`.
    pub fn negatives(&self, size: usize, rng: &mut Rng) -> Vec<Output> {
        let last = self.totals.len() - 1;
        let (from, to) = (self.totals[last.min(Self::COMMON - 1)], self.totals[last]);
        let member = |place: usize| {
            let id = match place {
                ..Self::COMMON => place,
                _ => {
                    let drawn = from + rng.f64() * (to - from);
                    self.totals.partition_point(|&total| total <= drawn)
                }
            };
            // A tiny vocabulary leaves some places empty, and those count for nothing.
            if id > last { self.output(EMPTY_ID, 1e-12) } else { self.for_softmax(id as Id, size) }
        };
        (0..size).map(member).collect()
    }

    /// A word in the pairwise loss. One with many rivals is compared with each in only some of its
    /// examples, which its offset makes up for.
    pub fn for_pair(&self, id: Id) -> Output {
        let rivals = self.rivals.get(id as usize).map_or(0, Vec::len);
        self.output(id, self.shares[id as usize] * (MOST_RIVALS as f32 / rivals as f32).min(1.0))
    }

    /// Some rivals of an answer.
    pub fn rivals(&self, answer: Id, rng: &mut Rng) -> impl Iterator<Item = Output> + use<'_> {
        let all = self.rivals.get(answer as usize).map_or(&[][..], Vec::as_slice);
        let first = rng.u32(..all.len().max(1) as u32) as usize;
        all[first..].iter().chain(&all[..first]).take(MOST_RIVALS).map(|&id| self.for_pair(id))
    }
}
