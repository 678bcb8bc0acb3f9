//! Two words that are written as one, such as `alot`.

use corpora::{Case, Id};

use super::misspelling::{is_suspect, no_fix};
use crate::Kind;
use crate::candidate::{Candidate, Source};
use crate::learners::Learners;
use crate::planting::{Planting, Slip};
use crate::rates::Rates;
use crate::site::Site;
use crate::spelling::doubtful_part;

pub(crate) static MERGE: Source = Source {
    name: "merge",
    kind: Kind::Merge,
    share: 0.014,
    prior: 4.0,
    urgency: 1,
    claims: |_, _, meant| meant.contains(' '),
    propose,
    no_fix,
    plant,
    ..Source::PLAIN
};

/// The log rate at which the space between two words is lost. That happens mostly after or before a
/// very short word.
fn rate(rates: &Rates, first: &str, second: &str) -> f32 {
    /// The mean of the chance below over the spaces of a text.
    const MEAN: f32 = 0.025;
    let chance = 0.2 / first.chars().count().min(second.chars().count() + 2).pow(2) as f32;
    rates.total(MERGE.name) + (chance / MEAN).ln()
}

fn propose(site: &Site, all: &mut Vec<Candidate>) {
    let (Learners { language, spelling, rates, .. }, word) = (site.learners, &*site.word);
    if !is_suspect(site)
        || doubtful_part(language, word) != Some(0..word.len())
        || spelling.is_listed_misspelling(word)
    {
        return;
    }
    let is_word = |part| language.lexicon.id(part).is_some_and(|id| language.establishes(id, part));
    let cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
    for (first, second) in cuts.filter(|(_, second)| is_word(second)) {
        let meant = if is_word(first) { Some(first) } else { by_ear(site, first, second) };
        if let Some(meant) = meant {
            let words = format!("{meant} {second}");
            let chance = spelling.error_model.log_chance(&[meant, second].concat(), word);
            let plain = site.candidate(&MERGE, 1, "", rate(rates, meant, second));
            all.push(Candidate { slots: language.slots(&words), words, chance, ..plain });
        }
    }
}

/// The word that is said as `first` is, and that the corpus often has before `second`. A writer who hears
/// the two as one word spells them as one, as `concerteza` for `com certeza`.
fn by_ear<'a>(site: &Site<'a>, first: &str, second: &str) -> Option<&'a str> {
    const LEAST_USES: u32 = 5;
    let Learners { language, spelling, .. } = site.learners;
    let second = spelling.phonics.has_voice().then(|| language.slot(second, Case::Lower))?;
    let is_usual = |&id: &Id| language.pair_count(&language.bare_slot(id), &second) >= LEAST_USES;
    spelling.alike(first).find(is_usual).map(|id| language.lexicon.text(id))
}

fn plant(place: &mut Planting) -> Option<Slip> {
    let next = Some(place.passage.folded(place.at + 1)).filter(|next| corpora::is_spelled(next))?;
    let happens = place.happens(rate(&place.learners.rates, &place.word, &next));
    happens.then(|| Slip::new(2, place.word.clone() + &next))
}
