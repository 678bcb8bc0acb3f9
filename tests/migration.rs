//! The models of every release open whole, and serve for all that a new one does.

use std::path::Path;

use motjuste::{Method, Model, Sensitivity, Trainer};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

const MADE_UP: &str = "Ta kalimo sandu vorr dunik. Ta brtas eki vorr wiklu ta jurpen.";

/// Each fixture, with how many sets and learned sentences its release counted in it.
const FIXTURES: [(&str, usize, u64); 6] = [
    ("v1", 1, 0),
    ("v1-learned", 1, 20),
    ("v1-full", 6, 0),
    ("v2", 3, 297),
    ("v3", 2, 300),
    ("v4", 2, 300),
];

fn path(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

fn read(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap()
}

fn open(name: &str) -> Model {
    Model::open(path(&format!("tests/fixtures/{name}.model"))).unwrap()
}

fn edits(model: &Model, text: &str) -> Vec<String> {
    let findings = model.checker().sensitivity(Sensitivity::High).check(text).unwrap();
    findings.iter().map(|one| format!("{}>{}", one.word, one.suggestions[0])).collect()
}

fn sets_and_sentences(model: &Model) -> (usize, u64) {
    let info = model.internals().info();
    (info.experts.len(), info.learned.map_or(0, |learned| learned.sentences))
}

#[test]
fn each_keeps_its_sets_and_its_text_when_it_is_opened_refitted_and_learned_over() {
    let folder = tempfile::tempdir().unwrap();
    let [text, output] = ["text.txt", "refitted.model"].map(|name| folder.path().join(name));
    let sentences = Vec::from_iter((0..30).map(|day| format!("Esh {day} ta quorvane sandu.")));
    std::fs::write(&text, sentences.join("\n\n")).unwrap();
    for (name, sets, learned) in FIXTURES {
        let model = open(name);
        model.internals().file.verify().unwrap();
        assert_eq!(sets_and_sentences(&model), (sets, learned), "{name}");

        Trainer::new().refit(&model, [&text], &output).unwrap();
        let refitted = Model::load(&output).unwrap();
        assert_eq!(sets_and_sentences(&refitted), (sets, learned), "{name}");
        assert_eq!(refitted.predict("Ta", 3).len(), 3, "{name}");

        let more = model.learner().learn_texts(&sentences).unwrap();
        let more = Model::from_bytes(more.as_bytes().to_vec()).unwrap();
        assert_eq!(sets_and_sentences(&more), (sets, learned + 30), "{name}");
        assert_eq!(
            edits(&more, "Esh 3 ta quorvnae sandu.")
                .iter()
                .filter(|edit| *edit == "quorvnae>quorvane")
                .count(),
            1,
            "{name}"
        );
    }
}

#[test]
fn each_keeps_three_in_four_of_the_findings_that_its_release_made() {
    let english =
        ["examples/letter.txt", "tests/documents/guide.md", "tests/documents/speech.html"];
    for (name, texts) in [
        ("v1-full", &english[..]),
        ("v2", &["tests/fixtures/v2.txt"]),
        ("v3", &["tests/fixtures/v3.txt"]),
    ] {
        let model = open(name);
        let found = Vec::from_iter(texts.iter().flat_map(|text| edits(&model, &read(text))));
        let released = read(&format!("tests/fixtures/{name}.findings.jsonl"));
        let is_kept = |line: &&str| {
            let old: Value = serde_json::from_str(line).unwrap();
            let [word, meant] =
                [&old["word"], &old["suggestions"][0]].map(|one| one.as_str().unwrap());
            found.contains(&format!("{word}>{meant}"))
        };
        let (kept, all) = (released.lines().filter(is_kept).count(), released.lines().count());
        assert!(4 * kept >= 3 * all, "{name}: {kept} of {all}");
    }
}

#[test]
fn the_made_up_language_is_checked_and_predicted_in_every_format() {
    for name in ["v1", "v1-learned", "v3", "v4"] {
        let model = open(name);
        assert_eq!(edits(&model, MADE_UP), ["vorr>vor", "brtas>bretas"], "{name}");
        for method in [Method::Default, Method::Igtree] {
            let first = |context| model.predictor().method(method).predict(context).remove(0).word;
            assert_eq!(
                ["Ta dunik eki", "Ta dunik ___ vorr sandu"].map(first),
                ["vorr", "eki"],
                "{name}"
            );
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_one_is_refused_or_answers(
        name in prop::sample::select(&["v1", "v2", "v3"][..]),
        damage in prop::collection::vec((1..60_000usize, any::<u8>()), 1..6),
    ) {
        // The sections that are migrated are near the end.
        let mut bytes = open(name).as_bytes().to_vec();
        let end = bytes.len();
        damage.into_iter().for_each(|(back, byte)| bytes[end - back] = byte);
        if let Ok(model) = Model::from_bytes(bytes) {
            prop_assert!(model.check(MADE_UP).is_ok() && model.predict("Ta", 3).len() <= 3);
        }
    }
}
