//! Checking a text.
//!
//! Every position is weighed once, and only those with a chance get the dearest evidence. The surest
//! finding is then accepted, its correction is put in place, and its neighbours are weighed again.
//! So one error gives one finding, and an error that another was hiding comes to light.

use std::borrow::Cow;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use language::Passage;
use rayon::prelude::*;

use super::document::Document;
use super::evidence::Gathered;
use super::{Cache, Decision};
use crate::Learners;
use crate::candidate::Ranking;
use crate::carelessness::{Carelessness, MOST_CARELESS, distinct};
use crate::site::Site;
use crate::sources::{self, MISSPELLING};

use crate::style::apostrophe_of;
use crate::{CheckOptions, Finding};

/// How far a correction changes what is thought of the words around it.
const INFLUENCE: usize = 3;

/// One check of one text.
struct Check<'a> {
    decision: &'a Decision,
    learners: &'a Learners,
    options: &'a CheckOptions,
    /// The text, with the corrections so far in place.
    passage: Passage<'a>,
    document: Document,
    paragraphs: Vec<Range<usize>>,
    /// The odds that a ranking needs where the writer is most careless.
    least: f32,
}

/// The rankings that are not yet settled, by their positions.
type Open = BTreeMap<usize, Ranking>;

/// A position with candidates, whose evidence is not yet complete.
struct Pending {
    at: usize,
    /// The most that the log odds of its ranking may come to.
    most: f32,
    first: Gathered,
}

impl Check<'_> {
    fn site(&self, at: usize) -> Site<'_> {
        Site::new(self.learners, self.options, &self.passage, at)
    }

    /// What the sites at some positions give. A short range runs on this thread.
    fn each<T: Send>(&self, at: Range<usize>, give: impl Fn(&Site) -> Option<T> + Sync) -> Vec<T> {
        const CHUNK: usize = 256;
        let chunk = |start: usize| {
            let (mut site, mut given) = (self.site(start), Vec::new());
            while site.at < at.end.min(start + CHUNK) {
                given.extend(give(&site));
                site.advance();
            }
            given
        };
        match at.len() {
            0 => Vec::new(),
            1..=CHUNK => chunk(at.start),
            _ => at.clone().into_par_iter().step_by(CHUNK).flat_map_iter(chunk).collect(),
        }
    }

    /// The positions that may come to have a ranking, by their first evidence.
    fn survey(&self, cache: Option<&mut Cache>) -> Vec<Pending> {
        let gather = |site: &Site| Some(site.gather_first()).filter(|all| !all.is_empty());
        let keep = |site: &Site, first: Cow<Gathered>| {
            let most = self.decision.most_log_odds(site, &first, self.document.near(site));
            (most > self.least).then(|| Pending { at: site.at, most, first: first.into_owned() })
        };
        let Some(cache) = cache else {
            return self
                .each(self.passage.positions(), |site| keep(site, Cow::Owned(gather(site)?)));
        };
        cache.begin();
        let mut found = Vec::new();
        for tokens in &self.paragraphs {
            let at_offset = |site: &Site| Some((site.at - tokens.start, gather(site)?));
            let gather_all = || self.each(tokens.clone(), at_offset);
            let all = cache.paragraph(&self.passage, tokens.clone(), gather_all);
            for (offset, first) in all.iter() {
                found.extend(keep(&self.site(tokens.start + offset), Cow::Borrowed(first)));
            }
        }
        found
    }

    /// Completes the evidence at some positions, and gives their rankings.
    fn weigh_all(&self, all: Vec<Pending>, mut cache: Option<&mut Cache>) -> Open {
        const LEAST_FOR_A_THREAD: usize = 16;
        let weigh = |Pending { at, first, .. }, cache: Option<&mut Cache>| {
            Some((at, self.weigh(at, Some(first), cache)?))
        };
        if cache.is_some() || all.len() <= LEAST_FOR_A_THREAD {
            return all.into_iter().filter_map(|one| weigh(one, cache.as_deref_mut())).collect();
        }
        all.into_par_iter().filter_map(|one| weigh(one, None)).collect()
    }

    /// Weighs a position as the passage now stands, from its `first` evidence if that is known.
    fn weigh(
        &self,
        at: usize,
        first: Option<Gathered>,
        cache: Option<&mut Cache>,
    ) -> Option<Ranking> {
        let next = self.paragraphs.partition_point(|tokens| tokens.end <= at);
        let paragraph = self.paragraphs.get(next).filter(|tokens| tokens.contains(&at))?.clone();
        let site = self.site(at);
        let gather = || site.complete(first.unwrap_or_else(|| site.gather_first()));
        let all = match cache {
            Some(cache) => cache.corrected(&self.passage, paragraph, at, gather),
            None => gather().into(),
        };
        let ranking = self.decision.weigh(&site, &all, self.document.near(&site));
        ranking.filter(|one| one.log_odds > self.least)
    }

    /// How careless the writer is in each place, by the rankings that are likelier right than wrong.
    fn carelessness(&self, open: &Open) -> Carelessness {
        let likely = open.iter().filter(|(_, one)| one.log_odds > 0.0);
        let mut slips = distinct(&self.passage, likely.map(|(&at, _)| at));
        // One slip makes its neighbours look wrong too.
        slips.dedup_by(|next, kept| *next - *kept <= INFLUENCE);
        // A third of all slips are misspellings, and about as many of all kinds are found.
        let share = self.learners.rates.total(MISSPELLING.name).exp();
        Carelessness::new(self.passage.slots.len(), &slips, share)
    }
}

