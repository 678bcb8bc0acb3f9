//! `motjuste sets train`, and the sets that discovery finds.

use serde_json::Value;

use crate::language;
use crate::sandbox::Sandbox;

/// A model of the made-up language with no experts, and more text in it.
fn base() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("corpus.txt", language::text(1200, 1));
    sandbox.write("more.txt", language::text(300, 2).replace(". ", " eki esh. "));
    sandbox.write("sets.txt", language::SETS).run("train corpus.txt -o base").succeeded();
    sandbox
}

/// Distinct English sentences with two made-up words, of which one is a verb and one a noun.
fn english(verb: &str, noun: &str) -> String {
    let sentences = |turn| {
        format!(
            "On day {turn} the pilot will {verb} the engine. A warm {noun} of bread costs {turn}.\n\n"
        )
    };
    (0..150).map(sentences).collect()
}

fn findings(sandbox: &Sandbox, model: &str, text: &str) -> Vec<String> {
    sandbox.pipe(&format!("check -m {model} --format json --kinds confusable"), text).findings()
}

#[test]
fn an_expert_is_added_with_figures_that_info_repeats() {
    let sandbox = base();
    assert_eq!(findings(&sandbox, "base", language::MISTAKE), [""; 0]);
    let train = "sets train sets.txt --corpus more.txt -m base -o new --format json";
    let report = sandbox.run(train).json().remove(0);
    assert_eq!(findings(&sandbox, "new", language::MISTAKE), ["1:17 vorr>vor"]);
    assert!(report["mended"]["low"].as_f64().unwrap() > 0.9, "{report}");
    let info = sandbox.run("info -m new --format json").json().remove(1);
    assert_eq!([&info["set"], &info["tested"]], [&report["set"], &report["tested"]]);
    assert!(sandbox.read("new").len() < sandbox.read("base").len() + 20_000);

    let first = sandbox.read("new");
    sandbox.run(&format!("{train} --threads 1").replace("-m base", "-m new")).succeeded();
    assert!(sandbox.read("new") == first);
}

#[test]
fn experts_for_words_that_the_built_in_model_lacks_outlive_further_training_and_learning() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", english("grindle", "fromble")).write("a.sets", "grindle fromble");
    sandbox.write("b.txt", english("blenk", "zorf")).write("b.sets", "blenk zorf");
    sandbox.write("notes.txt", "We ask Quorvane for it. Then Quorvane says no. So Quorvane goes.");
    let text = "The pilot will fromble the engine. A warm blenk of bread costs 5.";
    sandbox.run("sets train a.sets --corpus a.txt -o m").succeeded();
    assert_eq!(findings(&sandbox, "m", text), ["1:16 fromble>grindle"]);
    assert!(!sandbox.read("m").windows(13).any(|bytes| bytes == b"fromble of br"));

    sandbox.run("learn notes.txt -m m -o m").succeeded();
    sandbox.run("sets train b.sets --corpus b.txt -m m -o m").succeeded();
    assert_eq!(findings(&sandbox, "m", text), ["1:16 fromble>grindle", "1:43 blenk>zorf"]);
    assert!(sandbox.pipe("predict -m m --complete", "We ask Quorv").stdout.contains("Quorvane"));
}

/// Sentences in which the noun before `mel` or `mol` makes one of them likelier, but never certain.
fn uncertain(sentences: usize, seed: u64) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let sentence = |_| {
        let noun = rng.u8(..26);
        let is_mel = rng.f32() < 1.0 / (1.0 + (0.5 * (f32::from(noun) - 12.5)).exp());
        let (noun, word) = (char::from(b'a' + noun), ["mol", "mel"][usize::from(is_mel)]);
        let [a, b, c, d] = [(); 4].map(|()| rng.lowercase());
        format!("Ta {a}iko {noun}anu {word} {b}esh {c}ur {d}im.\n\n")
    };
    (0..sentences).map(sentence).collect()
}

