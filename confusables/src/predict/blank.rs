//! A blank with text on both sides, and a choice among given words.

use corpora::{Id, fold};

use super::next::Outlook;
use super::recent::resolve;
use super::{Method, Prediction, Query};
use crate::Model;
use crate::choice::log_sum;
use crate::experts::{Expert, Scores};
use crate::language::{Passage, Window};

/// Words with log scores, as words with probabilities that sum to one.
fn normalized(scored: Vec<(String, f32)>) -> Vec<Prediction> {
    let total = log_sum(scored.iter().map(|scored| scored.1));
    scored
        .into_iter()
        .map(|(word, score)| Prediction { word, probability: (score - total).exp() })
        .collect()
}

impl Model {
    /// A word's log probability by the all-words tree. A deeper node all but overrules those above.
    fn by_tree(&self, window: &Window, id: Id) -> f32 {
        const BACK_OFF: f32 = 0.02;
        let (ids, lexicon) = (window.ids(), &self.language.lexicon);
        let prior = (lexicon.count(id) as f32 + 0.5) / lexicon.header().tokens.max(1) as f32;
        let refine = |above: f32, node: igtree::Answer| {
            let count = node.count(id) as f32 + if node.class() == id { BACK_OFF } else { 0.0 };
            (count + BACK_OFF * above) / (node.instances() as f32 + 2.0 * BACK_OFF)
        };
        self.all_words
            .path(&ids, Window::REACH)
            .skip(1)
            .fold(prior, refine)
            .max(f32::MIN_POSITIVE)
            .ln()
    }

    /// The words for the blank at `at`. Their probabilities are shares of the candidates' sum.
    pub(super) fn fill(
        &self,
        passage: &Passage,
        at: usize,
        query: &Query,
        prefix: &str,
        admits: impl Fn(Id) -> bool,
    ) -> Vec<Prediction> {
        const FROM_THE_LEFT: usize = 150;
        let window = passage.window(at..at + 1);
        let outlook = Outlook::new(&self.predictor, passage, at, query.method);
        let (leaders, wanted) = (outlook.leaders(usize::MAX), query.top.max(FROM_THE_LEFT));
        let mut keys = outlook.candidates(&leaders, wanted, prefix, &admits);
        for node in self.all_words.path(&window.ids(), Window::REACH) {
            keys.extend(node.counts().map(|(id, _)| id).filter(|&id| admits(id)));
        }
        keys.sort_unstable();
        keys.dedup();
        let score = |key| {
            let slot =
                resolve(key).map_or_else(|at| passage.slots[at], |id| self.language.slot_of(id));
            let by_tree = self.by_tree(&window, slot.id);
            if query.method == Method::Igtree {
                by_tree
            } else {
                0.9 * self.language.fit(&window, &[slot]).overall() + 0.1 * by_tree
            }
        };
        normalized(keys.into_iter().map(|key| (outlook.text(key), score(key))).collect())
    }

    /// The words of `query.among`, by an expert if one has them all and there is a blank.
    pub(super) fn choose(
        &self,
        passage: &Passage,
        at: usize,
        query: &Query,
        has_blank: bool,
    ) -> Vec<Prediction> {
        let mut options: Vec<(String, &str)> = Vec::new();
        for given in &query.among {
            let folded = given.split_whitespace().map(fold).collect::<Vec<_>>().join(" ");
            if !folded.is_empty() && options.iter().all(|other| other.0 != folded) {
                options.push((folded, given.trim()));
            }
        }
        let knows_all = |expert: &&Expert| {
            has_blank && options.iter().all(|option| expert.member(&option.0).is_some())
        };
        let expert = self.experts.all.iter().filter(knows_all).min_by_key(|expert| expert.len());
        let verdict =
            expert.map(|expert| (expert, self.by_expert(expert, passage, at, query.method)));
        let window = passage.window(at..at + 1);
        let score = |folded: &str| {
            let slots = self.language.slots(folded);
            match (verdict, query.method) {
                (Some((expert, scores)), _) => {
                    expert.member(folded).map_or(f32::MIN, |at| scores[at])
                }
                (None, Method::Igtree) if has_blank => self.by_tree(&window, slots[0].id),
                (None, Method::Igtree) => self.language.fit(&window, &slots).views[0],
                (None, _) => self.language.fit(&window, &slots).overall(),
            }
        };
        let scored = options.iter().map(|(folded, given)| (given.to_string(), score(folded)));
        normalized(scored.collect())
    }

    /// The log probability of each member of an expert's set in the blank at `at`.
    fn by_expert(&self, expert: &Expert, passage: &Passage, at: usize, method: Method) -> Scores {
        if method == Method::Default && expert.has_weights() {
            return expert.weigh(&self.experts.evidence(expert, passage, at..at + 1));
        }
        let (chosen, mut shares) = expert.ask_tree(&passage.window(at..at + 1));
        // The tree's own answer comes first, whatever smoothing makes of its counts.
        shares[chosen] = 1.001 * shares[..expert.len()].iter().copied().fold(0.0, f32::max);
        shares.map(f32::ln)
    }
}
