//! The findings in whole documents, and the guide's examples. `SNAPSHOTS=overwrite` rewrites the
//! first, and `TRYCMD=overwrite` the second.

use std::fs;
use std::path::Path;

use crate::sandbox::Sandbox;

const DOCUMENTS: &str = "letter.txt guide.md speech.html";

fn documents() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("letter.txt", include_str!("../../examples/letter.txt"))
        .write("guide.md", include_str!("../documents/guide.md"))
        .write("speech.html", include_str!("../documents/speech.html"));
    sandbox
}

#[test]
fn the_built_in_model_finds_what_it_found_in_whole_documents() {
    let found = documents().run(&format!("check --format short {DOCUMENTS}")).stdout;
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/documents/findings.snap");
    if std::env::var("SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
        fs::write(&path, &found).unwrap();
    }
    assert_eq!(found, fs::read_to_string(path).unwrap());
}

/// Runs the examples of a page of the manual, in a copy of the folder `examples`.
#[cfg(unix)]
fn follow(page: &str) {
    let (sandbox, root) = (Sandbox::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    // Where there is a `page.out`, trycmd works in a copy of `page.in`.
    sandbox.link("page.in", root.join("examples")).write("page.out/.keep", "");
    trycmd::TestCases::new()
        .register_bins(["cat", "cp"].map(|name| (name, Path::new("/bin").join(name))))
        .env("XDG_CONFIG_HOME", sandbox.path(".config").to_str().unwrap())
        .case(sandbox.link("page.md", root.join(page)).path("page.md"));
}

#[cfg(unix)]
#[test]
fn the_examples_in_the_guide_and_on_configuration_are_true() {
    follow("docs/guide.md");
    let sandbox = Sandbox::new();
    trycmd::TestCases::new()
        .env("XDG_CONFIG_HOME", sandbox.path(".config").to_str().unwrap())
        .case("docs/configuration.md");
}

#[cfg(unix)]
#[test]
fn a_corpus_becomes_a_checker_that_mends_a_pair_as_the_manual_says() {
    follow("docs/new-language.md");
}

/// These examples write files, so they are run only as part of the guide.
#[test]
fn the_readme_quotes_the_guide_truly() {
    let blocks: Vec<&str> = include_str!("../../README.md").split("```console,ignore").collect();
    assert!(blocks.len() > 1);
    for line in blocks[1..].iter().flat_map(|block| block.split("```").next().unwrap().lines()) {
        let line = line.replace("examples/", "");
        assert!(include_str!("../../docs/guide.md").lines().any(|ours| ours == line), "{line}");
    }
}
