//! Gathering the features of candidates.

use std::collections::BinaryHeap;

use corpora::{Case, Id, OPAQUE, UNKNOWN};
use language::{Fit, MOST_FILLERS, Slot, View};

use super::document::Nearby;
use crate::Learners;
use crate::candidate::{Candidate, Verdict};
use crate::features::Features;
use crate::site::Site;

use crate::spelling::distance::Pattern;
use crate::spelling::doubtful_part;
use crate::spelling::phonics::{accents, bare, have_same_letters, outline};
use crate::spelling::shape::Shape;

/// How far on each side a word, or code, is looked for.
const REACH: usize = 200;

/// A wider margin than this says no more, and was seldom seen in fitting.
const WIDEST: f32 = 25.0;

/// The candidates for a position, with the evidence that its own paragraph gives.
pub(super) type Gathered = Vec<(Candidate, Features)>;

fn bounded(margin: f32) -> f32 {
    margin.clamp(-WIDEST, WIDEST)
}

impl Site<'_> {
    /// The candidates with all their evidence.
    pub fn gather(&self) -> Gathered {
        self.complete(self.gather_first())
    }

    /// The same without `beside_margin`, which takes as long as all the rest.
    pub fn gather_first(&self) -> Gathered {
        let (mut shape, mut as_written) = (None, [None; MOST_FILLERS + 1]);
        let with_features = |own: Candidate| {
            let (candidate, has_lists) = (&own, self.learners.language.lexicon.has_lists().into());
            let mut features = Features { rate: candidate.rate, has_lists, ..Features::default() };
            self.add_fit(candidate, &mut as_written, &mut features);
            self.add_words(candidate, &mut features);
            self.add_surroundings(candidate, &mut features);
            (candidate.source.describe)(self, candidate, &mut features);
            if candidate.source.is_non_word() || features.obscure > 0.0 {
                self.add_letters(candidate, &mut shape, &mut features);
            }
            if self.learners.rates.are_guessed {
                self.add_likeness(candidate, &mut features);
            }
            (own, features)
        };
        crate::sources::propose(self).into_iter().map(with_features).collect()
    }

    /// Adds the feature that [`Site::gather_first`] leaves out.
    pub fn complete(&self, mut all: Gathered) -> Gathered {
        let mut as_written = [None; MOST_FILLERS + 1];
        for (candidate, features) in &mut all {
            let len = candidate.len;
            let is_judged = candidate.is_tuned()
                || self.is_by_tree_alone(candidate)
                || self.margin_by_letters(candidate).is_some();
            if !is_judged {
                let beside = |slots| self.place(len).log_probability_beside(slots);
                let written = *as_written[len].get_or_insert_with(|| beside(self.written(len)));
                features.beside_margin = bounded(beside(&candidate.slots) - written);
            }
        }
        all
    }

    pub fn is_by_tree_alone(&self, candidate: &Candidate) -> bool {
        candidate.verdict.is_some() && self.learners.experts.are_pure
    }

    /// A candidate's margin by how the next token begins, if nothing else is known of that token.
    pub fn margin_by_letters(&self, candidate: &Candidate) -> Option<f32> {
        candidate.onset.filter(|_| self.place(candidate.len).window[1].is_unfamiliar())
    }

    /// A candidate's features with what the rest of the document says.
    pub(super) fn in_document(
        &self,
        one: &(Candidate, Features),
        Nearby { repeats, prose }: Nearby,
    ) -> Features {
        let (candidate, mut features) = (&one.0, Features { prose, ..one.1 });
        let nearby = |id| self.passage.recurrences(id, self.at, REACH);
        let [meant, mut written] = self.rarest(candidate).map(|id| id.map_or(0, nearby));
        if candidate.source.is_non_word() {
            // A writer who spells by ear does so every time, and a list knows that it is no word.
            let is_habit = self.learners.rates.are_guessed
                && features.sounds_alike * features.has_lists > 0.0
                && features.capital == 0.0;
            written = if is_habit { 0 } else { repeats };
        } else if features.obscure > 0.0 {
            written = written.max(repeats);
        }
        [features.meant_recurs, features.written_recurs] =
            [meant, written].map(|count| (count.min(8) as f32).ln_1p());
        // Jargon recurs in a manual and names do anywhere, but so does a poor speller's habit in prose.
        if candidate.source.is_non_word() && features.capital == 0.0 {
            features.written_recurs *= 1.0 - prose;
        }
        // A writer who confuses a set does so by habit, and the slip recurs as a right phrase would.
        if candidate.verdict.is_none() {
            [features.meant_pairs_recur, features.written_pairs_recur] =
                self.both(candidate).map(|slots| self.pair_recurrences(candidate.len, slots));
        }
        features.code = (nearby(OPAQUE) as f32).ln_1p();
        features
    }

    /// The log of how often the pairs that some slots would make, in the place of `len` tokens, stand
    /// elsewhere on nearby pages.
    fn pair_recurrences(&self, len: usize, slots: &[Slot]) -> f32 {
        const SOME_PAGES: usize = 1500;
        let [before, after] = [self.at - 1, self.at + len].map(|at| &self.passage.slots[at]);
        let run = || [before].into_iter().chain(slots).chain([after]).map(|slot| slot.id);
        let pairs = run().zip(run().skip(1)).filter(|&(a, b)| a.min(b) > OPAQUE);
        let counts = pairs.map(|(a, b)| self.passage.pair_recurrences([a, b], self.at, SOME_PAGES));
        counts.map(|count| (count.min(4) as f32).ln_1p()).sum()
    }

    /// Adds what a set's expert and its IGTree say.
    fn add_verdict(&self, verdict: Verdict, len: usize, features: &mut Features) {
        let Verdict { set, members, margin, .. } = verdict;
        let (expert, window) = (&self.learners.experts.all[set], &self.place(len).window);
        let ((_, shares), (offsets, counts)) =
            (expert.ask_tree(window), expert.tree_counts(window, members));
        let [written, meant] = members.map(|member| {
            (shares[member] / expert.learned.examples[member].max(1) as f32).max(1e-20).ln()
        });
        features.margin = bounded(margin);
        (features.tree_margin, features.tree_depth) = (meant - written, offsets.len() as f32);
        [features.written_in_tree, features.meant_in_tree] =
            counts.map(|count| (count as f32).ln_1p());
        features.rate_raised =
            self.learners.rates.raised(set, members[0] * expert.len() + members[1]);
    }

    /// The log probability of some slots where nothing is known of their context.
    pub fn log_prior(&self, slots: &[Slot]) -> f32 {
        slots.iter().map(|slot| self.learners.language.log_prior(slot.id)).sum()
    }

    /// The slots of a candidate, and those of the text that it replaces.
    pub fn both<'c>(&'c self, candidate: &'c Candidate) -> [&'c [Slot]; 2] {
        [&candidate.slots, self.written(candidate.len)]
    }

    /// The rarest word of a candidate, and of the text that it replaces, unless that is unknown.
    fn rarest(&self, candidate: &Candidate) -> [Option<Id>; 2] {
        let lexicon = &self.learners.language.lexicon;
        self.both(candidate).map(|slots| {
            let ids = slots.iter().map(|slot| slot.id);
            ids.min_by_key(|&id| (id != UNKNOWN, lexicon.count(id))).filter(|&id| id != UNKNOWN)
        })
    }

    /// The `fits` of the text as written, by their length, are shared by all the candidates.
    fn add_fit(&self, candidate: &Candidate, fits: &mut [Option<Fit>], features: &mut Features) {
        let (language, place) = (self.passage.language, self.place(candidate.len));
        if let Some(verdict) = candidate.verdict {
            self.add_verdict(verdict, candidate.len, features);
        }
        if self.is_by_tree_alone(candidate) {
            return;
        }
        features.onset_margin = candidate.onset.unwrap_or(0.0);
        let both = self.both(candidate);
        let fit = |side: usize| language.fit(&place.window, both[side]);
        let (meant, written) = (fit(0), *fits[candidate.len].get_or_insert_with(|| fit(1)));
        for (view, margin) in View::ALL.into_iter().zip(meant.margins(&written)) {
            *features.margin_by(view) = bounded(margin);
        }
        features.by_memory = meant.by_memory - written.by_memory;
        (features.meant_seen_after, features.meant_seen_before) =
            (meant.seen_after, meant.seen_before);
        (features.written_seen_after, features.written_seen_before) =
            (written.seen_after, written.seen_before);
        if language.network.is_some() {
            let [meant, written] = both.map(|slots| place.log_probability(slots));
            features.network_margin = bounded(meant - written);
            features.meant_surprise = meant - self.log_prior(both[0]);
            features.written_surprise = written - self.log_prior(both[1]);
        }
        if let Some(margin) = self.margin_by_letters(candidate) {
            // The others took the next token for any piece of code, and only repeat which is commoner.
            features.network_margin = margin;
            View::ALL.into_iter().for_each(|view| *features.margin_by(view) = margin);
            (features.meant_surprise, features.written_surprise) = (0.0, -margin);
        }
        if candidate.verdict.is_none() {
            let by_ngrams = bounded(meant.overall() - written.overall());
            features.margin = language.blend(by_ngrams, features.network_margin);
        }
    }

    fn add_words(&self, candidate: &Candidate, features: &mut Features) {
        let (passage, lexicon) = (self.passage, &self.learners.language.lexicon);
        let [meant, written] = self.rarest(candidate);
        let describe = |id| (lexicon.log_count(id), f32::from(lexicon.traits(id).is_trusted()));
        (features.meant_log_count, features.meant_trusted) =
            meant.map(describe).unwrap_or_default();
        (features.written_log_count, features.written_trusted) =
            written.map(describe).unwrap_or_default();
        let wants_capital = meant.is_some_and(|id| lexicon.traits(id).case() != Case::Lower);
        features.lacks_capital = f32::from(wants_capital && !passage.slots[self.at].has_capital());
        features.length = self.word.chars().count().min(16) as f32;
    }

    /// Adds how like the text a candidate sounds and looks, which is the only guide to a slip that nobody
    /// has counted.
    fn add_likeness(&self, candidate: &Candidate, features: &mut Features) {
        let (written, meant) = (&self.passage.phrase(self.tokens(candidate.len)), &candidate.words);
        if written.is_empty() || meant.is_empty() {
            return;
        }
        features.sounds_alike = f32::from(self.learners.spelling.phonics.is_by_ear(written, meant));
        if outline(written) == outline(meant) {
            features.lacks_accent = f32::from(accents(written) < accents(meant));
            features.extra_accent = f32::from(accents(written) > accents(meant));
            features.letter_twice = f32::from(bare(written) != bare(meant));
        }
    }

    fn add_surroundings(&self, candidate: &Candidate, features: &mut Features) {
        let (passage, at, window) = (self.passage, self.at, &self.place(candidate.len).window);
        if candidate.onset.is_none() {
            features.unfamiliar_beside = window.unfamiliar(1);
            features.unfamiliar_near = window.unfamiliar(4);
        }
        features.cut_off = 6.0 - window.context(3);
        features.marks_beside = window.marks(&passage.language.lexicon);
        features.capitals_beside = window.capitals();
        features.capital = f32::from(passage.slots[at].has_capital());
        features.name = f32::from(passage.is_name(at));
        features.apostrophe = f32::from(passage.touches_apostrophe(at));
    }

    /// The `shape` of the string is shared by all its candidates.
    fn add_letters(&self, own: &Candidate, shape: &mut Option<Shape>, features: &mut Features) {
        /// The log share of a text's tokens that are a misspelling which was counted once, or a
        /// little less.
        const LEAST_COUNTED: f32 = -17.0;
        const COMMON_WORDS: Id = 1000;
        let Learners { language, spelling, rates, .. } = self.learners;
        let word = &self.word[doubtful_part(language, &self.word).unwrap_or_default()];
        let (whole, meant) = (&self.word, &own.words);
        let len = word.chars().count().max(1) as f32;
        features.chance = own.chance.max(-25.0);
        if let Some(one) =
            rates.counted(word).find(|one| matches!(own.slots[..], [only] if only.id == one.id))
        {
            let log_share = one.rate + language.log_prior(one.id);
            features.counted_misspelling = (log_share - LEAST_COUNTED).max(0.0);
        }
        let letters = |word: &str| BinaryHeap::from_iter(word.chars()).into_sorted_vec();
        features.anagram = f32::from(letters(whole) == letters(meant));
        features.edits = Pattern::new(whole).distance(meant).min(4) as f32;
        let same_start = whole.chars().zip(meant.chars()).take_while(|(a, b)| a == b).count();
        features.same_start = same_start as f32 / whole.chars().count() as f32;
        features.same_end = f32::from(whole.chars().next_back() == meant.chars().next_back());
        features.sounds_alike =
            f32::from(spelling.phonics.key(whole) == spelling.phonics.key(meant));
        features.other_form = f32::from(spelling.suffixes.rank(whole, meant).is_some());
        if let [slot] = own.slots[..]
            && language.lexicon.has_dictionary()
            && own.source.is_non_word()
            && !language.lexicon.rejects(meant)
        {
            let is_common = slot.id != UNKNOWN && slot.id < COMMON_WORDS;
            // A dictionary has obscure words, and lacks some forms of others.
            let is_in_use = language.lexicon.log_count(slot.id) > 1.0;
            let is_respelling = is_in_use && have_same_letters(whole, meant);
            if features.capital == 0.0 {
                features.rejected = f32::from(is_common && features.edits == 1.0);
                features.respelled = f32::from(is_respelling || spelling.was_overruled(whole));
            } else {
                // It may be a name, unless it opens a sentence and has the letters of a common word.
                features.respelled = f32::from(features.name == 0.0 && is_common && is_respelling);
            }
        }
        features.part = f32::from(word != whole);
        features.apostrophe = features.apostrophe.max(f32::from(word.contains('\'')));
        let shape = shape.get_or_insert_with(|| spelling.shape(language, word));
        features.letters = shape.letters;
        features.letters_each = shape.letters / (len + 1.0);
        features.worst_letter = shape.worst_letter;
        features.derivation = shape.derivation;
        features.relatives = shape.relatives.min(8.0);
        features.head = shape.head / len;
        features.stem = shape.stem / len;
        features.compound = shape.compound;
    }
}
