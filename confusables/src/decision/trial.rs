//! What the fitter of policies asks of a decision.

use std::ops::Range;

use language::Passage;
use rayon::prelude::*;

use super::document::Document;
use super::{Decision, Policy, row};
use crate::CheckOptions;
use crate::Learners;
use crate::candidate::Candidate;
use crate::site::Site;

/// A candidate as a policy sees it.
#[derive(Clone, Debug)]
pub struct Weighed {
    /// The bytes that its finding would have.
    pub span: Range<usize>,
    /// What it would put there.
    pub suggestion: String,
    /// The names of its source and of that source's group.
    pub scopes: [&'static str; 2],
    /// The probability that the text around it is everyday prose.
    pub prose: f32,
    /// The ranker's log odds, and then each feature that is not zero.
    pub terms: Vec<(&'static str, f32)>,
}

impl Decision {
    /// The same ranker under another policy, with that policy's own thresholds.
    pub fn under(&self, policy: Policy) -> Decision {
        Decision { ranker: self.ranker.clone(), thresholds: policy.floors, policy }
    }

    /// The candidates at each position of a text where some policy could make a finding.
    pub fn candidates(&self, learners: &Learners, text: &str) -> Vec<Vec<Weighed>> {
        /// No policy makes a finding of lower log odds than this, by the ranker.
        const LEAST: f32 = -7.0;
        /// What the last of the evidence may add.
        const LEEWAY: f32 = 2.0;
        let (passage, options) = (Passage::new(&learners.language, text), CheckOptions::thorough());
        let document = Document::new(learners, &self.policy, &passage);
        let place = |at| {
            let site = Site::new(learners, &options, &passage, at);
            let (first, nearby) = (site.gather_first(), document.near(&site));
            let row = |one: &(Candidate, _)| row::of(one.0.source, &site.in_document(one, nearby));
            let reaches =
                |all: &[_], least| all.iter().any(|one| self.ranker.score(&row(one)) > least);
            let all = reaches(&first, LEAST - LEEWAY).then(|| site.complete(first))?;
            let weighed = |one @ (candidate, _): &(Candidate, _)| {
                let mut terms = vec![("log_odds", self.ranker.score(&row(one))), ("bias", 1.0)];
                terms.extend(row::names().into_iter().zip(row(one)).filter(|term| term.1 != 0.0));
                Weighed {
                    span: passage.span(site.extent(candidate)),
                    suggestion: site.suggestion(candidate, '\''),
                    scopes: [candidate.source.name, candidate.source.kind.group()],
                    prose: nearby.prose,
                    terms,
                }
            };
            reaches(&all, LEAST).then(|| all.iter().map(weighed).collect())
        };
        passage.positions().into_par_iter().filter_map(place).collect()
    }
}
