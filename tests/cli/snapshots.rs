//! The findings in whole documents. `SNAPSHOTS=overwrite` rewrites them.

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
