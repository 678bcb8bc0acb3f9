//! The text that training sets aside, and the last stages, which are fitted on it.
//!
//! Users' text is never just like the training text. So as far as it can, the held-out text comes
//! from sources that nothing was learned from, and shows how far to trust the evidence there.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use confusables::experts::calibrate::Cases;
use confusables::experts::{Experts, MOST_SWAPS, measure};
use confusables::own_sets::USUAL_ALARMS;
use confusables::{CheckOptions, Decision, Learners, Policy};

use corpora::{Map, Orthography, read};
use igtree::store::Writer;
use language::predict::Mixture;
use language::{Language, Passage};

use super::options::{Options, Report};
use crate::Progress;

/// Whether the last stages write a section.
pub(super) fn is_fitted(section: &str) -> bool {
    [
        "experts.rankers",
        "experts.quality",
        "experts.tuned",
        "policy",
        "decision.",
        "predictor.",
        "about",
    ]
    .iter()
    .any(|start| section.starts_with(start))
}

/// Whole sources, and pages from all over a corpus: a twentieth of it in all, and of a huge one less.
#[derive(Default)]
pub(crate) struct HeldOut {
    /// The sources' texts, and then the pages.
    pub texts: Vec<String>,
    pub words: usize,
    sources: usize,
    bytes: usize,
    offered_bytes: usize,
}

fn count_words(text: &str) -> usize {
    text.split_ascii_whitespace().count()
}

/// The files of a corpus to hold out whole: the first that fit in a fortieth of it.
pub(super) fn whole_files(files: Vec<PathBuf>) -> Vec<PathBuf> {
    const MOST_BYTES: u64 = 4_000_000;
    let size = |path: &Path| path.metadata().map_or(0, |metadata| metadata.len());
    let mut room = MOST_BYTES.min(files.iter().map(|path| size(path)).sum::<u64>() / 40);
    // Standard input and pipes have no size.
    let fits = |path: &PathBuf| {
        size(path) > 0 && room.checked_sub(size(path)).map(|left| room = left).is_some()
    };
    files.into_iter().filter(fits).collect()
}

impl HeldOut {
    /// Reads text that is all held out. Past 32 MB there is nothing more to gain, and it is not kept.
    pub fn read(paths: &[PathBuf], reading: read::Options) -> Result<HeldOut, corpora::Error> {
        const MOST_BYTES: usize = 32_000_000;
        let mut held_out = HeldOut::default();
        read::documents(paths, reading, &|_| {}, |document| {
            if held_out.bytes < MOST_BYTES {
                held_out.keep_source(document.text);
            }
            Ok(())
        })?;
        Ok(held_out)
    }

    /// Keeps a page of a source that is held out whole. Its pages are joined into texts as long as a
    /// user's document, since a word that recurs in one is evidence.
    pub(super) fn keep_source(&mut self, text: &str) {
        const DOCUMENT_BYTES: usize = 8000;
        (self.bytes, self.words) = (self.bytes + text.len(), self.words + count_words(text));
        match self.texts[..self.sources].last_mut() {
            Some(last) if last.len() < DOCUMENT_BYTES => last.extend(["\n\n", text]),
            _ => {
                self.texts.insert(self.sources, text.to_owned());
                self.sources += 1;
            }
        }
    }

    /// Keeps the corpus's next page if one is due, and says whether it did.
    pub(super) fn offer(&mut self, text: &str) -> bool {
        self.offered_bytes += text.len();
        let share = (self.offered_bytes / 20).min(800 * self.offered_bytes.isqrt());
        let is_due = self.bytes + text.len() / 2 <= share;
        if is_due {
            self.bytes += text.len();
            self.words += count_words(text);
            self.texts.push(text.to_owned());
        }
        is_due
    }

    /// Puts the right word for each of some folded misspellings, which the last stages would take for right.
    pub(super) fn mend(&mut self, rules: &Orthography, mends: &Map<&str, &str>) {
        for text in &mut self.texts {
            for span in Vec::from_iter(rules.tokens(text).map(|token| token.span)).into_iter().rev()
            {
                if let Some(right) = mends.get(&*rules.fold(&text[span.clone()])) {
                    let right = rules.apply(rules.case_of(&text[span.clone()]), right);
                    text.replace_range(span, &right);
                }
            }
        }
    }

    /// The passages that the decision is fitted on: the sources first, and pages as far as there is
    /// room. It has slips planted for it, and needs less text than the experts do.
    fn sample<'a>(&self, passages: &'a [Passage<'a>]) -> Vec<&'a Passage<'a>> {
        const WORDS: usize = 1_200_000;
        let (sources, pages) = passages.split_at(self.sources.min(passages.len()));
        let of_sources: usize = sources.iter().map(|passage| count_words(passage.text)).sum();
        let sources = sources.iter().step_by(of_sources.div_ceil(WORDS).max(1));
        let step = (self.words - of_sources).div_ceil(WORDS.saturating_sub(of_sources).max(1));
        sources.chain(pages.iter().step_by(step.max(1))).collect()
    }

    /// Fits and writes every chooser and threshold, for the sections that `file` has so far. If the model
    /// `has_budgets`, each set gets the rates that meet the usual budget of alarms.
    pub(super) fn fit(
        &self,
        file: &mut Writer,
        options: &Options,
        policy: Option<Policy>,
        has_budgets: bool,
        report: Report,
    ) -> Result<(), igtree::Error> {
        let draft = file.draft()?;
        let language = Arc::new(Language::open(&draft)?);
        let passages: Vec<Passage> =
            self.texts.iter().map(|text| Passage::new(&language, text)).collect();
        let cases = Cases::new(&Experts::open(&draft, &language)?, &passages);
        cases.write_rankers(file)?;
        report(Progress::Share(0.2));

        let passages = if options.experts_only { &[] } else { &passages[..] };
        let mut learners = Learners::open(&file.draft()?, language.clone())?;
        let decision = Decision::fit(&learners, &self.sample(passages), policy);
        decision.write(file)?;
        report(Progress::Share(0.7));

        if has_budgets && decision.thresholds()[0].is_finite() {
            cases.tune_all(&mut learners.experts, USUAL_ALARMS, decision.thresholds());
            learners.experts.write_rates(file)?;
        }
        let check = |text: &str| decision.check(&learners, text, &CheckOptions::default(), None);
        let qualities = measure(&learners.experts, &cases, passages, MOST_SWAPS, &check);
        file.value("experts.quality", &qualities)?;
        report(Progress::Share(0.85));

        Ok(Mixture::fit(passages).write(file)?)
    }
}
