use serde_json::json;

use crate::sandbox::{Sandbox, check, fixed};

pub const WRONG: &str = "This one is better then the other.\n";

#[test]
fn a_finding_has_the_promised_fields_and_status() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.write("a.txt", WRONG).check("a.txt");
    let found = &outcome.json()[0];
    let expected = json!({ "path": "a.txt", "line": 1, "column": 20, "end_line": 1, "end_column": 24, "word": "then", "suggestions": ["than"], "kind": "confusable", "action": "fix" });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&found[field], value);
    }
    assert!(outcome.status == 1 && found["confidence"].as_f64().unwrap() > 0.9);
    assert_eq!(sandbox.pipe("check", WRONG.replace("then", "than")).succeeded().stdout, "");
    sandbox.pipe("check", "").succeeded();
}

#[test]
fn a_message_says_probably_only_of_what_is_probable() {
    let text = "This is better then ever. The tests run on each commit, and report to user. Pick a setting from the browsers menu.";
    let run =
        |format| Sandbox::new().pipe(&format!("check --sensitivity high --format {format}"), text);
    let (findings, messages) = (run("json").json(), run("short").stdout);
    let is_unlikely = |found: &serde_json::Value| found["confidence"].as_f64().unwrap() < 0.5;
    assert!(findings.iter().any(is_unlikely) && !findings.iter().all(is_unlikely));
    for (found, message) in findings.iter().zip(messages.lines()) {
        assert_eq!(message.contains("may be a slip for"), is_unlikely(found), "{message}");
    }
}

#[test]
fn each_kind_is_found_once_and_can_be_asked_for_alone() {
    let text = "I did not recieve it. We have alot of time to read it. He cut him self with a knife. They came from all over the country, and form every state. He gave them an the other hand a lot.";
    let found = check("", text);
    assert_eq!(found.each("kind"), ["non-word", "merge", "split", "confusable", "real-word"]);
    let suggestions = Vec::from_iter(found.json().iter().map(|one| one["suggestions"][0].clone()));
    assert_eq!(suggestions, ["receive", "a lot", "himself", "from", "on"]);
    assert_eq!(check(" --kinds merge", text).findings(), ["1:31 alot>a lot"]);
}

#[test]
fn plain_typos_are_fixed_side_by_side_and_by_sound() {
    let text = "You will recieve teh seperate letter.";
    assert_eq!(fixed(text), "You will receive the separate letter.");
    assert_eq!(Sandbox::new().findings("a.txt", "She cut it with a nife."), ["1:19 nife>knife"]);
}

#[test]
fn a_slip_is_found_though_a_word_list_has_it_as_a_word_that_the_corpus_lacks() {
    let sandbox = Sandbox::new();
    // The first is a member of a set, people were counted making the second, and the third is neither.
    for (text, edit) in [
        ("See the summery of the results.", "1:9 summery>summary"),
        ("It must be withing the range of the type.", "1:12 withing>within"),
        ("This is useful in the hollowing example.", "1:23 hollowing>following"),
    ] {
        let outcome = sandbox.pipe("check --format json", text);
        assert_eq!(outcome.findings(), [edit]);
        assert_eq!(outcome.json()[0]["kind"], "real-word");
        assert_eq!(outcome.json()[0]["action"], "flag");
    }
    let right = "She wore a light, summery dress. You can enrol in the course at any time.";
    assert_eq!(sandbox.findings("a.txt", right), [""; 0]);
}

#[test]
fn names_mentions_jargon_and_regional_spellings_are_left_alone() {
    let text = "The word \"then\" is not \"their\". We met Tadeusz Wielgorski of the NRTA. The colour of the neighbourhood theatre is grey.
        A frobnitz holds the state. Each frobnitz has a name, and a frobnitz may own another frobnitz. It is an unmaintainable, cloud-native design.";
    assert_eq!(Sandbox::new().findings("a.txt", text), [""; 0]);
}

#[test]
fn the_method_igtree_checks_with_the_trees_of_the_sets_alone() {
    let text = format!("{WRONG}You will recieve it, and then you will see.");
    assert_eq!(check(" --method igtree", &text).findings(), ["1:20 then>than"]);
    assert_eq!(check(" --method default", &text).findings().len(), 2);
}

#[test]
fn sensitivity_only_adds_findings() {
    // Some of these are plain from their context, and some are not.
    let text = "It is better then ever. They said it could effect the results. Your welcome. \
        We hope to loose. He past the test. The whether was fine. I need some advise. \
        She lead the way. It was a peace of it. Take a brake. That is there problem.";
    let findings = |level| check(&format!(" --sensitivity {level}"), text).findings();
    let [low, normal, high] = ["low", "normal", "high"].map(findings);
    let is_within = |few: &[String], many: &[String]| few.iter().all(|one| many.contains(one));
    assert!(is_within(&low, &normal) && is_within(&normal, &high), "{low:?} {normal:?} {high:?}");
    assert!(!low.is_empty() && low.len() < high.len(), "{low:?} {high:?}");
}

