//! A string that may be no word: its corrections, ranked in context (Jacquemont et al. 2007), and
//! what decides whether to flag it and whether to fix it (Whitelaw et al. 2009).

use std::ops::Range;

use corpora::{Case, Map, fold};

use super::distance::{Pattern, for_each_edit, reach};
use super::shape::Shape;
use super::{Speller, sound};
use crate::array::Index;
use crate::choice::{Chooser, log_sum};
use crate::language::fluency::View;
use crate::language::{Passage, Slot};

/// The features of one correction.
pub(crate) type Row = [f32; 25];

/// The features of a whole decision.
pub(crate) type Summary = [f32; 32];

/// The weights of a ranker that has had no text to learn from: a noisy channel.
pub(crate) const RANK_PRIOR: [f32; 4] = [3.0, 1.0, 0.7, 0.2];
pub(crate) const FLAG_PRIOR: [f32; 2] = [0.0, 1.0];
pub(crate) const FIX_PRIOR: [f32; 3] = [-1.0, 0.0, 1.0];

/// The log chance of a misspelling that training was told of.
const KNOWN: f32 = -0.5;

/// The log chance above which a slip is one of those that people make most.
const ORDINARY_CHANCE: f32 = -4.1;

/// The chance of leaving out a space, which is mostly lost after or before a very short word.
pub(super) fn merge_chance(first: &str, second: &str) -> f32 {
    0.2 / first.chars().count().min(second.chars().count() + 2).pow(2) as f32
}

/// Where a text has each word that is not established. One that recurs is probably meant.
#[derive(Default)]
pub(crate) struct Recurrences(Map<String, Vec<u32>>);

impl Recurrences {
    pub fn new(passage: &Passage) -> Recurrences {
        let mut places = Map::<String, Vec<u32>>::default();
        for at in passage
            .positions()
            .filter(|&at| !passage.language.establishes(passage.slots[at].id, ""))
        {
            places.entry(fold(passage.written(at))).or_default().push(at as u32);
        }
        Recurrences(places)
    }

    /// How often `word` stands within some pages of `at`, apart from there.
    pub fn around(&self, word: &str, at: usize) -> usize {
        const REACH: usize = 3000;
        let places = self.0.get(word).map_or(&[][..], Vec::as_slice);
        let before = |limit: usize| places.partition_point(|&place| (place as usize) < limit);
        (before(at + REACH) - before(at.saturating_sub(REACH))).saturating_sub(1)
    }
}

/// A string in doubt, with its corrections.
pub(crate) struct Misspelling {
    /// Each folded correction of the whole token, with its features.
    pub corrections: Vec<(String, Row)>,
    /// The features that do not depend on the correction.
    own: [f32; 19],
    /// What to take off its scores.
    pub caution: f32,
}

/// A correction, before the context has had its say.
struct Candidate {
    text: String,
    slots: Vec<Slot>,
    chance: f32,
}

