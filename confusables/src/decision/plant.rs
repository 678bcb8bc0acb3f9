//! Planting slips in held-out text, so that the chooser has errors to learn from.
//!
//! Real slips are too rare to learn from, so they are planted more often, and the rare ones most
//! of all. The chooser is told the planted rate while it learns and the real rate afterwards, which
//! by Bayes's rule makes its odds those of real text.

use corpora::{Case, Id, Map, UNKNOWN};
use fastrand::Rng;
use language::{Passage, Slot};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Knowledge;
use super::respellings::{merge_rate, split_rate};
use crate::rates::{EMPTY, Source, planted_rate};
use crate::spelling::Status;
use crate::spelling::misspell::Misspeller;

/// A text with slips. At the first byte of each is the candidate that mends it: how many tokens it
/// replaces, and with what.
#[derive(Default)]
pub(super) struct Planted {
    pub text: String,
    pub mends: Map<usize, (usize, String)>,
}

/// So many tokens of the clean text, and the folded words that a writer put for them.
struct Slip {
    len: usize,
    written: String,
}

pub(super) struct Planter<'a> {
    knowledge: Knowledge<'a>,
    /// For each word that may be meant, the words that are put for it, with their rates.
    slips: Map<Id, Vec<(Id, f32)>>,
}

impl<'a> Planter<'a> {
    pub fn new(knowledge: Knowledge<'a>) -> Self {
        let mut slips = Map::<Id, Vec<_>>::default();
        for (written, meant) in knowledge.rates.all() {
            slips.entry(meant.id).or_default().push((written, meant.rate));
        }
        Planter { knowledge, slips }
    }

    /// Perhaps a slip for what starts at `at`.
    fn slip(&self, passage: &Passage, at: usize, rng: &mut Rng) -> Option<Slip> {
        let Knowledge { language, spelling, experts, rates, .. } = self.knowledge;
        let (word, lexicon) = (passage.folded(at), &language.lexicon);
        // A name is mostly copied with care.
        let mut drawn = rng.f32() * if passage.is_name(at) { 8.0 } else { 1.0 };
        let mut happens = |rate: f32| {
            drawn -= planted_rate(rate).exp();
            drawn < 0.0
        };
        let slip = |len, written: &str| Some(Slip { len, written: written.to_owned() });
        let listed = |id: Id| self.slips.get(&id).into_iter().flatten();
        let text = |id: Id| if id == EMPTY { "" } else { lexicon.text(id) };
        if let Some(&(extra, _)) = listed(EMPTY).find(|(_, rate)| happens(*rate)) {
            return slip(0, text(extra));
        }
        if !corpora::is_spelled(&word) || passage.is_fragment(at) {
            return None;
        }
        for found in experts.at(passage, at) {
            let members = &experts.all[found.expert].learned.members;
            let rate =
                |written: usize| rates.in_set(found.expert, written * members.len() + found.member);
            if let Some(written) = (0..members.len()).find(|&written| happens(rate(written))) {
                return slip(found.tokens.len(), &members[written]);
            }
        }
        if let Some(&(written, _)) = listed(passage.slots[at].id).find(|(_, rate)| happens(*rate)) {
            return slip(1, text(written));
        }
        if happens(rates.total(Source::Doubled)) {
            return slip(0, &word);
        }
        let next = passage.folded(at + 1);
        if corpora::is_spelled(&next) && happens(merge_rate(self.knowledge, &word, &next)) {
            return slip(2, &(word + &next));
        }
        if Status::of(passage, at, &word) != Status::Established {
            return None;
        }
        let misspeller = Misspeller { spelling, language };
        if happens(split_rate(rates)) {
            return slip(1, &misspeller.break_up(&word, rng)?);
        }
        // Long words are misspelled far more often than short ones.
        let length = word.chars().count().min(12) as f32 / 4.5;
        let written = happens(rates.total(Source::Misspelling) + 3.0 * length.ln())
            .then(|| misspeller.misspell(&word, rng))??;
        let is_obscure = rates.is_obscure(lexicon, lexicon.id(&written).unwrap_or(UNKNOWN));
        if language.is_established(&written) && !is_obscure { None } else { slip(1, &written) }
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
            let mend = (written.split_whitespace().count(), passage.phrase(at..at + len));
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