/// Which ranking to settle first.
fn priority(ranking: &Ranking) -> (u8, i32) {
    (ranking.best().source.urgency, (ranking.log_odds * 1e4) as i32)
}

impl Decision {
    /// The wrong words in a text, in order.
    pub fn check(
        &self,
        learners: &Learners,
        text: &str,
        options: &CheckOptions,
        mut cache: Option<&mut Cache>,
    ) -> Vec<Finding> {
        let passage = Passage::new(&learners.language, text);
        let level = options.sensitivity;
        let threshold = self.thresholds.flag(level) - options.leeway;
        // An allowance is linear in the share of prose, so it is widest at one end.
        let [in_manual, in_prose] = [0.0, 1.0].map(|prose| {
            let allowances =
                sources::ALL.map(|one| self.policy.allowance(one, prose, level as usize));
            allowances.into_iter().fold(0.0, f32::max)
        });
        let (document, paragraphs) =
            (Document::new(learners, &self.policy, &passage), passage.paragraphs());
        let least = threshold.min(MOST_CARELESS) - MOST_CARELESS - in_manual.max(in_prose);
        let mut check =
            Check { decision: self, learners, options, passage, document, paragraphs, least };
        let pending = check.survey(cache.as_deref_mut()).into_iter();
        let (likely, mut others): (Vec<_>, Vec<_>) = pending.partition(|one| one.most > 0.0);
        let mut open = check.weigh_all(likely, cache.as_deref_mut());
        let carelessness = check.carelessness(&open);
        let widest = |at| in_manual + (in_prose - in_manual) * check.document.prose(at);
        others.retain(|one| one.most + widest(one.at) + carelessness.at(one.at) > threshold);
        open.extend(check.weigh_all(others, cache.as_deref_mut()));
        let passes = |at: usize, ranking: &Ranking| {
            ranking.flag_score(&self.policy, level) + carelessness.at(at) > threshold
        };
        open.retain(|&at, ranking| passes(at, ranking));

        let mut queue: BinaryHeap<_> = open.iter().map(|(&at, one)| (priority(one), at)).collect();
        let (mut settled, mut findings) = (vec![false; check.passage.slots.len()], Vec::new());
        let (apostrophe, positions) = (apostrophe_of(text), check.passage.positions());
        while let Some((queued, at)) = queue.pop() {
            // The queue still has the rankings that were since withdrawn or weighed again.
            let Some(ranking) = open.get(&at).filter(|one| priority(one) == queued) else {
                continue;
            };
            let (site, best) = (check.site(at), ranking.best().clone());
            let tokens = site.extent(&best);
            if settled[tokens.clone()].contains(&true) {
                continue;
            }
            settled[tokens.clone()].fill(true);
            let next = open.get(&(at + 1));
            findings.extend(self.finding(&site, ranking, next, carelessness.at(at), apostrophe));
            if best.slots.len() == best.len {
                check.passage.correct(at..at + best.len, &best.words);
            } else {
                check.passage.resize(at..at + best.len, &best.slots);
            }
            let around = at.saturating_sub(INFLUENCE)..=at + best.len.max(1) - 1 + INFLUENCE;
            for near in around.filter(|near| positions.contains(near) && !settled[*near]) {
                let again = check.weigh(near, None, cache.as_deref_mut());
                open.remove(&near);
                open.extend(again.filter(|one| passes(near, one)).map(|one| (near, one)));
                queue.extend(open.get(&near).map(|one| (priority(one), near)));
            }
        }
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}
