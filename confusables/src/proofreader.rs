//! All that a model has for finding wrong words.

use std::sync::Arc;

use corpora::tools::{Suffixes, mine};
use igtree::store::Reader;
use language::predict::Method;
use language::{Language, Passage, topics};

use crate::Learners;
use crate::decision::{Cache, Decision};
use crate::experts::{Quality, paper};

use crate::zesch::{self, Preference};
use crate::{CheckOptions, Finding};

/// Finds wrong words.
pub struct Proofreader {
    /// What candidates and their evidence come from.
    pub learners: Learners,
    /// How they are weighed.
    pub decision: Decision,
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
            learners: Learners::open(file, language)?,
            decision: Decision::open(file)?,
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
            Method::Igtree => paper::check(
                &self.learners.experts,
                &Passage::new(&self.learners.language, text),
                options,
            ),
            _ => self.decision.check(&self.learners, text, options, cache),
        }
    }

    /// The words of `text` that neither the model nor `accepted` has, in order.
    pub fn unknown_words(&self, text: &str, accepted: &corpora::Set<String>) -> Vec<Finding> {
        self.decision.unknown_words(&self.learners, text, accepted)
    }

    /// The runs of paragraphs in `text` that are in another language.
    pub fn foreign(&self, text: &str) -> Vec<std::ops::Range<usize>> {
        crate::foreign::passages(&self.learners.language, &self.learners.spelling, text)
    }

    /// What the noisy channel alone holds against the words of `text`, and what cohesion alone
    /// does.
    pub fn preferences(&self, text: &str) -> [Vec<Preference>; 2] {
        zesch::preferences(&self.learners.spelling, &Passage::new(&self.learners.language, text))
    }

    /// The pairs of endings that are confused across stems, such as `-er/-é`.
    pub fn endings(&self) -> Vec<String> {
        self.learners.rates.endings().map(|[a, b]| format!("-{a}/-{b}")).collect()
    }

    /// What each expert is, and how it did.
    pub fn expert_info(&self) -> Vec<ExpertInfo> {
        let experts = self.learners.experts.all.iter().map(|expert| ExpertInfo {
            members: expert.usual_members(&self.learners.language.lexicon),
            examples: expert.learned.examples.clone(),
            quality: expert.quality.clone(),
        });
        experts.collect()
    }
}

impl mine::Language for Proofreader {
    fn is_word(&self, word: &str) -> bool {
        self.learners.language.is_established(word)
    }

    fn is_stop_word(&self, word: &str) -> bool {
        self.learners.language.lexicon.id(word).is_some_and(|id| (id as usize) < topics::STOP_WORDS)
    }

    fn are_related(&self, a: &str, b: &str) -> bool {
        // Words picked at random are nearly at right angles.
        const RELATED: f32 = 0.6;
        let ids = self.learners.language.lexicon.id(a).zip(self.learners.language.lexicon.id(b));
        ids.is_some_and(|(a, b)| self.learners.language.topics.relatedness(a, b) > RELATED)
    }

    fn suffixes(&self) -> &Suffixes {
        &self.learners.spelling.suffixes
    }
}