impl Speller<'_> {
    /// The part of a hyphenated word that is in doubt, if any is.
    fn doubtful_part(&self, word: &str) -> Option<Range<usize>> {
        if !word.contains('-') {
            return Some(0..word.len());
        }
        let parts = word.split('-').scan(0, |start, part| {
            Some(std::mem::replace(start, *start + part.len() + 1))
                .map(|start| start..start + part.len())
        });
        let language = self.passage.language;
        let mut doubtful = parts.filter(|part| {
            word[part.clone()].chars().count() > 3 && !language.is_established(&word[part.clone()])
        });
        doubtful.next().filter(|_| !language.is_established(&word.replace('-', "")))
    }

    fn candidates(&self, word: &str, is_capital: bool) -> Vec<Candidate> {
        let (language, spelling) = (self.passage.language, self.spelling);
        let lexicon = &language.lexicon;
        let known: Vec<_> = spelling.known.get(Index::key(word.as_bytes(), 0)).collect();
        if !known.is_empty() {
            return known
                .into_iter()
                .map(|id| Candidate {
                    text: lexicon.text(id).to_owned(),
                    slots: vec![language.slot_of(id)],
                    chance: KNOWN,
                })
                .collect();
        }
        let text = |id| lexicon.bytes(id);
        let mut near = spelling.neighbours.near(word, 1, text);
        let has_common_neighbour =
            near.iter().any(|&id| lexicon.count(id) >= lexicon.header().established_from);
        // Most capitalized strings are names, and a far word is no evidence against a short name.
        let reach = reach(word.chars().count().saturating_sub(if is_capital { 3 } else { 0 }));
        if reach > 1 && !has_common_neighbour {
            const MOST_FAR: usize = 20;
            let mut far = spelling.neighbours.near(word, reach, text);
            far.sort_unstable();
            near.extend(far.into_iter().take(MOST_FAR));
        }
        let pattern = Pattern::new(word);
        near.extend(spelling.alike(word).filter(|&id| {
            (1..=if is_capital { 2 } else { usize::MAX })
                .contains(&pattern.distance_to_bytes(text(id)))
        }));
        near.sort_unstable();
        near.dedup();
        let candidate = |text: &str, slots| Candidate {
            text: text.to_owned(),
            slots,
            chance: spelling.slips.log_chance(text, word),
        };
        let mut candidates: Vec<Candidate> = near
            .iter()
            .map(|&id| candidate(lexicon.text(id), vec![language.slot_of(id)]))
            .collect();
        // The word lists have words that the corpus lacks.
        if lexicon.trusted_words() > 0 && !has_common_neighbour && !is_capital {
            for_each_edit(word, &lexicon.header().alphabet, |edited| {
                if lexicon.is_trusted(edited) && candidates.iter().all(|other| other.text != edited)
                {
                    candidates.push(candidate(edited, language.slots(edited)));
                }
            });
        }
        for (first, second) in word.char_indices().skip(1).map(|(at, _)| word.split_at(at)) {
            if [first, second]
                .iter()
                .all(|part| lexicon.id(part).is_some() && language.is_established(part))
            {
                let text = format!("{first} {second}");
                candidates.push(Candidate {
                    slots: language.slots(&text),
                    text,
                    chance: merge_chance(first, second).ln(),
                });
            }
        }
        candidates
    }

    /// The corrections of the token at `at`, whose folded form is `token`.
    pub fn misspelling(&self, at: usize, token: &str, recurrences: usize) -> Option<Misspelling> {
        const SHORTLIST: usize = 7;
        let (passage, language) = (self.passage, self.passage.language);
        // A name that a text uses again and again is spelled as its writer wants it.
        if recurrences > 1 && passage.looks_like_name(at) && passage.slots[at].case == Case::Title {
            return None;
        }
        let (lexicon, part) = (&language.lexicon, self.doubtful_part(token)?);
        let (word, window) = (&token[part.clone()], passage.window(at..at + 1));
        let history = language.history(View::Words, window.left(4));
        let glance = |candidate: Candidate| {
            let rest = candidate.slots.array_windows().map(|[first, second]| {
                language.history(View::Words, &[*first]).probability(second.symbol).ln()
            });
            (
                candidate.chance
                    + language.glance(&history, &candidate.slots, &window[1])
                    + rest.sum::<f32>(),
                candidate,
            )
        };
        let candidates = self.candidates(word, passage.slots[at].case != Case::Lower).into_iter();
        let mut candidates: Vec<_> = candidates
            .filter(|candidate| candidate.slots.len() == 1 || word == token)
            .map(glance)
            .collect();
        let found = candidates.len() as f32;
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        candidates.truncate(SHORTLIST);

        let written = language.slot(word, passage.slots[at].case);
        let (own_fit, shape) = (
            language.fit(&window, &[written]),
            Shape::of(word, language, &self.spelling.letters, &self.spelling.suffixes),
        );
        let topic = language.topics.topic(lexicon, passage.neighbourhood(at..at + 1, 40));
        let (pattern, alike) = (Pattern::new(word), self.spelling.alike(word).collect::<Vec<_>>());
        let (len, context) = (pattern.len as f32, window.context(3));
        let is_capital = written.case == Case::Title;
        let is_name = f32::from(is_capital && !passage.starts_sentence(at));
        let punctuation = [-1, 1]
            .iter()
            .filter(|&&offset| {
                !window[offset].is_unfamiliar() && !lexicon.traits(window[offset].id).is_word()
            })
            .count() as f32;
        let correction = |(_, Candidate { text, slots, chance }): (f32, Candidate)| {
            let (fit, id) = (language.fit(&window, &slots), slots[0].id);
            let [words, fine, coarse, skipping] = fit.margins(&own_fit);
            let same_start = word.chars().zip(text.chars()).take_while(|(a, b)| a == b).count();
            let keys = word
                .chars()
                .zip(text.chars())
                .nth(same_start)
                .and_then(|(a, b)| sound::key_distance(a, b));
            let edits = if chance == KNOWN { 1.0 } else { pattern.distance(&text) as f32 };
            let wants_capital = slots[0].case != Case::Lower;
            #[rustfmt::skip]
            let row = [
                1.0, chance, words, fine, coarse, skipping, words * context / 6.0,
                slots.iter().map(|slot| lexicon.log_count(slot.id)).fold(f32::MAX, f32::min),
                edits, edits / len, same_start as f32 / len, keys.unwrap_or(3.0) / len, f32::from(slots.len() > 1),
                fit.seen_after, fit.seen_before, language.topics.cohesion(&topic, id),
                f32::from(id != corpora::UNKNOWN && passage.recurrences(id, at, 200) > 0),
                f32::from(slots.len() == 1 && alike.contains(&id)), f32::from(wants_capital && !is_capital), is_name * f32::from(!wants_capital),
                len, shape.letters, lexicon.log_count(written.id), punctuation,
                f32::from(self.spelling.suffixes.rank(word, &text).is_some()),
            ];
            ([&token[..part.start], &text, &token[part.end..]].concat(), row)
        };
        let capitals =
            [-1, 1].iter().filter(|&&offset| window[offset].case != Case::Lower).count() as f32;
        #[rustfmt::skip]
        let own = [
            is_name, f32::from(is_capital), f32::from(is_capital) * capitals, found.ln_1p(), len, context, lexicon.log_count(written.id),
            shape.letters / (len + 1.0), shape.worst_letter, shape.derivation, shape.relatives, shape.head / len, shape.stem / len, shape.compound,
            (recurrences.min(8) as f32).ln_1p(), window.unfamiliar(1), window.unfamiliar(6),
            f32::from(part.len() < token.len()), f32::from(word.contains('\'') || self.passage.touches_apostrophe(at)),
        ];
        let corrections: Vec<_> = candidates.into_iter().map(correction).collect();
        let likeliest = corrections.first()?.1[1];
        let caution = if likeliest == KNOWN {
            -8.0
        } else {
            self.caution(at, word, likeliest > ORDINARY_CHANCE, recurrences)
                + f32::from(part.len() < token.len())
        };
        Some(Misspelling { corrections, own, caution })
    }

    /// How much less to believe that `word` is wrong than planted slips teach. Users' text has
    /// more names and jargon than held-out text, whose names and jargon the corpus knows. The
    /// amounts were set by reading the findings in software documentation.
    fn caution(&self, at: usize, word: &str, is_plain_slip: bool, recurrences: usize) -> f32 {
        const CODE_REACH: usize = 200;
        let passage = self.passage;
        let beside_name =
            f32::from(passage.looks_like_name(at - 1) || passage.looks_like_name(at + 1));
        let capital = match passage.slots[at].case {
            Case::Lower => 0.0,
            _ if passage.starts_sentence(at) || passage.language.lexicon.capitalizes_nouns() => {
                1.0 + beside_name
            }
            _ => 2.5 + beside_name,
        };
        let has_vowels =
            passage.language.lexicon.header().alphabet.iter().copied().any(sound::is_vowel);
        let abbreviation = 2.0 * f32::from(has_vowels && !word.contains(sound::is_vowel));
        let heading = f32::from(passage.slots[at + 1].is_boundary());
        let code =
            passage.recurrences(corpora::OPAQUE, at, CODE_REACH).saturating_sub(1).min(2) as f32;
        let jargon = (recurrences.min(8) as f32).ln_1p() + 0.7 * code;
        capital + abbreviation + heading + jargon * if is_plain_slip { 0.7 } else { 2.0 }
    }
}

