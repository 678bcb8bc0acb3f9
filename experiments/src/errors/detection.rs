//! Precision and recall on real-word errors, for each method alone and for the whole checker.

use std::collections::BTreeMap;

use confusables::Preference;
use corpora::tools::Item;
use serde::Serialize;

use super::marked;
use crate::scores::Found;

/// How well one method detects real-word errors.
#[derive(Clone, Debug, Serialize)]
pub struct Detection {
    pub method: &'static str,
    /// The share of its findings that are errors.
    pub precision: f64,
    /// The share of the errors that it finds.
    pub recall: f64,
    pub f1: f64,
    /// Recall and precision as its threshold is lowered.
    #[serde(skip)]
    pub curve: Vec<(f64, f64)>,
}

/// Findings in one item, each with how far it is past a method's threshold.
type Margins = Vec<(Found, f32)>;

/// The margin of a span that a method does not suspect at all.
const UNSUSPECTED: f32 = f32::MIN;

/// Makes one margin of the statistical method's and cohesion's.
type Join = fn(f32, f32) -> f32;

fn joined(preferences: &[Vec<Preference>; 2], join: Join) -> Margins {
    let mut margins = BTreeMap::new();
    for (method, preferences) in preferences.iter().enumerate() {
        for Preference { span, margin, .. } in preferences {
            margins.entry((span.start, span.end)).or_insert([UNSUSPECTED; 2])[method] = *margin;
        }
    }
    let found = |span| Found { span, is_in_context: true, ..Found::default() };
    let joined = margins.into_iter().map(|((start, end), [a, b])| (found(start..end), join(a, b)));
    joined.filter(|(_, margin)| *margin > UNSUSPECTED).collect()
}

impl Detection {
    /// Zesch's two methods, their union and their intersection.
    pub(super) fn of_methods(
        items: &[Item],
        preferences: &[[Vec<Preference>; 2]],
    ) -> Vec<Detection> {
        let methods: [(_, Join); 4] = [
            ("statistical", |statistical, _| statistical),
            ("cohesion", |_, cohesion| cohesion),
            ("union", f32::max),
            ("intersection", f32::min),
        ];
        let score = |(method, join)| {
            Detection::new(method, items, preferences.iter().map(|both| joined(both, join)))
        };
        methods.map(score).to_vec()
    }

    /// The whole checker. Its curve goes on past its threshold with the `eager` findings, which
    /// are those at a high sensitivity.
    pub(super) fn of_checker(
        items: &[Item],
        findings: &[Vec<Found>],
        eager: &[Vec<Found>],
    ) -> Detection {
        let margins = findings.iter().zip(eager).map(|(findings, eager)| {
            let is_new = |one: &&Found| findings.iter().all(|other| other.span != one.span);
            let further = eager.iter().filter(is_new).map(|one| (one, -1.0));
            let all = findings.iter().map(|one| (one, 1.0)).chain(further);
            all.map(|(one, offset)| (one.clone(), one.confidence + offset)).collect()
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
            // An error is found once, by the surest finding of any kind that touches it.
            for (span, _) in marked(item).iter().filter(|(_, error)| error.kind == "real-word") {
                errors += 1;
                let touching = margins.iter().filter(|(one, _)| one.touches(span));
                judged.extend(touching.map(|one| one.1).reduce(f32::max).map(|best| (best, true)));
            }
            let alarms = margins.iter().filter(|(one, _)| one.is_in_context && one.is_false(item));
            judged.extend(alarms.map(|&(_, margin)| (margin, false)));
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
