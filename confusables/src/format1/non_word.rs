//! A string that may be no word: its corrections, ranked in context (Jacquemont et al. 2007), and
//! what decides whether to flag it and whether to fix it (Whitelaw et al. 2009).

use corpora::{Case, OPAQUE, UNKNOWN};
use language::choice::{log_sum, ranked};
use language::{Slot, View, Window};

use super::{RECURRENCE_REACH, Site};
use crate::spelling::corrections::{Correction, KNOWN};
use crate::spelling::distance::Pattern;
use crate::spelling::shape::Shape;
use crate::spelling::{doubtful_part, phonics};

/// The features of one correction.
type Row = [f32; 26];

/// Where a [`Row`] has the log chance of its slip.
const CHANCE: usize = 1;

/// The features of the best correction that the judges read too: the chance, the margins by
/// words and by fine classes, the count, the edits a letter, whether it is two words, the longest
/// contexts that had it, and whether it recurs or is another form of what was written.
const TELLING: [usize; 10] = [CHANCE, 2, 3, 7, 9, 12, 13, 14, 16, 24];

/// The log chance above which a slip is one of those that people make most.
const ORDINARY_CHANCE: f32 = -4.1;

/// Folded corrections of a whole token, each with its score, the best first.
type Ranked = Vec<(f32, String)>;

/// A string in doubt, in its place.
struct Suspect<'a> {
    /// Folded. It is a token, or one part of a token with hyphens.
    word: &'a str,
    is_part: bool,
    slot: Slot,
    window: Window,
    /// How often the text has it nearby.
    recurrences: usize,
}