impl Misspelling {
    /// What to add to the score for fixing. Dialect and jargon lie one arbitrary edit from a word as
    /// often as planted slips do, but seldom one of the edits that people make most.
    pub fn plainness(&self) -> f32 {
        (0.6 * (self.corrections[0].1[1] - ORDINARY_CHANCE)).max(-1.0)
    }

    /// Puts the best correction first, and gives the scores in that order and the summary.
    pub fn rank(&mut self, ranker: &Chooser) -> (Vec<f32>, Summary) {
        let mut scored: Vec<_> = self
            .corrections
            .drain(..)
            .map(|correction| (ranker.score(&correction.1), correction))
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let scores: Vec<f32>;
        (scores, self.corrections) = scored.into_iter().unzip();
        let (best, second) = (
            &self.corrections[0].1,
            scores.get(1).map_or(12.0, |second| (scores[0] - second).min(12.0)),
        );
        let others = log_sum(scores[1..].iter().copied().chain([0.0]));
        #[rustfmt::skip]
        let ranked = [
            1.0, log_sum(scores.iter().copied()), scores[0] - others, second,
            best[1], best[2], best[3], best[7], best[9], best[12], best[13] + best[14], best[16], best[24],
        ];
        let mut features = ranked.into_iter().chain(self.own);
        (scores, std::array::from_fn(|_| features.next().unwrap_or(0.0)))
    }
}
