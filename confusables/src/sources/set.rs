//! Another member of a confusable set, as in `better then ever`.

use corpora::Case;
use language::MOST_FILLERS;

use crate::candidate::{Candidate, Ranking, Source, Verdict};
use crate::experts::{Occurrence, letters_of};
use crate::learners::Learners;
use crate::planting::{Planting, Slip};
use crate::screen::Question;
use crate::site::Site;
use crate::spelling::phonics::is_vowel;
use crate::{Kind, NoFixReason};

pub(crate) static SET: Source = Source {
    name: "set",
    kind: Kind::Confusable,
    share: 0.13,
    propose,
    no_fix,
    plant,
    ..Source::PLAIN
};

/// The log odds that an expert may yet add to what the network or the next letters say.
const MEMBERS_LEEWAY: f32 = 2.0;

/// The log of how many times as often a word that hangs on the next one's sound goes wrong before
/// code, an acronym or an unknown word. Such words follow a tenth of English articles in
/// documentation, and nearly half of the wrong ones.
const BEFORE_ODD_WORD: f32 = 1.6;

/// Adds the candidates of each set that has a member here.
fn propose(site: &Site, candidates: &mut Vec<Candidate>) {
    for member in site.learners.experts.at(site.passage, site.at) {
        if !(is_screened(site, &member) && site.is_cleared(Question::Member)) {
            add_members(site, member, candidates);
        }
    }
}

/// Whether the screen has learned when this member of a set is wrong. It reads no letters.
fn is_screened(site: &Site, member: &Occurrence) -> bool {
    let Learners { screen, experts, rates, .. } = site.learners;
    // It has met no slip for a phrase, and discovery finds many of those.
    let is_phrase = |slots: &Vec<_>| slots.len() > 1;
    screen.as_ref().is_some_and(|screen| screen.knows(&site.passage.slots[site.at]))
        && member.tokens.len() == 1
        && !(rates.are_guessed && experts.all[member.expert].slots.iter().any(is_phrase))
        && !experts.onsets.has(member.expert)
        && !experts.all[member.expert].is_own
}

/// Adds the other members of a set that its expert does not rule out.
fn add_members(site: &Site, found: Occurrence, all: &mut Vec<Candidate>) {
    let Occurrence { expert: set, member: written, tokens } = found;
    let experts = &site.learners.experts;
    let (expert, len) = (&experts.all[set], tokens.len());
    let (members, least) = (&expert.learned.members, site.least_odds());
    if len > MOST_FILLERS || site.options.silences(members) {
        return;
    }
    let (next, following) = (site.passage.slots[tokens.end], site.passage.written(tokens.end));
    let has_onsets = experts.onsets.has(set);
    let onset = experts.onsets.margin(set, written, following);
    // A correction may have put another token next, whose letters the text does not have.
    let onset = onset.filter(|_| site.place(len).window[1] == next);
    // Nothing tells how a number is said, or code that starts with a mark.
    let is_unspeakable = next.is_unfamiliar() || following.starts_with(char::is_numeric);
    if has_onsets && onset.is_none() && is_unspeakable {
        return;
    }
    let is_odd = next.is_unfamiliar() || matches!(next.case, Case::Upper | Case::Mixed);
    let log_boost = if has_onsets && is_odd { BEFORE_ODD_WORD } else { 0.0 };
    let rate = |meant: usize| site.learners.rate_in_set(set, [written, meant]) + log_boost;
    let candidate = |meant: usize, margin: f32| {
        let caution = expert.tuned.as_ref().map(|tuned| tuned.caution);
        let verdict = Some(Verdict { set, members: [written, meant], margin, caution });
        let plain = || site.candidate(&SET, len, &members[meant], rate(meant));
        (rate(meant) + margin > least).then(|| Candidate { verdict, onset, ..plain() })
    };
    if let Some(margin) = onset {
        // Before code or an unknown word, the letters are all there is to go by.
        if next.is_unfamiliar() {
            return all.extend(candidate(1 - written, margin));
        } else if rate(1 - written) + margin < least - MEMBERS_LEEWAY {
            return;
        }
    }
    let place = site.place(len);
    let rivals = (0..expert.len()).filter(|&meant| meant != written);
    let regression = if site.has_network() && expert.has_weights() {
        let fit = |member: usize| place.log_probability(&expert.slots[member]);
        let least = fit(written) + least - MEMBERS_LEEWAY;
        let has_chance = rivals.clone().any(|meant| rate(meant) + fit(meant) > least);
        // The network may never have met the words of a user's own set.
        let by_itself = || expert.suspect(&place.window, written);
        if has_chance {
            Some(expert.regress(&place.window))
        } else {
            expert.is_own.then(by_itself).flatten()
        }
    } else {
        expert.suspect(&place.window, written)
    };
    let Some(regression) = regression else { return };
    let scores = expert.weigh(&expert.evidence(site.passage.language, place, &regression));
    for meant in rivals {
        if all.iter().all(|other| (other.len, &other.words) != (len, &members[meant])) {
            all.extend(candidate(meant, scores[meant] - scores[written]));
        }
    }
}

fn no_fix(site: &Site, ranking: &Ranking, _: Option<&Ranking>) -> Option<NoFixReason> {
    let (slot, best) = (site.passage.slots[site.at], ranking.best());
    let is_sound_unknown = best.onset.is_some() && !can_say(site, site.at + best.len);
    if is_sound_unknown || ranking.features.unfamiliar_beside > 0.0 {
        return Some(NoFixReason::BesideUnknown);
    }
    // Without its usual capital it may be another word, as `i` is in `let i be the index`.
    let usual = site.passage.language.lexicon.traits(slot.id).case();
    (slot.case == Case::Lower && usual != Case::Lower).then_some(NoFixReason::MayBeName)
}

/// Whether it is known how a token begins when it is said: it is a known word, or starts with one
/// as `ImageLoader` and `inputfield` do. `HtmlLoader` starts with letters that are spelled out.
fn can_say(site: &Site, at: usize) -> bool {
    /// The letters that a word needs if it is the whole of a name's first part, and if it is not.
    const LEAST_ALONE: usize = 3;
    const LEAST_AS_PREFIX: usize = 5;
    let language = site.passage.language;
    let mut letters = letters_of(site.passage.written(at)).chars();
    let head: String =
        letters.next().into_iter().chain(letters.take_while(|c| c.is_lowercase())).collect();
    let is_word = |start: &str| {
        let slot = language.slot(&language.orthography.fold(start), Case::Lower);
        start.chars().count() >= LEAST_ALONE
            && start.to_lowercase().contains(is_vowel)
            && !slot.is_unfamiliar()
            && matches!(language.lexicon.traits(slot.id).case(), Case::Lower | Case::Title)
    };
    let mut prefixes = head.char_indices().skip(LEAST_AS_PREFIX).map(|(end, _)| &head[..end]);
    !site.passage.slots[at].is_unfamiliar() || is_word(&head) || prefixes.any(is_word)
}

fn plant(place: &mut Planting) -> Option<Slip> {
    let (learners, experts) = (place.learners, &place.learners.experts);
    experts.at(place.passage, place.at).find_map(|Occurrence { expert, member, tokens }| {
        let members = &experts.all[expert].learned.members;
        let rate = |written: usize| learners.rate_in_set(expert, [written, member]);
        let written = (0..members.len()).find(|&written| place.happens(rate(written)))?;
        Some(Slip::new(tokens.len(), &members[written]))
    })
}
