//! What each source of candidates holds against one position.

use std::ops::Range;

use corpora::fold_into;

use super::Parts;
use super::Speller;
use super::carelessness::Carelessness;
use super::judges::Judge;
use crate::budget::Thresholds;
use crate::experts::{Features, Occurrence, best_rival};
use crate::spelling::Status;
use crate::spelling::recurrences::Recurrences;
use crate::{Caveat, CheckOptions, Kind};
use language::choice::log_sum;
use language::{Passage, Window};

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
    pub caveat: Option<Caveat>,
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
fn offer(mut scored: Vec<(f32, &str)>) -> (Vec<String>, f32) {
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = scored[0].0;
    let lead = scored.get(1).map_or(f32::MAX, |second| best - second.0);
    let close = scored[1..].iter().take_while(|(score, _)| best - score < WORTH_OFFERING);
    let offered = scored[..1].iter().chain(close).take(MOST_SUGGESTIONS);
    (offered.map(|(_, text)| text.to_string()).collect(), lead)
}

fn caveat(is_sure: bool) -> Option<Caveat> {
    (!is_sure).then_some(Caveat::Unsure)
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

/// How much surer a respelling must be to be applied unasked. Quoted speech is where dialect is
/// written, an apostrophe that the correction lacks marks letters that were left out on purpose,
/// and another ending often makes a rare form or a loanword, such as `schemae` or `obscura`. Where
/// hyphens go is a matter of style, however sure the corpus is.
fn reluctance(passage: &Passage, at: usize, word: &str, correction: &str) -> f32 {
    if word.replace('-', "") == correction.replace('-', "") {
        return f32::INFINITY;
    }
    let is_elided =
        passage.touches_apostrophe(at) || (word.contains('\'') && !correction.contains('\''));
    4.0 * f32::from(passage.is_quoted(at))
        + 3.0 * f32::from(is_elided)
        + 2.0 * f32::from(has_other_ending(word, correction))
}

/// How much to take off the log odds against a word, for what the context cannot show: that it is
/// part of a name or a title, or mentioned and not used, or amid words that were never learned.
fn caution(passage: &Passage, tokens: Range<usize>, window: &Window) -> f32 {
    const NAME: f32 = 6.0;
    if passage.is_mention(tokens.clone()) {
        return f32::INFINITY;
    }
    let opens_name = passage.slots[tokens.start].case != corpora::Case::Lower
        && passage.looks_like_name(tokens.end);
    let is_name = passage.looks_like_name(tokens.start) || passage.is_known_name(tokens.start);
    let name = if is_name { NAME } else { f32::from(opens_name) };
    // A paragraph that ends without punctuation is a heading or a fragment.
    let fragment = 0.5 * (f32::from(window[1].is_boundary()) + f32::from(window.context(3) < 4.0));
    name + fragment + 0.5 * window.unfamiliar(1) + 0.25 * window.unfamiliar(4).powi(2)
}

/// What one thread keeps from one position to the next.
#[derive(Default)]
pub(super) struct Scratch {
    features: Features,
    word: String,
}

pub(super) struct Inspector<'a> {
    model: &'a Parts<'a>,
    options: &'a CheckOptions,
    recurrences: Recurrences,
    pub carelessness: Carelessness,
}

impl<'a> Inspector<'a> {
    pub fn new(model: &'a Parts<'a>, options: &'a CheckOptions, passage: &Passage) -> Self {
        let recurrences = if options.wants_non_words() {
            Recurrences::new(passage)
        } else {
            Recurrences::default()
        };
        Inspector { model, options, recurrences, carelessness: Carelessness::default() }
    }

    /// The strongest objection to what starts at `at`.
    pub fn doubt(
        &self,
        passage: &Passage,
        at: usize,
        Scratch { features, word }: &mut Scratch,
    ) -> Option<Doubt> {
        let wants = |kind| self.options.kinds.contains(&kind);
        let confusable =
            wants(Kind::Confusable).then(|| self.confusable(passage, at, features)).flatten();
        if self.options.accepted.is_empty() && self.options.kinds == [Kind::Confusable] {
            return confusable;
        }
        fold_into(passage.written(at), word);
        if self.options.accepted.contains(word.as_str()) {
            return None;
        }
        let speller =
            Speller { spelling: self.model.spelling, experts: self.model.experts, passage };
        let spelling = match Status::of(speller.passage, at, word) {
            Status::Suspect if self.options.wants_non_words() => self.non_word(speller, at, word),
            // An expert knows more of its set than the general methods do.
            Status::Established if wants(Kind::RealWord) && confusable.is_none() => {
                self.real_word(speller, at, word)
            }
            _ => None,
        };
        let split = wants(Kind::Split).then(|| self.split(speller, at, word)).flatten();
        [confusable, spelling, split].into_iter().flatten().max_by_key(Doubt::rank)
    }

