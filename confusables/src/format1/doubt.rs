//! What each source of candidates holds against one position.

use std::ops::Range;

use language::choice::{log_sum, ranked};
use language::{Place, Window};

use super::Site;
use crate::Kind;
use crate::budget::Thresholds;
use crate::experts::{Occurrence, best_rival};
use crate::spelling::recurrences::Recurrences;
use crate::spelling::{Status, differ_only_in_hyphens};

/// The prior log odds that a writer puts another member of a set for the right one.
const SLIP: f32 = -4.6;

/// A suggestion that is this much less likely than the first is not worth offering.
const WORTH_OFFERING: f32 = 7.0;
const MOST_SUGGESTIONS: usize = 5;

/// A suggestion is applied unasked only if it is this far ahead of the next.
const CLEAR_LEAD: f32 = 3.0;

/// The thresholds of a set that `learn` has added, which brings none.
const OF_OWN_SET: Thresholds = Thresholds([4.0, 2.0, 0.5, 5.0]);

/// An objection that has passed its threshold.
pub(super) struct Doubt {
    pub tokens: Range<usize>,
    /// Folded, best first, and never empty.
    pub suggestions: Vec<String>,
    pub kind: Kind,
    /// The log odds that the text is wrong.
    pub odds: f32,
    /// Whether the first suggestion may be applied unasked.
    pub is_sure: bool,
    pub expert: Option<usize>,
}

impl Doubt {
    /// Which doubt to settle first. A non-word spoils the context of the words around it.
    pub fn rank(&self) -> (u8, i32) {
        let urgency = match self.kind {
            Kind::Split => 2,
            Kind::NonWord | Kind::Merge => 1,
            _ => 0,
        };
        (urgency, (self.odds * 1e4) as i32)
    }
}

/// The candidates that are worth offering, best first, and the first one's lead over the second.
fn offer<'a>(scored: impl Iterator<Item = (f32, &'a str)>) -> (Vec<String>, f32) {
    let scored = ranked(scored);
    let best = scored[0].0;
    let lead = scored.get(1).map_or(f32::MAX, |second| best - second.0);
    let close = scored[1..].iter().take_while(|(score, _)| best - score < WORTH_OFFERING);
    let offered = scored[..1].iter().chain(close).take(MOST_SUGGESTIONS);
    (offered.map(|(_, text)| text.to_string()).collect(), lead)
}

/// Whether a folded word and its correction part ways only at the word's last letter, by more than
/// a letter left out or doubled.
fn has_other_ending(word: &str, correction: &str) -> bool {
    let mut letters = word.chars();
    letters.next_back().is_some_and(|last| {
        correction.starts_with(letters.as_str())
            && !correction.starts_with(word)
            && !correction.ends_with(last)
    })
}

