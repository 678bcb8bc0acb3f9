//! What holds of any document, and of any damage to a model.

use std::process::Command;

use motjuste::{Action, Markup, Model, Sensitivity};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// What documents are made of, with bars between.
const PIECES: &str = "It is better then ever. |you will recieve |teh |him self |alot of |it's own |they&rsquo;re |🙂|𝒳 |e\u{301}|\u{ad}|’|\n|\r\n|\r|\n\n|    \
    |**|`|```\n|[|](x)|<b>|</b>|<!--|-->|&amp;|$|\\emph{|}|%|::|> |- |-|(|\"\
    |___|<!-- motjuste: ignore -->|# motjuste: off|\t|\u{1b}|İ|# |// |\"\"\"|{{|the the ";

const MARKUPS: [(Markup, &str); 10] = [
    (Markup::Text, "txt"),
    (Markup::Markdown, "md"),
    (Markup::Html, "html"),
    (Markup::Latex, "tex"),
    (Markup::Rst, "rst"),
    (Markup::AsciiDoc, "adoc"),
    (Markup::Org, "org"),
    (Markup::Typst, "typ"),
    (Markup::Python, "py"),
    (Markup::Rust, "rs"),
];

fn documents() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(Vec::from_iter(PIECES.split('|')));
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn findings_are_in_order_and_point_at_their_words(text in documents()) {
        let (model, unix) = (Model::english(), text.replace("\r\n", "\n").replace('\r', "\n"));
        for (markup, _) in MARKUPS {
            let findings = model.checker().markup(markup).sensitivity(Sensitivity::High).explain(true).check(&text).unwrap();
            prop_assert!(findings.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
            for finding in findings {
                let rest: String = unix.split('\n').nth(finding.line - 1).unwrap().chars().skip(finding.column - 1).collect();
                prop_assert!(rest.starts_with(finding.word.split(['\r', '\n']).next().unwrap()), "{finding:?}");
                prop_assert_eq!(&text[finding.span], finding.word);
            }
        }
    }

    #[test]
    fn any_context_gets_an_answer(text in documents()) {
        let model = Model::english();
        let words = model.predict(&text, 3);
        prop_assert!(words.len() == 3 && words.is_sorted_by(|a, b| a.probability >= b.probability) && words[0].probability <= 1.0);
        prop_assert!(model.predictor().complete(true).predict(&text).iter().all(|word| word.probability.is_finite()));
    }

    #[test]
    fn a_damaged_model_is_refused_or_answers(damage in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..12)) {

        let (mut bytes, file) = (include_bytes!("fixtures/v4.model").to_vec(), tempfile::NamedTempFile::new().unwrap());
        damage.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        // Most of a model is tables, where damage is harmless. The small sections are at its end.
        let tail = bytes.len() - 60_000.min(bytes.len() / 2);
        *damage[0].0.get_mut(&mut bytes[tail..]) = damage[0].1;
        std::fs::write(&file, bytes).unwrap();
        match Model::open(&file) {
            Err(error) => prop_assert!(error.to_string().starts_with(file.path().to_str().unwrap())),
            Ok(model) => {
                prop_assert!(model.checker().explain(true).check("Ta klaimo sandu vorr du nik.").is_ok());
                prop_assert!(["Ta", "Ta ___ eki"].iter().all(|context| model.predict(context, 3).len() <= 3));
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_fix_changes_its_words_and_nothing_else(text in documents(), (markup, extension) in prop::sample::select(&MARKUPS[..])) {
        let (model, folder, mut expected) = (Model::english(), tempfile::tempdir().unwrap(), text.clone());
        while let Some(sure) = Some(model.checker().markup(markup).check(&expected).unwrap()).filter(|all| all.iter().any(|one| one.action == Action::Fix)) {
            sure.into_iter().rev().filter(|one| one.action == Action::Fix).for_each(|one| expected.replace_range(one.span, &one.suggestions[0]));
        }
        let path = folder.path().join("a").with_extension(extension);
        std::fs::write(&path, text).unwrap();
        for _ in 0..2 {
            Command::new(env!("CARGO_BIN_EXE_motjuste")).args(["check", "--fix"]).arg(&path).env_remove("MOTJUSTE_MODEL").output().unwrap();
            prop_assert_eq!(&std::fs::read_to_string(&path).unwrap(), &expected);
        }
    }
}
