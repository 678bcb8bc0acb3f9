use super::Policy;
use crate::toy::{self, RIGHT};
use crate::{CheckOptions, Finding, NoFixReason, Reason};

const SWAPPED: &str = "Ta kalimo sandu vorr dunik.";

/// The toy model under the plain policy with some more lines.
fn under(lines: &str) -> crate::Proofreader {
    let mut toy = toy::open();
    toy.decision.policy = Policy::parse(&(Policy::plain().weights.to_string() + lines)).unwrap();
    toy.decision.thresholds = toy.decision.policy.floors;
    toy
}

fn check(toy: &crate::Proofreader, text: &str) -> Vec<Finding> {
    let options = CheckOptions { explain: true, ..CheckOptions::default() };
    toy.check(text, &options, None)
}

fn edits(toy: &crate::Proofreader, text: &str) -> Vec<String> {
    let edit = |found: Finding| format!("{}>{}", &text[found.span], found.suggestions[0]);
    check(toy, text).into_iter().map(edit).collect()
}

#[test]
fn one_slip_gives_one_finding_and_right_text_none() {
    assert_eq!(edits(&under(""), SWAPPED), ["vorr>vor"]);
    assert_eq!(edits(&under(""), RIGHT), [""; 0]);
}

#[test]
fn the_policy_decides_whether_to_flag_and_whether_to_fix() {
    assert_eq!(check(&under(""), SWAPPED)[0].no_fix, None);
    assert_eq!(check(&under("set.credit -30"), SWAPPED)[0].no_fix, Some(NoFixReason::Unsure));
    assert_eq!(edits(&under("context.bias -30"), SWAPPED), [""; 0]);
    assert_eq!(edits(&under("context.bias -30\nset.allowance 30"), SWAPPED), ["vorr>vor"]);
}

#[test]
fn a_sure_finding_says_why_it_is_not_fixed() {
    // The toy has never seen a quotation mark, and is unsure near one.
    let text = format!("{RIGHT} {SWAPPED} {RIGHT}");
    let no_fix = |text: &str| check(&under("set.bias 10"), text)[0].no_fix;
    assert_eq!([no_fix(&text), no_fix(&format!("“{text}”"))], [None, Some(NoFixReason::Quoted)]);
}

#[test]
fn the_neighbours_of_a_word_that_goes_are_judged_again() {
    let text = "Ta kalimo kalimo sandu vorr dunik.";
    assert_eq!(edits(&under("doubled.bias 20"), text), ["kalimo kalimo>kalimo", "vorr>vor"]);
}

#[test]
fn a_reason_is_given_only_if_the_finding_needs_it() {
    let reason = |lines| check(&under(lines), SWAPPED).remove(0).explanation.unwrap();
    assert_eq!(reason("set.bias 30").evidence, Some(Reason::Several));
    let by_tree = reason("context.bias -30\nset.meant_in_tree 20");
    assert_eq!((by_tree.evidence, by_tree.counts[0].1), (Some(Reason::Expert), 0));
    let by_network = reason("context.bias -60\nset.meant_surprise 100\nset.written_surprise -100");
    assert_eq!((by_network.evidence, by_network.counts.len()), (Some(Reason::Network), 0));
}
