//! `motjuste learn`.

use crate::sandbox::Sandbox;

/// Distinct sentences, each with one of some phrases in it.
fn notes(phrases: &[&str], each: usize) -> String {
    let sentence = |turn: usize| format!("In step {turn}, {}.\n", phrases[turn % phrases.len()]);
    (0..phrases.len() * each).map(sentence).collect()
}

fn house() -> Sandbox {
    let sandbox = Sandbox::new();
    let phrases = ["we ask Quorvane for the plan", "we start the flangeworker again"];
    sandbox.write("docs/a.md", notes(&phrases, 40) + &notes(&["you will recieve a letter"], 4));
    sandbox.write("docs/b.rs", "// The daemon stops at night.\nfn brokr() {}\n");
    sandbox.run("learn docs --output house.model").succeeded();
    sandbox
}

#[test]
fn terms_become_words_with_their_case_and_recurring_typos_do_not() {
    let (sandbox, text) =
        (house(), "We ask Quorvnae, and start the flangewroker again. You will recieve it.");
    let outcome = sandbox.pipe("check -m house.model --format json --explain", text);
    assert_eq!(
        outcome.findings(),
        ["1:8 Quorvnae>Quorvane", "1:32 flangewroker>flangeworker", "1:61 recieve>receive"]
    );
    let explanation = &outcome.json()[1]["explanation"];
    assert_eq!(
        (&explanation["evidence"], &explanation["counts"][1][1]),
        (&"own-text".into(), &40.into())
    );
    assert_eq!(sandbox.run("check -m house.model --format json docs/a.md").findings().len(), 4);
}

#[test]
fn its_contexts_serve_next_words_completions_and_blanks() {
    let sandbox = house();
    for (options, context, word) in [
        ("", "In step 7, we ask", "Quorvane"),
        (" --complete", "See the fla", "flangeworker"),
        ("", "In step 7, we ask ___ for the plan.", "Quorvane"),
    ] {
        let answer =
            sandbox.pipe(&format!("predict -m house.model --format json{options}"), context).json();
        assert_eq!(answer[0]["words"][0]["word"], word);
    }
}

#[test]
fn neither_a_repeat_nor_the_order_of_learning_changes_the_model() {
    let sandbox = house();
    let whole = sandbox.read("house.model");
    sandbox.run("learn docs/b.rs --output steps.model").succeeded();
    for _ in 0..2 {
        sandbox.run("learn docs/a.md -m steps.model --output steps.model --threads 1").succeeded();
        assert!(sandbox.read("steps.model") == whole);
    }
    let info = sandbox.run("info -m house.model --format json").json();
    assert_eq!([&info[0]["learned"]["sentences"], &info[0]["learned"]["typos"]], [85, 1]);
}

#[test]
fn a_house_set_gets_an_expert() {
    let sandbox = Sandbox::new();
    let phrases = ["the pilot will grindle the engine", "a warm fromble of bread is served"];
    sandbox.write("a.txt", notes(&phrases, 600)).write("sets.txt", "grindle fromble\n");
    sandbox.run("learn a.txt --sets sets.txt --output house.model").succeeded();
    let outcome = sandbox
        .pipe("check -m house.model --format json", "Then the pilot will fromble the engine.");
    assert_eq!(outcome.findings(), ["1:21 fromble>grindle"]);
    assert_eq!(outcome.json()[0]["kind"], "confusable");
}

#[test]
fn a_failed_run_leaves_its_output_as_it_was() {
    let sandbox = house();
    let (model, text) = (sandbox.read("house.model"), sandbox.read("docs/a.md"));
    sandbox.write("empty.md", "```\nonly code\n```\n").write("sets.txt", "plan zzz\n");
    sandbox
        .run("learn empty.md -m house.model -o house.model")
        .failed_with(&["empty.md", "no text"]);
    sandbox
        .run("learn docs --sets sets.txt -o house.model")
        .failed_with(&["sets.txt", "line 1", "zzz"]);
    sandbox.run("learn docs -o docs/a.md").failed_with(&["a.md", "not a model"]);
    assert!(sandbox.read("house.model") == model && sandbox.read("docs/a.md") == text);
}

#[test]
fn a_read_only_model_is_not_replaced() {
    let sandbox = house();
    let mut permissions = sandbox.path("house.model").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("house.model"), permissions).unwrap();
    sandbox.run("learn docs -o house.model").failed_with(&["house.model", "read-only"]);
}

