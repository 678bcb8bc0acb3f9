//! An objection, put in the writer's own terms.

use language::choice::probability;
use language::{Passage, Window};

use super::doubt::Doubt;
use crate::experts::{Expert, Experts};
use crate::style::{context, in_style};
use crate::{Caveat, Explanation, Finding};

/// The offsets of a context, and how often the corpus had each of some words there.
type Counted = (Vec<isize>, Vec<u32>);

impl Doubt {
    pub fn finding(
        &self,
        passage: &Passage,
        experts: &Experts,
        apostrophe: char,
        explain: bool,
    ) -> Finding {
        let expert = self.expert.map(|expert| &experts.all[expert]);
        let suggest = |folded: &String| in_style(passage, self.tokens.clone(), folded, apostrophe);
        Finding {
            span: passage.span(self.tokens.clone()),
            suggestions: self.suggestions.iter().map(suggest).collect(),
            kind: self.kind,
            confidence: probability(self.odds),
            caveat: (!self.is_sure).then_some(Caveat::Unsure),
            set: expert.map(|expert| expert.usual_members(&passage.language.lexicon)),
            explanation: explain.then(|| self.explain(passage, expert)),
            odds: None,
        }
    }

    fn explain(&self, passage: &Passage, expert: Option<&Expert>) -> Explanation {
        let written = passage.text[passage.span(self.tokens.clone())].split_whitespace();
        let written = Vec::from_iter(written.map(corpora::fold)).join(" ");
        let words = [&[written], &self.suggestions[..]].concat();
        let by_tree = expert.and_then(|expert| self.by_tree(passage, expert, &words));
        let (offsets, counts) = by_tree.unwrap_or_else(|| self.by_pairs(passage, &words));
        let usual = words.iter().map(|word| passage.language.lexicon.usual_form(word));
        let context = context(passage, self.tokens.clone(), &offsets);
        Explanation::new(context, usual.zip(counts).collect(), None)
    }

    /// The node on the tree's path that speaks most for the suggestion, if any does.
    fn by_tree(&self, passage: &Passage, expert: &Expert, words: &[String]) -> Option<Counted> {
        let class =
            |word: &String| expert.member(word).map_or(u32::MAX, |at| expert.learned.classes[at]);
        let (tree, ids) = (expert.tree()?, passage.window(self.tokens.clone()).ids());
        let nodes = tree.path(&ids, Window::REACH).skip(1).map(|node| {
            let counts = words.iter().map(|word| node.count(class(word))).collect();
            (tree.offsets()[..node.depth()].to_vec(), counts)
        });
        let support = |(_, counts): &Counted| (counts[1] as f32 + 1.0) / (counts[0] as f32 + 2.0);
        let best = nodes.max_by(|a, b| support(a).total_cmp(&support(b)));
        best.filter(|(_, counts)| counts[1] > counts[0])
    }

    /// The counts beside the neighbour that speaks most for the suggestion, or else anywhere.
    fn by_pairs(&self, passage: &Passage, words: &[String]) -> Counted {
        let (language, window) = (passage.language, passage.window(self.tokens.clone()));
        let count = |word: &String, offset: isize| match (&language.slots(word)[..], offset) {
            ([first, second], _) => language.pair_count(first, second),
            ([_], 0) => language.lexicon.count_of(word),
            ([slot], -1) => language.pair_count(&window[-1], slot),
            ([slot], _) => language.pair_count(slot, &window[1]),
            _ => 0,
        };
        let counts = |offset| Vec::from_iter(words.iter().map(|word| count(word, offset)));
        let has_phrase = words.iter().any(|word| word.contains(' '));
        let sides = [-1, 1].into_iter().map(|offset| (vec![offset], counts(offset)));
        let sides = sides.filter(|(_, counts)| counts[1] > counts[0] && !has_phrase);
        let best = sides.max_by_key(|(_, counts)| counts[1] / (counts[0] + 1));
        best.unwrap_or_else(|| (Vec::new(), counts(0)))
    }
}
