//! An apostrophe that was typed too late, as in `doesnt'`, or on the key beside it, as in `didn;t`.
//! Either breaks the word into several tokens.

use crate::Kind;
use crate::candidate::{Candidate, Source};
use crate::planting::{Planting, Slip};
use crate::rates::Rates;
use crate::site::Site;
use crate::sources::MISSPELLING;

pub(crate) static APOSTROPHE: Source = Source {
    name: "apostrophe_key",
    kind: Kind::NonWord,
    prior: 4.0,
    urgency: 2,
    reads_all_tokens: true,
    propose,
    plant,
    ..Source::PLAIN
};

/// The log rate of each of the two slips, in a word that has an apostrophe: that of any misspelling.
fn rate(rates: &Rates) -> f32 {
    rates.total(MISSPELLING.name)
}

fn propose(site: &Site, all: &mut Vec<Candidate>) {
    let (passage, at, word) = (site.passage, site.at, &site.word);
    if !matches!(&*site.next, ";" | "'") || !passage.touches_next(at) || !passage.is_word(at) {
        return;
    }
    let is_joined = passage.touches_next(at + 1) && passage.is_word(at + 2);
    let (len, meant) = match &*site.next {
        ";" if is_joined => (3, vec![format!("{word}'{}", passage.folded(at + 2))]),
        "'" if !site.is_established() && !passage.closes_quotation(at + 1) => {
            let cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
            (2, cuts.map(|(first, second)| format!("{first}'{second}")).collect())
        }
        _ => return,
    };
    // A word list has a possessive of every noun, so the corpus must know the word.
    let lexicon = &passage.language.lexicon;
    for words in
        meant.iter().filter(|one| lexicon.count_of(one) >= lexicon.header().established_from)
    {
        // Any correction of the letters alone would leave the stray mark.
        all.retain(|other| other.words != *words);
        all.push(site.candidate(&APOSTROPHE, len, words, rate(&site.learners.rates)));
    }
}

fn plant(place: &mut Planting) -> Option<Slip> {
    let (first, second) = place.word.split_once('\'')?;
    let slips = [format!("{first};{second}"), format!("{first}{second}'")];
    let written = slips.into_iter().find(|_| place.happens(rate(&place.learners.rates)))?;
    Some(Slip::new(1, written))
}
