//! A word that is spelled or sounds nearly the same as the one that was meant.
//!
//! The rates list the neighbours of common words. An *obscure* word is so rare that it has no list.
//! A large word list has thousands of those, and `wether` is more often a slip than a sheep. Such a
//! word is judged by its letters, as a misspelling is, but it is reported as the real word that it is.

use corpora::Id;
use language::choice::best;

use super::MISSPELLING;
use super::listed::{self, MOST_RIVALS};
use crate::candidate::{Candidate, Source};
use crate::learners::Learners;
use crate::site::Site;

pub(crate) static NEIGHBOUR: Source = Source {
    name: "neighbour",
    share: 0.07,
    propose: |site, all| {
        listed::propose(site, &NEIGHBOUR, 1, all);
        if is_obscure(site) && site.is_established() {
            all.extend(commoner_neighbours(site));
        }
    },
    describe: |site, _, features| features.obscure = f32::from(is_obscure(site)),
    plant: |place| place.listed(NEIGHBOUR.name, 1),
    ..Source::PLAIN
};

/// The most log odds that a context is taken to add, before the network is asked.
const BY_CONTEXT: f32 = 5.0;

/// Whether the token is obscure, if it is a word at all.
fn is_obscure(site: &Site) -> bool {
    let Learners { language, rates, .. } = site.learners;
    site.has_network() && rates.is_obscure(&language.lexicon, site.passage.slots[site.at].id)
}

/// The commoner words that an obscure word may be a misspelling of.
fn commoner_neighbours(site: &Site) -> Vec<Candidate> {
    let Learners { language, spelling, rates, experts, .. } = site.learners;
    let (lexicon, id) = (&language.lexicon, site.passage.slots[site.at].id);
    let (rate, least) = (rates.total(MISSPELLING.name), site.least_odds());
    // Each word with the log chance of these letters, by the counts or by the error model,
    // whichever is higher.
    let counted = rates.counted(&site.word).map(|one| (one.id, (one.rate - rate).min(0.0)));
    let near = spelling
        .rivals(language, id, &site.word)
        .into_iter()
        .chain(spelling.regularized(language, &site.word));
    let mut all: Vec<(Id, f32)> = counted.chain(near.map(|one| (one.id, one.chance))).collect();
    all.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    all.dedup_by_key(|(meant, _)| *meant);
    all.retain(|&(meant, chance)| {
        rate + chance + language.log_prior(meant) - language.log_prior(id) + BY_CONTEXT > least
            && !experts.covers(id, meant)
            && !lexicon.are_regional_variants(&site.word, lexicon.text(meant))
    });
    let scored = all.into_iter().map(|(meant, chance)| {
        let candidate = site.candidate(&NEIGHBOUR, 1, lexicon.text(meant), rate);
        (rate + chance + site.margin(&candidate), Candidate { chance, ..candidate })
    });
    best(scored.filter(|(score, _)| *score > least), MOST_RIVALS).collect()
}
