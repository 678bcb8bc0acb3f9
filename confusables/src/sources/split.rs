//! One word that is written as two, such as `him self`.

use crate::Kind;
use crate::candidate::{Candidate, Source};
use crate::learners::Learners;
use crate::planting::{Planting, Slip};
use crate::rates::Rates;
use crate::site::Site;
use crate::spelling::Status;
use crate::spelling::misspell::Misspeller;

pub(crate) static SPLIT: Source = Source {
    name: "split",
    kind: Kind::Split,
    share: 0.006,
    urgency: 2,
    claims: |_, written, _| written.contains(' '),
    propose: |site, all| all.extend(joined(site)),
    plant,
    ..Source::PLAIN
};

/// The log rate at which a space falls into a word. Only about one word in fifty invites it.
fn rate(rates: &Rates) -> f32 {
    rates.total(SPLIT.name) + 50f32.ln()
}

/// The word that the token makes with the next.
fn joined(site: &Site) -> Option<Candidate> {
    let (Learners { language, experts, rates, .. }, next) = (site.learners, site.at + 1);
    let joined = [&*site.word, &site.next].concat();
    let is_joined = |&id: &_| language.establishes(id, &joined) && site.passage.is_word(next);
    let id = language.lexicon.id(&joined).filter(is_joined)?;
    let candidate = site.candidate(&SPLIT, 2, &joined, rate(rates));
    let is_likely = candidate.rate + site.margin(&candidate) > site.least_odds();
    let mut sets = experts.between(id, site.written(2).iter().map(|slot| slot.id));
    (is_likely && sets.next().is_none()).then_some(candidate)
}

fn plant(place: &mut Planting) -> Option<Slip> {
    let Learners { language, spelling, rates, .. } = place.learners;
    let happens = place.happens(rate(rates))
        && Status::of(place.passage, place.at, &place.word) == Status::Established;
    let written =
        happens.then(|| Misspeller { spelling, language }.break_up(&place.word, place.rng))??;
    Some(Slip::new(1, written))
}
