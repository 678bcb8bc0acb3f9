//! The words that are offered at one place: which are worth scoring, and which are shown.

use std::borrow::Cow;

use corpora::{Case, Id, Map, OPAQUE, Set, UNKNOWN};

use super::case::Casing;
use super::next::NextWord;
use super::recall::{Recall, distribution};
use super::recent::{Key, resolve};
use super::typed::{self, Prefix};
use super::{Method, Prediction, Query};

/// A word that may be offered.
pub(super) struct Candidate<'a> {
    pub folded: Cow<'a, str>,
    pub key: Key,
    /// How many of the typed bytes stay before it.
    pub kept: usize,
    /// The chance that it is typed as it was.
    pub chance: f32,
    /// Its probability after the tokens before it.
    pub probability: f32,
}

/// Gathers the candidates at one place, and makes predictions of them.
pub(super) struct Gathering<'a> {
    pub next: &'a NextWord<'a>,
    /// The user's texts, of which the last lies on top.
    pub recalls: &'a [Recall<'a>],
    pub casing: &'a Casing<'a>,
    pub query: &'a Query,
    pub typed: &'a str,
    /// About how many candidates each source gives.
    pub wanted: usize,
}

impl<'a> Gathering<'a> {
    /// The candidates, in no order. `more` are terms to consider besides.
    pub fn candidates(&self, more: &[Id]) -> Vec<Candidate<'a>> {
        /// Where the words that start as typed are likelier than this, no slip can rival them.
        const LIKELY: f32 = 0.002;
        let Gathering { next, typed, wanted, .. } = *self;
        let language = next.passage.language;
        // Without a prefix, only punctuation stands between the leaders and the answers.
        let leaders =
            next.leaders(if typed.is_empty() { wanted.saturating_add(24) } else { usize::MAX });
        let probability = distribution(next, self.recalls, &leaders, !typed.is_empty());
        let mut found = Map::<(usize, Cow<str>), Candidate>::default();
        let mut add = |prefix: &Prefix, mut keys: Vec<Key>, wanted: usize| {
            keys.extend(more.iter().filter(|&&id| self.admits(id, &prefix.text)));
            let own = self.recalls.iter();
            let own =
                own.flat_map(|one| one.likeliest(wanted, &prefix.text, self.query.punctuation));
            let own = own.map(|folded| (Cow::from(folded), next.key_of(folded)));
            let mut sum = 0.0;
            for (folded, key) in keys.into_iter().map(|key| (next.folded(key), key)).chain(own) {
                let candidate = found.entry((prefix.kept, folded.clone())).or_insert_with(|| {
                    let probability = probability(key, &folded);
                    // What is no established word may be a misspelling, which is never offered.
                    if resolve(key).is_ok_and(|id| language.establishes(id, "")) {
                        sum += probability * prefix.chance;
                    }
                    Candidate { folded, key, kept: prefix.kept, chance: 0.0, probability }
                });
                candidate.chance = candidate.chance.max(prefix.chance);
            }
            sum
        };
        let mut exact = 0.0;
        for prefix in typed::exact(typed, &language.orthography) {
            let admits = |id| self.admits(id, &prefix.text);
            exact += add(&prefix, next.candidates(&leaders, wanted, &prefix.text, admits), wanted);
        }
        if self.query.method != Method::Igtree {
            let alphabet =
                if exact < LIKELY { &language.lexicon.header().alphabet[..] } else { &[] };
            for prefix in typed::slips(typed, &language.orthography, alphabet) {
                let mut keys = next.commonest(&prefix.text, wanted);
                let new = next.recent.new.iter().filter(|new| new.0.starts_with(&prefix.text));
                keys.extend(new.map(|new| new.1));
                add(&prefix, keys, wanted);
            }
        }
        let mut found = Vec::from_iter(found.into_values());
        for one in found.iter_mut().filter(|one| one.kept == 0) {
            one.chance *= self.casing.chance(one.key, &one.folded);
        }
        found
    }

    /// The likeliest `candidates` as they are written here, of those that `is_offered` lets through by
    /// their whole folded text. If it `rescales`, all that are not withheld sum to one.
    pub fn predictions(
        &self,
        mut candidates: Vec<Candidate>,
        rescales: bool,
        is_offered: impl Fn(&Candidate, &str) -> bool,
    ) -> Vec<Prediction> {
        let Gathering { casing, typed, .. } = *self;
        candidates.iter_mut().for_each(|one| one.probability *= one.chance);
        candidates.sort_unstable_by(|a, b| {
            let by_text = || (a.kept, &a.folded).cmp(&(b.kept, &b.folded));
            b.probability.total_cmp(&a.probability).then_with(by_text)
        });
        let (mut rest, mut shown) = (candidates.into_iter(), Set::default());
        let offer = |one: Candidate| {
            let (kept, own) = (&typed[..one.kept], casing.own_form(one.key, &one.folded));
            let word = match kept.is_empty() || Case::of(typed) == Case::Upper {
                true => casing.impose(&[kept, &own].concat()),
                false => casing.impose(kept) + &own,
            };
            let folded = self.next.passage.language.orthography.fold(&word);
            (is_offered(&one, &folded) && shown.insert(folded))
                .then_some(Prediction { word, probability: one.probability })
        };
        let mut words = Vec::from_iter(rest.by_ref().filter_map(offer).take(self.query.top));
        if rescales {
            let shares = words.iter().map(|one| one.probability);
            let total: f32 = shares.chain(rest.map(|one| one.probability)).sum();
            words.iter_mut().for_each(|one| one.probability /= total.max(f32::MIN_POSITIVE));
        }
        words
    }

    /// Whether the writer wants offensive words, or has used this one.
    pub fn is_asked_for(&self, one: &Candidate) -> bool {
        self.query.offensive
            || self.next.recent.uses(one.key).count > 0.0
            || self.recalls.iter().any(|recall| recall.usage(&one.folded).is_some())
            || one.folded == self.next.passage.language.orthography.fold(self.typed)
    }

    /// A few words around a candidate, to judge its spelling by. They are those of its last use if it has
    /// one, since those have both sides.
    pub fn sentence_with(&self, one: &Candidate) -> String {
        const REACH: usize = 5;
        let NextWord { passage, at, .. } = *self.next;
        let written = match self.casing.is_name(one.key, &one.folded) {
            true => self.casing.own_form(one.key, &one.folded),
            false => one.folded.to_string(),
        };
        let remembered = |recall: &Recall| recall.last_use(&one.folded, &written, REACH);
        self.recalls.iter().rev().find_map(remembered).unwrap_or_else(|| {
            let uses = self.next.recent.uses(one.key);
            let place = if uses.count > 0.0 { uses.last } else { at };
            let near = place.saturating_sub(REACH)..=at.min(place + REACH);
            let word = |other| {
                if other == place {
                    &*written
                } else if other == at {
                    ""
                } else {
                    passage.written(other)
                }
            };
            Vec::from_iter(near.map(word)).join(" ")
        })
    }

    fn admits(&self, id: Id, prefix: &str) -> bool {
        let lexicon = &self.next.passage.language.lexicon;
        id > OPAQUE
            && (self.query.punctuation || lexicon.traits(id).is_word())
            && lexicon.bytes(id).starts_with(prefix.as_bytes())
    }
}

impl Candidate<'_> {
    /// Its term, if the model has it.
    pub fn id(&self) -> Id {
        resolve(self.key).unwrap_or(UNKNOWN)
    }
}
