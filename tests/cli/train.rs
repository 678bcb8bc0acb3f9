use std::io::Write;

use ruzstd::encoding::{CompressionLevel, compress_to_vec};

use crate::language::{self, MISTAKE, SETS};
use crate::sandbox::{Sandbox, utf16};

fn corpus() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("corpus.txt", language::text(1200, 1)).write("sets.txt", SETS);
    sandbox
}

#[test]
fn a_new_language_gets_a_working_checker() {
    let sandbox = corpus();
    for flags in ["--sets sets.txt", "--sets auto", "--sets sets.txt --expert igtree"] {
        sandbox.run(&format!("train corpus.txt {flags} --output m")).succeeded();
        assert_eq!(
            sandbox.pipe("check --model m --format json", MISTAKE).findings(),
            ["1:17 vorr>vor"],
            "{flags}"
        );
    }
    assert_eq!(
        sandbox.pipe("check --model m --format json", "Ta holsata sandu vor dunik.").findings(),
        ["1:4 holsata>holasta"]
    );
    let info = sandbox.run("info --model m --verify --format json").json();
    assert_eq!(
        (&info[1]["set"], &info[1]["accuracy"]),
        (&serde_json::json!(["vor", "vorr"]), &1.0.into())
    );
}

#[test]
fn threads_memory_and_the_way_files_were_saved_change_no_byte() {
    let sandbox = corpus();
    let text = sandbox.text("corpus.txt");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&utf16(
        &text.replace(". ", ".\n").replace("\n\n\n", "\n\n").replace('\n', "\r\n"),
    ))
    .unwrap();
    sandbox
        .write("wrapped.txt.gz", gzip.finish().unwrap())
        .write("twice.zst", compress_to_vec(text.repeat(2).as_bytes(), CompressionLevel::Fastest));
    sandbox.write("sets.csv", utf16("# mine\r\nVor,VORR,\r\n\r\n"));
    sandbox.run("train corpus.txt --sets sets.txt --output clean --threads 1").succeeded();
    for input in
        ["corpus.txt --threads 3", "corpus.txt --memory 100M", "wrapped.txt.gz", "twice.zst", "-"]
    {
        sandbox.pipe(&format!("train {input} --sets sets.csv --output other"), &text).succeeded();
        assert!(sandbox.read("other") == sandbox.read("clean"), "{input}");
    }
}

#[test]
fn the_network_and_its_screen_find_a_stray_word_and_are_the_same_on_any_threads() {
    let sandbox = corpus();
    sandbox.write("corpus.txt", language::text(4500, 1));
    // Without counts of slips, a model would hardly ever call a word extra.
    sandbox.write("p.tsv", include_str!("../../models/en/policy.tsv"));
    for (name, flags) in [("one", "--threads 1"), ("three", "--threads 3"), ("quick", "--quick")] {
        sandbox
            .run(&format!(
                "train corpus.txt --sets sets.txt --policy p.tsv {flags} --output {name}"
            ))
            .succeeded();
    }
    assert!(sandbox.read("one") == sandbox.read("three"));
    let has_screen =
        |name| sandbox.run(&format!("info --sections --model {name}")).stdout.contains("screen");
    assert!(has_screen("one") && !has_screen("quick"));

    let check = |text: &str| sandbox.pipe("check --model one --format json", text).findings();
    assert_eq!(check(&language::text(50, 2)), [""; 0]);
    assert_eq!(check(MISTAKE), ["1:17 vorr>vor"]);
    assert_eq!(check("Esh sandu eki ta dunik, esh frolan."), ["1:11 eki ta>ta"]);
}

#[test]
fn refitting_on_the_held_out_text_changes_no_byte_and_takes_a_policy() {
    let sandbox = corpus();
    let thresholds = "threshold.low 90\nthreshold.normal 90\nthreshold.high 90\nthreshold.fix 90\n";
    sandbox.write("other.txt", language::text(150, 2)).write("deaf.tsv", utf16(thresholds));
    sandbox.run("train corpus.txt --sets sets.txt --held-out other.txt --output m").succeeded();
    sandbox.run("refit other.txt --model m --output same").succeeded();
    assert!(sandbox.read("same") == sandbox.read("m"));

    sandbox.run("refit other.txt --model m --policy deaf.tsv --output deaf").succeeded();
    let check = |flags: &str| {
        sandbox.pipe(&format!("check --format json --model {flags}"), MISTAKE).findings()
    };
    assert_eq!(check("m"), ["1:17 vorr>vor"]);
    assert_eq!(check("deaf"), [""; 0]);
    assert_eq!(check("deaf --method igtree"), ["1:17 vorr>vor"]);
    sandbox.run("refit other.txt --model deaf --output still-deaf").succeeded();
    assert!(sandbox.read("still-deaf") == sandbox.read("deaf"));

    sandbox.write("bad.tsv", "set.bais 1\n");
    let refusals: [(&str, &[&str]); 2] = [
        ("--model m --policy bad.tsv --output m", &["bad.tsv", "line 1", "set.bais"]),
        ("--model m --output corpus.txt", &["corpus.txt", "not replaced"]),
    ];
    for (flags, parts) in refusals {
        sandbox.run(&format!("refit other.txt {flags}")).failed_with(parts);
    }
    assert!(sandbox.read("same") == sandbox.read("m"));
}