impl Site<'_> {
    /// The strongest objection to what starts here.
    pub fn doubt(&self, recurrences: &Recurrences) -> Option<Doubt> {
        let Site { options, passage, at, word, .. } = *self;
        if options.accepted.contains(word) {
            return None;
        }
        let sets = self.experts.at(passage, at).filter(|_| options.wants(Kind::Confusable));
        let confusable = sets.filter_map(|found| self.confusable(found)).max_by_key(Doubt::rank);
        let spelling = match Status::of(passage, at, word) {
            Status::Suspect if options.wants_non_words() => {
                self.non_word(recurrences.around(word, at))
            }
            // An expert knows more of its set than the general methods do.
            Status::Established if options.wants(Kind::RealWord) && confusable.is_none() => {
                self.real_word()
            }
            _ => None,
        };
        let split = options.wants(Kind::Split).then(|| self.split()).flatten();
        [confusable, spelling, split].into_iter().flatten().max_by_key(Doubt::rank)
    }

    /// How much surer a respelling must be to be applied unasked. Quoted speech is where dialect is
    /// written, an apostrophe that the correction lacks marks letters that were left out on purpose,
    /// and another ending often makes a rare form or a loanword, such as `schemae` or `obscura`.
    fn reluctance(&self, correction: &str) -> f32 {
        let Site { passage, at, word, .. } = *self;
        if differ_only_in_hyphens(word, correction) {
            return f32::INFINITY;
        }
        let is_elided =
            passage.touches_apostrophe(at) || (word.contains('\'') && !correction.contains('\''));
        4.0 * f32::from(passage.is_quoted(at))
            + 3.0 * f32::from(is_elided)
            + 2.0 * f32::from(has_other_ending(word, correction))
    }

    /// How much to take off the log odds against a member, for what the context cannot show: that it
    /// is part of a name or a title, or amid words that were never learned.
    fn caution_on_member(&self, end: usize, window: &Window) -> f32 {
        const NAME: f32 = 6.0;
        let Site { passage, at, .. } = *self;
        let opens_name = passage.slots[at].has_capital() && passage.looks_like_name(end);
        let name = if passage.is_name(at) { NAME } else { f32::from(opens_name) };
        // A paragraph that ends without punctuation is a heading or a fragment.
        let fragment = f32::from(window[1].is_boundary()) + f32::from(window.context(3) < 4.0);
        name + 0.5 * fragment + 0.5 * window.unfamiliar(1) + 0.25 * window.unfamiliar(4).powi(2)
    }

    fn confusable(&self, Occurrence { expert: set, member, tokens }: Occurrence) -> Option<Doubt> {
        let Site { passage, experts, options, .. } = *self;
        let (expert, members) = (&experts.all[set], &experts.all[set].learned.members);
        if expert.is_silent(member) || options.silences(members) {
            return None;
        }
        let place = Place::new(passage.language, passage.window(tokens.clone()));
        let regression = expert.suspect(&place.window, member)?;
        let scores = expert.weigh(&expert.evidence(passage, tokens.clone(), &place, &regression));
        let (meant, odds) = best_rival(&scores[..expert.len()], member);
        let odds = odds - self.caution_on_member(tokens.end, &place.window);
        let least = expert.thresholds.get(member * expert.len() + meant).unwrap_or(&OF_OWN_SET);
        let passes = odds > least.flag(options.sensitivity) && !passage.is_mention(tokens.clone());
        if !passes {
            return None;
        }
        let rivals = (0..expert.len()).filter(|&one| one == meant || scores[one] > scores[member]);
        let (suggestions, lead) = offer(rivals.map(|one| (scores[one], &*members[one])));
        let (kind, expert) = (Kind::Confusable, Some(set));
        let is_sure = odds > least.fix() && lead > CLEAR_LEAD;
        Some(Doubt { tokens, suggestions, kind, odds: odds + SLIP, is_sure, expert })
    }

    /// A judge's doubt, if the first of its scores passes. The second is for fixing.
    fn judged(&self, kind: Kind, [flag, fix]: [f32; 2], suggestions: Vec<String>) -> Option<Doubt> {
        let (judge, len) = match kind {
            Kind::RealWord => (&self.judges.real_word, 1),
            Kind::Split => (&self.judges.split, 2),
            _ => (&self.judges.non_word, 1),
        };
        let tokens = self.at..self.at + len;
        let (odds, is_sure) = (flag + judge.shift, fix > judge.thresholds.fix());
        let doubt = Doubt { tokens, suggestions, kind, odds, is_sure, expert: None };
        (flag > judge.thresholds.flag(self.options.sensitivity)).then_some(doubt)
    }

    fn non_word(&self, recurrences: usize) -> Option<Doubt> {
        let (corrections, [flag, fix]) = self.misspelling(recurrences)?;
        let (suggestions, _) = offer(corrections.iter().map(|(score, text)| (*score, &**text)));
        // The threshold for flagging is low already, and lowering it as much would flag rare words.
        let flag = flag + 0.55 * self.carelessness;
        let fix = fix + 1.2 * self.carelessness - self.reluctance(&suggestions[0]);
        let kind = if suggestions[0].contains(' ') { Kind::Merge } else { Kind::NonWord };
        self.judged(kind, [flag, fix], suggestions)
    }

    fn real_word(&self) -> Option<Doubt> {
        let (judge, lexicon) = (&self.judges.real_word, &self.passage.language.lexicon);
        let rivals = self.rivals_ahead()?;
        let scored = rivals.iter().map(|(id, row)| (judge.chooser.score(row), lexicon.text(*id)));
        let flag = log_sum(scored.clone().map(|(score, _)| score)) + 0.5 * self.carelessness;
        let (suggestions, lead) = offer(scored);
        let reluctance =
            if lead > CLEAR_LEAD { self.reluctance(&suggestions[0]) } else { f32::INFINITY };
        self.judged(Kind::RealWord, [flag, flag - reluctance], suggestions)
    }

    fn split(&self) -> Option<Doubt> {
        let (joined, row) = self.joined()?;
        self.judged(Kind::Split, [self.judges.split.chooser.score(&row); 2], vec![joined])
    }
}
