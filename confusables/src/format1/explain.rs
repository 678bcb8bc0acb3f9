//! An objection, put in the writer's own terms.

use std::ops::Range;

use corpora::fold;

use super::Parts;
use super::doubt::Doubt;
use crate::experts::Expert;
use crate::style::{context, in_style};
use crate::{Explanation, Finding};
use language::choice::probability;
use language::{Passage, Window};

impl Parts<'_> {
    pub(super) fn finding(
        &self,
        passage: &Passage,
        doubt: &Doubt,
        apostrophe: char,
        explain: bool,
    ) -> Finding {
        let (lexicon, span) = (&self.language.lexicon, passage.span(doubt.tokens.clone()));
        let written = &passage.text[span.clone()];
        let suggest = |folded: &String| in_style(passage, doubt.tokens.clone(), folded, apostrophe);
        let expert = doubt.expert.map(|expert| &self.experts.all[expert]);
        let written = written.split_whitespace().map(fold).collect::<Vec<_>>().join(" ");
        let words = || [&written].into_iter().chain(&doubt.suggestions);
        let explanation = explain.then(|| {
            let by_tree = expert
                .map(|expert| self.explain_expert(expert, passage, doubt.tokens.clone(), words()));
            // Where the tree has nothing to show, other evidence decided.
            let by_tree = by_tree.filter(|reason| {
                reason.context != "___" && reason.counts[1].1 > reason.counts[0].1
            });
            by_tree.unwrap_or_else(|| self.explain_spelling(passage, doubt.tokens.clone(), words()))
        });
        Finding {
            span,
            suggestions: doubt.suggestions.iter().map(suggest).collect(),
            kind: doubt.kind,
            confidence: probability(doubt.odds),
            caveat: doubt.caveat,
            set: expert.map(|expert| expert.usual_members(lexicon)),
            explanation,
            odds: None,
        }
    }

    /// The node on the tree's path that speaks most for the suggestion.
    fn explain_expert<'a>(
        &self,
        expert: &Expert,
        passage: &Passage,
        tokens: Range<usize>,
        words: impl Iterator<Item = &'a String>,
    ) -> Explanation {
        let class = |word: &String| {
            expert.member(word).map_or(u32::MAX, |member| expert.learned.classes[member])
        };
        let words: Vec<_> =
            words.map(|word| (self.language.lexicon.usual_form(word), class(word))).collect();
        let ids = passage.window(tokens.clone()).ids();
        let support = |node: &igtree::Answer| {
            (node.count(words[1].1) as f32 + 1.0) / (node.count(words[0].1) as f32 + 2.0)
        };
        let Some(tree) = expert.tree() else { return Explanation::default() };
        let path: Vec<_> = tree.path(&ids, Window::REACH).collect();
        let node =
            path[1..].iter().max_by(|a, b| support(a).total_cmp(&support(b))).unwrap_or(&path[0]);
        let context = context(passage, tokens, &tree.offsets()[..node.depth()]);
        let counts = words.into_iter().map(|(word, class)| (word, node.count(class)));
        Explanation::new(context, counts.collect(), None)
    }

    /// The counts beside the neighbour that speaks most for the suggestion, or else in the whole
    /// corpus.
    fn explain_spelling<'a>(
        &self,
        passage: &Passage,
        tokens: Range<usize>,
        words: impl Iterator<Item = &'a String>,
    ) -> Explanation {
        let (language, words) = (self.language, words.collect::<Vec<_>>());
        let (before, after) = (passage.slots[tokens.start - 1], passage.slots[tokens.end]);
        let beside = |offset: isize| {
            let count = |word: &&String| match language.slots(word)[..] {
                [slot] => {
                    if offset < 0 {
                        language.pair_count(&before, &slot)
                    } else {
                        language.pair_count(&slot, &after)
                    }
                }
                [first, second] => language.pair_count(&first, &second),
                _ => 0,
            };
            (vec![offset], words.iter().map(count).collect::<Vec<_>>())
        };
        let is_phrase = words.iter().any(|word| word.contains(' '));
        let sides = [-1, 1]
            .map(beside)
            .into_iter()
            .filter(|(_, counts)| counts[1] > counts[0] && !is_phrase);
        let anywhere = || {
            let in_corpus = |(word, pairs): (&&String, u32)| {
                if word.contains(' ') { pairs } else { language.lexicon.count_of(word) }
            };
            (Vec::new(), words.iter().zip(beside(1).1).map(in_corpus).collect())
        };
        let (offsets, counts) =
            sides.max_by_key(|(_, counts)| counts[1] / (counts[0] + 1)).unwrap_or_else(anywhere);
        let counts =
            words.iter().map(|word| language.lexicon.usual_form(word)).zip(counts).collect();
        Explanation::new(context(passage, tokens, &offsets), counts, None)
    }
}
