//! Precision and recall on real-word errors, for each method alone and for the whole checker.

use std::collections::BTreeMap;
use std::ops::Range;

use confusables::{Finding, Kind, Suspicion};
use corpora::tools::Item;
use serde::Serialize;

use super::{marked, overlaps};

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

/// Spans of one item, each with how far it is past a method's threshold.
type Margins = Vec<(Range<usize>, f32)>;

/// The margin of a span that a method does not suspect at all.
const UNSUSPECTED: f32 = f32::MIN;

/// Makes one margin of the statistical method's and cohesion's.
type Join = fn(f32, f32) -> f32;

fn joined(suspicions: &[Vec<Suspicion>; 2], join: Join) -> Margins {
    let mut margins = BTreeMap::new();
    for (method, suspicions) in suspicions.iter().enumerate() {
        for Suspicion { span, margin, .. } in suspicions {
            margins.entry((span.start, span.end)).or_insert([UNSUSPECTED; 2])[method] = *margin;
        }
    }
    let joined = margins.into_iter().map(|((start, end), [a, b])| (start..end, join(a, b)));
    joined.filter(|(_, margin)| *margin > UNSUSPECTED).collect()
}

impl Detection {
    /// Zesch's two methods, their union and their intersection.
    pub(super) fn of_methods(items: &[Item], suspicions: &[[Vec<Suspicion>; 2]]) -> Vec<Detection> {
        let methods: [(_, Join); 4] = [
            ("statistical", |statistical, _| statistical),
            ("cohesion", |_, cohesion| cohesion),
            ("union", f32::max),
            ("intersection", f32::min),
        ];
        let score = |(method, join)| {
            Detection::new(method, items, suspicions.iter().map(|both| joined(both, join)))
        };
        methods.map(score).to_vec()
    }

    /// The whole checker. Its curve goes on past its threshold with the `eager` findings, which
    /// are those at a high sensitivity.
    pub(super) fn of_checker(
        items: &[Item],
        findings: &[Vec<Finding>],
        eager: &[Vec<Finding>],
    ) -> Detection {
        let is_real =
            |finding: &&Finding| matches!(finding.kind, Kind::Confusable | Kind::RealWord);
        let margins = findings.iter().zip(eager).map(|(findings, eager)| {
            let is_new = |one: &&Finding| findings.iter().all(|other| other.span != one.span);
            let found = findings.iter().filter(is_real).map(|one| (one, 1.0));
            let further = eager.iter().filter(is_real).filter(is_new).map(|one| (one, -1.0));
            let all = found.chain(further);
            all.map(|(one, offset)| (one.span.clone(), one.confidence + offset)).collect()
        });
        Detection::new("checker", items, margins)
    }

    fn new(
        method: &'static str,
        items: &[Item],
        margins: impl Iterator<Item = Margins>,
    ) -> Detection {
        let (mut judged, mut errors) = (Vec::new(), 0);
        for (item, margins) in items.iter().zip(margins) {
            let marked = marked(item);
            errors += marked.iter().filter(|(_, mistake)| mistake.kind == "real-word").count();
            for (span, margin) in margins {
                match marked.iter().find(|(error, _)| overlaps(error, &span)) {
                    None => judged.push((margin, false)),
                    Some((_, mistake)) if mistake.kind == "real-word" => {
                        judged.push((margin, true))
                    }
                    Some(_) => {}
                }
            }
        }
        judged.sort_by(|a, b| b.0.total_cmp(&a.0));

        let (mut curve, mut right, mut at_threshold) = (Vec::new(), 0.0, (0.0, 0.0));
        for (found, (margin, is_right)) in (1..).zip(judged) {
            right += f64::from(is_right);
            let point = (right / errors.max(1) as f64, right / f64::from(found));
            if is_right {
                curve.push(point);
            }
            if margin > 0.0 {
                at_threshold = point;
            }
        }
        let (recall, precision) = at_threshold;
        let f1 = 2.0 * precision * recall / (precision + recall).max(f64::MIN_POSITIVE);
        Detection { method, precision, recall, f1, curve }
    }
}
