//! The built-in model on letters and stories.

use crate::sandbox::Sandbox;

fn findings(text: &str) -> Vec<String> {
    let found = Sandbox::new().findings("letter.txt", text);
    found.iter().filter_map(|one| Some(one.split_once(' ')?.1.to_owned())).collect()
}

#[test]
fn a_misspelling_is_found_however_often_it_is_repeated() {
    let text = "We met them at the resturaunt by the river.\n\n".repeat(6);
    assert_eq!(findings(&text), ["resturaunt>restaurant"; 6]);
}

#[test]
fn a_slip_of_the_apostrophe_is_mended_and_an_elision_is_none() {
    assert_eq!(findings("I didn;t hear the bell ring."), ["didn;t>didn't"]);
    assert_eq!(findings("The shop doesnt' open on Sundays."), ["doesnt'>doesn't"]);
    assert_eq!(findings("\"I was only thinkin' of you,\" said the boy."), [""; 0]);
}

#[test]
fn an_irregular_form_is_mended() {
    assert_eq!(findings("He have a dog and a cat."), ["have>has"]);
    assert_eq!(findings("She has three childs and a dog."), ["childs>children"]);
}

#[test]
fn a_poor_speller_writes_english() {
    let text = "Ths iz a vrey bda sentnce wiht mnay erors in evry wrod.";
    let outcome = Sandbox::new().pipe("check", text);
    assert!(outcome.stdout.contains("evry") && !outcome.stderr.contains("another language"));
}

#[test]
fn unknown_words_are_reported_on_request_and_never_fixed() {
    let (sandbox, text) =
        (Sandbox::new(), "Run `make` and then zxqwvjk it, to recieve a blorptastic log.\n");
    sandbox.write("a.md", text).write("list", "blorptastic\n");
    let outcome = sandbox.check("--unknown-words --kinds extra --words list a.md");
    assert_eq!(outcome.each("word"), ["zxqwvjk", "recieve"]);
    let found = outcome.json();
    assert!(found.iter().all(|one| one["kind"] == "unknown" && one["action"] == "flag"));
    assert_eq!(found[1]["suggestions"][0], "receive");
    assert_eq!(sandbox.check("--kinds unknown a.md").json().len(), 3);

    // A word without a suggestion passes through every format, a baseline and a fix.
    for format in ["human", "short", "github", "sarif"] {
        let outcome = sandbox.run(&format!("check --unknown-words --format {format} a.md"));
        assert!(outcome.status == 1 && outcome.stdout.contains("zxqwvjk"), "{format}");
    }
    sandbox.run("check --unknown-words --write-baseline known a.md").succeeded();
    sandbox.run("check --unknown-words --baseline known a.md").succeeded();
    sandbox.run("check --unknown-words --fix a.md");
    assert_eq!(sandbox.text("a.md"), text.replace("recieve", "receive"));
}
