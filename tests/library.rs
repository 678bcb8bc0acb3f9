//! The library, as an editor that embeds it would use it.

use std::fs;

use motjuste::{Config, ErrorKind, Kind, Model, Models};

const MADE_UP: &[u8] = include_bytes!("fixtures/v4.model");

#[test]
fn errors_have_kinds() {
    let mut newer = MADE_UP.to_vec();
    newer[8] = 99;
    let kind = |model: Result<Model, motjuste::Error>| model.unwrap_err().kind();
    assert_eq!(kind(Model::open("no such file")), ErrorKind::Io(std::io::ErrorKind::NotFound));
    assert_eq!(kind(Model::from_bytes("some text")), ErrorKind::InvalidModel);
    assert_eq!(kind(Model::from_bytes(newer)), ErrorKind::NewerModel);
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

#[test]
fn unknown_words_are_reported_only_while_the_kinds_name_them() {
    let (model, project) = (Model::english(), tempfile::tempdir().unwrap());
    let path = project.path().join("motjuste.toml");
    fs::write(&path, "kinds = ['unknown', 'extra']").unwrap();
    let named = model.checker().config(&Config::open(path).unwrap());
    let all = named.clone().kinds(Kind::ALL.iter().copied());
    let kinds = [named, all].map(|checker| {
        let findings = checker.check("Run `make` and then zxqwvjk the the log.").unwrap();
        Vec::from_iter(findings.iter().map(|one| one.kind))
    });
    assert_eq!(kinds, [vec![Kind::Unknown, Kind::Extra], vec![Kind::Extra]]);
}

#[test]
fn two_writers_lose_no_word() {
    let project = tempfile::tempdir().unwrap();
    let config = Config::new(project.path().join("motjuste.toml"));
    std::thread::scope(|scope| {
        for writer in ["a", "b"] {
            let config = &config;
            scope.spawn(move || {
                (0..20).for_each(|turn| config.accept(&format!("{writer}{turn}")).unwrap())
            });
        }
    });
    let text = fs::read_to_string(config.word_list().unwrap()).unwrap();
    assert_eq!(text.split(',').count(), 40);
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_nowhere_is_not_replaced() {
    let project = tempfile::tempdir().unwrap();
    let path = project.path().join("motjuste.toml");
    std::os::unix::fs::symlink("gone/shared.toml", &path).unwrap();
    assert!(Config::new(&path).accept("trie").unwrap_err().to_string().contains("link"));
    assert!(path.is_symlink());
}

/// So any program can do what the command and the servers do.
#[test]
fn the_command_and_the_servers_use_only_the_public_library() {
    let parts = ["check", "lsp", "serve", "predict.rs", "history.rs", "requests.rs"]
        .map(|part| format!("src/cli/{part}"));
    let entries = parts.iter().flat_map(ignore::Walk::new).map(|entry| entry.unwrap().into_path());
    for path in entries.filter(|path| path.extension().is_some_and(|extension| extension == "rs")) {
        let source = fs::read_to_string(&path).unwrap().replace("crate::cli", "");
        for private in
            ["crate::", "internals", "corpora::", "confusables::", "language::", "igtree::"]
        {
            assert!(!source.contains(private), "{} uses {private}", path.display());
        }
    }
}

#[test]
fn what_may_be_an_abbreviation_or_another_slip_is_only_flagged() {
    let model = Model::english();
    let actions = |text| Vec::from_iter(model.check(text).unwrap().iter().map(|one| one.action));
    assert_eq!(actions("It stops if teh key is wrong."), [motjuste::Action::Fix]);
    assert_eq!(actions("It stops if the the key is wrong."), [motjuste::Action::Fix]);
    for text in [
        "It is true iff the key exists.",
        "This call flips an mobject about its center.",
        "Note that it it not safe to call this.",
    ] {
        assert!(!actions(text).contains(&motjuste::Action::Fix), "{text}");
    }
}
