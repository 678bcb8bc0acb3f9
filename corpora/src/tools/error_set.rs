//! Texts with their errors marked, one JSON object a line.

use std::ops::Range;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Encoding, Error, read};

/// A text and its errors.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    /// The text as it was written, errors and all.
    pub text: String,
    pub errors: Vec<Mistake>,
}

/// One marked error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mistake {
    /// Where it starts, in code points.
    pub start: usize,
    /// Where it ends, exclusive.
    pub end: usize,
    pub wrong: String,
    pub right: String,
    /// `real-word`, `non-word`, `split`, `merge`, or `other` for what is not a matter of spelling.
    pub kind: String,
    /// A finer sort, such as `inflection`, if the set has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub class: Option<String>,
}

impl Item {
    pub fn read(path: &Path, encoding: Option<Encoding>) -> Result<Vec<Item>, Error> {
        let mut items = Vec::new();
        read::for_each_line(path, encoding, |_, line| {
            let item: Item = serde_json::from_str(line)
                .map_err(|error| format!("not a text with its errors: {error}"))?;
            let len = item.text.chars().count();
            if item.errors.iter().any(|error| error.start > error.end || error.end > len) {
                return Err("an error lies outside its text".into());
            }
            let mut marked = item.errors.iter().zip(item.spans());
            if let Some((error, span)) =
                marked.find(|(error, span)| item.text[span.clone()] != error.wrong)
            {
                return Err(format!(
                    "the text has {:?} where {:?} is marked",
                    &item.text[span], error.wrong
                ));
            }
            items.push(item);
            Ok(())
        })?;
        Ok(items)
    }

    /// The bytes of each error in the text.
    pub fn spans(&self) -> Vec<Range<usize>> {
        let offsets: Vec<usize> =
            self.text.char_indices().map(|(at, _)| at).chain([self.text.len()]).collect();
        self.errors.iter().map(|error| offsets[error.start]..offsets[error.end]).collect()
    }

    /// `text` with each of `swaps`, which ascend, as an error: a span, what to write there, and a
    /// kind.
    pub fn with_errors(
        text: &str,
        swaps: impl IntoIterator<Item = (Range<usize>, String, &'static str)>,
    ) -> Item {
        let (mut item, mut copied, mut end) = (Item::default(), 0, 0);
        for (span, wrong, kind) in swaps {
            let start = end + text[copied..span.start].chars().count();
            end = start + wrong.chars().count();
            item.text.extend([&text[copied..span.start], &wrong]);
            copied = span.end;
            item.errors.push(Mistake {
                start,
                end,
                wrong,
                right: text[span].to_owned(),
                kind: kind.to_owned(),
                class: None,
            });
        }
        item.text.push_str(&text[copied..]);
        item
    }
}
