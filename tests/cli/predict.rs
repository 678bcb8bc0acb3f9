use std::io::{BufRead, BufReader, Write};

use crate::sandbox::{Sandbox, items};

fn first(flags: &str, context: &str) -> String {
    let outcome = Sandbox::new().pipe(&format!("predict --top 1{flags}"), format!("{context}\n"));
    outcome.succeeded().stdout.trim().to_owned()
}

#[track_caller]
fn assert_sums_to_one(answer: &serde_json::Value) {
    let words = items(&answer["words"]).iter();
    let total: f64 = words.map(|word| word["probability"].as_f64().unwrap()).sum();
    assert!((total - 1.0).abs() < 2e-3, "{total}");
}

#[test]
fn words_come_in_the_case_that_fits() {
    assert_eq!(first("", "the President of the United"), "States");
    assert_eq!(first(" --complete", "We flew to lond"), "London");
    assert_eq!(first(" --complete", "That is all. howev"), "However");
    assert_eq!(first(" --among me,I", "He said that ___ was late."), "I");
}

#[test]
fn a_blank_is_filled_from_both_sides() {
    assert_eq!(first("", "the people of the ___ States"), "United");
    assert_eq!(first(" --among than,then", "better late ___ never"), "than");
    assert_eq!(first(" --among than,then --method igtree", "it is more ___ a year"), "than");
    assert_eq!(first(" --among than,then --method igtree", "he ate and ___ he left"), "then");
    assert_eq!(first(" --among door,water", "She opened the ___ and went in."), "door");
}

#[test]
fn a_name_that_was_typed_once_is_offered_again() {
    let context =
        "We spoke with Doctor Zbyszewski about the results. It was late, and we thanked Doctor ";
    assert_eq!(first("", context), "Zbyszewski");
    assert_eq!(first(" --complete", &format!("{context}Who and Zb")), "Zbyszewski");
}

#[test]
fn probabilities_sum_to_one_in_any_context() {
    let contexts = "\nas soon as\nqqq zzz qqq\nWe saw the Qwyx, and the\n";
    let all = Sandbox::new().pipe("predict --top 10000000 --punctuation --format json", contexts);
    all.json().iter().for_each(assert_sums_to_one);
}

#[test]
fn each_line_is_answered_at_once() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("predict --format json").spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for line in [&b"as soon\n"[..], b"\n", b"\xff\xfe\r\n"] {
        child.stdin.as_mut().unwrap().write_all(line).unwrap();
        assert!(answers.next().unwrap().unwrap().starts_with(r#"{"words":[{"word":"#));
    }
    drop(child.stdin.take());
    assert!(child.wait().unwrap().success());
}

#[test]
fn words_to_choose_among_may_be_parted_by_spaces() {
    let mut command = Sandbox::new().command("predict --format json --among");
    let output =
        command.args(["then than", "better late ___ never"]).current_dir(".").output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!([&answer["words"][0]["word"], &answer["words"][1]["word"]], ["than", "then"]);
}

#[test]
fn a_completion_forgives_a_slip_and_says_what_it_replaces() {
    for (context, word, replaces) in [
        ("I borrowed it from the libar", "library", "libar"),
        ("Sorry, we didnt", "didn't", "didnt"),
        ("It was a diffrent", "different", "diffrent"),
        ("Check the input/outp", "output", "outp"),
        ("It rained. HOwev", "However", "HOwev"),
        ("It is us vs. th", "the", "th"),
    ] {
        let answer = &Sandbox::new().pipe("predict --complete --format json", context).json()[0];
        assert_eq!([&answer["words"][0]["word"], &answer["replaces"]], [word, replaces]);
    }
    let compounds = Sandbox::new().pipe("predict --complete", "It is a zebra-shap").stdout;
    assert!(compounds.split_whitespace().any(|word| word == "zebra-shaped"), "{compounds}");
}

#[test]
fn misspellings_are_never_offered_and_offensive_words_only_if_asked_for() {
    let offers = |flags: &str, context: &str, word: &str| {
        let words = Sandbox::new().pipe(&format!("predict --complete{flags}"), context).stdout;
        words.split_whitespace().any(|one| one == word)
    };
    assert!(!offers("", "We keep them seperate. Keep them sep", "seperate"));
    assert!(!offers("", "He is a basta", "bastard"));
    assert!(offers(" --offensive", "He is a basta", "bastard"));
    assert!(offers("", "What a bastard. He is a basta", "bastard"));
}

#[test]
fn a_manuals_word_is_offered_only_after_a_manuals_text() {
    let sandbox = Sandbox::new();
    let manual = |n| format!("Kalimo {n} `code` frolan.\n\nTa {n} mo la si eki bretas.\n\n");
    let prose = |n| format!("Sandu {n} wiklu.\n\nTa {n} mo la si eki dunik.\n\n");
    let corpus = String::from_iter((0..900).map(manual).chain((1000..1700).map(prose)));
    sandbox.write("corpus.txt", corpus).run("train corpus.txt --output m").succeeded();
    let contexts = "mo la si eki\nKalimo `a` frolan `b` kalimo `c` frolan mo la si eki";
    let answers =
        sandbox.pipe("predict -m m --top 100 --punctuation --format json", contexts).json();
    for (answer, first) in answers.iter().zip(["dunik", "bretas"]) {
        assert_eq!(answer["words"][0]["word"], first);
        assert_sums_to_one(answer);
    }
}
