//! The same word with another ending, as in `it depend on`.

use super::listed;
use crate::candidate::{Candidate, Source};
use crate::learners::Learners;
use crate::site::Site;

pub(crate) static ENDING: Source = Source {
    name: "ending",
    share: 0.18,
    propose: |site, all| {
        listed::propose(site, &ENDING, 1, all);
        add_endings(site, all);
    },
    describe: |site, candidate, features| {
        let Learners { endings, spelling, .. } = site.learners;
        let margin = endings.margin(
            &spelling.suffixes,
            &site.place(1).window,
            [&site.word, &candidate.words],
        );
        features.ending_margin = margin.unwrap_or(0.0);
    },
    plant: |place| place.listed(ENDING.name, 1),
    ..Source::PLAIN
};

/// Adds the forms that sound the same as the word. The rates list those only for common words.
fn add_endings(site: &Site, candidates: &mut Vec<Candidate>) {
    let Learners { language, rates, experts, .. } = site.learners;
    let (id, least) = (site.passage.slots[site.at].id, site.least_odds());
    let is_listed = |form| rates.meant_by(id).any(|one| one.id == form) || experts.covers(id, form);
    for (form, rate) in rates.sound_alike_forms(&site.word).filter(|_| site.is_established()) {
        let id = language.lexicon.id(&form);
        if id.map_or_else(|| language.lexicon.may_have(&form), |form| !is_listed(form)) {
            let candidate = site.candidate(&ENDING, 1, &form, rate);
            // The dictionary is slow, so it is asked last.
            let is_word = || id.is_some() || language.lexicon.is_trusted(&form);
            candidates
                .extend((rate + site.margin(&candidate) > least && is_word()).then_some(candidate));
        }
    }
}