#[test]
fn folders_are_walked_in_order_past_what_cannot_be_read() {
    let sandbox = Sandbox::new();
    for name in ["d/z.md", "d/a/b.txt", "d/README", "d/ignored.md", "d/main.rs"] {
        sandbox.write(name, WRONG);
    }
    sandbox.write("d/.gitignore", "ignored.md\n").write("d/binary.txt", b"\0\x01\x02");
    let outcome = sandbox.run("check --format short missing.txt d d/z.md");
    outcome.failed_with(&["missing.txt"]);
    let paths = Vec::from_iter(outcome.stdout.lines().filter_map(|line| line.split(':').next()));
    assert_eq!(paths, ["d/README", "d/a/b.txt", "d/z.md"]);
    sandbox.run("check d/binary.txt").failed_with(&["binary.txt", "binary"]);
}

#[test]
fn only_the_neighbourhood_of_a_word_is_shown_and_no_control_character() {
    let filler = "It was a long day. ".repeat(500);
    let text = format!("{filler}\x1b[31m\u{9b}\x07 {} {filler}", WRONG.trim());
    let shown = Sandbox::new().pipe("check --explain", text).stdout;
    assert!(shown.len() < 600, "{shown}");
    assert!(shown.contains("better then the") && shown.contains("better ___ the"), "{shown}");
    assert!(!shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
}

#[cfg(unix)]
#[test]
fn odd_names_stay_text_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.write("d/a,b:c%\n::error \x1b.txt", WRONG);
    let github = sandbox.run("check --format github d").stdout;
    let start = "::warning file=d/a%2Cb%3Ac%25%0A%3A%3Aerror ␛.txt,line=1,col=20,";
    assert!(github.starts_with(start) && github.lines().count() == 1, "{github}");
    assert!(github.contains("::d/a,b:c%25%0A::error ␛.txt:1:20: "), "{github}");
    let sarif = sandbox.run("check --format sarif d").json();
    let place = &sarif[0]["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "d/a%2Cb%3Ac%25%0A%3A%3Aerror%20%1B.txt");
    assert_eq!(place["region"]["startColumn"], 20);
    assert_eq!(sandbox.run("check --format short d").stdout.lines().count(), 1);
}

#[test]
fn input_past_a_limit_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("deep.md", "> ".repeat(5000) + "a").write("huge.txt", "word ".repeat(5000));
    sandbox.run("check deep.md").failed_with(&["deep.md", "limit"]);
    let huge = std::fs::File::options().write(true).open(sandbox.path("huge.txt")).unwrap();
    huge.set_len(300 << 20).unwrap();
    sandbox.run("check huge.txt").failed_with(&["huge.txt", "256 MB"]);
}

#[test]
fn the_manual_page_and_completions_name_the_commands() {
    for command in ["man", "completions bash", "completions zsh"] {
        assert!(Sandbox::new().run(command).succeeded().stdout.contains("predict"));
    }
}

#[test]
fn words_left_out_doubled_or_wrong_before_code_are_found() {
    let text = "The file can found in this folder. Open the the file. You should of asked.\n\nIt calls a `object_id` hook.";
    let found = Sandbox::new().findings("a.md", text);
    assert_eq!(found, ["1:14 found>be found", "1:41 the the>the", "1:66 of>have", "3:10 a>an"]);
}

#[test]
fn what_is_right_or_meant_is_never_fixed() {
    for text in [
        "Make a branch off the main branch. She had had enough. He said that that was all.\n\n\
         It says \"teh\" there, and recieve [sic] too. We saw Proconsul africanus africanus in an 1821 book.\n\n\
         Return a falsey value. This will not prevent it.\n",
        "Upgrade shelljs and phantomjs to the latest release, and you will see.",
        "I need a cup of tea and a good think before I answer.\n",
        "He walked through the flames, unconcerned and unsinged by the heat.\n",
        "Many people write recieve when they mean to write the other spelling.\n",
    ] {
        assert_eq!(fixed(text), text);
    }
}

#[test]
fn each_document_gets_the_model_for_its_language() {
    let sandbox = Sandbox::new();
    sandbox.write("made-up.model", include_bytes!("../fixtures/v4.model"));
    sandbox.write("a.txt", WRONG).write("b.txt", crate::language::MISTAKE);
    let by_flags = sandbox.check("-m made-up.model -m built-in a.txt b.txt").findings();
    assert_eq!(by_flags, ["1:20 then>than", "1:17 vorr>vor"]);
    sandbox.write("motjuste.toml", "models = ['built-in', 'made-up.model']");
    assert_eq!(sandbox.check("a.txt b.txt").findings(), by_flags);
}

#[test]
fn a_doubled_word_is_fixed_but_not_a_doubt_beside_code() {
    let right = "She had had enough, and knew that that was so. Migrate the setup off `css-loader`. \
                 The output will have a `.js` extension.\n\n";
    let text = format!("{right}It is one of of the best.");
    assert_eq!(fixed(&text), format!("{right}It is one of the best."));
    assert_eq!(check("", "It will have a `.js` extension.").findings(), [""; 0]);
}

#[test]
fn misspellings_nearby_do_not_get_a_right_word_fixed() {
    let right = "The patient had a flat affect.";
    let text = format!("I recieve teh seperate lettr tomorow, becuase of it.\n\n{right}");
    let fixed = fixed(&text);
    assert!(fixed.starts_with("I receive the") && fixed.ends_with(right), "{fixed}");
}
