//! All that a model has for finding wrong words.

use std::sync::Arc;

use corpora::tools::{Suffixes, mine};
use igtree::store::Reader;
use language::predict::Method;
use language::{Language, Passage, topics};

use crate::decision::{Cache, Decision, Knowledge, Weighed};
use crate::experts::{Experts, Quality};
use crate::format1;
use crate::rates::Rates;
use crate::screen::Screen;
use crate::spelling::Spelling;
use crate::zesch::{self, Suspicion};
use crate::{CheckOptions, Finding, Sensitivity};

/// Finds wrong words.
pub struct Proofreader {
    language: Arc<Language>,
    /// The experts of the confusable sets.
    pub experts: Experts,
    spelling: Spelling,
    decider: Decider,
}

enum Decider {
    Format1(Box<format1::Judges>),
    Current(Box<Current>),
}

struct Current {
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
        // A model of format 1 keeps its judges when text is added to it.
        let decider = match format1::Judges::open(file)? {
            Some(judges) => Decider::Format1(judges),
            None => Decider::Current(Box::new(Current {
                rates: Rates::open(file)?,
                decision: Decision::open(file)?,
                screen: Screen::open(file)?,
            })),
        };
        Ok(Proofreader { language, experts, spelling: Spelling::open(file)?, decider })
    }

    /// The wrong words in plain `text` of less than 4 GB, in order.
    pub fn check(
        &self,
        text: &str,
        options: &CheckOptions,
        cache: Option<&mut Cache>,
    ) -> Vec<Finding> {
        let Proofreader { language, experts, spelling, decider } = self;
        let passage = || Passage::new(language, text);
        match decider {
            _ if options.method == Method::Igtree => {
                crate::trees::check(experts, &passage(), options)
            }
            Decider::Format1(judges) => judges.check(spelling, experts, passage(), options),
            Decider::Current(current) => {
                current.decision.check(self.knowledge(current), text, options, cache)
            }
        }
    }

    fn knowledge<'a>(&'a self, Current { rates, screen, .. }: &'a Current) -> Knowledge<'a> {
        let Proofreader { language, experts, spelling, .. } = self;
        Knowledge { language, spelling, experts, rates, screen: screen.as_ref() }
    }

    /// The candidates at each doubtful place of `text`, which a policy is fitted on. A model of
    /// format 1 has none.
    pub fn candidates(&self, text: &str) -> Option<Vec<Vec<Weighed>>> {
        let Decider::Current(current) = &self.decider else { return None };
        Some(current.decision.candidates(self.knowledge(current), text))
    }

    /// The runs of paragraphs in `text` that are in another language.
    pub fn foreign(&self, text: &str) -> Vec<std::ops::Range<usize>> {
        crate::foreign::passages(&self.language, &self.spelling, text)
    }

    /// What the noisy channel alone holds against the words of `text`, and what cohesion alone
    /// does.
    pub fn suspicions(&self, text: &str, sensitivity: Sensitivity) -> [Vec<Suspicion>; 2] {
        let thresholds = match &self.decider {
            Decider::Format1(judges) => judges.methods,
            Decider::Current(current) => current.decision.methods,
        };
        let least = thresholds.map(|method| method.flag(sensitivity));
        zesch::suspicions(&self.spelling, &Passage::new(&self.language, text), least)
    }

    /// The pairs of endings that are confused across stems, such as `-er/-é`.
    pub fn endings(&self) -> Vec<String> {
        let Decider::Current(current) = &self.decider else { return Vec::new() };
        current.rates.endings().map(|[a, b]| format!("-{a}/-{b}")).collect()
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
