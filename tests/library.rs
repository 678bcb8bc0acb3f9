//! The library, as an editor that embeds it would use it.

use std::fs;

use motjuste::{Config, ErrorKind, Model, Models};

const MADE_UP: &[u8] = include_bytes!("fixtures/v1.model");

#[test]
fn errors_have_kinds() {
    let mut newer = MADE_UP.to_vec();
    newer[8] = 99;
    let errors =
        [Model::open("no such file"), Model::from_bytes("some text"), Model::from_bytes(newer)];
    assert_eq!(
        errors.map(|model| model.unwrap_err().kind()),
        [
            ErrorKind::Io(std::io::ErrorKind::NotFound),
            ErrorKind::InvalidModel,
            ErrorKind::NewerModel
        ]
    );
    let unknown = Models::new([]).for_language("fr").unwrap_err();
    assert_eq!(unknown.kind(), ErrorKind::UnknownLanguage);
}

#[test]
fn a_model_is_chosen_by_tag_or_by_text() {
    let models = Models::new([Model::from_bytes(MADE_UP).unwrap(), Model::english()]);
    assert_eq!(models.for_language("EN_gb").unwrap().language(), Some("en"));
    assert_eq!(models.for_text("This is plain English.").language(), Some("en"));
    assert_ne!(models.for_text("Ta kalimo sandu vor dunik.").language(), Some("en"));
}

#[test]
fn a_configuration_is_found_and_heeded() {
    let project = tempfile::tempdir().unwrap();
    let drafts = project.path().join("drafts");
    fs::create_dir(&drafts).unwrap();
    fs::write(project.path().join("motjuste.toml"), "accept = ['recieve']\nexclude = ['drafts/']")
        .unwrap();
    let config = Config::open(Config::find(&drafts).unwrap()).unwrap();
    assert!(config.excludes(drafts.join("a.md")));
    assert!(!config.excludes(project.path().join("a.md")) && !config.excludes("/elsewhere.md"));

    let text = "You will recieve more then one letter.";
    let findings = Model::english().checker().config(&config).check(text).unwrap();
    let [finding] = &findings[..] else { panic!("{findings:?}") };
    assert_eq!(finding.rule(), "CONFUSABLE_THAN_THEN");
    assert!(finding.message().starts_with("\"then\" should"), "{}", finding.message());
}
