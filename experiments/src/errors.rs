//! Scoring a checker on texts whose errors are marked.
//!
//! A finding that overlaps an edit of kind `other` counts neither way.

use std::ops::Range;

use confusables::{Action, CheckOptions, Finding, Kind, Model, Sensitivity, Suspicion};
use corpora::tools::{Item, Mistake};
use corpora::{Tokenizer, fold};
use rayon::prelude::*;
use serde::Serialize;

/// How well one method detects real-word errors.
#[derive(Clone, Debug, Serialize)]
pub struct Detection {
    /// The method.
    pub method: &'static str,
    /// The share of its findings that are errors.
    pub precision: f64,
    /// The share of the errors that it finds.
    pub recall: f64,
    /// Their harmonic mean.
    pub f1: f64,
    /// Recall and precision as its threshold is lowered.
    #[serde(skip)]
    pub curve: Vec<(f64, f64)>,
}

/// Whitelaw's error rates for each word, and WebSpell's shares of the errors.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Rates {
    /// The words of the texts.
    pub words: usize,
    /// The marked errors.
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

fn overlaps(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start < b.end.max(b.start + 1) && b.start < a.end.max(a.start + 1)
}

/// An item's errors, with their bytes.
fn marked(item: &Item) -> Vec<(Range<usize>, &Mistake)> {
    item.spans().into_iter().zip(&item.errors).collect()
}

fn rates(items: &[Item], findings: &[Vec<Finding>]) -> Rates {
    let (mut rates, mut listed, mut first) = (Rates::default(), 0, 0);
    for (item, findings) in items.iter().zip(findings) {
        let marked = marked(item);
        rates.words += Tokenizer::Unicode
            .tokens(&item.text)
            .filter(|token| matches!(token.kind, corpora::Kind::Word | corpora::Kind::Number))
            .count();
        for alarm in findings
            .iter()
            .filter(|finding| !marked.iter().any(|(span, _)| overlaps(span, &finding.span)))
        {
            rates.outcomes[if alarm.action == Action::Fix { 3 } else { 4 }] += 1;
        }
        for (span, mistake) in marked.iter().filter(|(_, mistake)| mistake.kind != "other") {
            let hit = findings.iter().find(|finding| overlaps(span, &finding.span));
            let rank = hit.and_then(|hit| {
                hit.suggestions
                    .iter()
                    .position(|suggestion| fold(suggestion) == fold(&mistake.right))
            });
            (rates.errors, listed, first) = (
                rates.errors + 1,
                listed + usize::from(rank.is_some()),
                first + usize::from(rank == Some(0)),
            );
            match hit.map(|hit| hit.action) {
                Some(Action::Fix) => rates.outcomes[0] += usize::from(rank != Some(0)),
                Some(Action::Flag) => rates.outcomes[1] += 1,
                None => rates.outcomes[2] += 1,
            }
        }
    }
    let ([e1, e2, e3, e4, e5], words) =
        (rates.outcomes.map(|count| count as f64), rates.words as f64);
    let [si, sif] = [listed, first].map(|count| count as f64 / rates.errors as f64);
    Rates {
        ter: (e1 + e2 + e3 + e4 + e5) / words,
        cer: (e1 + e2 + e3 + e4) / words,
        fer: (e3 + e5) / words,
        ngs: 1.0 - si,
        si,
        sif,
        ..rates
    }
}

/// Spans, each with how far it is past a method's threshold.
type Margins = Vec<(Range<usize>, f32)>;

fn detection(
    method: &'static str,
    items: &[Item],
    margins: impl Iterator<Item = Margins>,
) -> Detection {
    let (mut judged, mut errors) = (Vec::new(), 0.0);
    for (item, margins) in items.iter().zip(margins) {
        let marked = marked(item);
        errors += marked.iter().filter(|(_, mistake)| mistake.kind == "real-word").count() as f64;
        for (span, margin) in margins {
            let kind = marked
                .iter()
                .find(|(error, _)| overlaps(error, &span))
                .map(|(_, mistake)| mistake.kind.as_str());
            judged.extend(
                matches!(kind, None | Some("real-word")).then_some((margin, kind.is_some())),
            );
        }
    }
    judged.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut curve, mut right, mut at_threshold) = (Vec::new(), 0.0, (0.0, 0.0));
    for (found, (margin, is_right)) in (1..).zip(judged) {
        right += f64::from(is_right);
        let point = (right / f64::max(errors, 1.0), right / f64::from(found));
        curve.extend(is_right.then_some(point));
        at_threshold = if margin > 0.0 { point } else { at_threshold };
    }
    let (recall, precision) = at_threshold;
    Detection {
        method,
        precision,
        recall,
        f1: 2.0 * precision * recall / (precision + recall).max(f64::MIN_POSITIVE),
        curve,
    }
}

