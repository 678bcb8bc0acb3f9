use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::family::{Difference, Family, Judge};
use super::*;
use crate::check::reading::Reading;
use crate::{Action, Baseline, Checker, FileInfo, Finding, Reason, Sensitivity};
use crate::{Markup, Model};

/// A judge that favours the texts which have some words, and counts the questions that it reads.
struct Partial(&'static str, Arc<AtomicUsize>);

impl Judge for Partial {
    fn family(&self) -> &'static Family {
        static FAMILY: LazyLock<Family> =
            LazyLock::new(|| Family::new([16, 6], include_str!("causal.tsv")));
        &FAMILY
    }

    fn compare(&self, groups: &[&[String]]) -> Vec<Vec<Difference>> {
        self.1.fetch_add(groups.len(), Ordering::Relaxed);
        let score = |text: &String| vec![if text.contains(self.0) { -0.1 } else { -12.0 }];
        let compare = |texts: &&[String]| {
            texts[1..].iter().map(|other| [&texts[0], other].map(score)).collect()
        };
        groups.iter().map(compare).collect()
    }
}

fn favouring(words: &'static str) -> (SecondOpinion, impl Fn() -> usize) {
    let read = Arc::new(AtomicUsize::new(0));
    (SecondOpinion(Answers::new(Partial(words, read.clone()))), move || {
        read.load(Ordering::Relaxed)
    })
}

fn only(checker: &Checker, text: &str) -> Finding {
    let [finding] = checker.check(text).unwrap().try_into().unwrap();
    finding
}

const PLAIN: &str = "This one is much better then the last one.";
/// The built-in model doubts `browsers` here, but only at high sensitivity.
const FAINT: &str = "Pick a setting from the browsers menu.";

#[test]
fn an_opinion_for_the_text_as_written_takes_away_a_fix() {
    let model = Model::english();
    let check = |words| model.checker().second_opinion(&favouring(words).0).check(PLAIN).unwrap();
    assert_eq!(check("better than")[0].action, Action::Fix);
    assert!(check("better then").iter().all(|one| one.action == Action::Flag));
}

#[test]
fn an_opinion_makes_or_clears_a_faint_finding_and_is_named_as_its_reason() {
    let model = Model::english();
    let (normal, high) =
        (model.checker().explain(true), model.checker().sensitivity(Sensitivity::High));
    assert_eq!((normal.check(FAINT).unwrap(), &*only(&high, FAINT).word), (vec![], "browsers"));

    let made = only(&normal.second_opinion(&favouring("browser menu").0), FAINT);
    assert_eq!((&*made.suggestions[0], made.action), ("browser", Action::Flag));
    assert_eq!(made.explanation.unwrap().evidence, Some(Reason::SecondOpinion));
    assert_eq!(high.second_opinion(&favouring("browsers menu").0).check(FAINT).unwrap(), []);
}

#[test]
fn an_opinion_ranks_the_suggestions_and_its_favourite_is_not_fixed() {
    let (model, text) = (Model::english(), "He was sitting on the bech all day.");
    assert_eq!(only(&model.checker(), text).suggestions[..2], ["bench", "beach"]);
    let judged = only(&model.checker().second_opinion(&favouring("beach").0), text);
    assert!(judged.suggestions[..2] == ["beach", "bench"] && judged.action == Action::Flag);
}

#[test]
fn only_new_paragraphs_and_changed_lines_are_asked_about() {
    let (model, text) = (Model::english(), format!("{PLAIN}\n\n{FAINT}\n"));
    let (opinion, read) = favouring("browser menu");
    let checker = model.checker().second_opinion(&opinion);
    assert_eq!(checker.clone().since(&text).check(&text).unwrap(), []);
    assert_eq!(read(), 0);
    checker.check(&text).unwrap();
    let at_first = read();
    checker.check(&format!("A new paragraph.\n\n{text}")).unwrap();
    assert!(at_first >= 2 && read() == at_first);
}

#[test]
fn a_deferred_check_asks_nothing_and_agrees_once_it_is_answered() {
    let (model, text) = (Model::english(), format!("{PLAIN}\n\n{FAINT}\n"));
    let (opinion, read) = favouring("browser menu");
    let checker = model.checker().second_opinion(&opinion).defer(true);
    let first = checker.report(&text).unwrap();
    let found: Vec<_> = first.findings.iter().map(|one| (&*one.word, one.action)).collect();
    assert_eq!((found, read()), (vec![("then", Action::Flag)], 0));

    first.unanswered.unwrap().answer();
    let waiting = model.checker().second_opinion(&favouring("browser menu").0);
    assert_eq!(checker.report(&text).unwrap(), waiting.report(&text).unwrap());
}

#[test]
fn a_baseline_hides_only_the_findings_that_it_has() {
    let (model, folder) = (Model::english(), tempfile::tempdir().unwrap());
    let (path, file) = (folder.path().join("baseline"), FileInfo::of(folder.path().join("a.txt")));
    let checker = model.checker().file(&file).second_opinion(&favouring("browser menu").0);
    for (recorded, reported) in [(FAINT, 0), ("All is well.", 1)] {
        std::fs::write(file.path(), recorded).unwrap();
        let mut baseline = Baseline::rewrite(&path).unwrap();
        baseline.record(&file, &checker.report_for_baseline(recorded).unwrap().findings);
        baseline.save().unwrap();
        let checker = checker.clone().baseline(&Baseline::open(&path).unwrap());
        assert_eq!(checker.check(FAINT).unwrap().len(), reported);
    }
}

#[test]
fn a_question_has_code_as_it_is_written_and_stays_in_its_paragraph() {
    let (model, text) = (Model::english(), "Title\n\nIt is *better*\nthen `a + b`, by far.\n\nEnd");
    let reading = Reading::new(&model, text, Markup::Markdown).unwrap();
    let found = model.0.proofreader.check(reading.prose.text(), &Default::default(), None);
    let question = Question::new(&reading, &found[0], 1, [9, 9]);
    let texts = ["It is better then `a + b`, by far.", "It is better than `a + b`, by far."];
    assert_eq!(question.texts(), texts);
}
