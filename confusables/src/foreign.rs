//! Noticing the paragraphs that are in another language.
//!
//! A careless writer still gets the commonest words right, and slips into strings that are near a
//! word. Another language lacks those words, and has short ones of its own in their place. A list of
//! names lacks them too, but it has no phrases: marks or line breaks keep its words apart.

use std::ops::Range;

use corpora::{Id, Kind, UNKNOWN};
use language::Language;

use crate::spelling::Spelling;

// The log of how much likelier each sort of word is in French, Dutch, German and Turkish than in
// English documentation and learners' essays, to the English model.
const COMMON: f32 = -3.1;
const FREQUENT: f32 = -1.6;
const RARE: f32 = -0.7;
const RARE_AND_SHORT: f32 = 3.7;
const STRANGE: f32 = 4.3;
const SLIP: f32 = 0.7;

/// How many of the commonest terms are common, and how many are at least frequent.
const COMMON_WORDS: Id = 150;
const FREQUENT_WORDS: Id = 3000;

/// The log odds against a change of language between two paragraphs.
const CHANGE: f32 = 3.5;

/// Fewer words than this say nothing of their language.
const LEAST_WORDS: usize = 4;

#[derive(Default)]
struct Paragraph {
    span: Range<usize>,
    words: usize,
    /// The log odds that it is foreign.
    odds: f32,
    /// Whether it has a foreign phrase, or a word with letters that names in code do not have.
    is_worded: bool,
}

/// Words of one line, with only spaces between them.
#[derive(Default)]
struct Phrase {
    end: usize,
    words: usize,
    odds: f32,
}

impl Phrase {
    fn is_foreign(&self) -> bool {
        self.words >= LEAST_WORDS && self.odds > CHANGE
    }
}

/// About how many of some `strange` strings are one slip from a word.
fn slips_among(language: &Language, spelling: &Spelling, strange: &[String]) -> usize {
    const SAMPLE: usize = 24;
    let is_slip = |word: &&String| {
        let is_long = word.chars().count() > 4;
        let is_meant = |&id: &Id| match id {
            _ if is_long => language.establishes(id, ""),
            // Any short string is near some word, but seldom has only that word's letters.
            COMMON_WORDS..FREQUENT_WORDS => {
                let meant = language.lexicon.text(id);
                word.chars().all(|one| word.matches(one).count() <= meant.matches(one).count())
            }
            _ => id < COMMON_WORDS,
        };
        spelling.near(language, word, 1).iter().any(is_meant)
    };
    let step = strange.len() / SAMPLE + 1;
    strange.len().min(step * strange.iter().step_by(step).filter(is_slip).count())
}

/// Weighs each paragraph by its words in lower case. The others may be names.
fn paragraphs(language: &Language, spelling: &Spelling, text: &str) -> Vec<Paragraph> {
    /// Once a run of text has such odds, its strange words are no longer looked into.
    const CERTAIN: f32 = 100.0;
    let (mut all, mut word, mut strange, mut run) = (Vec::new(), String::new(), Vec::new(), 0.0);
    let (mut open, mut phrase) = (Paragraph::default(), Phrase::default());
    let end = corpora::Token { kind: Kind::Break, span: text.len()..text.len() };
    for token in language.orthography.tokens(text).chain([end]) {
        let written = &text[token.span.clone()];
        if token.kind != Kind::Word || text[phrase.end..token.span.start].contains('\n') {
            open.is_worded |= std::mem::take(&mut phrase).is_foreign();
        }
        phrase.end = token.span.end;
        phrase.words += usize::from(token.kind == Kind::Word);
        if token.kind == Kind::Break {
            if open.odds > 0.0 && run < CERTAIN {
                open.odds -= (STRANGE - SLIP) * slips_among(language, spelling, &strange) as f32;
            }
            run = if open.odds < -2.0 * CHANGE { 0.0 } else { (run + open.odds).max(0.0) };
            strange.clear();
            open.span.end = token.span.start;
            all.push(std::mem::take(&mut open));
            open.span.start = token.span.end;
        } else if token.kind == Kind::Word
            && written.chars().nth(1).is_some()
            && (written.bytes().all(|byte| byte.is_ascii_lowercase())
                || !written.contains(|c: char| c.is_uppercase() || c == '-'))
        {
            language.orthography.fold_into(written, &mut word);
            let id = language.lexicon.id(&word).unwrap_or(UNKNOWN);
            let odds = match id {
                _ if !language.establishes(id, &word) => {
                    open.is_worded |= !word.is_ascii();
                    strange.push(word.clone());
                    STRANGE
                }
                ..COMMON_WORDS if id != UNKNOWN => COMMON,
                ..FREQUENT_WORDS if id != UNKNOWN => FREQUENT,
                _ if word.chars().count() <= 3 => RARE_AND_SHORT,
                _ => RARE,
            };
            open.words += 1;
            open.odds += odds;
            phrase.odds += odds;
        }
    }
    all
}

/// The runs of paragraphs in `text` that are not in the model's language.
pub(crate) fn passages(language: &Language, spelling: &Spelling, text: &str) -> Vec<Range<usize>> {
    // A model that knows this little lacks too many words of its own language to tell.
    const LEAST_TOKENS: u64 = 500_000;
    if language.lexicon.header().tokens < LEAST_TOKENS {
        return Vec::new();
    }
    let all = paragraphs(language, spelling, text);
    // The likeliest reading, by Viterbi's method: first the odds of each paragraph given those
    // before it, and then the choices from the end.
    let leads = all.iter().scan(-CHANGE, |lead: &mut f32, paragraph| {
        *lead = lead.clamp(-CHANGE, CHANGE) + paragraph.odds;
        Some(*lead)
    });
    let (mut chosen, mut is_foreign) = (Vec::new(), false);
    for (paragraph, lead) in Vec::from_iter(all.iter().zip(leads)).into_iter().rev() {
        is_foreign = lead > if is_foreign { -CHANGE } else { CHANGE };
        chosen.push((paragraph, is_foreign));
    }
    chosen.reverse();
    let is_language = |run: &&[(&Paragraph, bool)]| {
        run.iter().any(|&(paragraph, is_foreign)| is_foreign && paragraph.is_worded)
            && run.iter().map(|(paragraph, _)| paragraph.words).sum::<usize>() >= LEAST_WORDS
    };
    let runs = chosen.chunk_by(|one, next| one.1 == next.1).filter(is_language);
    runs.map(|run| run[0].0.span.start..run[run.len() - 1].0.span.end).collect()
}
