//! `motjuste corpus` and `motjuste sets`.

use serde_json::json;

use crate::language;
use crate::sandbox::{Sandbox, items, string};

fn dump(revisions: &[&str]) -> String {
    let revision = |text: &&str| {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        format!("<revision><text>{text}</text></revision>")
    };
    let revisions = String::from_iter(revisions.iter().map(revision));
    format!("<mediawiki><page><title>T</title><ns>0</ns>{revisions}</page></mediawiki>")
}

#[test]
fn every_form_of_a_corpus_gives_the_same_tokens() {
    let wiki = "{{Infobox|a={{b|c}}}}\n[[File:x.png|thumb|A [[y]]]]\nThe '''cat''' sat<ref name=a>z</ref> on [[rug|the mat]].<!-- no -->\n{|\n|cell\n|}\n[[Category:Cats]]";
    let sandbox = Sandbox::new();
    sandbox.write("plain.txt", "The cat sat on the mat.").write("dump.xml", dump(&[wiki]));
    sandbox
        .write("lines.jsonl", r#"{"id": 1, "text": "The cat sat on the mat."}"#)
        .write("list.txt", "1\tThe cat sat on the mat.\n");
    for name in ["dump.xml", "lines.jsonl", "list.txt"] {
        let stats = sandbox.json(&format!("corpus stats {name} --test plain.txt"));
        assert!(stats[0]["tokens"] == 7 && stats[1]["bigram_coverage"] == 1.0, "{name}: {stats:?}");
    }
}

#[test]
fn a_corpus_typos_are_listed_and_not_learned() {
    let sandbox = Sandbox::new();
    sandbox.write("dirty.txt", language::text(1500, 1).replacen("holasta", "holsata", 12));
    let typos = sandbox.json("corpus typos dirty.txt");
    let [typo] = &typos[..] else { panic!("{typos:?}") };
    assert!(
        typo["wrong"] == "holsata" && typo["right"] == "holasta" && typo["count"] == 12,
        "{typo}"
    );
    sandbox.run("train dirty.txt --output m").succeeded();
    let found = sandbox.pipe("check --model m --format json", "Ta holsata sandu vor dunik.");
    assert_eq!(found.findings(), ["1:4 holsata>holasta"]);
}

#[test]
fn planted_errors_are_seeded_and_undo_to_the_text() {
    let (sandbox, text) = (Sandbox::new(), language::text(60, 1).replace('a', "ä"));
    sandbox.write("clean.txt", &text);
    for flags in ["--noise", "--edits 1"] {
        let plant = |seed| sandbox.run(&format!("corpus plant clean.txt --seed {seed} {flags}"));
        let [first, again, other] = [1, 1, 2].map(|seed| plant(seed).json());
        assert!(!first.is_empty() && first == again && (first != other || flags != "--noise"));
        for item in first {
            let mut letters: Vec<char> = string(&item["text"]).chars().collect();
            for error in items(&item["errors"]).iter().rev() {
                let [start, end] =
                    ["start", "end"].map(|field| error[field].as_u64().unwrap() as usize);
                let wrong = letters.splice(start..end, string(&error["right"]).chars());
                assert_eq!(String::from_iter(wrong), error["wrong"]);
            }
            assert!(text.contains(&letters.into_iter().collect::<String>()));
        }
    }
}

/// A real error is corrected, a vandal is reverted, and a number and a plural change.
const REVISIONS: [&str; 5] = [
    "The judge said that the trail would begin in 1990. The ship came into the harbor at dawn.",
    "The judge said that the trial would begin in 1990. The ship came into the harbor at dawn.",
    "The judge said that the trial would begin in 1990. The shop came into the harbor at dawn.",
    "The judge said that the trial would begin in 1990. The ship came into the harbor at dawn.",
    "The judge said that the trial would begin in 1991. The ships came into the harbor at dawn.",
];

#[test]
fn corrections_are_mined_from_a_dump_and_from_git() {
    let sandbox = Sandbox::new();
    sandbox.write("history.xml", dump(&REVISIONS));
    for revision in REVISIONS {
        sandbox.write("story.md", revision).commit();
    }
    for history in ["history.xml", "."] {
        let mined = sandbox.run(&format!("corpus mine {history}"));
        let errors: Vec<_> = mined.json().iter().map(|item| item["errors"].clone()).collect();
        // A dump gets Zesch's filters, which drop a change of ending.
        assert_eq!(mined.stderr.contains("1 removed: same-lemma"), errors.len() == 1);
        assert_eq!(errors.len(), if history == "." { 2 } else { 1 });
        let first = json!([{ "start": 24, "end": 29, "wrong": "trail", "right": "trial", "kind": "real-word" }]);
        assert_eq!(errors[0], first);
        mined.said("2 removed: reverted").said("1 removed: not-a-word");
    }
}

#[test]
fn every_kind_of_slip_is_mined_from_git_and_counted() {
    let sandbox = Sandbox::new();
    for revision in [
        "It can used by the the team. Of We know that it work well here. The old ship came into harbor.",
        "It can be used by the the team. We know that it work well here. The old ship came into harbor.",
        "It can be used by the team. We know that it works well here. The ship came into harbor.",
    ] {
        sandbox.write("story.md", revision).commit();
    }
    let mined = sandbox.run("corpus mine .").json();
    let errors = mined.iter().map(|item| &item["errors"][0]);
    let errors: Vec<_> =
        errors.map(|error| json!([error["kind"], error["wrong"], error["right"]])).collect();
    let wanted = json!([
        ["missing", "can", "can be"],
        ["extra", "Of We", "We"],
        ["extra", "the the", "the"],
        ["real-word", "work", "works"]
    ]);
    assert_eq!(json!(errors), wanted);
    let counts = sandbox.run("corpus mine . --counts").stdout;
    assert_eq!(counts, "_\tbe\t1\nof\t_\t1\nthe the\tthe\t1\nwork\tworks\t1\n");
    sandbox.write("counts.tsv", counts).write("corpus.txt", language::text(60, 1));
    sandbox.run("train corpus.txt --errors counts.tsv --output m").succeeded();
}

#[test]
fn sets_are_discovered_compared_and_classified() {
    let sandbox = Sandbox::new();
    sandbox
        .write("corpus.txt", language::text(1500, 1))
        .run("sets discover corpus.txt --output sets.txt")
        .succeeded();
    assert!(
        sandbox
            .text("sets.txt")
            .lines()
            .nth(1)
            .is_some_and(|line| line.starts_with("vor") && line.contains("# examples"))
    );
    sandbox.run("train corpus.txt --sets sets.txt --output m").succeeded();
    for (pair, relation) in [("vor vorr", "exclusive"), ("kalimo dunik", "synonyms")] {
        assert_eq!(
            sandbox.json(&format!("sets compare {pair} --corpus corpus.txt"))[0]["relation"],
            relation
        );
    }
    sandbox.write(
        "labels.tsv",
        "word\tpart\nkalimo\tnoun\ndunik\tnoun\nfrolan\tnoun\nsandu\tverb\nwiklu\tverb\nta\t\n",
    );
    let classify = |words: &str| {
        sandbox.json(&format!("sets classify{words} --labels labels.tsv --corpus corpus.txt"))
    };
    assert_eq!(
        classify(""),
        [json!({ "task": "part", "words": 5, "majority": 0.6, "accuracy": 1.0 })]
    );
    assert_eq!(classify(" zomaru")[0]["label"], "verb");
}
