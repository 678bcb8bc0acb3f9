//! Checking a text.
//!
//! Every position is weighed once, and only those with a chance get the dearest evidence. The surest
//! objection is then accepted, its correction is put in place, and its neighbours are weighed again.
//! So one error gives one finding, and an error that another was hiding comes to light.

use std::borrow::Cow;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use language::Passage;
use rayon::prelude::*;

use super::evidence::Gathered;
use super::objection::Objection;
use super::report::Reporter;
use super::site::Site;
use super::{Cache, Decision, Knowledge};
use crate::carelessness::{Carelessness, Tolerance, distinct};
use crate::rates::Source;
use crate::spelling::recurrences::Recurrences;
use crate::style::apostrophe_of;
use crate::{CheckOptions, Finding};

/// How far a correction changes what is thought of the words around it.
const INFLUENCE: usize = 3;

/// The most that is ever added to the log odds of a slip because others are near.
const MOST_CARELESS: f32 = 3.0;

/// One check of one text.
struct Check<'a> {
    decision: &'a Decision,
    knowledge: Knowledge<'a>,
    options: &'a CheckOptions,
    recurrences: Recurrences,
    paragraphs: Vec<Range<usize>>,
    /// The odds that an objection needs where the writer is most careless.
    least: f32,
}

/// A position with candidates, whose evidence is not yet complete.
struct Doubtful {
    at: usize,
    /// The most that the log odds of its objection may come to.
    most: f32,
    first: Gathered,
}

impl Check<'_> {
    /// What the sites at some positions give. A few start no threads.
    fn each<T: Send>(
        &self,
        passage: &Passage,
        positions: Range<usize>,
        give: impl Fn(&Site) -> Option<T> + Sync,
    ) -> Vec<T> {
        const CHUNK: usize = 256;
        let chunk = |start: usize| {
            let (mut site, mut given) = (Site::new(self.knowledge, passage, start), Vec::new());
            while site.at < positions.end.min(start + CHUNK) {
                given.extend(give(&site));
                site.advance();
            }
            given
        };
        match positions.len() {
            0 => Vec::new(),
            1..=CHUNK => chunk(positions.start),
            _ => positions.clone().into_par_iter().step_by(CHUNK).flat_map_iter(chunk).collect(),
        }
    }

    /// The positions that may come to have an objection, by their first evidence.
    fn survey(&self, passage: &Passage, cache: Option<&mut Cache>) -> Vec<Doubtful> {
        let doubt = |site: &Site, first: Cow<Gathered>| {
            first.first()?;
            let most = self.decision.most_log_odds(site, &first, &self.recurrences);
            (most > self.least).then(|| Doubtful { at: site.at, most, first: first.into_owned() })
        };
        let Some(cache) = cache else {
            let doubt = |site: &Site| doubt(site, Cow::Owned(site.gather_first(self.options)));
            return self.each(passage, passage.positions(), doubt);
        };
        cache.begin();
        let mut found = Vec::new();
        for tokens in &self.paragraphs {
            let gather = |site: &Site| {
                let gathered = site.gather_first(self.options);
                (!gathered.is_empty()).then(|| (site.at - tokens.start, gathered))
            };
            let all = cache
                .paragraph(passage, tokens.clone(), || self.each(passage, tokens.clone(), gather));
            for (offset, gathered) in all.iter() {
                let site = Site::new(self.knowledge, passage, tokens.start + offset);
                found.extend(doubt(&site, Cow::Borrowed(gathered)));
            }
        }
        found
    }

    /// Completes the evidence at some positions, and gives their objections.
    fn weigh_all(
        &self,
        passage: &Passage,
        all: Vec<Doubtful>,
        mut cache: Option<&mut Cache>,
    ) -> Vec<(usize, Objection)> {
        const LEAST_FOR_A_THREAD: usize = 16;
        let weigh = |Doubtful { at, first, .. }, cache: Option<&mut Cache>| {
            Some((at, self.weigh(passage, at, cache, |site| site.complete(first))?))
        };
        if cache.is_some() || all.len() <= LEAST_FOR_A_THREAD {
            return all.into_iter().filter_map(|one| weigh(one, cache.as_deref_mut())).collect();
        }
        all.into_par_iter().filter_map(|one| weigh(one, None)).collect()
    }

    /// Weighs a position as the passage now stands, with the evidence that `gather` gives.
    fn weigh(
        &self,
        passage: &Passage,
        at: usize,
        cache: Option<&mut Cache>,
        gather: impl FnOnce(&Site) -> Gathered,
    ) -> Option<Objection> {
        let next = self.paragraphs.partition_point(|tokens| tokens.end <= at);
        let paragraph = self.paragraphs.get(next).filter(|tokens| tokens.contains(&at))?;
        let site = Site::new(self.knowledge, passage, at);
        let gathered = match cache {
            Some(cache) => cache.corrected(passage, paragraph.clone(), at, || gather(&site)),
            None => gather(&site).into(),
        };
        self.decision
            .weigh(&site, &gathered, &self.recurrences)
            .filter(|one| one.log_odds > self.least)
    }

    /// How careless the writer is in each place, by the objections that are likelier right than wrong.
    fn carelessness(&self, passage: &Passage, open: &BTreeMap<usize, Objection>) -> Carelessness {
        let is_format_2 = self.decision.policy.is_format_2;
        let counts = |one: &Objection| !is_format_2 || one.best().source == Source::Misspelling;
        let likely = open.iter().filter(|(_, one)| one.log_odds > 0.0 && counts(one));
        let mut slips = distinct(passage, likely.map(|(&at, _)| at));
        // One slip makes its neighbours look wrong too.
        slips.dedup_by(|next, kept| !is_format_2 && *next - *kept <= INFLUENCE);
        // A third of all slips are misspellings, and about as many of all kinds are found.
        let share = self.knowledge.rates.total(Source::Misspelling).exp();
        let tolerance = Tolerance { reach: 4, slips: 1.0, share, most: MOST_CARELESS };
        Carelessness::new(passage.slots.len(), &slips, tolerance)
    }
}

