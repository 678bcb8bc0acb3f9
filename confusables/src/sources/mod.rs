//! The sources of candidates: what the writer could have meant at one position.
//!
//! Each file has all that is true of one type of slip: how it is proposed, how it is planted, its
//! kind, and when it may be fixed.
//!
//! Nearly every word has candidates and nearly every word is right. So the screen clears most
//! positions, and at the rest a candidate must have a chance by its rate and one cheap margin before
//! any other evidence is gathered.

mod apostrophe;
mod counted;
mod doubled;
mod ending;
mod extra;
mod form;
mod listed;
mod merge;
mod missing;
mod misspelling;
mod neighbour;
mod set;
mod split;

pub(crate) use self::{
    apostrophe::APOSTROPHE, counted::COUNTED, doubled::DOUBLED, ending::ENDING, extra::EXTRA,
    form::FORM, merge::MERGE, missing::MISSING, misspelling::MISSPELLING, neighbour::NEIGHBOUR,
    set::SET, split::SPLIT,
};
use crate::candidate::{Candidate, Source};
use crate::site::Site;

/// Every source, in the order in which they may [claim](Source::claims) a counted slip.
pub(crate) const ALL: [&Source; 12] = [
    &MISSING,
    &SET,
    &EXTRA,
    &DOUBLED,
    &SPLIT,
    &NEIGHBOUR,
    &ENDING,
    &FORM,
    &COUNTED,
    &MERGE,
    &MISSPELLING,
    &APOSTROPHE,
];

/// The place of a source in [`ALL`].
pub(crate) fn index(source: &Source) -> usize {
    ALL.iter().position(|one| *one == source).expect("every source is listed")
}

/// The candidates for a position, of the kinds that are wanted.
pub(crate) fn propose(site: &Site) -> Vec<Candidate> {
    let (options, mut found) = (site.options, Vec::new());
    if site.word.is_empty() || options.accepted.contains(&site.word) {
        return found;
    }
    let is_checked = site.is_checked();
    for source in ALL.iter().filter(|source| is_checked || source.reads_all_tokens) {
        // What is no word may be mended in either way, and the likelier one decides its kind.
        if options.wants(source.kind) || (source.is_non_word() && options.wants_non_words()) {
            (source.propose)(site, &mut found);
        }
    }
    found.retain(|one| is_admitted(site, one));
    found
}

/// A user's own set has the only say on its slips. Otherwise a word that the dictionary rejects is never
/// put for one that it accepts.
fn is_admitted(site: &Site, candidate: &Candidate) -> bool {
    let (experts, lexicon) = (&site.learners.experts, &site.passage.language.lexicon);
    let meant = candidate.slots.iter().map(|slot| slot.id);
    match (candidate.verdict, site.written(candidate.len)) {
        (Some(verdict), _) if experts.all[verdict.set].is_own => true,
        (None, [written]) if experts.between(written.id, meant).any(|one| one.is_own) => false,
        _ if !lexicon.has_dictionary() || candidate.len == 0 => true,
        _ => {
            let accepts =
                |phrase: &str| phrase.split_terminator(' ').all(|word| !lexicon.rejects(word));
            accepts(&candidate.words) || !accepts(&site.passage.phrase(site.tokens(candidate.len)))
        }
    }
}
