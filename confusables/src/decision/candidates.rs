//! What the writer could have meant at one position.
//!
//! Nearly every word has candidates and nearly every word is right. So the screen clears most
//! positions, and at the rest a candidate must have a chance by its rate and one cheap margin before
//! any other evidence is gathered.

use corpora::{Case, UNKNOWN};
use language::Slot;
use language::choice::best;

use super::Knowledge;
use super::site::Site;
use crate::Kind;
use crate::rates::{EMPTY, Meant, Source};
use crate::screen::Question;
use crate::spelling::Status;

/// The most candidates that the lists of the rates hand on.
pub(super) const MOST_RIVALS: usize = 3;

/// An edit of the text at one position.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub source: Source,
    /// How many tokens it replaces. With none, it goes before the position.
    pub len: usize,
    /// The folded words to put there, with spaces between. There may be none.
    pub words: String,
    pub slots: Vec<Slot>,
    /// The log rate of the slip that it supposes.
    pub rate: f32,
    /// For a misspelling, the log chance of these letters among all its misspellings.
    pub chance: f32,
    /// What the expert says, if a set proposed it.
    pub verdict: Option<Verdict>,
    /// Its margin by how the next token begins, if its set is of that sort.
    pub onset: Option<f32>,
}

/// What an expert says of one member of its set in the place of another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub set: usize,
    /// The member as written, and the one that may have been meant.
    pub members: [usize; 2],
    /// The log odds of the second against the first.
    pub margin: f32,
}

impl Site<'_> {
    /// A candidate whose rate and cheap margin add up to less than this is dropped. Each is as high
    /// as it can be without a loss in English documentation.
    pub fn least_odds(&self) -> f32 {
        if self.has_network() && !self.options.is_thorough() { -4.5 } else { -6.5 }
    }

    pub fn candidate(&self, source: Source, len: usize, words: &str, rate: f32) -> Candidate {
        let language = self.knowledge.language;
        let usual = |word| {
            let slot = language.slot(word, Case::Lower);
            Slot { case: language.lexicon.traits(slot.id).case(), ..slot }
        };
        let (slots, words) = (words.split_terminator(' ').map(usual).collect(), words.to_owned());
        Candidate { source, len, words, slots, rate, chance: 0.0, verdict: None, onset: None }
    }

    /// Whether the text is said as a candidate is.
    pub fn is_by_ear(&self, candidate: &Candidate) -> bool {
        let (written, meant) = (self.passage.phrase(self.tokens(candidate.len)), &candidate.words);
        candidate.len > 0
            && !meant.is_empty()
            && self.knowledge.spelling.phonics.is_by_ear(&written, meant)
    }

    /// The candidates of the kinds that are wanted.
    pub fn candidates(&self) -> Vec<Candidate> {
        let (passage, at, options, mut found) = (self.passage, self.at, self.options, Vec::new());
        let wants = |kind| options.wants(kind);
        if self.word.is_empty() || options.accepted.contains(&self.word) {
            return found;
        }
        if wants(Kind::Missing) && !self.is_cleared(Question::Gap) && self.neighbour(0).is_some() {
            found.extend(self.listed(0, |_| true));
        }
        if !passage.is_word(at) || passage.is_acronym(at) || passage.is_mention(at..at + 1) {
            return found;
        }
        if wants(Kind::Confusable) {
            self.add_sets(&mut found);
        }
        let is_repeat = |other: usize| {
            passage.slots[other].id == passage.slots[at].id && passage.folded(other) == self.word
        };
        if wants(Kind::Extra) && is_repeat(at + 1) && passage.is_word(at + 1) {
            let rate = self.knowledge.rates.total(Source::Doubled);
            found.push(self.candidate(Source::Doubled, 1, "", rate));
        }
        if passage.slots[at].id != UNKNOWN
            && (wants(Kind::RealWord) || wants(Kind::Extra))
            && !self.is_cleared(Question::Word)
        {
            let may_go = !is_repeat(at - 1) && !is_repeat(at + 1) && self.neighbour(1).is_some();
            let is_wanted =
                |meant: &Meant| wants(meant.source.kind()) && (may_go || meant.id != EMPTY);
            found.extend(self.listed(1, is_wanted));
        }
        if wants(Kind::RealWord) && passage.language.establishes(passage.slots[at].id, &self.word) {
            self.add_endings(&mut found);
            if self.is_obscure() {
                found.extend(self.commoner_neighbours());
            }
        }
        if options.wants_non_words() && Status::of(passage, at, &self.word) == Status::Suspect {
            found.extend(self.corrections());
        }
        found.extend(wants(Kind::Split).then(|| self.joined()).flatten());
        found
    }

    /// The best of the words that the rates list for the token, or with a `len` of 0 for the gap.
    fn listed(&self, len: usize, is_wanted: impl Fn(&Meant) -> bool) -> Vec<Candidate> {
        let (language, least) = (self.knowledge.language, self.least_odds());
        let id = self.written(len).first().map_or(EMPTY, |slot| slot.id);
        let scored = self.knowledge.rates.meant_by(id).filter(is_wanted).map(|meant| {
            let fit = match meant.id {
                id if self.has_network() => self.place(len).log_probability_of(id),
                EMPTY => self.estimate(len, &[]),
                id => self.estimate(len, &[language.slot_of(id)]),
            };
            (meant.rate + fit - self.estimate_written(len), meant)
        });
        let candidate = |Meant { id, source, rate }| {
            let words = if id == EMPTY { "" } else { language.lexicon.text(id) };
            self.candidate(source, len, words, rate)
        };
        best(scored.filter(|(score, _)| *score > least), MOST_RIVALS).map(candidate).collect()
    }

    /// Adds the forms that sound the same as the word. The rates list those only for common words.
    fn add_endings(&self, candidates: &mut Vec<Candidate>) {
        let Knowledge { language, rates, experts, .. } = self.knowledge;
        let (id, least) = (self.passage.slots[self.at].id, self.least_odds());
        let is_listed =
            |form| rates.meant_by(id).any(|one| one.id == form) || experts.covers(id, form);
        for (form, rate) in rates.sound_alike_forms(&self.word) {
            let form_id = language.lexicon.id(&form);
            if form_id.map_or_else(|| language.lexicon.is_trusted(&form), |form| !is_listed(form)) {
                let candidate = self.candidate(Source::Ending, 1, &form, rate);
                candidates.extend((rate + self.margin(&candidate) > least).then_some(candidate));
            }
        }
    }
}
