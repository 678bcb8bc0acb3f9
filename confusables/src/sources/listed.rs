//! The candidates that the rates list for a word or a gap. Several sources draw on those lists, and
//! share the few places that there are.

use corpora::UNKNOWN;
use language::choice::best;

use crate::Kind;
use crate::candidate::{Candidate, Source};
use crate::rates::{EMPTY, Meant};
use crate::screen::Question;
use crate::site::Site;

/// The most candidates that a list hands on.
pub(super) const MOST_RIVALS: usize = 3;

/// Adds the candidates of one `source` for the token or, with a `len` of 0, for the gap before it.
#[inline]
pub(super) fn propose(site: &Site, source: &'static Source, len: usize, all: &mut Vec<Candidate>) {
    let (lexicon, rates) = (&site.learners.language.lexicon, &site.learners.rates);
    let listed =
        site.listed[len].get_or_init(|| if len == 0 { for_gap(site) } else { for_word(site) });
    for meant in listed.iter().filter(|meant| rates.source_of(meant) == source.name) {
        let words = if meant.id == EMPTY { "" } else { lexicon.text(meant.id) };
        all.push(site.candidate(source, len, words, meant.rate));
    }
}

fn for_gap(site: &Site) -> Vec<Meant> {
    if site.is_cleared(Question::Gap) || site.neighbour(0).is_none() {
        return Vec::new();
    }
    likeliest(site, 0, |_| true)
}

fn for_word(site: &Site) -> Vec<Meant> {
    if site.written(1)[0].id == UNKNOWN || site.is_cleared(Question::Word) {
        return Vec::new();
    }
    let may_go = site.options.wants(Kind::Extra)
        && !site.is_doubled(site.at - 1)
        && !site.is_doubled(site.at)
        && site.neighbour(1).is_some();
    let may_change = site.options.wants(Kind::RealWord);
    likeliest(site, 1, |meant| if meant.id == EMPTY { may_go } else { may_change })
}

fn likeliest(site: &Site, len: usize, is_wanted: impl Fn(&Meant) -> bool) -> Vec<Meant> {
    let (language, least) = (site.passage.language, site.least_odds());
    let id = site.written(len).first().map_or(EMPTY, |slot| slot.id);
    let scored = site.learners.rates.meant_by(id).filter(is_wanted).map(|meant| {
        let fit = match meant.id {
            id if site.has_network() => site.place(len).log_probability_of(id),
            EMPTY => site.estimate(len, &[]),
            id => site.estimate(len, &[language.slot_of(id)]),
        };
        (meant.rate + fit - site.estimate_written(len), meant)
    });
    best(scored.filter(|(score, _)| *score > least), MOST_RIVALS).collect()
}
