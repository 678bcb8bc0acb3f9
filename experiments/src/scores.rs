//! What a checker mends, and what it falsely flags, judged from its findings alone.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use corpora::read::for_each_line;
use corpora::tools::Item;
use corpora::{Tokenizer, fold};
use serde::{Deserialize, Serialize};
use unicode_normalization::char::is_combining_mark;

/// A finding of any checker in one text.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// Its bytes.
    pub span: Range<usize>,
    /// Its suggestions, the best first.
    pub suggestions: Vec<String>,
    /// How sure the checker is, from 0 to 1.
    pub confidence: f32,
    /// Whether it objects to real words, and not to a spelling.
    pub is_in_context: bool,
    /// Whether the checker would apply it unasked.
    pub is_fix: bool,
}

impl Found {
    /// Whether it overlaps a span. An empty span counts as the character after it.
    pub fn touches(&self, span: &Range<usize>) -> bool {
        self.span.start < span.end.max(span.start + 1)
            && span.start < self.span.end.max(self.span.start + 1)
    }

    /// Whether its first suggestion gives the same text as putting `right` at a span does.
    pub fn mends(&self, text: &str, span: &Range<usize>, right: &str) -> bool {
        let first = self.suggestions.first();
        first.is_some_and(|words| edited(text, &self.span, words) == edited(text, span, right))
    }

    /// Whether it neither touches nor mends any of an item's marked errors.
    pub fn is_false(&self, item: &Item) -> bool {
        let mut marked = item.spans().into_iter().zip(&item.errors);
        !marked
            .any(|(span, error)| self.touches(&span) || self.mends(&item.text, &span, &error.right))
    }
}

/// A finding of another checker. Its offsets are in code points.
#[derive(Deserialize)]
struct Foreign {
    text: usize,
    start: usize,
    end: usize,
    suggestion: Option<String>,
    #[serde(default)]
    in_context: bool,
}

/// Reads the findings that another checker had in each of some texts, from JSON Lines.
pub fn read_findings(path: &Path, texts: &[String]) -> Result<Vec<Vec<Found>>, corpora::Error> {
    let mut by_text = vec![Vec::new(); texts.len()];
    for_each_line(path, None, |_, line| {
        let one: Foreign = serde_json::from_str(line).map_err(|error| error.to_string())?;
        let text = texts.get(one.text).ok_or("there is no such text")?;
        let byte = |at| text.char_indices().map(|(byte, _)| byte).chain([text.len()]).nth(at);
        let span = byte(one.start).zip(byte(one.end)).filter(|(start, end)| start <= end);
        let (start, end) = span.ok_or("the finding lies outside its text")?;
        by_text[one.text].push(Found {
            span: start..end,
            suggestions: one.suggestion.into_iter().collect(),
            is_in_context: one.in_context,
            ..Found::default()
        });
        Ok(())
    })?;
    Ok(by_text)
}

/// How a checker did on one class of error.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Mended {
    pub class: String,
    pub errors: usize,
    /// The share that a finding touches.
    pub found: f64,
    /// The share for which the first suggestion gives the text that was meant.
    pub mended: f64,
}

/// The folded tokens of a text after an edit.
fn edited(text: &str, span: &Range<usize>, words: &str) -> Vec<String> {
    let text = [&text[..span.start], words, &text[span.end..]].join(" ");
    Tokenizer::Unicode.tokens(&text).map(|token| fold(&text[token.span])).collect()
}

