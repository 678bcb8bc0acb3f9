//! The candidates that confusable sets give: their other members.

use corpora::Case;

use super::Knowledge;
use super::candidates::{Candidate, Verdict};
use super::site::Site;
use crate::CheckOptions;
use crate::experts::{Features, Occurrence};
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
    pub fn add_sets(&self, options: &CheckOptions, candidates: &mut Vec<Candidate>) {
        for member in self.knowledge.experts.at(self.passage, self.at) {
            if !(self.is_screened(&member) && self.is_cleared(Question::Member, options)) {
                self.add_members(member, options, candidates);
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
    fn add_members(
        &self,
        found: Occurrence,
        options: &CheckOptions,
        candidates: &mut Vec<Candidate>,
    ) {
        let Knowledge { experts, rates, .. } = self.knowledge;
        let (expert, written, len) = (&experts.all[found.expert], found.member, found.tokens.len());
        let (members, least) = (&expert.learned.members, self.least_odds(options));
        if len > language::MOST_FILLERS || expert.is_silent(written) || options.silences(members) {
            return;
        }
        let (next, has_onsets) =
            (self.passage.slots[found.tokens.end], experts.onsets.has(found.expert));
        let following = self.passage.written(found.tokens.end);
        // A correction may have put another token next, whose letters the text does not have.
        let onset = experts
            .onsets
            .margin(found.expert, written, following)
            .filter(|_| self.place(len).window[1] == next);
        // Nothing tells how a number is said, or code that starts with a mark.
        let is_unspeakable = next.is_unfamiliar() || following.starts_with(char::is_numeric);
        if has_onsets && onset.is_none() && is_unspeakable {
            return;
        }
        let is_odd = next.is_unfamiliar() || matches!(next.case, Case::Upper | Case::Mixed);
        let log_boost = if has_onsets && is_odd { BEFORE_ODD_WORD } else { 0.0 };
        let rate =
            |meant: usize| rates.in_set(found.expert, written * expert.len() + meant) + log_boost;
        let rivals = || (0..expert.len()).filter(|&meant| meant != written);
        let verdict =
            |meant, margin| Some(Verdict { set: found.expert, members: [written, meant], margin });
        // Before code or an unknown word, the letters are all there is to go by.
        if let Some(margin) = onset.filter(|_| next.is_unfamiliar()) {
            let candidate =
                self.candidate(Source::Set, len, &members[1 - written], rate(1 - written));
            let is_likely = candidate.rate + margin > least;
            return candidates.extend(is_likely.then_some(Candidate {
                verdict: verdict(1 - written, margin),
                onset,
                ..candidate
            }));
        }
        if onset.is_some_and(|margin| rate(1 - written) + margin < least - MEMBERS_LEEWAY) {
            return;
        }
        let (place, mut features) = (self.place(len), Features::default());
        let regression = if self.has_network() && expert.has_weights() {
            let least = place.log_probability(&expert.slots[written]) + least - MEMBERS_LEEWAY;
            rivals()
                .any(|meant| rate(meant) + place.log_probability(&expert.slots[meant]) > least)
                .then(|| {
                    features.extract(&place.window, experts.evidence);
                    expert.regress(&features)
                })
        } else {
            expert.suspect(&place.window, written, experts.evidence, &mut features)
        };
        let Some(regression) = regression else { return };
        let scores = expert.weigh(&expert.evidence(
            self.passage,
            found.tokens,
            place,
            &regression,
            experts.evidence,
        ));
        for meant in rivals() {
            let margin = scores[meant] - scores[written];
            let is_new =
                candidates.iter().all(|other| (other.len, &other.words) != (len, &members[meant]));
            if rate(meant) + margin > least && is_new {
                let candidate = self.candidate(Source::Set, len, &members[meant], rate(meant));
                candidates.push(Candidate { verdict: verdict(meant, margin), onset, ..candidate });
            }
        }
    }
}
