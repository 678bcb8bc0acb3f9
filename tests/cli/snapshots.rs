//! The findings in whole documents, and all that a model of a released format answers.
//!
//! `SNAPSHOTS=overwrite` rewrites those of the built-in model. Those of a format never change.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::sandbox::Sandbox;

const DOCUMENTS: &str = "letter.txt guide.md speech.html";

fn documents() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("letter.txt", include_str!("../../examples/letter.txt"))
        .write("guide.md", include_str!("../documents/guide.md"))
        .write("speech.html", include_str!("../documents/speech.html"))
        .write("v1.model", include_bytes!("../fixtures/v1-full.model"));
    sandbox
}

/// Whether two values are the same, but for the last digits of their numbers, which depend on the
/// system's `exp` and `ln`.
fn agree(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Number(a), Value::Number(b)) => {
            (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 2e-4
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
        }
        // A later release may add fields.
        (Value::Object(a), Value::Object(b)) => {
            b.iter().all(|(key, b)| a.get(key).is_some_and(|a| agree(a, b)))
        }
        _ => a == b,
    }
}

#[track_caller]
fn assert_golden(found: &[Value], golden: &str) {
    assert_eq!(found.len(), golden.lines().count());
    for (found, golden) in found.iter().zip(golden.lines()) {
        assert!(agree(found, &serde_json::from_str(golden).unwrap()), "{found}\n{golden}");
    }
}

#[test]
fn format_1_keeps_its_findings_and_confidences() {
    let command =
        format!("check --model v1.model --format json --explain --sensitivity high {DOCUMENTS}");
    assert_golden(
        &documents().run(&command).json(),
        include_str!("../fixtures/v1-full.findings.jsonl"),
    );
}

#[test]
fn format_1_keeps_its_predictions() {
    let (sandbox, contexts) = (documents(), include_str!("../fixtures/v1-full.contexts.txt"));
    let answers =
        ["--top 3", "--complete", "--method igtree", "--among than,then", "--among war,peace"].map(
            |flags| {
                sandbox
                    .pipe(&format!("predict --model v1.model --format json {flags}"), contexts)
                    .json()
            },
        );
    assert_golden(&answers.concat(), include_str!("../fixtures/v1-full.predictions.jsonl"));
}

#[test]
fn format_2_keeps_its_findings_and_predictions() {
    let (sandbox, text) = (Sandbox::new(), include_str!("../fixtures/v2.txt"));
    sandbox.write("v2.model", include_bytes!("../fixtures/v2.model"));
    let answers =
        |command| sandbox.pipe(&format!("{command} --model v2.model --format json"), text).json();
    // The release named a reason even where the finding did not need it, so those are not compared.
    let without_reason = |line| {
        let mut finding: Value = serde_json::from_str(line).unwrap();
        finding.as_object_mut().unwrap().remove("explanation");
        format!("{finding}\n")
    };
    let golden: String =
        include_str!("../fixtures/v2.findings.jsonl").lines().map(without_reason).collect();
    assert_golden(&answers("check --explain --sensitivity high"), &golden);
    assert_golden(&answers("predict --top 3"), include_str!("../fixtures/v2.predictions.jsonl"));
}

#[test]
fn format_3_keeps_its_findings_and_predictions() {
    let (sandbox, text) = (Sandbox::new(), include_str!("../fixtures/v3.txt"));
    sandbox.write("v3.model", include_bytes!("../fixtures/v3.model"));
    let answers =
        |command| sandbox.pipe(&format!("{command} --model v3.model --format json"), text).json();
    assert_golden(
        &answers("check --sensitivity high"),
        include_str!("../fixtures/v3.findings.jsonl"),
    );
    assert_golden(&answers("predict --top 3"), include_str!("../fixtures/v3.predictions.jsonl"));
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
