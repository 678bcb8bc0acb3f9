//! What the writer could have meant at one position.
//!
//! Nearly every word has candidates and nearly every word is right, so each is screened by its rate
//! and by one cheap margin before any other evidence is gathered.

use std::cell::OnceCell;
use std::ops::Range;

use corpora::{Case, UNKNOWN};
use language::{Fit, Passage, Place, Slot, View};

use super::Knowledge;
use crate::experts::{Features, Occurrence};
use crate::rates::{EMPTY, Meant, Source};
use crate::spelling::Standing;
use crate::spelling::corrections::{Correction, KNOWN, merge_chance};
use crate::{CheckOptions, Kind};

/// A candidate whose rate and cheap margin add up to less than this is dropped.
const SCREEN: f32 = -6.5;

/// The expectation that clears a gap, and that a word and the next must both have to clear the word
/// or a member of a set. Together they cost about one in fifty of the slips that would be found.
const CLEARS_GAP: f32 = -0.5;
const CLEARS_WORD: f32 = 0.5;
const CLEARS_MEMBER: f32 = 2.0;

/// The log of how many times as often a word that hangs on the next one's sound goes wrong before
/// code, an acronym or an unknown word. Such words follow a tenth of English articles in
/// documentation, and nearly half of the wrong ones.
const BEFORE_ODD_WORD: f32 = 1.6;

/// The most candidates that one source hands on.
const MOST_RIVALS: usize = 3;
const MOST_CORRECTIONS: usize = 7;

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
    /// The expert that proposed it, and its margin.
    pub expert: Option<(usize, f32)>,
    /// Its margin by how the next token begins, if its set is of that sort.
    pub onset: Option<f32>,
}

/// One position of a passage.
pub(super) struct Site<'a> {
    pub knowledge: Knowledge<'a>,
    pub passage: &'a Passage<'a>,
    pub at: usize,
    /// The token there, folded.
    pub word: String,
    /// The places that the next few tokens take, by how many they are.
    places: [OnceCell<Place<'a>>; language::MOST_FILLERS + 1],
    expectations: [OnceCell<f32>; 2],
}

/// The mean of [`merge_chance`] over the spaces of a text.
const MEAN_MERGE_CHANCE: f32 = 0.025;

/// The log rate at which the space between two words is lost.
pub(super) fn merge_rate(knowledge: Knowledge, first: &str, second: &str) -> f32 {
    knowledge.rates.total(Source::Merge) + (merge_chance(first, second) / MEAN_MERGE_CHANCE).ln()
}

/// The `most` items with the highest scores.
fn best<T>(scored: impl Iterator<Item = (f32, T)>, most: usize) -> impl Iterator<Item = T> {
    let mut scored: Vec<_> = scored.collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().take(most).map(|(_, item)| item)
}

impl<'a> Site<'a> {
    pub fn new(knowledge: Knowledge<'a>, passage: &'a Passage<'a>, at: usize) -> Self {
        Site {
            knowledge,
            passage,
            at,
            word: passage.folded(at),
            places: Default::default(),
            expectations: Default::default(),
        }
    }

    /// Moves on to the next position, and keeps what is already known of it.
    pub fn advance(&mut self) {
        self.at += 1;
        let rules = &self.knowledge.language.orthography;
        rules.fold_into(self.passage.written(self.at), &mut self.word);
        self.places.iter_mut().for_each(|place| *place = OnceCell::new());
        self.expectations[0] = std::mem::take(&mut self.expectations[1]);
    }

    pub fn tokens(&self, len: usize) -> Range<usize> {
        self.at..self.at + len
    }

    pub fn written(&self, len: usize) -> &[Slot] {
        &self.passage.slots[self.tokens(len)]
    }

