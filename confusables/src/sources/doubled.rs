//! A word that is written twice, as in `the the`.

use corpora::{Case, Id, OPAQUE};

use crate::candidate::{Candidate, Ranking, Source};
use crate::features::Features;
use crate::planting::Slip;
use crate::site::Site;
use crate::{Kind, NoFixReason};

pub(crate) static DOUBLED: Source = Source {
    name: "doubled",
    kind: Kind::Extra,
    share: 0.04,
    urgency: 1,
    claims: |_, written, meant| written.split_once(' ') == Some((meant, meant)),
    propose,
    describe,
    no_fix,
    plant: |place| {
        let happens = place.happens(place.learners.rates.total(DOUBLED.name));
        happens.then(|| Slip::new(0, &place.word))
    },
    ..Source::PLAIN
};

fn propose(site: &Site, all: &mut Vec<Candidate>) {
    if site.is_doubled(site.at) && site.passage.is_word(site.at + 1) {
        all.push(site.candidate(&DOUBLED, 1, "", site.learners.rates.total(DOUBLED.name)));
    }
}

fn describe(site: &Site, _: &Candidate, features: &mut Features) {
    let (language, id) = (site.passage.language, site.written(1)[0].id);
    if id > OPAQUE {
        features.seldom_doubled = language.doubles.log_rarity(id, language.lexicon.count(id));
    }
}

fn no_fix(site: &Site, ranking: &Ranking, next: Option<&Ranking>) -> Option<NoFixReason> {
    const COMMON_WORDS: Id = 400;
    let mut rivals =
        ranking.candidates.get(1).into_iter().chain(next.map(|next| &next.candidates[0]));
    // One of the two may be a slip for another word, as in `it it not`.
    if rivals.any(|(score, other)| *score > 0.0 && other.len == 1) {
        return Some(NoFixReason::Unexpected);
    }
    let slots = &site.passage.slots[site.at..];
    let is_common = (OPAQUE..COMMON_WORDS).contains(&slots[0].id);
    (!is_common || slots[2].case == Case::Title).then_some(NoFixReason::MayBeName)
}
