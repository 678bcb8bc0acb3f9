//! The candidates that confusable sets give: their other members.

use corpora::Case;
use language::MOST_FILLERS;

use super::Knowledge;
use super::candidates::{Candidate, Verdict};
use super::site::Site;
use crate::experts::Occurrence;
use crate::rates::Source;
use crate::screen::Question;

/// The log odds that an expert may yet add to what the network or the next letters say.
const MEMBERS_LEEWAY: f32 = 2.0;

/// The log of how many times as often a word that hangs on the next one's sound goes wrong before
/// code, an acronym or an unknown word. Such words follow a tenth of English articles in
/// documentation, and nearly half of the wrong ones.
const BEFORE_ODD_WORD: f32 = 1.6;

impl Site<'_> {
    /// Adds the candidates of each set that has a member here.
    pub fn add_sets(&self, candidates: &mut Vec<Candidate>) {
        for member in self.knowledge.experts.at(self.passage, self.at) {
            if !(self.is_screened(&member) && self.is_cleared(Question::Member)) {
                self.add_members(member, candidates);
            }
        }
    }

    /// Whether the screen has learned when this member of a set is wrong. It reads no letters.
    fn is_screened(&self, member: &Occurrence) -> bool {
        let Knowledge { screen, experts, rates, .. } = self.knowledge;
        // It has met no slip for a phrase, and discovery finds many of those.
        let is_phrase = |slots: &Vec<_>| slots.len() > 1;
        screen.is_some_and(|screen| screen.knows(&self.passage.slots[self.at]))
            && member.tokens.len() == 1
            && !(rates.are_guessed && experts.all[member.expert].slots.iter().any(is_phrase))
            && !experts.onsets.has(member.expert)
            && !rates.is_own_set(member.expert)
    }

    /// Adds the other members of a set that its expert does not rule out.
    fn add_members(&self, found: Occurrence, all: &mut Vec<Candidate>) {
        let Occurrence { expert: set, member: written, tokens } = found;
        let Knowledge { experts, rates, .. } = self.knowledge;
        let (expert, len) = (&experts.all[set], tokens.len());
        let (members, least) = (&expert.learned.members, self.least_odds());
        if len > MOST_FILLERS || self.options.silences(members) {
            return;
        }
        let (next, following) = (self.passage.slots[tokens.end], self.passage.written(tokens.end));
        let has_onsets = experts.onsets.has(set);
        let onset = experts.onsets.margin(set, written, following);
        // A correction may have put another token next, whose letters the text does not have.
        let onset = onset.filter(|_| self.place(len).window[1] == next);
        // Nothing tells how a number is said, or code that starts with a mark.
        let is_unspeakable = next.is_unfamiliar() || following.starts_with(char::is_numeric);
        if has_onsets && onset.is_none() && is_unspeakable {
            return;
        }
        let is_odd = next.is_unfamiliar() || matches!(next.case, Case::Upper | Case::Mixed);
        let log_boost = if has_onsets && is_odd { BEFORE_ODD_WORD } else { 0.0 };
        let rate = |meant: usize| rates.in_set(set, written * expert.len() + meant) + log_boost;
        let candidate = |meant: usize, margin: f32| {
            let verdict = Some(Verdict { set, members: [written, meant], margin });
            let plain = || self.candidate(Source::Set, len, &members[meant], rate(meant));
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
        let place = self.place(len);
        let rivals = (0..expert.len()).filter(|&meant| meant != written);
        let regression = if self.has_network() && expert.has_weights() {
            let fit = |member: usize| place.log_probability(&expert.slots[member]);
            let least = fit(written) + least - MEMBERS_LEEWAY;
            let has_chance = rivals.clone().any(|meant| rate(meant) + fit(meant) > least);
            has_chance.then(|| expert.regress(&place.window))
        } else {
            expert.suspect(&place.window, written)
        };
        let Some(regression) = regression else { return };
        let scores = expert.weigh(&expert.evidence(self.passage.language, place, &regression));
        for meant in rivals {
            if all.iter().all(|other| (other.len, &other.words) != (len, &members[meant])) {
                all.extend(candidate(meant, scores[meant] - scores[written]));
            }
        }
    }
}
