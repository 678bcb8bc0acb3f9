//! Turning objections into findings, and deciding which may be fixed unasked.

use std::ops::Range;

use corpora::Case;
use language::Passage;
use language::choice::probability;

use super::Decision;
use super::candidates::Candidate;
use super::objection::{Objection, knows_little};
use super::site::Site;
use crate::rates::Source;
use crate::style::{apostrophe_of, in_style};
use crate::{Action, CheckOptions, Finding};

/// A suggestion that is this much less likely than the first is not worth offering.
const WORTH_OFFERING: f32 = 5.0;
const COMMON_WORDS: corpora::Id = 400;
const MOST_SUGGESTIONS: usize = 5;

impl Site<'_> {
    /// The tokens of a candidate's finding. It takes in a neighbour where a word comes or goes.
    pub fn extent(&self, candidate: &Candidate) -> Range<usize> {
        let own = self.tokens(candidate.len);
        match self.neighbour(candidate.len) {
            Some(at) if own.is_empty() || candidate.words.is_empty() => {
                own.start.min(at)..own.end.max(at + 1)
            }
            _ => own,
        }
    }

    /// What to write in the place of a candidate's [`extent`](Site::extent).
    fn suggestion(&self, candidate: &Candidate, apostrophe: char) -> String {
        let (passage, extent) = (self.passage, self.extent(candidate));
        if extent.len() == candidate.len {
            return in_style(passage, extent, &candidate.words, apostrophe);
        }
        let (lexicon, rules) = (&passage.language.lexicon, &passage.language.orthography);
        let is_before = extent.start < self.at;
        let at = if is_before { extent.start } else { extent.end - 1 };
        let (kept, slot) = (passage.written(at), passage.slots[at]);
        let opens = !is_before
            && passage.starts_sentence(self.at)
            && passage.slots[self.at].case != Case::Lower;
        if candidate.words.is_empty() {
            return if opens { rules.apply(Case::Title, kept) } else { kept.to_owned() };
        }
        let added = lexicon.usual_form(&candidate.words).replace('\'', &apostrophe.to_string());
        let added = if slot.case == Case::Upper && passage.is_amid_capitals(at) {
            rules.apply(Case::Upper, &added)
        } else {
            added
        };
        let is_ordinary = slot.case == Case::Title
            && lexicon.traits(slot.id).case() == Case::Lower
            && !slot.is_unfamiliar();
        match (is_before, opens) {
            (true, _) => format!("{kept} {added}"),
            (false, true) if is_ordinary => {
                format!(
                    "{} {}",
                    rules.apply(Case::Title, &added),
                    lexicon.usual(slot.id).replace('\'', &apostrophe.to_string())
                )
            }
            (false, true) => format!("{} {kept}", rules.apply(Case::Title, &added)),
            (false, false) => format!("{added} {kept}"),
        }
    }

    /// Whether the writer may well want the text as it is, however sure the model is. Quoted speech
    /// is where dialect is written, an apostrophe marks letters that were left out on purpose, and
    /// where hyphens go is a matter of style.
    fn may_be_deliberate(&self, candidate: &Candidate) -> bool {
        let is_elided = self.passage.touches_apostrophe(self.at);
        // Words are doubled in names, as in `Gorilla gorilla` and `de de Gaulle`.
        let (slots, at) = (&self.passage.slots, self.at);
        let is_common = (corpora::OPAQUE..COMMON_WORDS).contains(&slots[at].id);
        let is_name = candidate.source == Source::Doubled
            && (!is_common || slots[at + 2].case != Case::Lower);
        is_elided
            || is_name
            || self.passage.is_quoted(self.at)
            || self.word.replace('-', "") == candidate.words.replace('-', "")
    }

    /// Whether a string may be a word that the model has not met: its suggestion with another regular
    /// ending, or well formed where the model knows too few words to rule it out.
    fn may_be_unseen_word(&self, objection: &Objection) -> bool {
        /// The log probability of a letter that comes once in a thousand times after those before it.
        const ODD_LETTER: f32 = -7.0;
        let (lexicon, shape) = (&self.passage.language.lexicon, &objection.features);
        let is_well_formed =
            shape.derivation > 0.0 || shape.compound > 0.0 || shape.worst_letter > ODD_LETTER;
        matches!(objection.best().source, Source::Misspelling | Source::Merge)
            && objection.best().rate < 0.0
            && (shape.other_form > 0.0 || (knows_little(lexicon) && is_well_formed))
    }

    /// Whether the sentence ends two clauses in a row with members of one set, as one does that
    /// speaks of the words themselves.
    fn contrasts_words(&self) -> bool {
        const APART: Range<usize> = 2..5;
        let (passage, sentence) = (self.passage, sentence(self.passage, self.at));
        let id = |at: usize| passage.slots[at].id;
        let has_mark = |tokens: Range<usize>| {
            tokens.map(id).any(|id| !passage.language.lexicon.traits(id).is_word())
        };
        let mut pairs = sentence.clone().flat_map(|at| {
            (at + APART.start..sentence.end.min(at + APART.end)).map(move |other| (at, other))
        });
        pairs.any(|(a, b)| {
            id(a) != id(b)
                && self.knowledge.experts.covers(id(a), id(b))
                && has_mark(a + 1..a + 2)
                && has_mark(b + 1..b + 2)
        })
    }
}