#[test]
fn a_memory_neither_hides_a_sure_slip_nor_fixes_anything() {
    let (sandbox, slips) = (Sandbox::new(), "it is better then the last, so you recieve it");
    sandbox.write("a.txt", notes(&[slips, "we start the flangeworker again"], 200));
    sandbox.run("learn a.txt --output house.model").succeeded();
    let check =
        |flags: &str, text: &str| sandbox.pipe(&format!("check --format json{flags}"), text);
    let by_base = check("", &notes(&[slips], 1));
    assert_eq!(
        (by_base.json().len(), &by_base.stdout),
        (2, &check(" -m house.model", &notes(&[slips], 1)).stdout)
    );
    let found = &check(" -m house.model --explain", "We start the flangewroker again.").json()[0];
    assert_eq!([&found["action"], &found["refusal"]], ["flag", "only your own text speaks for it"]);
    let named = "We start the flangewroker again.\n\n```\nflangewroker()\n```\n";
    check(" -m house.model --markup markdown", named).succeeded();
}

#[test]
fn a_key_learns_at_check_time_with_a_cache_that_is_renewed_and_mended() {
    let sandbox = house();
    sandbox.write("motjuste.toml", "learn = ['docs']").write("docs/broken.ipynb", "{");
    sandbox.write("a.txt", "We ask Quorvnae for the plan. Then we call Brintalux and Brintalxu.");
    let cached = || -> Vec<_> {
        let files = std::fs::read_dir(sandbox.path(".cache/motjuste")).unwrap();
        files.map(|file| file.unwrap().path()).collect()
    };
    let findings = || sandbox.run("check --format json a.txt").findings();
    assert_eq!(findings(), ["1:8 Quorvnae>Quorvane"]);
    let first = cached();
    assert_eq!((findings().len(), &cached()), (1, &first));

    let mut damaged = std::fs::read(&first[0]).unwrap();
    assert!(damaged.len() < 100_000, "the cache has no copy of the base model");
    damaged[100..2000].fill(7);
    std::fs::write(&first[0], damaged).unwrap();
    assert_eq!(findings(), ["1:8 Quorvnae>Quorvane"]);
    sandbox.write("docs/c.md", notes(&["we call Brintalux"], 30));
    assert_eq!((findings().len(), cached().len()), (2, 1));
    sandbox
        .write("motjuste.toml", "learn = ['dosc']")
        .run("check a.txt")
        .failed_with(&["motjuste.toml", "dosc"]);
}

#[test]
fn a_key_learns_in_the_encoding_of_its_configuration() {
    let sandbox = Sandbox::new();
    let text = notes(&["we ask Quorv\u{e9}ane for the plan"], 40);
    sandbox.write("docs/a.md", Vec::from_iter(text.chars().map(|letter| letter as u8)));
    sandbox.write("a.txt", "We ask Quorveane for the plan.");
    let suggests = |encoding: &str| {
        sandbox.write("motjuste.toml", format!("learn = ['docs']\nencoding = '{encoding}'"));
        sandbox.run("check --format json a.txt").stdout.contains("Quorv\u{e9}ane")
    };
    assert_eq!(["utf-8", "koi8-r", "latin1"].map(suggests), [false, false, true]);
}

#[cfg(unix)]
#[test]
fn links_out_of_a_folder_are_skipped_and_counted() {
    let sandbox = Sandbox::new();
    sandbox.write("docs/a.txt", notes(&["we ask for the plan"], 2000)).link("docs/b.txt", "a.txt");
    sandbox
        .write("secret.txt", notes(&["we ask for the zyxxarq"], 200))
        .link("docs/c.txt", "../secret.txt");
    sandbox.link("docs/d.txt", "c.txt").link("named", "docs");
    for command in ["learn", "train --quick"] {
        let knows = |paths: &str| {
            let made = sandbox.run(&format!("{command} {paths} -o m")).succeeded();
            assert!(made.stderr.contains("skipped 2 links"), "{}", made.stderr);
            sandbox.pipe("predict -m m --complete", "the zyxx").stdout.contains("zyxxarq")
        };
        assert_eq!(["named", "docs docs/c.txt"].map(knows), [false, true], "{command}");
    }
}

#[test]
fn a_repeated_sentence_counts_for_more_however_often_it_is_learned() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "Fetch my grey mittens.\n\n".repeat(8) + "Fetch my grey hair.\n");
    sandbox.run("learn a.txt -o once.model").succeeded();
    sandbox.run("learn a.txt -m once.model -o twice.model").succeeded();
    assert!(sandbox.read("once.model") == sandbox.read("twice.model"));
    let words = sandbox.pipe("predict -m once.model --top 2", "Fetch my grey").stdout;
    assert_eq!(words, "mittens\thair\n");
}
