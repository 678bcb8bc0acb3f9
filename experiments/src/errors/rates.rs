//! What became of each error and of each good word.

use corpora::fold;
use corpora::tools::Item;
use serde::Serialize;

use super::marked;
use crate::scores::{Found, words};

/// Whitelaw's error rates for each word, and WebSpell's shares of the errors.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Rates {
    pub words: usize,
    pub errors: usize,
    /// E1 to E5: wrongly corrected, only flagged, missed, a good word changed, a good word flagged.
    pub outcomes: [usize; 5],
    /// All five.
    pub ter: f64,
    /// E1 to E4.
    pub cer: f64,
    /// E3 and E5.
    pub fer: f64,
    /// The errors with no right suggestion.
    pub ngs: f64,
    /// The errors with the right word in the list.
    pub si: f64,
    /// The errors with it first.
    pub sif: f64,
}

impl Rates {
    pub(super) fn new(items: &[Item], findings: &[Vec<Found>]) -> Rates {
        let [mut e1, mut e2, mut e3, mut e4, mut e5] = [0; 5];
        // The errors, and those with the right word among the suggestions and with it first.
        let [mut errors, mut listed, mut first] = [0; 3];
        for (item, findings) in items.iter().zip(findings) {
            for alarm in findings.iter().filter(|finding| finding.is_false(item)) {
                if alarm.is_fix { e4 += 1 } else { e5 += 1 }
            }
            for (span, error) in marked(item).iter().filter(|(_, error)| error.kind != "other") {
                let hit = findings.iter().find(|finding| finding.touches(span));
                let is_right = |word: &String| fold(word) == fold(&error.right);
                let rank = hit.and_then(|hit| hit.suggestions.iter().position(is_right));
                errors += 1;
                listed += usize::from(rank.is_some());
                first += usize::from(rank == Some(0));
                match hit {
                    Some(hit) if hit.is_fix => e1 += usize::from(rank != Some(0)),
                    Some(_) => e2 += 1,
                    None => e3 += 1,
                }
            }
        }
        let words: usize = items.iter().map(|item| words(&item.text).count()).sum();
        let of_words = |count: usize| count as f64 / words as f64;
        let of_errors = |count: usize| count as f64 / errors as f64;
        Rates {
            words,
            errors,
            outcomes: [e1, e2, e3, e4, e5],
            ter: of_words(e1 + e2 + e3 + e4 + e5),
            cer: of_words(e1 + e2 + e3 + e4),
            fer: of_words(e3 + e5),
            ngs: of_errors(errors - listed),
            si: of_errors(listed),
            sif: of_errors(first),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_outcome_is_counted_once() {
        let text = "a b c d e f g h";
        let item = Item::with_errors(
            text,
            [0, 2, 4, 6].map(|at| (at..at + 1, "x".to_owned(), "non-word")),
        );
        let found =
            [(0, "a", true), (2, "z", true), (4, "c", false), (8, "z", true), (10, "z", false)];
        let finding = |(at, word, is_fix): (usize, &str, _)| Found {
            span: at..at + 1,
            suggestions: vec![word.into()],
            is_fix,
            ..Found::default()
        };
        let rates = Rates::new(&[item], &[found.map(finding).to_vec()]);
        assert_eq!(rates.outcomes, [1; 5]);
        assert_eq!([rates.ter, rates.cer, rates.fer, rates.sif], [5.0 / 8.0, 0.5, 0.25, 0.5]);
    }
}
