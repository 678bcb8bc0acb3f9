//! The examples that a ranker is fitted on.

use std::ops::Range;

use rayon::iter::ParallelIterator;

/// Decisions whose answers are known.
#[derive(Default)]
pub struct Choices<const N: usize> {
    pub(super) rows: Vec<[f32; N]>,
    /// Each decision's rows, and which of them was right, if it was not the default.
    pub(super) decisions: Vec<(Range<usize>, Option<usize>)>,
    /// How much each decision counts in a linear fit.
    pub(super) importance: Vec<f32>,
}

impl<const N: usize> Choices<N> {
    /// Adds a decision: its candidates, and which was right if the default was not.
    pub fn push(&mut self, rows: impl IntoIterator<Item = [f32; N]>, answer: Option<usize>) {
        self.push_weighted(rows, answer, 1.0);
    }

    /// The same, for a decision that counts so many times in a linear fit.
    pub fn push_weighted(
        &mut self,
        rows: impl IntoIterator<Item = [f32; N]>,
        answer: Option<usize>,
        importance: f32,
    ) {
        let start = self.rows.len();
        self.rows.extend(rows);
        if self.rows.len() > start {
            self.decisions.push((start..self.rows.len(), answer));
            self.importance.push(importance);
        }
    }

    /// How many of the answers were the default, or how many were not, whichever is fewer.
    pub fn of_rarer_answer(&self) -> usize {
        let changes = self.decisions.iter().filter(|(_, answer)| answer.is_some()).count();
        changes.min(self.decisions.len() - changes)
    }

    /// All the decisions of some parts, in order.
    pub fn concat(parts: impl ParallelIterator<Item = Self>) -> Self {
        let mut all = Choices::default();
        for part in parts.collect::<Vec<_>>() {
            for ((rows, answer), importance) in part.decisions.into_iter().zip(part.importance) {
                all.push_weighted(part.rows[rows].iter().copied(), answer, importance);
            }
        }
        all
    }
}
