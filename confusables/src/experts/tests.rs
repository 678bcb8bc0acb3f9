use language::Passage;
use language::predict::{Method, Specialist};

use super::calibrate::Cases;
use super::regression::Examples;
use super::table::{self, Table};
use super::{Members, features, measure};
use crate::CheckOptions;
use crate::toy::{self, RIGHT};

#[test]
fn the_expert_and_its_tree_choose_by_the_context() {
    let crate::Learners { language, experts, .. } = toy::open().learners;
    for (text, answer) in
        [("Ta kalimo sandu vor dunik.", 0), ("Ta kalimo eki vor wiklu ta dunik.", 1)]
    {
        for method in [Method::Default, Method::Igtree] {
            let scores = experts
                .choose(&Passage::new(&language, text), 5, &["vor", "vorr"], method)
                .unwrap();
            assert!(scores[answer] > scores[1 - answer] + 2.0, "{text} {scores:?}");
        }
    }
}

#[test]
fn a_regression_learns_a_context_and_its_table_keeps_it() {
    let language = toy::open().learners.language;
    let windows = ["Ta kalimo sandu vor dunik.", "Ta kalimo eki vorr wiklu."]
        .map(|text| Passage::new(&language, text).window(5..6));
    let examples = (0..40).map(|turn| (turn % 2, windows[turn % 2].clone()));
    let weights = Examples::gather(examples, |_| true).fit(&[1.0; 2]);
    let table = Table::new(table::encode(&weights).into(), 2);
    let [first, second] = windows.map(|window| table.score(&features::hashes(&window))[1]);
    assert!(first < -1.0 && second > 1.0, "{first} {second}");
}

#[test]
fn each_set_gives_its_longest_member() {
    let members =
        Members::new([vec![vec![5], vec![5, 6]], vec![vec![7], vec![5]]].into_iter().enumerate());
    let found = members.at(0, |at| [5, 6, 0][at]).map(|one| (one.expert, one.member, one.tokens));
    assert_eq!(found.collect::<Vec<_>>(), [(0, 1, 0..2), (1, 1, 0..1)]);
}

#[test]
fn the_figures_of_a_set_are_those_of_the_check_that_is_given() {
    let toy = toy::open();
    let passages = [RIGHT, "Ta kalimo sandu vorr dunik."]
        .map(|text| Passage::new(&toy.learners.language, text));
    let cases = Cases::new(&toy.learners.experts, &passages);
    let check = |text: &str| toy.check(text, &CheckOptions::default(), None);
    let real = measure(&toy.learners.experts, &cases, &passages, 9, &check).remove(0);
    assert_eq!(
        (real.tested, real.tree_correct, real.false_alarms, real.recall),
        (3, 2, 1, 2.0 / 3.0)
    );
    let blind = measure(&toy.learners.experts, &cases, &passages, 9, &|_| Vec::new()).remove(0);
    assert_eq!((blind.false_alarms, blind.recall), (0, 0.0));
}