/// The tokens of the sentence around a position, as far as they are near.
fn sentence(passage: &Passage, at: usize) -> Range<usize> {
    const REACH: usize = 40;
    let is_inside = |at: &usize| {
        !passage.slots[*at].is_boundary() && !corpora::ends_sentence(&passage.folded(*at))
    };
    let before = (0..at).rev().take(REACH).take_while(is_inside).count();
    at - before..at + (at..).take(REACH).take_while(is_inside).count()
}

pub(super) struct Reporter<'a> {
    decision: &'a Decision,
    options: &'a CheckOptions,
    apostrophe: char,
    findings: Vec<Finding>,
}

impl<'a> Reporter<'a> {
    pub fn new(decision: &'a Decision, text: &str, options: &'a CheckOptions) -> Self {
        Reporter { decision, options, apostrophe: apostrophe_of(text), findings: Vec::new() }
    }

    /// Reports an objection, in a place where slips are `carelessness` likelier than usual.
    pub fn add(&mut self, site: &Site, objection: &Objection, carelessness: f32) {
        let (passage, best) = (site.passage, objection.best());
        let (extent, kind) = (site.extent(best), best.source.kind());
        if !self.options.kinds.contains(&kind) || passage.is_vouched_for(extent.clone()) {
            return;
        }
        let least = objection.candidates[0].0 - WORTH_OFFERING;
        let mut suggestions = Vec::new();
        for (at, (score, candidate)) in objection.candidates.iter().enumerate() {
            if at == 0 || (*score > least && site.extent(candidate) == extent) {
                let suggestion = site.suggestion(candidate, self.apostrophe);
                suggestions.extend((!suggestions.contains(&suggestion)).then_some(suggestion));
            }
        }
        suggestions.truncate(MOST_SUGGESTIONS);
        let is_sure = objection
            .odds_of_fix(&passage.language.lexicon, carelessness)
            .is_some_and(|odds| odds > self.decision.thresholds.fix())
            && !site.may_be_deliberate(best)
            && !site.may_be_unseen_word(objection)
            && !site.contrasts_words();
        let members = |(expert, _): (usize, f32)| {
            let members = site.knowledge.experts.all[expert].learned.members.iter();
            members.map(|member| passage.language.lexicon.usual_form(member)).collect()
        };
        self.findings.push(Finding {
            span: passage.span(extent),
            suggestions,
            kind,
            confidence: probability(objection.odds + carelessness),
            action: if is_sure { Action::Fix } else { Action::Flag },
            set: best.expert.map(members),
            explanation: self.options.explain.then(|| self.decision.explain(site, objection)),
        });
    }

    /// The findings, in order.
    pub fn finish(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| finding.span.start);
        self.findings
    }
}