/// Which objection to settle first. A broken word spoils the context of the words around it.
fn rank(objection: &Objection) -> (u8, i32) {
    let urgency = match objection.best().source {
        Source::Split => 2,
        Source::Misspelling | Source::Merge | Source::Doubled => 1,
        _ => 0,
    };
    (urgency, (objection.log_odds * 1e4) as i32)
}

impl Decision {
    pub(crate) fn check(
        &self,
        knowledge: Knowledge,
        text: &str,
        options: &CheckOptions,
        mut cache: Option<&mut Cache>,
    ) -> Vec<Finding> {
        let mut passage = Passage::new(knowledge.language, text);
        let threshold = self.thresholds.flag(options.sensitivity);
        let widest = self.policy.by_source.iter().map(|terms| terms.allowance).fold(0.0, f32::max);
        let (recurrences, paragraphs) = (Recurrences::new(&passage), passage.paragraphs());
        let least = threshold.min(MOST_CARELESS) - MOST_CARELESS - widest;
        let check = Check { decision: self, knowledge, options, recurrences, paragraphs, least };
        let doubtful = check.survey(&passage, cache.as_deref_mut()).into_iter();
        let (likely, mut others): (Vec<_>, Vec<_>) = doubtful.partition(|one| one.most > 0.0);
        let mut open = BTreeMap::from_iter(check.weigh_all(&passage, likely, cache.as_deref_mut()));
        let carelessness = check.carelessness(&passage, &open);
        others.retain(|one| one.most + widest + carelessness.at(one.at) > threshold);
        open.extend(check.weigh_all(&passage, others, cache.as_deref_mut()));
        let passes = |at: usize, objection: &Objection| {
            objection.flag_score(&self.policy) + carelessness.at(at) > threshold
        };
        open.retain(|&at, objection| passes(at, objection));

        let mut queue: BinaryHeap<_> = open.iter().map(|(&at, one)| (rank(one), at)).collect();
        let (mut settled, mut findings) = (vec![false; passage.slots.len()], Vec::new());
        let reporter = Reporter { decision: self, options, apostrophe: apostrophe_of(text) };
        while let Some((queued, at)) = queue.pop() {
            // The queue still has the objections that were since withdrawn or weighed again.
            let Some(objection) = open.get(&at).filter(|one| rank(one) == queued) else { continue };
            let (site, best) = (Site::new(knowledge, &passage, at), objection.best().clone());
            let tokens = site.extent(&best);
            if settled[tokens.clone()].contains(&true) {
                continue;
            }
            settled[tokens.clone()].fill(true);
            let next = open.get(&(at + 1));
            findings.extend(reporter.finding(&site, objection, next, carelessness.at(at)));
            if best.slots.len() == best.len {
                passage.correct(at..at + best.len, &best.words);
            } else if !self.policy.is_format_2 {
                passage.resize(at..at + best.len, &best.slots);
            }
            let is_mended = best.slots.len() == best.len || !self.policy.is_format_2;
            let around = at.saturating_sub(INFLUENCE)..=at + best.len.max(1) - 1 + INFLUENCE;
            for near in around.filter(|near| passage.positions().contains(near) && !settled[*near])
            {
                if !is_mended {
                    open.extract_if(near..=near, |_, one| rank(one).0 == 0).for_each(drop);
                    continue;
                }
                let again =
                    check.weigh(&passage, near, cache.as_deref_mut(), |site| site.gather(options));
                open.remove(&near);
                open.extend(again.filter(|one| passes(near, one)).map(|one| (near, one)));
                queue.extend(open.get(&near).map(|one| (rank(one), near)));
            }
        }
        findings.sort_by_key(|finding| finding.span.start);
        findings
    }
}
