//! The text that training sets aside, and what is fitted on it.

use igtree::store::Writer;

use super::{Options, Progress, Report, Sets};
use confusables::experts::{Experts, calibrate};
use confusables::{Decision, Knowledge, rates::Rates, screen::Screen, spelling::Spelling};
use confusables::{MANY_SETS, breadth};
use language::predict::Mixture;
use language::{Language, Passage};

/// Documents from all over a corpus: a twentieth of it, and of a huge one less.
#[derive(Default)]
pub(crate) struct HeldOut {
    pub texts: Vec<String>,
    pub words: usize,
    bytes: usize,
    offered_bytes: usize,
}

fn count_words(text: &str) -> usize {
    text.split_ascii_whitespace().count()
}

impl HeldOut {
    /// Keeps the corpus's next document if one is due, and says whether it did.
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

    pub fn passages<'a>(&'a self, language: &'a Language) -> Vec<Passage<'a>> {
        self.texts.iter().map(|text| Passage::new(language, text)).collect()
    }

    /// Fits and writes every chooser and threshold, for the sections that `file` has so far.
    pub(super) fn calibrate(
        &self,
        file: &mut Writer,
        options: &Options,
        report: Report,
    ) -> Result<(), igtree::Error> {
        // The decision has slips planted for it, and needs less text than the experts do.
        const WORDS_FOR_DECISION: usize = 1_200_000;
        let draft = file.draft()?;
        let language = Language::open(&draft)?;
        let experts = Experts::open(&draft, &language, None)?;
        let (spelling, rates) = (&Spelling::open(&draft)?, &Rates::open(&draft)?);
        let passages = self.passages(&language);
        // A budget is so many alarms a word, so counting fewer words tightens it.
        let breadth = breadth(language.lexicon.header().tokens);
        let tightened = |words: usize, power: f32| (words as f32 * breadth.powf(power)) as usize;

        // A long list that is not the project's own was discovered, in this run or an earlier one.
        // Many of its sets will raise alarms for little, so it has nearly twice the budget.
        let is_discovered =
            experts.count() >= MANY_SETS && !matches!(options.sets, Sets::Suggested(_));
        let words = if is_discovered { self.words * 9 / 5 } else { tightened(self.words, 0.36) };
        let calibration =
            calibrate::calibrate(&experts, &passages, words, is_discovered.then_some(spelling));
        file.value("experts.calibration", &calibration)?;
        report(Progress::Share(0.3));

        let passages = if options.experts_only { &[] } else { &passages[..] };
        let step = self.words.div_ceil(WORDS_FOR_DECISION).max(1);
        let sample: Vec<&Passage> = passages.iter().step_by(step).collect();
        let words = tightened(sample.iter().map(|passage| count_words(passage.text)).sum(), 0.55);
        let (language, experts, screen) = (&language, &experts, Screen::open(&draft)?);
        let knowledge = Knowledge { language, spelling, experts, rates, screen: screen.as_ref() };
        Decision::fit(knowledge, &sample, words).write(file)?;
        report(Progress::Share(0.8));

        Ok(file.value("predictor", &Mixture::fit(passages))?)
    }
}