impl Site<'_> {
    /// The corrections of the token, if it has any, and its scores for flagging and for fixing.
    pub fn misspelling(&self, recurrences: usize) -> Option<(Ranked, [f32; 2])> {
        const LONGEST_LEAD: f32 = 12.0;
        let Site { passage, at, word: token, judges, .. } = *self;
        let (language, case) = (passage.language, passage.slots[at].case);
        // A name that a text uses again and again is spelled as its writer wants it.
        if recurrences > 1 && case == Case::Title && passage.looks_like_name(at) {
            return None;
        }
        let (part, window) = (doubtful_part(language, token)?, passage.window(at..at + 1));
        let word = &token[part.clone()];
        let (slot, is_part) = (language.slot(word, case), word != token);
        let suspect = Suspect { word, is_part, slot, window, recurrences };
        let mut corrections = self.spelling.corrections(language, word, case != Case::Lower);
        corrections.retain(|correction| !is_part || correction.slots.len() == 1);
        let shortlist = self.likeliest(&suspect.window, &corrections);
        let caution = self.caution(&suspect, shortlist.first()?.chance);
        let shape = self.spelling.shape(language, word);
        let rows = self.correction_rows(&suspect, &shape, &shortlist).into_iter().zip(shortlist);
        let all = ranked(rows.map(|(row, one)| (judges.ranker.score(&row), (row, &one.text))));

        let (scores, (lead, (best, _))) = (all.iter().map(|one| one.0), all[0]);
        let ranking = [
            1.0,
            log_sum(scores.clone()),
            lead - log_sum(scores.skip(1).chain([0.0])),
            all.get(1).map_or(LONGEST_LEAD, |second| (lead - second.0).min(LONGEST_LEAD)),
        ];
        let traits = self.traits(&suspect, &shape, corrections.len());
        let summary = [&ranking[..], &TELLING.map(|feature| best[feature]), &traits].concat();
        let summary: &[f32; 33] = summary.first_chunk()?;
        let [flag, fix] =
            [&judges.non_word.chooser, &judges.fixer].map(|one| one.score(summary) - caution);
        // Dialect and jargon lie one arbitrary edit from a word as often as planted slips do, but
        // seldom one of the edits that people make most.
        let plainness = (0.6 * (best[CHANCE] - ORDINARY_CHANCE)).max(-1.0);
        let whole = |text: &str| [&token[..part.start], text, &token[part.end..]].concat();
        let all = all.into_iter().map(|(score, (_, text))| (score, whole(text)));
        Some((all.collect(), [flag, fix + plainness]))
    }

    /// The few corrections that are likeliest by the nearest words alone, best first.
    fn likeliest<'c>(&self, window: &Window, all: &'c [Correction]) -> Vec<&'c Correction> {
        const MOST: usize = 7;
        // In log probability. One that is further behind the first is not worth a closer look.
        const MOST_BEHIND: f32 = 10.0;
        let language = self.passage.language;
        let history = language.history(View::Words, window.left(4));
        let scored = ranked(all.iter().map(|one @ Correction { slots, chance, .. }| {
            let pairs = slots.iter().zip(slots[1..].iter().chain([&window[1]]));
            let rest: f32 = pairs.map(|(slot, next)| language.log_pair(slot, next)).sum();
            (chance + language.log_after(&history, &slots[0]) + rest, one)
        }));
        let close = scored.iter().take(MOST).filter(|one| one.0 > scored[0].0 - MOST_BEHIND);
        close.map(|one| one.1).collect()
    }

    fn correction_rows(&self, suspect: &Suspect, shape: &Shape, all: &[&Correction]) -> Vec<Row> {
        let Suspect { word, slot: written, ref window, .. } = *suspect;
        let (Site { passage, at, spelling, .. }, language) = (*self, self.passage.language);
        let (lexicon, topics) = (&language.lexicon, &language.topics);
        let (own_fit, topic) = (language.fit(window, &[written]), passage.topic(at..at + 1));
        let (pattern, alike) = (Pattern::new(word), spelling.alike(word).collect::<Vec<_>>());
        let (len, is_capital) = (word.chars().count() as f32, written.case == Case::Title);
        let row = |Correction { text, slots, chance }: &Correction| {
            let (fit, id) = (language.fit(window, slots), slots[0].id);
            let [words, fine, coarse, skipping] = fit.margins(&own_fit);
            let letters = || word.chars().zip(text.chars());
            let same_start = letters().take_while(|(a, b)| a == b).count();
            let keys = letters()
                .nth(same_start)
                .and_then(|(a, b)| spelling.phonics.keyboards.distance(a, b));
            let edits = if *chance == KNOWN { 1.0 } else { pattern.distance(text) as f32 };
            let wants_capital = slots[0].has_capital();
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
                window.marks(lexicon),
                f32::from(self.spelling.suffixes.rank(word, text).is_some()),
                f32::from(word.chars().next_back() == text.chars().next_back()),
            ]
        };
        all.iter().copied().map(row).collect()
    }

    /// The features of the string itself.
    fn traits(&self, suspect: &Suspect, shape: &Shape, corrections: usize) -> [f32; 19] {
        let Suspect { word, is_part, slot, ref window, recurrences } = *suspect;
        let (len, is_capital) = (word.chars().count() as f32, slot.case == Case::Title);
        [
            f32::from(is_capital && !self.passage.starts_sentence(self.at)),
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
            f32::from(word.contains('\'') || self.passage.touches_apostrophe(self.at)),
        ]
    }

    /// How much less to believe that a string is wrong than planted slips teach, given the chance
    /// of its likeliest slip. Users' text has more names and jargon than held-out text, whose names
    /// and jargon the corpus knows. The amounts were set by reading the findings in software
    /// documentation.
    fn caution(&self, suspect: &Suspect, chance: f32) -> f32 {
        if chance == KNOWN {
            return -8.0;
        }
        let Suspect { word, is_part, slot, ref window, recurrences } = *suspect;
        let (passage, at, lexicon) = (self.passage, self.at, &self.passage.language.lexicon);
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
        let code = passage.recurrences(OPAQUE, at, RECURRENCE_REACH).saturating_sub(1).min(2);
        let jargon = (recurrences.min(8) as f32).ln_1p() + 0.7 * code as f32;
        let jargon = jargon * if chance > ORDINARY_CHANCE { 0.7 } else { 2.0 };
        capital + abbreviation + heading + jargon + f32::from(is_part)
    }
}
