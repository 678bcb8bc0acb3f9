//! A string that may be no word: its corrections, ranked in context (Jacquemont et al. 2007), and
//! what decides whether to flag it and whether to fix it (Whitelaw et al. 2009).

use std::ops::Range;

use corpora::{Case, UNKNOWN};

use super::Speller;
use super::real_word::{RECURRENCE_REACH, TOPIC_REACH};
use crate::spelling::corrections::{Correction, KNOWN};
use crate::spelling::distance::Pattern;
use crate::spelling::phonics;
use crate::spelling::shape::Shape;
use language::View;
use language::choice::{Chooser, log_sum};
use language::{Slot, Window};

static KEYBOARDS: std::sync::LazyLock<phonics::Keyboards> =
    std::sync::LazyLock::new(|| phonics::Phonics::parse(phonics::OF_FORMAT_1).keyboards);

/// The features of one correction.
pub(crate) type Row = [f32; 26];

/// Where a [`Row`] has the log chance of its slip.
const CHANCE: usize = 1;

/// The features of the best correction that a [`Summary`] repeats: the chance, the margins by
/// words and by fine classes, the count, the edits a letter, whether it is two words, the longest
/// contexts that had it, and whether it recurs or is another form of what was written.
const TELLING: [usize; 10] = [CHANCE, 2, 3, 7, 9, 12, 13, 14, 16, 24];

/// The features of the string itself.
type Traits = [f32; 19];

/// The features of a whole decision: four of the ranking, the [`TELLING`] ones, and the [`Traits`].
pub(crate) type Summary = [f32; 33];

/// The log chance above which a slip is one of those that people make most.
const ORDINARY_CHANCE: f32 = -4.1;

/// A string in doubt, with its corrections.
pub(crate) struct Misspelling {
    /// Each folded correction of the whole token, with its features. There is at least one.
    pub corrections: Vec<(String, Row)>,
    traits: Traits,
    /// What to take off its scores.
    pub caution: f32,
}

/// A string in doubt, in its place.
struct Suspect<'a> {
    at: usize,
    /// Folded. It is a token, or one part of a token with hyphens.
    word: &'a str,
    is_part: bool,
    slot: Slot,
    window: Window,
    /// How often the text has it nearby.
    recurrences: usize,
}

