//! Turning rankings into findings.

use std::ops::Range;

use corpora::Case;
use language::choice::probability;

use super::Decision;
use crate::candidate::Candidate;
use crate::candidate::Ranking;
use crate::site::Site;
use crate::spelling::differ_only_in_hyphens;
use crate::style::in_style;
use crate::{Finding, NoFixReason, Odds, Sensitivity};

/// A suggestion that is this much less likely than the first is not worth offering.
const WORTH_OFFERING: f32 = 5.0;
pub(super) const MOST_SUGGESTIONS: usize = 5;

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

    /// Why the best of a ranking should not be applied unasked. `next` is the next token's ranking.
    pub fn no_fix_reason(&self, ranking: &Ranking, next: Option<&Ranking>) -> Option<NoFixReason> {
        let (passage, at, best) = (self.passage, self.at, ranking.best());
        (best.source.no_fix)(self, ranking, next).or_else(|| match () {
            _ if passage.touches_apostrophe(at) => Some(NoFixReason::Elided),
            _ if passage.is_quoted(at) => Some(NoFixReason::Quoted),
            _ => differ_only_in_hyphens(&self.word, &best.words).then_some(NoFixReason::Hyphens),
        })
    }

    /// What to write in the place of a candidate's [`extent`](Site::extent).
    pub fn suggestion(&self, candidate: &Candidate, apostrophe: char) -> String {
        let (passage, extent) = (self.passage, self.extent(candidate));
        if extent.len() == candidate.len {
            return in_style(passage, extent, &candidate.words, apostrophe);
        }
        let (lexicon, rules) = (&passage.language.lexicon, &passage.language.orthography);
        let is_before = extent.start < self.at;
        let at = if is_before { extent.start } else { extent.end - 1 };
        let (kept, slot) = (passage.written(at), passage.slots[at]);
        let opens =
            passage.starts_sentence(self.at) && passage.slots[self.at].has_capital() && !is_before;
        if candidate.words.is_empty() {
            return if opens { rules.apply(Case::Title, kept) } else { kept.to_owned() };
        }
        let usual = |words: String| words.replace('\'', &apostrophe.to_string());
        let is_shouted = slot.case == Case::Upper && passage.is_amid_capitals(at);
        let added = usual(lexicon.usual_form(&candidate.words));
        let added = if is_shouted { rules.apply(Case::Upper, &added) } else { added };
        let is_ordinary = slot.case == Case::Title
            && lexicon.traits(slot.id).case() == Case::Lower
            && !slot.is_unfamiliar();
        match (is_before, opens) {
            (true, _) => format!("{kept} {added}"),
            (false, true) if is_ordinary => {
                format!("{} {}", rules.apply(Case::Title, &added), usual(lexicon.usual(slot.id)))
            }
            (false, true) => format!("{} {kept}", rules.apply(Case::Title, &added)),
            (false, false) => format!("{added} {kept}"),
        }
    }
}

impl Decision {
    /// The finding for a ranking, if it is wanted. `next` is the next token's ranking.
    pub(super) fn finding(
        &self,
        site: &Site,
        ranking: &Ranking,
        next: Option<&Ranking>,
        carelessness: f32,
        apostrophe: char,
    ) -> Option<Finding> {
        let (passage, best) = (site.passage, ranking.best());
        let (extent, kind) = (site.extent(best), best.source.kind);
        if !site.options.wants(kind) || passage.is_vouched_for(extent.clone()) {
            return None;
        }
        let Decision { policy, thresholds, .. } = self;
        let lexicon = &passage.language.lexicon;
        let set_of = |candidate: &Candidate| {
            Some(site.learners.experts.all[candidate.verdict?.set].usual_members(lexicon))
        };
        let least = ranking.candidates[0].0 - WORTH_OFFERING;
        let (mut suggestions, mut odds) = (Vec::new(), Vec::new());
        for (at, (score, candidate)) in ranking.candidates.iter().enumerate() {
            let is_offered = at == 0 || (*score > least && site.extent(candidate) == extent);
            if is_offered && suggestions.len() < MOST_SUGGESTIONS {
                let suggestion = site.suggestion(candidate, apostrophe);
                if !suggestions.contains(&suggestion) {
                    suggestions.push(suggestion);
                    odds.push((*score, candidate.source.kind, set_of(candidate)));
                }
            }
        }
        let (fix_score, reason) =
            (ranking.fix_score(policy, site, carelessness), site.no_fix_reason(ranking, next));
        let no_fix = if fix_score > thresholds.fix() { reason } else { Some(NoFixReason::Unsure) };
        let lead =
            |level| ranking.flag_score(policy, level) + carelessness - thresholds.flag(level);
        let explain = || self.explain(site, ranking, lead(site.options.sensitivity));
        Some(Finding {
            span: passage.span(extent),
            suggestions,
            kind,
            confidence: probability(ranking.log_odds + carelessness),
            no_fix,
            set: set_of(best),
            explanation: site.options.explain.then(explain),
            odds: Some(Odds {
                suggestions: odds,
                source: best.source.name,
                prose: ranking.features.prose,
                carelessness,
                log_odds: ranking.log_odds + carelessness,
                leads: Sensitivity::ALL.map(lead),
                lead_for_fix: reason.is_none().then_some(fix_score - thresholds.fix()),
            }),
        })
    }
}