/// Scores each class, or each kind where errors have no class. The classes other than `spelling`
/// are also pooled, as `in-context`.
pub fn mended(items: &[Item], findings: &[Vec<Found>]) -> Vec<Mended> {
    let mut tallies = BTreeMap::<&str, [usize; 3]>::new();
    for (item, findings) in items.iter().zip(findings) {
        for (error, span) in item.errors.iter().zip(item.spans()) {
            let is_mended = findings.iter().any(|one| one.mends(&item.text, &span, &error.right));
            let is_found = is_mended || findings.iter().any(|one| one.touches(&span));
            let is_pooled = error.class.as_ref().is_some_and(|class| class != "spelling");
            let own = error.class.as_deref().unwrap_or(&error.kind);
            for class in is_pooled.then_some("in-context").into_iter().chain([own]) {
                let [errors, found, mended] = tallies.entry(class).or_default();
                *errors += 1;
                *found += usize::from(is_found);
                *mended += usize::from(is_mended);
            }
        }
    }
    let score = |(class, [errors, found, mended]): (&str, [usize; 3])| Mended {
        class: class.into(),
        errors,
        found: found as f64 / errors as f64,
        mended: mended as f64 / errors as f64,
    };
    tallies.into_iter().map(score).collect()
}

/// The findings in text that is taken to be right, for each 1,000 words.
#[derive(Clone, Debug, Serialize)]
pub struct Alarms {
    pub words: usize,
    /// The findings against real words.
    pub in_context: f64,
    /// The others.
    pub spelling: f64,
    /// Those of either sort that would be applied unasked.
    pub fixes: f64,
}

/// The words of a text as every score counts them, whichever checker is scored: runs of letters and
/// digits, with single apostrophes or hyphens between them.
pub fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_' || is_combining_mark(c);
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(is_letter)?;
        let mut rest = text[start..].trim_start_matches(is_letter);
        while let Some(next) =
            rest.strip_prefix(['\'', '’', '-']).filter(|next| next.starts_with(is_letter))
        {
            rest = next.trim_start_matches(is_letter);
        }
        end = text.len() - rest.len();
        Some(start..end)
    })
}

pub fn alarms(texts: &[String], findings: &[Vec<Found>]) -> Alarms {
    let words = texts.iter().map(|text| words(text).count()).sum();
    let rate = |counts: fn(&&Found) -> bool| {
        1000.0 * findings.iter().flatten().filter(counts).count() as f64 / words as f64
    };
    Alarms {
        words,
        in_context: rate(|one| one.is_in_context),
        spelling: rate(|one| !one.is_in_context),
        fixes: rate(|one| one.is_fix),
    }
}

/// Up to `most` occurrences of any of some folded words, spread evenly over the texts.
pub fn occurrences<'a>(
    texts: &'a [String],
    wanted: &[String],
    most: usize,
) -> Vec<(&'a str, Range<usize>)> {
    let all = texts.iter().flat_map(|text| {
        let is_wanted = |span: &Range<usize>| wanted.contains(&fold(&text[span.clone()]));
        words(text).filter(is_wanted).map(|span| (text.as_str(), span))
    });
    spread(all.collect(), most)
}

/// Up to `most` of some items, at even distances.
pub fn spread<T: Clone>(all: Vec<T>, most: usize) -> Vec<T> {
    let taken = all.len().min(most);
    (0..taken).map(|turn| all[turn * all.len() / taken].clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_counted_without_the_checkers_tokenizer() {
        let text = "It’s well-known -- see a_b.txt, 'é' or 3.5-";
        let found: Vec<&str> = words(text).map(|span| &text[span]).collect();
        assert_eq!(found, ["It’s", "well-known", "see", "a_b", "txt", "é", "or", "3", "5"]);
    }

    #[test]
    fn a_finding_mends_if_it_gives_the_same_text_by_any_span() {
        let mut item = Item::with_errors("It can be done.", [(7..10, String::new(), "real-word")]);
        item.errors[0].class = Some("missing-word".into());
        let found = |span, words: &str| {
            vec![Found { span, suggestions: vec![words.into()], ..Found::default() }]
        };
        let items = [item.clone(), item.clone(), item];
        let scores = mended(&items, &[found(3..6, "can be"), found(7..11, "do"), Vec::new()]);
        let shown: Vec<_> =
            scores.iter().map(|one| (&*one.class, 3.0 * one.found, 3.0 * one.mended)).collect();
        assert_eq!(shown, [("in-context", 2.0, 1.0), ("missing-word", 2.0, 1.0)]);
    }
}