impl Speller<'_> {
    /// The corrections of the token at `at`, whose folded form is `token`.
    pub fn misspelling(&self, at: usize, token: &str, recurrences: usize) -> Option<Misspelling> {
        let (passage, language) = (self.passage, self.passage.language);
        let case = passage.slots[at].case;
        // A name that a text uses again and again is spelled as its writer wants it.
        if recurrences > 1 && case == Case::Title && passage.looks_like_name(at) {
            return None;
        }
        let part = self.doubtful_part(token)?;
        let word = &token[part.clone()];
        let suspect = Suspect {
            at,
            word,
            is_part: word != token,
            slot: language.slot(word, case),
            window: passage.window(at..at + 1),
            recurrences,
        };
        let mut corrections = self.spelling.corrections(language, word, case != Case::Lower);
        corrections.retain(|correction| !suspect.is_part || correction.slots.len() == 1);
        let found = corrections.len();
        let shortlist = self.likeliest(&suspect, corrections);
        let caution = self.caution(&suspect, shortlist.first()?.chance);
        let shape = Shape::of(word, language, &self.spelling.letters, &self.spelling.suffixes);
        let whole = |correction: &Correction| {
            [&token[..part.start], &correction.text, &token[part.end..]].concat()
        };
        let rows = self.correction_rows(&suspect, &shape, &shortlist);
        Some(Misspelling {
            corrections: shortlist.iter().map(whole).zip(rows).collect(),
            traits: self.traits(&suspect, &shape, found),
            caution,
        })
    }

    /// The part of a hyphenated word that is in doubt, if any is.
    fn doubtful_part(&self, word: &str) -> Option<Range<usize>> {
        if !word.contains('-') {
            return Some(0..word.len());
        }
        let (language, mut start) = (self.passage.language, 0);
        for part in word.split('-') {
            if part.chars().count() > 3 && !language.is_established(part) {
                let is_closed_elsewhere = language.is_established(&word.replace('-', ""));
                return (!is_closed_elsewhere).then_some(start..start + part.len());
            }
            start += part.len() + 1;
        }
        None
    }

    /// The few corrections that are likeliest by the nearest words alone, best first.
    fn likeliest(&self, suspect: &Suspect, corrections: Vec<Correction>) -> Vec<Correction> {
        const MOST: usize = 7;
        // In log probability. One that is further behind the first is not worth a closer look.
        const MOST_BEHIND: f32 = 10.0;
        let (language, window) = (self.passage.language, &suspect.window);
        let history = language.history(View::Words, window.left(4));
        let estimate = |Correction { slots, chance, .. }: &Correction| {
            let pairs = slots.iter().zip(slots[1..].iter().chain([&window[1]]));
            let rest: f32 = pairs.map(|(slot, next)| language.log_pair(slot, next)).sum();
            chance + language.log_after(&history, &slots[0]) + rest
        };
        let mut scored: Vec<_> = corrections.into_iter().map(|one| (estimate(&one), one)).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let least = scored.first().map_or(0.0, |best| best.0 - MOST_BEHIND);
        let close = scored.into_iter().take(MOST).take_while(|(score, _)| *score > least);
        close.map(|(_, correction)| correction).collect()
    }

    fn correction_rows(
        &self,
        suspect: &Suspect,
        shape: &Shape,
        corrections: &[Correction],
    ) -> Vec<Row> {
        let Suspect { at, word, slot: written, ref window, .. } = *suspect;
        let (passage, language) = (self.passage, self.passage.language);
        let (lexicon, topics) = (&language.lexicon, &language.topics);
        let own_fit = language.fit(window, &[written]);
        let topic = topics.topic(lexicon, passage.neighbourhood(at..at + 1, TOPIC_REACH));
        let (pattern, alike) = (Pattern::new(word), self.spelling.alike(word).collect::<Vec<_>>());
        let (len, is_capital) = (pattern.len as f32, written.case == Case::Title);
        let is_punctuation =
            |slot: Slot| !slot.is_unfamiliar() && !lexicon.traits(slot.id).is_word();
        let row = |Correction { text, slots, chance }: &Correction| {
            let (fit, id) = (language.fit(window, slots), slots[0].id);
            let [words, fine, coarse, skipping] = fit.margins(&own_fit);
            let letters = || word.chars().zip(text.chars());
            let same_start = letters().take_while(|(a, b)| a == b).count();
            let keys = letters().nth(same_start).and_then(|(a, b)| KEYBOARDS.distance(a, b));
            let edits = if *chance == KNOWN { 1.0 } else { pattern.distance(text) as f32 };
            let wants_capital = slots[0].case != Case::Lower;
            [
                1.0,
                *chance,
                words,
                fine,
                coarse,
                skipping,
                words * window.context(3) / 6.0,
                slots.iter().map(|slot| lexicon.log_count(slot.id)).fold(f32::MAX, f32::min),
                edits,
                edits / len,
                same_start as f32 / len,
                keys.unwrap_or(3.0) / len,
                f32::from(slots.len() > 1),
                fit.seen_after,
                fit.seen_before,
                topics.cohesion(&topic, id),
                f32::from(id != UNKNOWN && passage.recurrences(id, at, RECURRENCE_REACH) > 0),
                f32::from(slots.len() == 1 && alike.contains(&id)),
                f32::from(wants_capital && !is_capital),
                f32::from(is_capital && !wants_capital && !passage.starts_sentence(at)),
                len,
                shape.letters,
                lexicon.log_count(written.id),
                f32::from(is_punctuation(window[-1])) + f32::from(is_punctuation(window[1])),
                f32::from(self.spelling.suffixes.rank(word, text).is_some()),
                f32::from(word.chars().next_back() == text.chars().next_back()),
            ]
        };
        corrections.iter().map(row).collect()
    }

    fn traits(&self, suspect: &Suspect, shape: &Shape, corrections: usize) -> Traits {
        let Suspect { at, word, is_part, slot, ref window, recurrences } = *suspect;
        let (len, is_capital) = (word.chars().count() as f32, slot.case == Case::Title);
        [
            f32::from(is_capital && !self.passage.starts_sentence(at)),
            f32::from(is_capital),
            f32::from(is_capital) * window.capitals(),
            (corrections as f32).ln_1p(),
            len,
            window.context(3),
            self.passage.language.lexicon.log_count(slot.id),
            shape.letters / (len + 1.0),
            shape.worst_letter,
            shape.derivation,
            shape.relatives,
            shape.head / len,
            shape.stem / len,
            shape.compound,
            (recurrences.min(8) as f32).ln_1p(),
            window.unfamiliar(1),
            window.unfamiliar(6),
            f32::from(is_part),
            f32::from(word.contains('\'') || self.passage.touches_apostrophe(at)),
        ]
    }

    /// How much less to believe that a string is wrong than planted slips teach, given the chance
    /// of its likeliest slip. Users' text has more names and jargon than held-out text, whose names
    /// and jargon the corpus knows. The amounts were set by reading the findings in software
    /// documentation.
    fn caution(&self, suspect: &Suspect, chance: f32) -> f32 {
        const CODE_REACH: usize = 200;
        if chance == KNOWN {
            return -8.0;
        }
        let Suspect { at, word, is_part, slot, ref window, recurrences } = *suspect;
        let (passage, lexicon) = (self.passage, &self.passage.language.lexicon);
        let beside_name =
            f32::from(passage.looks_like_name(at - 1) || passage.looks_like_name(at + 1));
        let capital = match slot.case {
            Case::Lower => 0.0,
            _ if passage.starts_sentence(at) || lexicon.capitalizes_nouns() => 1.0 + beside_name,
            _ => 2.5 + beside_name,
        };
        let has_vowels = lexicon.header().alphabet.iter().copied().any(phonics::is_vowel);
        let abbreviation = 2.0 * f32::from(has_vowels && !word.contains(phonics::is_vowel));
        let heading = f32::from(window[1].is_boundary());
        let code = passage.recurrences(corpora::OPAQUE, at, CODE_REACH).saturating_sub(1).min(2);
        let jargon = (recurrences.min(8) as f32).ln_1p() + 0.7 * code as f32;
        let jargon = jargon * if chance > ORDINARY_CHANCE { 0.7 } else { 2.0 };
        capital + abbreviation + heading + jargon + f32::from(is_part)
    }
}

