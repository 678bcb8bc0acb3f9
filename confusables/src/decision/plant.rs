//! Planting slips in held-out text, so that the ranker has errors to learn from.
//!
//! Real slips are too rare to learn from, so they are planted more often, and the rare ones most
//! of all. The ranker is told the planted rate while it learns and the real rate afterwards, which
//! by Bayes's rule makes its odds those of real text.

use corpora::{Case, Map};
use fastrand::Rng;
use language::{Passage, Slot};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::learners::Learners;
use crate::planting::{Planting, Slip, SlipsByMeant};
use crate::sources;

/// A text with slips. At the first byte of each is the candidate that mends it: how many tokens it
/// replaces, and with what.
#[derive(Default)]
pub(super) struct Planted {
    pub text: String,
    pub mends: Map<usize, (usize, String)>,
}

pub(super) struct Planter<'a> {
    learners: &'a Learners,
    slips: SlipsByMeant,
}

impl<'a> Planter<'a> {
    pub fn new(learners: &'a Learners) -> Self {
        let mut slips = SlipsByMeant::default();
        for (written, meant) in learners.rates.all() {
            slips.entry(meant.id).or_default().push((written, meant));
        }
        Planter { learners, slips }
    }

    /// Perhaps a slip for what starts at `at`.
    fn slip(&self, passage: &Passage, at: usize, rng: &mut Rng) -> Option<Slip> {
        let (Planter { learners, slips }, word) = (self, passage.folded(at));
        let is_word = corpora::is_spelled(&word) && !passage.is_fragment(at);
        // A name is mostly copied with care.
        let drawn = rng.f32() * if passage.is_name(at) { 8.0 } else { 1.0 };
        let mut planting = Planting { learners, slips, passage, at, word, rng, drawn };
        let slip = sources::ALL.iter().find_map(|source| (source.plant)(&mut planting))?;
        // An extra word may stand before any token, and every other slip is made in a word.
        (is_word || (slip.len == 0 && slip.written != planting.word)).then_some(slip)
    }

    pub fn plant(&self, passage: &Passage, seed: u64) -> Planted {
        let (mut rng, mut planted, mut copied, mut free) =
            (Rng::with_seed(seed), Planted::default(), 0, 0);
        let (rules, lexicon) = (&passage.language.orthography, &passage.language.lexicon);
        for at in passage.tokens() {
            let slip = if at < free { None } else { self.slip(passage, at, &mut rng) };
            let Some(Slip { len, written }) = slip else { continue };
            let (start, slot) = (passage.span(at..at + 1).start, passage.slots[at]);
            let opens = passage.starts_sentence(at) && slot.case == Case::Title;
            planted.text.push_str(&passage.text[copied..start]);
            let is_word = passage.written(at).starts_with(char::is_alphabetic);
            if len == 0 && passage.touches_next(at - 1) && !is_word {
                planted.text.push(' ');
            }
            // Where the first word of a sentence comes or goes, the capital moves.
            let mut after = passage.written(at + len).to_owned();
            if opens && written.is_empty() {
                after = rules.apply(Case::Title, &after);
            } else if opens && len == 0 && lexicon.traits(slot.id).is_often_lower() {
                after = rules.fold(&after);
            }
            let next = passage.span(at + len..at + len + 1);
            let mend = (rules.tokens(&written).count(), passage.phrase(at..at + len));
            planted.mends.insert(planted.text.len(), mend);
            let case = if len > 0 || opens { slot.case } else { Case::Lower };
            planted.text.push_str(&rules.apply(case, &written));
            planted.text.push_str(match len {
                0 => " ",
                _ if written.is_empty() && !after.is_empty() => "",
                _ => &passage.text[passage.span(at..at + len).end..next.start],
            });
            planted.text.push_str(&after);
            (copied, free) = (next.end, at + len + 2);
        }
        planted.text.push_str(&passage.text[copied..]);
        planted
    }
}

/// Has some of the rarer words of a passage pass for unknown. Held-out text is just like the
/// training text, and without this it would have far less unknown jargon than users' text has.
pub(super) fn forget_jargon(passage: &mut Passage, seed: u64) {
    let (language, lexicon) = (passage.language, &passage.language.lexicon);
    let (percent, common) = if lexicon.has_lists() { (40, 1e-4) } else { (15, 1e-6) };
    for at in passage.positions() {
        let Slot { id, case, .. } = passage.slots[at];
        let traits = lexicon.traits(id);
        let is_jargon = traits.is_spelled()
            && !traits.is_trusted()
            && (lexicon.count(id) as f32) < common * lexicon.header().tokens as f32;
        if is_jargon && xxh3_64_with_seed(lexicon.bytes(id), seed) % 100 < percent {
            passage.slots[at] = language.unknown_slot(lexicon.text(id), case);
        }
    }
}