/// The findings in each item, when they are checked as the paragraphs of one document.
fn check(model: &Model, items: &[Item], sensitivity: Sensitivity) -> Vec<Vec<Finding>> {
    let text: String = items.iter().flat_map(|item| [&item.text, "\n\n"]).collect();
    let mut findings = model
        .check(&text, &CheckOptions { sensitivity, ..Default::default() })
        .into_iter()
        .peekable();
    let within = |end: &mut usize, item: &Item| {
        let start = std::mem::replace(end, *end + item.text.len() + 2);
        let own = std::iter::from_fn(|| findings.next_if(|finding| finding.span.start < *end));
        Some(
            own.map(|finding| Finding {
                span: finding.span.start - start..finding.span.end - start,
                ..finding
            })
            .collect(),
        )
    };
    items.iter().scan(0, within).collect()
}

/// Scores the whole checker, and on real-word errors each of Zesch's methods too.
pub fn score(model: &Model, items: &[Item], sensitivity: Sensitivity) -> (Rates, Vec<Detection>) {
    let [findings, eager] =
        [sensitivity, Sensitivity::High].map(|sensitivity| check(model, items, sensitivity));
    let suspicions: Vec<[Vec<Suspicion>; 2]> =
        items.par_iter().map(|item| model.suspicions(&item.text, sensitivity)).collect();
    let alone = |method: usize| {
        suspicions.iter().map(move |both| {
            both[method].iter().map(|one| (one.span.clone(), one.margin)).collect()
        })
    };
    let joined = |join: fn(f32, f32) -> f32| {
        suspicions.iter().map(move |both| {
            let mut margins = std::collections::BTreeMap::new();
            for (method, one) in
                (0..2).flat_map(|method| both[method].iter().map(move |one| (method, one)))
            {
                margins.entry((one.span.start, one.span.end)).or_insert([f32::MIN; 2])[method] =
                    one.margin;
            }
            margins
                .into_iter()
                .map(|((start, end), [a, b])| (start..end, join(a, b)))
                .filter(|(_, margin)| *margin > f32::MIN)
                .collect()
        })
    };
    // The checker's curve goes on past its threshold with what a high sensitivity adds.
    let checker = findings.iter().zip(&eager).map(|(findings, eager)| {
        let further = eager
            .iter()
            .filter(|finding| findings.iter().all(|other| other.span != finding.span))
            .map(|finding| (finding, -1.0));
        let real = findings
            .iter()
            .map(|finding| (finding, 1.0))
            .chain(further)
            .filter(|(finding, _)| matches!(finding.kind, Kind::Confusable | Kind::RealWord));
        real.map(|(finding, offset)| (finding.span.clone(), finding.confidence + offset)).collect()
    });
    let detections = vec![
        detection("statistical", items, alone(0)),
        detection("cohesion", items, alone(1)),
        detection("union", items, joined(f32::max)),
        detection("intersection", items, joined(f32::min)),
        detection("checker", items, checker),
    ];
    (rates(items, &findings), detections)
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
        let found = [
            (0, "a", Action::Fix),
            (2, "z", Action::Fix),
            (4, "c", Action::Flag),
            (8, "z", Action::Fix),
            (10, "z", Action::Flag),
        ];
        let finding = |(at, word, action): (usize, &str, _)| Finding {
            span: at..at + 1,
            suggestions: vec![word.into()],
            kind: Kind::NonWord,
            confidence: 1.0,
            action,
            set: None,
            explanation: None,
        };
        let rates = rates(&[item], &[found.map(finding).to_vec()]);
        assert_eq!(rates.outcomes, [1; 5]);
        assert_eq!([rates.ter, rates.cer, rates.fer, rates.sif], [5.0 / 8.0, 0.5, 0.25, 0.5]);
    }
}