#[test]
fn a_small_file_of_a_corpus_is_held_out_whole() {
    let sandbox = corpus();
    sandbox
        .write("small.txt", "Zebrik sandu ta zebrik.\n")
        .run("train small.txt corpus.txt --output m")
        .succeeded();
    sandbox.run("train small.txt corpus.txt --held-out sets.txt --output all").succeeded();
    let completes = |model| {
        sandbox
            .run(&format!("predict --complete zebr --model {model}"))
            .stdout
            .to_lowercase()
            .contains("zebrik")
    };
    assert!(!completes("m") && completes("all"));
}

#[test]
fn bad_input_is_named_and_the_old_model_stays() {
    let sandbox = corpus();
    sandbox
        .write("m", "precious")
        .write("empty.txt", " \n")
        .write("image.png", b"\x89PNG\0\0\0\0")
        .write("one.txt", "vor vorr\nta\n");
    sandbox
        .write("absent.txt", "vor zzz\n")
        .write("chinese.txt", "这是一段没有空格的文字".repeat(20))
        .write("pairs.tsv", "lonely\n");
    sandbox.write("cut.xml", "<mediawiki><page><ns>0</ns><revision><text>Ta kalimo");
    let cases: [(&str, &[&str]); 10] = [
        ("empty.txt", &["empty.txt", "no text"]),
        ("missing.txt", &["missing.txt", "No such file"]),
        ("image.png", &["image.png", "binary"]),
        ("chinese.txt", &["chinese.txt", "--pretokenized"]),
        ("cut.xml", &["cut.xml", "breaks off"]),
        ("corpus.txt --sets one.txt", &["one.txt", "line 2", "two members"]),
        ("corpus.txt --sets absent.txt", &["absent.txt", "line 1", "\"zzz\" never occurs"]),
        ("corpus.txt --errors pairs.tsv", &["pairs.tsv", "line 1", "tab"]),
        ("corpus.txt --max-size 1K", &["too little", "would do"]),
        ("m", &["m: ", "would replace"]),
    ];
    for (input, parts) in cases {
        sandbox.run(&format!("train {input} --output m")).failed_with(parts);
        assert_eq!(sandbox.text("m"), "precious");
    }
}

#[test]
fn a_refused_memory_budget_names_one_that_works() {
    let sandbox = corpus();
    let refusal = sandbox.run("train corpus.txt --memory 1M --output m");
    refusal.failed_with(&["too little"]);
    let advice = refusal.stderr.rsplit("; ").next().unwrap().split(' ').next().unwrap();
    sandbox.run(&format!("train corpus.txt --memory {advice} --output m")).succeeded();
}

#[test]
fn an_interrupted_run_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.write("m", "precious").command("train - --output m").spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(language::text(4000, 1).as_bytes()).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(
        (sandbox.text("m").as_str(), sandbox.path("").read_dir().unwrap().count()),
        ("precious", 1)
    );
}

#[test]
fn a_size_limit_holds_and_the_expert_survives() {
    let sandbox = corpus();
    sandbox
        .write("corpus.txt", language::text(6000, 1))
        .run("train corpus.txt --sets sets.txt --max-size 420K --output m")
        .succeeded();
    assert!(sandbox.read("m").len() <= 420_000);
    assert_eq!(
        sandbox.pipe("check --model m --format json", MISTAKE).findings(),
        ["1:17 vorr>vor"]
    );
}

#[test]
fn tiny_corpora_train_and_say_what_they_lack() {
    let sandbox = Sandbox::new();
    for text in ["a", MISTAKE, "vor vorr"] {
        sandbox.write("tiny.txt", text).run("train tiny.txt --sets auto --output m").succeeded();
        sandbox.pipe("check --model m", MISTAKE).succeeded();
        assert!(!sandbox.run("predict --model m zzz").succeeded().stdout.is_empty());
    }
    let trained = sandbox
        .write("sets.txt", SETS)
        .run("train tiny.txt --sets sets.txt --output m")
        .succeeded();
    assert!(trained.stderr.contains("too small for 1 set"), "{trained:?}");
}

#[test]
fn word_lists_and_known_errors_are_heeded() {
    let sandbox = corpus();
    sandbox.write("words.txt", "Holsata,\r\n").write("errors.tsv", "ezzezz\tkalimo\n");
    sandbox.run("train corpus.txt --words words.txt --errors errors.tsv --output m").succeeded();
    let text = "Ta holsata sandu vor dunik. Ta ezzezz sandu vor dunik.";
    assert_eq!(
        sandbox.pipe("check --model m --kinds non-word --format json", text).findings(),
        ["1:32 ezzezz>kalimo"]
    );
}

#[test]
fn files_that_are_no_whole_model_are_named() {
    let (sandbox, model) = (Sandbox::new(), include_bytes!("../fixtures/v4.model"));
    let (mut newer, mut damaged) = (model.to_vec(), model.to_vec());
    newer[8] = 99;
    damaged[60] ^= 1;
    sandbox
        .write("text", "some text")
        .write("cut", &model[..model.len() / 2])
        .write("newer", newer)
        .write("damaged", damaged);
    for (name, cause) in [
        ("text", "not a motjuste model"),
        ("cut", "truncated"),
        ("newer", "newer release"),
        ("damaged", "damaged"),
    ] {
        sandbox.run(&format!("info --verify --model {name}")).failed_with(&[name, cause]);
    }
}
