//! All that a model has for finding wrong words.

use std::sync::Arc;

use corpora::tools::{Suffixes, mine};
use igtree::store::Reader;
use language::predict::Method;
use language::{Language, Passage, topics};

use crate::decision::{Cache, Decision, Knowledge, Weighed};
use crate::experts::{Experts, Quality};

use crate::rates::Rates;
use crate::screen::Screen;
use crate::spelling::Spelling;
use crate::zesch::{self, Suspicion};
use crate::{CheckOptions, Finding};

/// Finds wrong words.
pub struct Proofreader {
    language: Arc<Language>,
    /// The experts of the confusable sets.
    pub experts: Experts,
    spelling: Spelling,
    rates: Rates,
    decision: Decision,
    screen: Option<Screen>,
}

/// One expert.
#[derive(Clone, Debug)]
pub struct ExpertInfo {
    /// Its words, as they are usually written.
    pub members: Vec<String>,
    /// How often training had each.
    pub examples: Vec<u32>,
    /// How it did on held-out text.
    pub quality: Quality,
}

impl Proofreader {
    /// Opens the proofreader of a model file.
    pub fn open(file: &Reader, language: Arc<Language>) -> Result<Proofreader, igtree::Error> {
        let mut experts = Experts::open(file, &language)?;
        experts.add_own(file, &language)?;
        Ok(Proofreader {
            language,
            experts,
            spelling: Spelling::open(file)?,
            rates: Rates::open(file)?,
            decision: Decision::open(file)?,
            screen: Screen::open(file)?,
        })
    }

    /// The wrong words in plain `text` of less than 4 GB, in order.
    pub fn check(
        &self,
        text: &str,
        options: &CheckOptions,
        cache: Option<&mut Cache>,
    ) -> Vec<Finding> {
        match options.method {
            Method::Igtree => {
                crate::trees::check(&self.experts, &Passage::new(&self.language, text), options)
            }
            _ => self.decision.check(self.knowledge(), text, options, cache),
        }
    }

    fn knowledge(&self) -> Knowledge<'_> {
        let Proofreader { language, experts, spelling, rates, screen, .. } = self;
        Knowledge { language, spelling, experts, rates, screen: screen.as_ref() }
    }

    /// The candidates at each doubtful place of `text`, which a policy is fitted on.
    pub fn candidates(&self, text: &str) -> Vec<Vec<Weighed>> {
        self.decision.candidates(self.knowledge(), text)
    }

    /// The runs of paragraphs in `text` that are in another language.
    pub fn foreign(&self, text: &str) -> Vec<std::ops::Range<usize>> {
        crate::foreign::passages(&self.language, &self.spelling, text)
    }

    /// What the noisy channel alone holds against the words of `text`, and what cohesion alone
    /// does.
    pub fn suspicions(&self, text: &str) -> [Vec<Suspicion>; 2] {
        zesch::suspicions(&self.spelling, &Passage::new(&self.language, text))
    }

    /// The pairs of endings that are confused across stems, such as `-er/-é`.
    pub fn endings(&self) -> Vec<String> {
        self.rates.endings().map(|[a, b]| format!("-{a}/-{b}")).collect()
    }

    /// What each expert is, and how it did.
    pub fn expert_info(&self) -> Vec<ExpertInfo> {
        let experts = self.experts.all.iter().map(|expert| ExpertInfo {
            members: expert.usual_members(&self.language.lexicon),
            examples: expert.learned.examples.clone(),
            quality: expert.quality.clone(),
        });
        experts.collect()
    }
}

impl mine::Language for Proofreader {
    fn is_word(&self, word: &str) -> bool {
        self.language.is_established(word)
    }

    fn is_stop_word(&self, word: &str) -> bool {
        self.language.lexicon.id(word).is_some_and(|id| (id as usize) < topics::STOP_WORDS)
    }

    fn are_related(&self, a: &str, b: &str) -> bool {
        // Words picked at random are nearly at right angles.
        const RELATED: f32 = 0.6;
        let ids = self.language.lexicon.id(a).zip(self.language.lexicon.id(b));
        ids.is_some_and(|(a, b)| self.language.topics.relatedness(a, b) > RELATED)
    }

    fn suffixes(&self) -> &Suffixes {
        &self.spelling.suffixes
    }
}
