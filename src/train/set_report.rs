//! How an expert did, and why it finds little if it does.

use confusables::Share;
use confusables::own_sets::{LITTLE, Outcome};
use serde::Serialize;

/// How the expert for a set did on text that it had not learned from, as a check at normal sensitivity
/// reads it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SetReport {
    /// The set's words, in lower case.
    #[serde(rename = "set")]
    pub members: Vec<String>,
    /// How often the text has each.
    pub examples: Vec<u32>,
    /// The right uses that it was tested on.
    pub tested: u32,
    /// The share of swapped words that got the right one as their first suggestion.
    pub mended: Share,
    /// The share of right uses that it objected to.
    pub alarms: Share,
    /// Why it finds little or could hardly be tested, and whether more text would help.
    pub advice: Option<String>,
}

impl SetReport {
    pub(super) fn new(outcome: Outcome) -> SetReport {
        let (quality, swaps) = (&outcome.quality, outcome.swaps);
        let mended = (quality.recall * swaps as f32).round() as usize;
        SetReport {
            tested: quality.tested,
            mended: Share::new(mended, swaps as usize),
            alarms: Share::new(quality.false_alarms as usize, quality.tested as usize),
            advice: advice(&outcome),
            members: outcome.members,
            examples: outcome.examples,
        }
    }
}

fn advice(
    Outcome { members, examples, quality, recall_with_quarter, .. }: &Outcome,
) -> Option<String> {
    /// With fewer uses of a word than this, an expert is still learning fast.
    const FEW_EXAMPLES: u32 = 200;
    /// With fewer right uses than this, one alarm is many in 1,000.
    const FEW_TESTED: u32 = 200;
    /// A smaller gain from four times the text may be chance.
    const GAIN: f32 = 0.04;
    let (&count, rarest) = examples.iter().zip(members).min()?;
    let (tested, all) = (quality.tested, examples.iter().sum::<u32>());
    if tested < FEW_TESTED && 2 * tested < all {
        return Some(format!(
            "The model knows most of this text by heart, since it was trained on it. Only {tested} uses \
            were left to test on, so the expert is cautious. Text that is new to the model would help."
        ));
    }
    let with_quarter = recall_with_quarter.filter(|_| quality.recall < LITTLE)?;
    let wrong = 100.0 * (1.0 - quality.correct as f32 / tested as f32);
    let why = match count {
        ..FEW_EXAMPLES => format!("The text has {rarest:?} only {count} times."),
        _ => format!(
            "The words fit many of the same contexts: the expert prefers the wrong one in {wrong:.1}% of \
            right uses, and holds back to keep its alarms few."
        ),
    };
    let curve = format!("with a quarter of this text it mends {:.0}%", 100.0 * with_quarter);
    Some(match (quality.recall - with_quarter > GAIN, count) {
        (true, _) => format!("{why} More text would help: {curve}."),
        (false, ..FEW_EXAMPLES) => {
            format!("{why} More text should help, but so little cannot show how much.")
        }
        (false, _) => {
            format!("{why} More of such text would hardly help: {curve}. More alarms would.")
        }
    })
}
