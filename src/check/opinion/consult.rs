//! Asking a second opinion about one document's findings, and weighing its answers.

use std::borrow::Cow;
use std::iter::zip;
use std::sync::Mutex;

use confusables::{CheckOptions, Finding, NoFixReason, Odds, Weighed, Weights};
use language::choice::{log_sum, probability};

use super::answers::Answer;
use super::family::{self, Family};
use super::question::Question;
use super::{SecondOpinion, Unanswered};
use crate::check::reading::Reading;
use crate::check::spans::Spans;
use crate::{Reason, Sensitivity};

/// A second opinion on one document.
pub(crate) struct Consultation<'a> {
    opinion: &'a SecondOpinion,
    family: Cow<'a, Family>,
    reading: &'a Reading<'a>,
    /// The lines of the source whose findings are reported, unless all are.
    changed: Option<Spans>,
    /// The questions that are put off, unless their answers are waited for.
    deferred: Option<Mutex<Vec<Question>>>,
}

/// The odds of a finding that is asked about.
fn odds_of(found: &Finding) -> &Odds {
    found.odds.as_ref().expect("a finding without odds is beyond question")
}

/// How many of a finding's suggestions are worth asking about.
fn contenders(found: &Finding) -> usize {
    const MOST: usize = 3;
    /// To overtake the first from further behind, a suggestion would need a margin that is seldom seen.
    const REACH: f32 = 4.0;
    let suggestions = &odds_of(found).suggestions;
    suggestions.iter().take(MOST).take_while(|one| one.0 >= suggestions[0].0 - REACH).count().max(1)
}

impl<'a> Consultation<'a> {
    pub fn new(
        opinion: &'a SecondOpinion,
        reading: &'a Reading,
        changed: Option<Spans>,
        defers: bool,
    ) -> Self {
        Consultation {
            opinion,
            family: Cow::Borrowed(opinion.0.judge.family()),
            reading,
            changed,
            deferred: defers.then(Mutex::default),
        }
    }

    /// The options under which a model proposes what is to be judged.
    pub fn widen(options: &CheckOptions) -> CheckOptions {
        /// With this, about eight places in 1,000 words are asked about. More gain nothing.
        const LEEWAY: f32 = 0.8;
        CheckOptions {
            sensitivity: Sensitivity::High,
            leeway: options.leeway + LEEWAY,
            ..options.clone()
        }
    }

    /// The same, with other weights for its answers.
    pub(super) fn with_weights(mut self, weights: &Weights) -> Self {
        self.family.to_mut().weights.clone_from(weights);
        self
    }

    fn is_beyond_question(&self, found: &Finding) -> bool {
        found.odds.as_ref().is_none_or(|odds| {
            contenders(found) == 1
                && self.family.is_beyond_question(found.kind, odds.suggestions[0].0)
        })
    }

    fn question(&self, found: &Finding) -> Question {
        Question::new(self.reading, found, contenders(found), self.family.words)
    }

    /// Those of the `proposed` findings that hold at a sensitivity, with their odds brought up to date.
    pub fn judge(&self, proposed: Vec<Finding>, sensitivity: Sensitivity) -> Vec<Finding> {
        let is_unreported = |found: &Finding| {
            let span = self.reading.prose.source(found.span.clone());
            self.changed.as_ref().is_some_and(|lines| !lines.touch(&span))
        };
        // Those on other lines are only for a baseline to match.
        let (mut kept, asked): (Vec<_>, Vec<_>) = proposed
            .into_iter()
            .partition(|one| is_unreported(one) || self.is_beyond_question(one));
        let questions: Vec<Question> = asked.iter().map(|one| self.question(one)).collect();
        let revised = |(found, answer)| revise(found, &answer, &self.family, sensitivity);
        let Some(deferred) = &self.deferred else {
            kept.extend(zip(asked, self.opinion.0.ask(&questions)).filter_map(revised));
            return kept;
        };
        for (found, question) in zip(asked, questions) {
            if let Some(answer) = self.opinion.0.recall(&question) {
                kept.extend(revised((found, answer)));
            } else {
                deferred.lock().expect("pushing does not panic").push(question);
                let stands_alone = odds_of(&found).leads[sensitivity as usize] > 0.0;
                kept.extend(
                    stands_alone.then_some(Finding { no_fix: Some(NoFixReason::Unsure), ..found }),
                );
            }
        }
        kept
    }

    /// The questions that were put off, if any were.
    pub fn unanswered(self) -> Option<Unanswered> {
        let questions = self.deferred?.into_inner().ok().filter(|all| !all.is_empty())?;
        Some(Unanswered { opinion: self.opinion.clone(), questions })
    }

    /// The suggestions of each finding with all that is weighed of them, which the weights are fitted on.
    pub fn candidates(&self, mut proposed: Vec<Finding>) -> Vec<Vec<Weighed>> {
        proposed.retain(|one| !self.is_beyond_question(one));
        let questions: Vec<Question> = proposed.iter().map(|one| self.question(one)).collect();
        let candidates = |(found, answer): (&Finding, Answer)| {
            let all = zip(zip(&found.suggestions, &odds_of(found).suggestions), answer.iter());
            let weighed = all.map(|((suggestion, &(log_odds, kind, _)), difference)| Weighed {
                span: found.span.clone(),
                suggestion: suggestion.clone(),
                scopes: family::scopes(kind),
                prose: odds_of(found).prose,
                terms: family::terms(log_odds, difference).into(),
            });
            weighed.collect()
        };
        zip(&proposed, self.opinion.0.ask(&questions)).map(candidates).collect()
    }
}

/// A finding in the light of an answer, unless it no longer holds. It may lose the right to be fixed,
/// and never gains that.
fn revise(
    mut found: Finding,
    answer: &Answer,
    family: &Family,
    sensitivity: Sensitivity,
) -> Option<Finding> {
    let own = odds_of(&found).clone();
    let Odds { ref suggestions, prose, carelessness, .. } = own;
    let scores: Vec<f32> = zip(suggestions, answer.iter())
        .map(|((own, kind, _), difference)| family.log_odds(*kind, prose, *own, difference))
        .collect();
    let mut order: Vec<usize> = (0..found.suggestions.len()).collect();
    order[..scores.len()].sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    let (best, log_odds) = (order[0], log_sum(scores.iter().copied()) + carelessness);
    (_, found.kind, found.set) = suggestions[best].clone();
    let leads = Sensitivity::ALL.map(|level| log_odds - family.threshold(found.kind, prose, level));
    if leads[sensitivity as usize] <= 0.0 {
        return None;
    }
    found.suggestions = order.iter().map(|&at| found.suggestions[at].clone()).collect();
    found.confidence = probability(log_odds);
    let margin = family::margin(&answer[best]);
    if best > 0 || margin < 0.0 {
        found.no_fix = Some(NoFixReason::Unsure);
    }
    if let Some(explanation) = &mut found.explanation {
        explanation.second_opinion = Some((margin * 100.0).round() / 100.0);
        if best > 0 || (own.leads[sensitivity as usize] <= 0.0 && margin > 0.0) {
            explanation.evidence = Some(Reason::SecondOpinion);
            (explanation.context, explanation.counts) = Default::default();
        }
    }
    found.odds = Some(Odds { source: found.kind.name(), log_odds, leads, ..own });
    Some(found)
}
