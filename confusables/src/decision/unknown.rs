//! Every word that the model lacks, as a classic spelling checker reports them.

use language::Passage;
use language::choice::probability;
use rayon::prelude::*;

use super::Decision;
use super::document::Document;
use super::report::MOST_SUGGESTIONS;
use crate::site::Site;
use crate::spelling::doubtful_part;
use crate::style::apostrophe_of;
use crate::{CheckOptions, Finding, Kind, Learners, NoFixReason};

impl Site<'_> {
    /// Whether the token is a word that the model lacks, and that nothing excuses.
    fn is_unknown(&self) -> bool {
        let (passage, at) = (self.passage, self.at);
        self.is_checked()
            && !self.is_established()
            && self.word.chars().nth(1).is_some()
            && doubtful_part(passage.language, &self.word).is_some()
            && !self.options.accepted.contains(&self.word)
            && !passage.is_vouched_for(at..at + 1)
    }
}

impl Decision {
    /// The words of a text that neither the model nor `accepted` has, in order.
    pub fn unknown_words(
        &self,
        learners: &Learners,
        text: &str,
        accepted: &corpora::Set<String>,
    ) -> Vec<Finding> {
        let options = CheckOptions { accepted: accepted.clone(), ..CheckOptions::thorough() };
        let passage = Passage::new(&learners.language, text);
        let document = Document::new(learners, &self.policy, &passage);
        let apostrophe = apostrophe_of(text);
        let finding = |site: Site| {
            let ranking = self.weigh(&site, &site.gather(), document.near(&site));
            let candidates = ranking.iter().flat_map(|all| &all.candidates).map(|one| &one.1);
            let respellings = candidates.filter(|one| one.source.is_non_word() && one.len == 1);
            let suggestions = respellings.map(|one| site.suggestion(one, apostrophe));
            Finding {
                span: passage.span(site.tokens(1)),
                suggestions: suggestions.take(MOST_SUGGESTIONS).collect(),
                kind: Kind::Unknown,
                confidence: ranking.map_or(0.0, |ranking| probability(ranking.log_odds)),
                no_fix: Some(NoFixReason::Unsure),
                set: None,
                explanation: None,
                odds: None,
            }
        };
        let site = |at| Site::new(learners, &options, &passage, at);
        passage
            .positions()
            .into_par_iter()
            .map(site)
            .filter(Site::is_unknown)
            .map(finding)
            .collect()
    }
}
