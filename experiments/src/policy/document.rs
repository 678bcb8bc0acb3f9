//! The paragraphs of a text, joined into documents that are checked whole.

use std::ops::Range;

use corpora::tools::Item;

use crate::scores::{self, Found};

/// The mark of a place that may be left either way, and of one that any suggestion is taken to mend.
const EITHER: &str = "=";
const ANY: &str = "*";

/// Some paragraphs as one text.
pub struct Document<'a> {
    pub text: String,
    pub items: &'a [Item],
    /// The first byte of each item.
    starts: Vec<usize>,
}

/// What the marks say of a suggestion.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    /// Nothing is marked there or nearby.
    Right,
    /// A mistake is near enough to make a right word look wrong.
    Beside,
    /// A mistake is there, and the suggestion does not mend it.
    Touches,
    Mends,
}

impl<'a> Document<'a> {
    pub fn new(items: &'a [Item]) -> Self {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for item in items {
            starts.push(text.len());
            text.extend([&item.text, "\n\n"]);
        }
        Document { text, items, starts }
    }

    pub fn words(&self) -> usize {
        scores::words(&self.text).count()
    }

    /// What the marks say of putting a `suggestion` at a span of the text.
    pub fn label(&self, span: &Range<usize>, suggestion: &str) -> Label {
        /// The bytes within which a mistake spoils a context.
        const BESIDE: usize = 14;
        let index = self.starts.partition_point(|&start| start <= span.start) - 1;
        let (item, start) = (&self.items[index], self.starts[index]);
        if item.errors.is_empty() {
            return Label::Right;
        }
        let span =
            (span.start - start).min(item.text.len())..(span.end - start).min(item.text.len());
        let found = Found { span, suggestions: vec![suggestion.into()], ..Found::default() };
        let label = |(marked, right): (Range<usize>, &str)| match right {
            _ if !found.touches(&(marked.start.saturating_sub(BESIDE)..marked.end + BESIDE)) => {
                Label::Right
            }
            ANY if found.touches(&marked) => Label::Mends,
            _ if right != EITHER && found.mends(&item.text, &marked, right) => Label::Mends,
            _ if found.touches(&marked) => Label::Touches,
            _ => Label::Beside,
        };
        let rights = item.errors.iter().map(|error| &*error.right);
        item.spans().into_iter().zip(rights).map(label).max().unwrap_or(Label::Right)
    }
}