impl Misspelling {
    /// What to add to the score for fixing. Dialect and jargon lie one arbitrary edit from a word
    /// as often as planted slips do, but seldom one of the edits that people make most.
    pub fn plainness(&self) -> f32 {
        (0.6 * (self.corrections[0].1[CHANCE] - ORDINARY_CHANCE)).max(-1.0)
    }

    /// Puts the best correction first, and gives the scores in that order and the summary.
    pub fn rank(&mut self, ranker: &Chooser) -> (Vec<f32>, Summary) {
        const LONGEST_LEAD: f32 = 12.0;
        let score = |correction: (String, Row)| (ranker.score(&correction.1), correction);
        let mut scored: Vec<_> = self.corrections.drain(..).map(score).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let scores: Vec<f32>;
        (scores, self.corrections) = scored.into_iter().unzip();
        let ranking = [
            1.0,
            log_sum(scores.iter().copied()),
            scores[0] - log_sum(scores[1..].iter().copied().chain([0.0])),
            scores.get(1).map_or(LONGEST_LEAD, |second| (scores[0] - second).min(LONGEST_LEAD)),
        ];
        let best = TELLING.map(|feature| self.corrections[0].1[feature]);
        let mut features = ranking.into_iter().chain(best).chain(self.traits);
        (scores, std::array::from_fn(|_| features.next().unwrap_or(0.0)))
    }
}
