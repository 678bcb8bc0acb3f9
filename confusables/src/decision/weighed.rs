//! Every candidate of a text with its features, for fitting a policy.

use std::ops::Range;

use language::Passage;
use rayon::prelude::*;

use super::Decision;
use super::row;
use crate::CheckOptions;
use crate::Learners;
use crate::site::Site;
use crate::spelling::recurrences::Recurrences;

/// A candidate as a policy sees it.
#[derive(Clone, Debug)]
pub struct Weighed {
    /// The bytes that its finding would have.
    pub span: Range<usize>,
    /// What it would put there.
    pub suggestion: String,
    /// The names of its source and of that source's group.
    pub scopes: [&'static str; 2],
    /// The ranker's log odds, and then each feature that is not zero.
    pub terms: Vec<(&'static str, f32)>,
}

impl Decision {
    /// The candidates at each position of a text that has any.
    pub(crate) fn candidates(&self, learners: &Learners, text: &str) -> Vec<Vec<Weighed>> {
        let passage = Passage::new(&learners.language, text);
        let (recurrences, options) = (Recurrences::new(&passage), CheckOptions::thorough());
        let all = passage.positions().into_par_iter().map(|at| {
            let site = Site::new(learners, &options, &passage, at);
            let repeats = recurrences.around(&site.word, at);
            Vec::from_iter(site.gather().iter().map(|one @ (candidate, _)| {
                let row = row::of(candidate.source, &site.in_document(one, repeats));
                let mut terms = vec![("log_odds", self.ranker.score(&row))];
                terms.extend(row::names().into_iter().zip(row).filter(|term| term.1 != 0.0));
                let (span, scopes) = (
                    passage.span(site.extent(candidate)),
                    [candidate.source.name, candidate.source.kind.group()],
                );
                Weighed { span, suggestion: site.suggestion(candidate, '\''), scopes, terms }
            }))
        });
        all.filter(|place| !place.is_empty()).collect()
    }
}