    fn confusable(&self, passage: &Passage, at: usize, features: &mut Features) -> Option<Doubt> {
        let (mut best, mut seen): (Option<Doubt>, Option<(usize, Window)>) = (None, None);
        for found in self.model.experts.at(passage, at) {
            let expert = &self.model.experts.all[found.expert];
            if expert.is_silent(found.member) {
                continue;
            }
            // A word may be in several sets, and they all see the same.
            let window = match &seen {
                Some((end, window)) if *end == found.tokens.end => window,
                _ => &seen.insert((found.tokens.end, passage.window(found.tokens.clone()))).1,
            };
            let doubt = self.ask_expert(passage, found, window, features);
            best = best.into_iter().chain(doubt).max_by_key(Doubt::rank);
        }
        best
    }

    fn ask_expert(
        &self,
        passage: &Passage,
        Occurrence { expert: index, member, tokens }: Occurrence,
        window: &Window,
        features: &mut Features,
    ) -> Option<Doubt> {
        let (experts, expert) = (self.model.experts, &self.model.experts.all[index]);
        let regression = expert.suspect(window, member, experts.evidence, features)?;
        let members = &expert.learned.members;
        if self.options.silences(members) {
            return None;
        }
        let place = language::Place::new(passage.language, window.clone());
        let rows = expert.evidence(passage, tokens.clone(), &place, &regression, experts.evidence);
        let scores = expert.weigh(&rows);
        let (meant, odds) = best_rival(&scores[..expert.len()], member);
        let odds = odds - caution(passage, tokens.clone(), window);
        let thresholds =
            expert.thresholds.get(member * expert.len() + meant).unwrap_or(&OF_OWN_SET);
        (odds > thresholds.flag(self.options.sensitivity)).then(|| {
            let rivals =
                (0..expert.len()).filter(|&rival| rival == meant || scores[rival] > scores[member]);
            let (suggestions, lead) =
                offer(rivals.map(|rival| (scores[rival], members[rival].as_str())).collect());
            let caveat = caveat(odds > thresholds.fix() && lead > CLEAR_LEAD);
            Doubt {
                tokens,
                suggestions,
                kind: Kind::Confusable,
                odds: odds + SLIP,
                caveat,
                expert: Some(index),
            }
        })
    }

    fn non_word(&self, speller: Speller, at: usize, word: &str) -> Option<Doubt> {
        let (judges, judge) = (&self.model.judges, &self.model.judges.non_word);
        let mut misspelling = speller.misspelling(at, word, self.recurrences.around(word, at))?;
        let (scores, [flag, fix]) = judges.judge_non_word(&mut misspelling);
        // The threshold for flagging is low already, and lowering it as much would flag rare words.
        let score = flag + 0.55 * self.carelessness.at(at);
        let fix = fix + 1.2 * self.carelessness.at(at);
        if !self.passes(judge, score) {
            return None;
        }
        let texts = misspelling.corrections.iter().map(|(text, _)| text.as_str());
        let (suggestions, _) = offer(scores.into_iter().zip(texts).collect());
        let fix = fix - reluctance(speller.passage, at, word, &suggestions[0]);
        Some(Doubt {
            tokens: at..at + 1,
            kind: if suggestions[0].contains(' ') { Kind::Merge } else { Kind::NonWord },
            suggestions,
            odds: score + judge.shift,
            caveat: caveat(fix > judge.thresholds.fix()),
            expert: None,
        })
    }

    fn real_word(&self, speller: Speller, at: usize, word: &str) -> Option<Doubt> {
        let (judge, lexicon) = (&self.model.judges.real_word, &self.model.language.lexicon);
        let rivals = speller.real_word(at, word);
        if rivals.is_empty() {
            return None;
        }
        let scored: Vec<_> =
            rivals.iter().map(|(id, row)| (judge.chooser.score(row), lexicon.text(*id))).collect();
        let score = log_sum(scored.iter().map(|(score, _)| *score));
        let score = score + 0.5 * self.carelessness.at(at);
        if !self.passes(judge, score) {
            return None;
        }
        let (suggestions, lead) = offer(scored);
        let fix = score - reluctance(speller.passage, at, word, &suggestions[0]);
        Some(Doubt {
            tokens: at..at + 1,
            suggestions,
            kind: Kind::RealWord,
            odds: score + judge.shift,
            caveat: caveat(fix > judge.thresholds.fix() && lead > CLEAR_LEAD),
            expert: None,
        })
    }

    fn split(&self, speller: Speller, at: usize, word: &str) -> Option<Doubt> {
        let (judge, (id, row)) = (&self.model.judges.split, speller.split(at, word)?);
        let score = judge.chooser.score(&row);
        self.passes(judge, score).then(|| Doubt {
            tokens: at..at + 2,
            suggestions: vec![self.model.language.lexicon.text(id).to_owned()],
            kind: Kind::Split,
            odds: score + judge.shift,
            caveat: caveat(score > judge.thresholds.fix()),
            expert: None,
        })
    }

    fn passes(&self, judge: &Judge, score: f32) -> bool {
        score > judge.thresholds.flag(self.options.sensitivity)
    }
}
