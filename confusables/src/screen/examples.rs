//! What the screen learns from: runs of the training text, as they are and with a slip in them.
//!
//! A slip is drawn as often as the context network would find it, so the screen spends nothing on
//! those that would be missed anyway.

use corpora::{Id, Map, OPAQUE, UNKNOWN};
use fastrand::Rng;
use language::choice::probability;
use language::{Language, Place, Text};

use super::{Indices, Question, REACH, Run, Size, run_around};
use crate::rates::{EMPTY, Rates, planted_rate};

/// The share of the words that are read as their class alone, as unknown ones will be.
const HIDDEN: f32 = 0.03;

/// The log odds that the other evidence may add to the network's, and so make a slip findable.
const OTHER_EVIDENCE: f32 = 2.0;

/// What a screen is learned from.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    /// The language, with its context network.
    pub language: &'a Language,
    /// How often each slip is made.
    pub rates: &'a Rates,
    /// The folded members of each confusable set.
    pub sets: &'a [Vec<String>],
    /// The training text.
    pub text: Text<'a>,
}

pub(super) struct Example {
    pub indices: Indices,
    pub question: Question,
    pub is_slip: bool,
}

/// A word, or the empty word, that is put for another.
struct Slip {
    written: Id,
    rate: f32,
    question: Question,
}

impl Slip {
    /// The chance of drawing it, where the right word leads it by a `margin` of log probability.
    fn chance(&self, margin: f32) -> f32 {
        // These leave each question with enough slips to learn from.
        let boost = match self.question {
            Question::Gap => 100.0,
            Question::Word => 40.0,
            Question::Member => 20.0,
        };
        boost * planted_rate(self.rate).exp() * probability(self.rate + margin + OTHER_EVIDENCE)
    }
}

pub(super) struct Sampler<'a> {
    sources: Sources<'a>,
    size: Size,
    /// By the word that is meant.
    slips: Map<Id, Vec<Slip>>,
}

impl<'a> Sampler<'a> {
    pub fn new(sources: Sources<'a>, size: Size) -> Self {
        let Sources { language, rates, sets, .. } = sources;
        let mut slips = Map::<Id, Vec<Slip>>::default();
        for (written, meant) in rates.all() {
            let question = if written == EMPTY { Question::Gap } else { Question::Word };
            slips.entry(meant.id).or_default().push(Slip { written, rate: meant.rate, question });
        }
        for (set, members) in sets.iter().enumerate() {
            let ids: Vec<_> = members.iter().map(|member| language.lexicon.id(member)).collect();
            for direction in 0..ids.len() * ids.len() {
                if let Some(written) = ids[direction / ids.len()]
                    && let Some(meant) = ids[direction % ids.len()].filter(|&id| id != written)
                {
                    let (rate, question) = (rates.in_set(set, direction), Question::Member);
                    slips.entry(meant).or_default().push(Slip { written, rate, question });
                }
            }
        }
        Sampler { sources, size, slips }
    }

    fn example(&self, mut run: Run, question: Question, is_slip: bool, rng: &mut Rng) -> Example {
        for slot in &mut run {
            if slot.id > OPAQUE && rng.f32() < HIDDEN {
                slot.id = UNKNOWN;
            }
        }
        Example { indices: self.size.indices(&run), question, is_slip }
    }

    /// Adds the text at a position as it is, and some slips in its token or in the gap before that.
    pub fn draw(&self, at: usize, rng: &mut Rng, examples: &mut Vec<Example>) {
        const GAPS: f32 = 0.25;
        let Sources { language, text, .. } = self.sources;
        let slot = |at| text.slot(at);
        if slot(at).is_boundary() || slot(at - 1).is_boundary() {
            return;
        }
        for question in [Question::Gap, Question::Word] {
            examples.push(self.example(run_around(at, slot), question, false, rng));
        }
        let (meant, end) = if rng.f32() < GAPS { (EMPTY, at) } else { (slot(at).id, at + 1) };
        let Some(slips) = self.slips.get(&meant) else { return };
        let place = Place::new(language, text.window(at, end - at));
        let fit = |id| place.log_probability_of(id);
        let right = fit(meant);
        for slip in slips {
            if rng.f32() >= slip.chance(right - fit(slip.written)) {
                continue;
            }
            let rest = at + usize::from(slip.written != EMPTY);
            let run = run_around(at, |near| match near {
                _ if near < at => slot(near),
                _ if near < rest => language.slot_of(slip.written),
                _ => slot(end + (near - rest)),
            });
            if !run[REACH].is_boundary() {
                examples.push(self.example(run, slip.question, true, rng));
            }
        }
    }
}
