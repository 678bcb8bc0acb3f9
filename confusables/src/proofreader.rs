//! All that a model has for finding wrong words.

use std::sync::Arc;

use corpora::tools::{Suffixes, mine};
use igtree::store::Reader;
use language::{Language, topics};

use crate::experts::{Experts, Quality};
use crate::judges::{Judges, Parts, Suspicion};
use crate::spelling::Spelling;
use crate::{CheckOptions, Finding, Sensitivity};

/// Finds wrong words.
pub struct Proofreader {
    language: Arc<Language>,
    /// The experts of the confusable sets.
    pub experts: Experts,
    spelling: Spelling,
    judges: Judges,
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
        Ok(Proofreader {
            experts: Experts::open(file, &language, Some(file.value("experts.calibration")?))?,
            spelling: Spelling::open(file)?,
            judges: file.value("spelling.judges")?,
            language,
        })
    }

    fn parts(&self) -> Parts<'_> {
        let Proofreader { language, experts, spelling, judges } = self;
        Parts { language, spelling, experts, judges }
    }

    /// The wrong words in plain `text` of less than 4 GB, in order.
    pub fn check(&self, text: &str, options: &CheckOptions) -> Vec<Finding> {
        self.parts().check(text, options)
    }

    /// What the noisy channel alone holds against the words of `text`, and what cohesion alone
    /// does.
    pub fn suspicions(&self, text: &str, sensitivity: Sensitivity) -> [Vec<Suspicion>; 2] {
        self.parts().suspicions(text, sensitivity)
    }

    /// What each expert is, and how it did.
    pub fn expert_info(&self) -> Vec<ExpertInfo> {
        let usual = |member: &String| self.language.lexicon.usual_form(member);
        let experts = self.experts.all.iter().map(|expert| ExpertInfo {
            members: expert.learned.members.iter().map(usual).collect(),
            examples: expert.learned.examples.clone(),
            quality: expert.calibrated.quality.clone(),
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