#[test]
fn a_budget_of_alarms_is_met_on_other_text_and_a_weak_set_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus.txt", uncertain(2000, 1)).write("more.txt", uncertain(4000, 2));
    sandbox.write("sets.txt", "mel mol").run("train corpus.txt -o base").succeeded();
    let [few, many]: [Value; 2] = [10, 50].map(|alarms| {
        let flags = format!("--alarms {alarms} -m base -o new --format json");
        let report = sandbox.run(&format!("sets train sets.txt --corpus more.txt {flags}")).json();
        let found = findings(&sandbox, "new", &uncertain(3000, 3)).len();
        assert!((3 * alarms / 2..6 * alarms).contains(&found), "{found} for {alarms}: {report:?}");
        report[0].clone()
    });
    assert!(many["mended"]["low"].as_f64() > few["mended"]["value"].as_f64(), "{few} {many}");
    let advice = few["advice"].as_str().unwrap();
    assert!(advice.contains("many of the same contexts"), "{advice}");
}

#[test]
fn no_expert_is_tested_on_text_that_the_model_was_trained_on() {
    let sandbox = Sandbox::new();
    let report = |sentences: usize, flags: &str| {
        sandbox.write("corpus.txt", uncertain(sentences, 1)).write("sets.txt", "mel mol");
        sandbox.run(&format!("train corpus.txt -o base {flags}")).succeeded();
        let train = "sets train sets.txt --corpus corpus.txt -m base -o new --format json";
        let report = sandbox.run(train).json().remove(0);
        let tested = report["tested"].as_u64().unwrap() as usize;
        assert!((1..sentences / 10).contains(&tested), "{flags}: {report}");
        report
    };
    assert!(report(2000, "--quick")["advice"].as_str().unwrap().contains("by heart"));
    report(12_000, "--quick --max-size 400K");
}

#[test]
fn what_cannot_be_trained_is_refused_and_the_output_stays() {
    let sandbox = base();
    sandbox.write("lacking.txt", "vor vorr\nvor zzz\n").write("little.txt", language::text(2, 2));
    sandbox.run("train corpus.txt --pretokenized -o tokens").succeeded();
    let before = sandbox.read("base");
    for (arguments, parts) in [
        ("lacking.txt --corpus more.txt -m base", &["lacking.txt", "line 2", "\"zzz\" never"][..]),
        ("sets.txt --corpus little.txt -m base", &["sets.txt", "line 1", "too little text"]),
        ("sets.txt --corpus more.txt -m tokens", &["trained on pretokenized text"]),
        ("sets.txt --corpus more.txt -m base --pretokenized", &["must not be pretokenized"]),
        ("sets.txt --corpus more.txt -m base --alarms 0", &["must be above 0"]),
        ("sets.txt --corpus more.txt", &["more.txt", "not the model's language"]),
    ] {
        sandbox.run(&format!("sets train -o base {arguments}")).failed_with(parts);
    }
    assert!(sandbox.read("base") == before);
}

#[test]
fn discovery_finds_an_accent_and_a_faint_sound_and_says_why_it_rejects_a_pair() {
    let sandbox = Sandbox::new();
    let text = |seed| language::text(600, seed).replace(" eki ", " tá ").replace("vorr", "voir");
    sandbox.write("corpus.txt", text(1) + &text(2).replace("dunik", "dúnik"));
    let outcome = sandbox.run("sets discover corpus.txt").succeeded();
    let has = |set: [&str; 2]| {
        outcome
            .stdout
            .lines()
            .any(|line| set.iter().all(|word| line.split(' ').any(|one| one == *word)))
    };
    assert!(has(["ta", "tá"]) && has(["vor", "voir"]) && !has(["dunik", "dúnik"]), "{outcome:?}");
    let mut lines = outcome.stderr.lines();
    assert!(lines.any(|line| line.contains("dúnik") && line.ends_with("can stand for the other")));
}
