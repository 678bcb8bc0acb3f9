//! Choosing within confusable sets: the all-words predictor, the paper's experts and ours.

use std::ops::Range;

use confusables::ConfusableSet;
use corpora::{BOUNDARY, Id, Map, Stream, fold};
use igtree::Tree;
use language::predict::{Prediction, Query};
use rayon::prelude::*;
use serde::Serialize;

use crate::statistics::Share;
use crate::words::{Learner, TestSet};

/// A model, as the function that answers its queries.
pub type Predict<'a> = &'a (dyn Fn(&str, &Query) -> Vec<Prediction> + Sync);

/// One set's figures, at one training size and on one test set.
#[derive(Clone, Debug, Serialize)]
pub struct Row {
    /// The training tokens.
    pub tokens: usize,
    /// The test set's name.
    pub test: String,
    pub set: String,
    /// Their occurrences in training.
    pub examples: usize,
    /// Their occurrences in the test.
    pub tested: usize,
    /// The accuracy of always choosing the commonest member.
    pub majority: Share,
    /// How often the all-words predictor gives the right member, out of all words.
    pub all_words: Option<Share>,
    /// The accuracy of the paper's expert.
    pub igtree: Share,
    /// The accuracy of the default expert.
    pub expert: Option<Share>,
}

/// A corpus in lower case, and the sets to find in it.
pub struct Study<'a> {
    stream: Stream,
    sets: &'a [ConfusableSet],
    /// The ids of each set's members, as far as the corpus has them.
    members: Vec<Vec<Id>>,
}

impl<'a> Study<'a> {
    /// Folds the stream, so that `Their` and `their` are one word.
    pub fn new(mut stream: Stream, sets: &'a [ConfusableSet]) -> Self {
        let mut ids = Map::<String, Id>::default();
        let folded: Vec<Id> = (0..)
            .zip(&stream.tokens)
            .map(|(id, token)| *ids.entry(fold(token)).or_insert(id))
            .collect();
        stream.ids.par_iter_mut().for_each(|id| *id = folded[*id as usize]);
        let members = sets
            .iter()
            .map(|set| set.members.iter().filter_map(|member| ids.get(member).copied()).collect())
            .collect();
        Study { stream, sets, members }
    }

    /// The tokens at some positions, as text. Padding ends a paragraph.
    fn text(&self, positions: Range<usize>) -> String {
        let ids = &self.stream.ids[positions.start..positions.end.min(self.stream.ids.len())];
        ids.iter()
            .flat_map(|&id| {
                if id == BOUNDARY { ["\n", "\n"] } else { [&self.stream.tokens[id as usize], " "] }
            })
            .collect()
    }

    /// The tokens of `runs` as documents, to train the default experts on.
    pub fn pages(&self, runs: &[Range<u32>]) -> Vec<String> {
        const PAGE: usize = 1000;
        let start = runs.first().map_or(0, |run| run.start as usize);
        let end = runs.last().map_or(0, |run| run.end as usize);
        let page = |from: usize| self.text(from..end.min(from + PAGE));
        (start..end).step_by(PAGE).map(page).collect()
    }

    /// The occurrences of each set's members among `positions`.
    fn locate(&self, positions: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
        let mut sets_of = vec![Vec::new(); self.stream.tokens.len()];
        for (set, members) in self.members.iter().enumerate() {
            members.iter().for_each(|&id| sets_of[id as usize].push(set));
        }
        let mut found = vec![Vec::new(); self.sets.len()];
        for at in positions {
            for &set in &sets_of[self.stream.ids[at as usize] as usize] {
                found[set].push(at);
            }
        }
        found
    }

    /// Whether the model's expert chooses the word that stands at `at`.
    fn is_chosen(&self, model: Predict, set: usize, at: usize) -> bool {
        const REACH: usize = 40;
        let before = self.text(at.saturating_sub(REACH)..at).replace("___", "_");
        let after = self.text(at + 1..at + REACH);
        let query = Query { top: 1, among: self.sets[set].members.clone(), ..Query::default() };
        let chosen = model(&format!("{before}___ {after}"), &query);
        let written = &self.stream.tokens[self.stream.ids[at] as usize];
        chosen.first().is_some_and(|chosen| fold(&chosen.word) == fold(written))
    }

    /// Trains on `runs`, and scores each set on each test. The paper's experts always run; the
    /// default ones do if there is a `model`, and the all-words tree if it is asked for.
    pub fn rows(
        &self,
        learner: Learner,
        runs: &[Range<u32>],
        model: Option<Predict>,
        all_words: bool,
        tests: &[TestSet],
    ) -> Result<Vec<Row>, igtree::Error> {
        let (ids, positions) = (&self.stream.ids, || runs.iter().cloned().flatten());
        let all_words = all_words.then(|| learner.train(ids, positions().collect())).transpose()?;
        let cases: Vec<_> =
            tests.iter().map(|test| self.locate(test.positions.iter().copied())).collect();
        let mut rows = Vec::new();
        for (set, examples) in self.locate(positions()).into_iter().enumerate() {
            let (count, tree) = (examples.len(), learner.train(ids, examples).ok());
            let commonest = tree.as_ref().map(|tree| tree.classify(&[], 0).class());
            let answers = |tree: &Tree, at: usize| tree.classify(ids, at).class() == ids[at];
            for (test, cases) in tests.iter().zip(cases.iter().map(|by_set| &by_set[set])) {
                rows.push(Row {
                    tokens: runs.iter().map(Range::len).sum(),
                    test: test.name.clone(),
                    set: self.sets[set].members.join("/"),
                    examples: count,
                    tested: cases.len(),
                    majority: share(cases, |at| Some(ids[at]) == commonest),
                    all_words: all_words.as_ref().map(|tree| share(cases, |at| answers(tree, at))),
                    igtree: share(cases, |at| tree.as_ref().is_some_and(|tree| answers(tree, at))),
                    expert: model.map(|model| share(cases, |at| self.is_chosen(model, set, at))),
                });
            }
        }
        Ok(rows)
    }
}

fn share(positions: &[u32], is_right: impl Fn(usize) -> bool + Sync) -> Share {
    Share::new(positions.par_iter().filter(|&&at| is_right(at as usize)).count(), positions.len())
}

/// The mean of one figure over the sets that a test has.
pub fn mean<'a>(
    rows: impl Iterator<Item = &'a Row>,
    figure: impl Fn(&Row) -> Option<Share>,
) -> f64 {
    let values: Vec<f64> =
        rows.filter(|row| row.tested > 0).filter_map(figure).map(|share| share.value).collect();
    values.iter().sum::<f64>() / values.len() as f64
}
