//! Turning objections into findings, each with any reason not to fix it unasked.

use std::ops::Range;

use corpora::Case;
use language::Passage;
use language::choice::probability;

use rayon::prelude::*;

use super::candidates::Candidate;
use super::features::Features;
use super::objection::{Objection, knows_little};
use super::site::Site;
use super::{Decision, Knowledge};
use crate::rates::Source;
use crate::spelling::recurrences::Recurrences;
use crate::style::{apostrophe_of, in_style};
use crate::{Caveat, CheckOptions, Finding};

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

    /// Why the best candidate should not be put in unasked, however sure the model is. `next` is
    /// any objection to the next token.
    pub fn caveat(&self, objection: &Objection, next: Option<&Objection>) -> Option<Caveat> {
        /// The log probability of a letter that comes once in a thousand times after those before it.
        const ODD_LETTER: f32 = -7.0;
        const SHORT_WORD: usize = 3;
        let (passage, at, best, features) =
            (self.passage, self.at, objection.best(), &objection.features);
        let may_be_other_word = objection
            .candidates
            .get(1)
            .into_iter()
            .chain(next.map(|next| &next.candidates[0]))
            .any(|(score, other)| *score > 0.0 && other.len == 1);
        let is_sound_unknown = best.onset.is_some() && passage.slots[at + best.len].is_unfamiliar();
        let is_common = (corpora::OPAQUE..COMMON_WORDS).contains(&passage.slots[at].id);
        let is_well_formed = features.derivation > 0.0
            || features.compound > 0.0
            || features.worst_letter > ODD_LETTER;
        let may_be_word = features.other_form > 0.0
            || (knows_little(&passage.language.lexicon) && is_well_formed);
        // Any few letters may be some trade's abbreviation, unless they are a word's in another order.
        let may_be_abbreviation =
            self.word.chars().count() <= SHORT_WORD && features.anagram == 0.0;
        Some(match best.source {
            Source::Neighbour
            | Source::Ending
            | Source::Counted
            | Source::Missing
            | Source::Extra
            | Source::Split => Caveat::Unexpected,
            Source::Set if features.unfamiliar_beside > 0.0 || is_sound_unknown => {
                Caveat::BesideUnknown
            }
            // One of the two may be a slip for another word, as in `it it not`.
            Source::Doubled if may_be_other_word => Caveat::Unexpected,
            Source::Misspelling if may_be_abbreviation && best.rate < 0.0 => Caveat::MayBeWord,
            Source::Doubled if !is_common || passage.slots[at + 2].case == Case::Title => {
                Caveat::MayBeName
            }
            // Only a list of known misspellings gives a rate above zero.
            Source::Misspelling | Source::Merge if may_be_word && best.rate < 0.0 => {
                Caveat::MayBeWord
            }
            _ if passage.touches_apostrophe(at) => Caveat::Elided,
            _ if passage.is_quoted(at) => Caveat::Quoted,
            _ if self.word.replace('-', "") == best.words.replace('-', "") => Caveat::Hyphens,
            _ => return None,
        })
    }
}

/// A candidate as a policy sees it.
#[derive(Clone, Debug)]
pub struct Weighed {
    /// The bytes that its finding would have.
    pub span: Range<usize>,
    /// What it would put there.
    pub suggestion: String,
    /// The names of its source and of that source's group.
    pub scopes: [&'static str; 2],
    /// The chooser's log odds, and then each feature that is not zero.
    pub terms: Vec<(&'static str, f32)>,
}

impl Decision {
    /// The candidates at each position of a text that has any.
    pub(crate) fn candidates(&self, knowledge: Knowledge, text: &str) -> Vec<Vec<Weighed>> {
        let passage = Passage::new(knowledge.language, text);
        let (recurrences, options) = (Recurrences::new(&passage), CheckOptions::thorough());
        let all = passage.positions().into_par_iter().map(|at| {
            let site = Site::new(knowledge, &passage, at);
            let weigh = |(candidate, local): (Candidate, Features)| {
                let row =
                    site.in_document(&candidate, local, recurrences.around(&site.word, at)).row();
                let features = Features::NAMES.into_iter().zip(row).filter(|term| term.1 != 0.0);
                Weighed {
                    span: passage.span(site.extent(&candidate)),
                    suggestion: site.suggestion(&candidate, '\''),
                    scopes: candidate.source.scopes(),
                    terms: [("log_odds", self.chooser.score(&row))]
                        .into_iter()
                        .chain(features)
                        .collect(),
                }
            };
            site.gather(&options).into_iter().map(weigh).collect::<Vec<_>>()
        });
        all.filter(|place| !place.is_empty()).collect()
    }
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

    /// Reports an objection, given any to the `next` token, in a place where slips are `carelessness` likelier than usual.
    pub fn add(
        &mut self,
        site: &Site,
        objection: &Objection,
        next: Option<&Objection>,
        carelessness: f32,
    ) {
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
        let (Decision { policy, thresholds, .. }, lexicon) =
            (self.decision, &passage.language.lexicon);
        let is_sure = objection.fix_score(policy, lexicon, carelessness) > thresholds.fix();
        let caveat = if is_sure { site.caveat(objection, next) } else { Some(Caveat::Unsure) };
        let lead =
            objection.flag_score(policy) + carelessness - thresholds.flag(self.options.sensitivity);
        self.findings.push(Finding {
            span: passage.span(extent),
            suggestions,
            kind,
            confidence: probability(objection.log_odds + carelessness),
            caveat,
            set: best
                .verdict
                .map(|verdict| site.knowledge.experts.all[verdict.set].usual_members(lexicon)),
            explanation: self.options.explain.then(|| self.decision.explain(site, objection, lead)),
        });
    }

    /// The findings, in order.
    pub fn finish(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| finding.span.start);
        self.findings
    }
}
