//! The detector of van den Bosch (2006): a member of a set is suspect where the set's IGTree
//! chooses another. Nothing else is weighed, so it has no sensitivity and never fixes.

use language::Passage;

use super::{Experts, Occurrence};
use crate::style::{apostrophe_of, context, in_style};
use crate::{CheckOptions, Explanation, Finding, Kind, NoFixReason, Reason};

pub(crate) fn check(experts: &Experts, passage: &Passage, options: &CheckOptions) -> Vec<Finding> {
    let (lexicon, apostrophe) = (&passage.language.lexicon, apostrophe_of(passage.text));
    let doubt = |Occurrence { expert, member, tokens }| {
        let (expert, window) = (&experts.all[expert], passage.window(tokens.clone()));
        let (members, (chosen, shares)) = (&expert.learned.members, expert.ask_tree(&window));
        let is_wanted = options.wants(Kind::Confusable)
            && !options.silences(members)
            && !options.accepted.contains(&members[member]);
        (is_wanted && chosen != member).then(|| {
            let set = expert.usual_members(lexicon);
            let (offsets, counts) = expert.tree_counts(&window, [member, chosen]);
            let counts = [member, chosen].map(|at| set[at].clone()).into_iter().zip(counts);
            let explanation = options.explain.then(|| {
                let context = context(passage, tokens.clone(), offsets);
                Explanation::new(context, counts.collect(), Some(Reason::Expert))
            });
            Finding {
                span: passage.span(tokens.clone()),
                suggestions: vec![in_style(passage, tokens, &members[chosen], apostrophe)],
                kind: Kind::Confusable,
                confidence: 1.0 - shares[member],
                no_fix: Some(NoFixReason::Unsure),
                set: Some(set),
                explanation,
                odds: None,
            }
        })
    };
    let by_confidence = |a: &Finding, b: &Finding| a.confidence.total_cmp(&b.confidence);
    let surest = |at| experts.at(passage, at).filter_map(doubt).max_by(by_confidence);
    let mut findings: Vec<Finding> = passage.positions().filter_map(surest).collect();
    findings.dedup_by(|next, kept| next.span.start < kept.span.end);
    findings
}