    pub fn place(&self, len: usize) -> &Place<'a> {
        let window = || self.passage.window(self.tokens(len));
        self.places[len].get_or_init(|| Place::new(self.knowledge.language, window()))
    }

    fn has_network(&self) -> bool {
        self.knowledge.language.network.is_some()
    }

    /// The log probability of some words in the place of `len` tokens, by the quickest means.
    fn estimate(&self, len: usize, slots: &[Slot]) -> f32 {
        if self.has_network() {
            return self.place(len).log_probability(slots);
        }
        let window = &self.place(len).window;
        self.knowledge
            .language
            .fit_by(&[View::Words], window, slots, Fit::default())
            .by(View::Words)
    }

    /// The log of how many times likelier the n-grams find a token than it is anywhere: the one at
    /// this position, or the `next`.
    fn expectation(&self, next: bool) -> f32 {
        let (language, at) = (self.knowledge.language, self.at + usize::from(next));
        *self.expectations[usize::from(next)].get_or_init(|| {
            let slot = &self.passage.slots[at];
            if slot.is_boundary() {
                return 0.0;
            }
            let history = language.history(View::Words, self.passage.before(at));
            language.log_after(&history, slot) - language.log_share(slot.id)
        })
    }

    /// Whether the token and the next both pass this expectation.
    fn is_expected(&self, least: f32) -> bool {
        self.expectation(false) > least && self.expectation(true) > least
    }

    /// Whether the n-grams so expect the text that nothing need be asked of the gap here, or with a
    /// `len` of 1 of the token.
    fn is_cleared(&self, len: usize) -> bool {
        if !self.has_network() {
            // The n-grams cost more for each candidate, so a check can afford fewer positions.
            let symbols = [0, 1, 2].map(|next| self.passage.slots[self.at - 1 + next].symbol);
            return !symbols.contains(&UNKNOWN) && self.knowledge.language.has_trigram(symbols);
        }
        match len {
            0 => self.expectation(false) > CLEARS_GAP,
            _ => self.is_expected(CLEARS_WORD),
        }
    }

    fn candidate(&self, source: Source, len: usize, words: &str, rate: f32) -> Candidate {
        let language = self.knowledge.language;
        let usual = |slot: Slot| Slot { case: language.lexicon.traits(slot.id).case(), ..slot };
        let slots = if words.is_empty() {
            Vec::new()
        } else {
            language.slots(words).into_iter().map(usual).collect()
        };
        Candidate {
            source,
            len,
            words: words.to_owned(),
            slots,
            rate,
            chance: 0.0,
            expert: None,
            onset: None,
        }
    }

    /// The candidates of the kinds that are wanted.
    pub fn candidates(&self, options: &CheckOptions) -> Vec<Candidate> {
        let (passage, at, mut found) = (self.passage, self.at, Vec::new());
        let wants = |kind| options.kinds.contains(&kind);
        if self.word.is_empty() || options.accepted.contains(&self.word) {
            return found;
        }
        if wants(Kind::Missing) && !self.is_cleared(0) && self.neighbour(0).is_some() {
            found.extend(self.listed(0, |_| true));
        }
        let is_acronym = match passage.slots[at].case {
            Case::Upper => !passage.is_amid_capitals(at),
            case => case == Case::Mixed,
        };
        if !self.is_word(at) || is_acronym || passage.is_mention(at..at + 1) {
            return found;
        }
        if wants(Kind::Confusable) && !(self.has_network() && self.is_expected(CLEARS_MEMBER)) {
            let occurrences = self.knowledge.experts.at(passage, at);
            occurrences.for_each(|member| self.add_members(member, options, &mut found));
        }
        let is_repeat = |at: usize| passage.folded(at) == self.word;
        if wants(Kind::Extra) && is_repeat(at + 1) && self.is_word(at + 1) {
            found.push(self.candidate(
                Source::Doubled,
                1,
                "",
                self.knowledge.rates.total(Source::Doubled),
            ));
        }
        if passage.slots[at].id != UNKNOWN
            && (wants(Kind::RealWord) || wants(Kind::Extra))
            && !self.is_cleared(1)
        {
            let may_go = !is_repeat(at - 1) && !is_repeat(at + 1) && self.neighbour(1).is_some();
            found.extend(
                self.listed(1, |meant| wants(meant.source.kind()) && (may_go || meant.id != EMPTY)),
            );
        }
        if wants(Kind::RealWord) && passage.language.establishes(passage.slots[at].id, &self.word) {
            self.add_endings(&mut found);
        }
        if options.wants_non_words()
            && matches!(Standing::of(passage, at, &self.word), Standing::Suspect)
        {
            found.extend(self.corrections());
        }
        found.extend(wants(Kind::Split).then(|| self.joined()).flatten());
        found
    }

    /// Whether a token is a whole word, made of letters.
    fn is_word(&self, at: usize) -> bool {
        let (passage, id) = (self.passage, self.passage.slots[at].id);
        let is_spelled = match id {
            UNKNOWN => corpora::is_spelled(&passage.folded(at)),
            _ => passage.language.lexicon.traits(id).is_spelled(),
        };
        is_spelled && !passage.is_fragment(at)
    }

    /// The word that a finding takes in, if a word is to be put here or `len` tokens taken out:
    /// the next, or else the one before.
    pub fn neighbour(&self, len: usize) -> Option<usize> {
        let (before, after) = (self.at - 1, self.at + len);
        // Nothing comes between a clitic and its word, and the word never goes.
        [after, before]
            .into_iter()
            .find(|&at| self.is_word(at) && !self.passage.follows_clitic(self.at))
    }

    /// The best of the words that the rates list for the token, or with a `len` of 0 for the gap.
    fn listed(&self, len: usize, is_wanted: impl Fn(&Meant) -> bool) -> Vec<Candidate> {
        let language = self.knowledge.language;
        let (id, own) = (self.written(len).first().map_or(EMPTY, |slot| slot.id), OnceCell::new());
        let scored = self.knowledge.rates.meant_by(id).filter(is_wanted).map(|meant| {
            let fit = match meant.id {
                EMPTY => self.estimate(len, &[]),
                id if self.has_network() => self.place(len).log_probability_of(id),
                id => self.estimate(len, &[language.slot_of(id)]),
            };
            let own = own.get_or_init(|| self.estimate(len, self.written(len)));
            (meant.rate + fit - own, meant)
        });
        best(scored.filter(|(score, _)| *score > SCREEN), MOST_RIVALS)
            .map(move |meant| {
                let words = if meant.id == EMPTY { "" } else { language.lexicon.text(meant.id) };
                self.candidate(meant.source, len, words, meant.rate)
            })
            .collect()
    }

    /// Adds the forms that sound the same as the word. The rates list those only for common words.
    fn add_endings(&self, candidates: &mut Vec<Candidate>) {
        let Knowledge { language, rates, .. } = self.knowledge;
        let id = self.passage.slots[self.at].id;
        for (form, rate) in rates.sound_alike_forms(&self.word) {
            let form_id = language.lexicon.id(&form);
            let is_listed = |form| {
                rates.meant_by(id).any(|meant| meant.id == form)
                    || self.knowledge.experts.covers(id, form)
            };
            if form_id.map_or_else(|| language.lexicon.is_trusted(&form), |form| !is_listed(form)) {
                let candidate = self.candidate(Source::Ending, 1, &form, rate);
                let margin = self.estimate(1, &candidate.slots) - self.estimate(1, self.written(1));
                candidates.extend((rate + margin > SCREEN).then_some(candidate));
            }
        }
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
        let members = &expert.learned.members;
        let is_silenced = |set: &Vec<String>| set.iter().all(|word| members.contains(word));
        if len > language::MOST_FILLERS
            || expert.is_silent(written)
            || options.silenced.iter().any(is_silenced)
        {
            return;
        }
        let (next, has_onsets) =
            (self.passage.slots[found.tokens.end], experts.onsets.has(found.expert));
        // Digits are all folded to one, so nothing tells how a number is said.
        if has_onsets && self.passage.written(found.tokens.end).starts_with(char::is_numeric) {
            return;
        }
        let is_odd = next.is_unfamiliar() || matches!(next.case, Case::Upper | Case::Mixed);
        let lapse = if has_onsets && is_odd { BEFORE_ODD_WORD } else { 0.0 };
        let rate =
            |meant: usize| rates.in_set(found.expert, written * expert.len() + meant) + lapse;
        let onset =
            experts.onsets.margin(found.expert, written, self.passage.written(found.tokens.end));
        let rivals = || (0..expert.len()).filter(|&meant| meant != written);
        // Before code or an unknown word, the letters are all there is to go by.
        if let Some(margin) = onset.filter(|_| next.is_unfamiliar()) {
            let candidate =
                self.candidate(Source::Set, len, &members[1 - written], rate(1 - written));
            let is_likely = candidate.rate + margin > SCREEN;
            return candidates.extend(is_likely.then_some(Candidate {
                expert: Some((found.expert, margin)),
                onset,
                ..candidate
            }));
        }
        let (place, mut features) = (self.place(len), Features::default());
        let regression = if self.has_network() && expert.has_weights() {
            // The expert may make up for a good deal.
            let least = place.log_probability(&expert.slots[written]) + SCREEN - 2.0;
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
            if rate(meant) + margin > SCREEN && is_new {
                let candidate = self.candidate(Source::Set, len, &members[meant], rate(meant));
                candidates.push(Candidate {
                    expert: Some((found.expert, margin)),
                    onset,
                    ..candidate
                });
            }
        }
    }

    /// The bytes of the word that may be misspelled: all of it, or a part between its hyphens.
    pub fn doubtful_part(&self) -> Option<Range<usize>> {
        let (language, word, mut start) = (self.knowledge.language, &self.word, 0);
        if !word.contains('-') {
            return Some(0..word.len());
        }
        for part in word.split('-') {
            if part.chars().count() > 3 && !language.is_established(part) {
                let is_closed_elsewhere = language.is_established(&word.replace('-', ""));
                return (!is_closed_elsewhere).then_some(start..start + part.len());
            }
            start += part.len() + 1;
        }
        None
    }

    /// The likeliest corrections of a string that may be no word.
    fn corrections(&self) -> Vec<Candidate> {
        let Knowledge { language, spelling, rates, .. } = self.knowledge;
        let Some(part) = self.doubtful_part() else { return Vec::new() };
        let (word, is_whole) = (&self.word[part.clone()], part.len() == self.word.len());
        let is_capital = self.written(1)[0].case != Case::Lower;
        let corrections = spelling.corrections(language, word, is_capital);
        // A word that passes for unknown, to teach the decision, is not its own correction.
        let corrections = corrections
            .into_iter()
            .filter(|one| one.text != word && (is_whole || one.slots.len() == 1));
        let candidates = corrections.map(|Correction { text, slots, chance }| {
            let mut rate = rates.total(Source::Misspelling);
            let (source, chance) = match text.split_once(' ') {
                Some((first, second)) => {
                    rate = merge_rate(self.knowledge, first, second);
                    (Source::Merge, 0.0)
                }
                None if chance == KNOWN => {
                    // A list said so, which no planted slip can teach.
                    rate = 3.0;
                    (Source::Misspelling, -3.0)
                }
                None => (Source::Misspelling, chance),
            };
            if let Some(counted) = rates.counted(word).find(|meant| meant.id == slots[0].id) {
                rate = rate.max(counted.rate - chance).min(rate + 4.0);
            }
            let words = [&self.word[..part.start], &text, &self.word[part.end..]].concat();
            let candidate =
                Candidate { source, len: 1, words, slots, rate, chance, expert: None, onset: None };
            (rate + chance + self.estimate(1, &candidate.slots), candidate)
        });
        best(candidates, MOST_CORRECTIONS).collect()
    }

    /// The word that the token makes with the next.
    fn joined(&self) -> Option<Candidate> {
        let (Knowledge { language, experts, rates, .. }, next) = (self.knowledge, self.at + 1);
        if !self.is_word(next) {
            return None;
        }
        let joined = self.word.clone() + &self.passage.folded(next);
        let id = language.lexicon.id(&joined).filter(|&id| language.establishes(id, &joined))?;
        let candidate = self.candidate(Source::Split, 2, &joined, split_rate(rates));
        let margin = self.estimate(2, &candidate.slots) - self.estimate(2, self.written(2));
        (candidate.rate + margin > SCREEN && !experts.covers_phrase(id, self.written(2)))
            .then_some(candidate)
    }
}

/// The log rate at which a space falls into a word. Only about one word in fifty invites it.
pub(super) fn split_rate(rates: &crate::rates::Rates) -> f32 {
    rates.total(Source::Split) + 50f32.ln()
}
