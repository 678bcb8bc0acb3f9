//! Training on languages that are not written as English is.

use crate::language;
use crate::sandbox::{Sandbox, utf16};

/// A model of some words in random order.
fn trained(words: &str, flags: &str, sandbox: Sandbox) -> Sandbox {
    let (words, mut rng): (Vec<_>, _) = (words.split(' ').collect(), fastrand::Rng::with_seed(1));
    let mut sentence = || [(); 9].map(|()| words[rng.usize(..words.len())]).join(" ") + ".\n\n";
    sandbox.write("corpus.txt", (0..500).map(|_| sentence()).collect::<String>());
    sandbox.run(&format!("train corpus.txt --output m {flags}")).succeeded();
    sandbox
}

fn findings(sandbox: &Sandbox, text: &str) -> Vec<String> {
    sandbox.pipe("check -m m --format json --kinds non-word", text).findings()
}

#[test]
fn the_word_after_a_clitic_is_known_and_checked() {
    let words = "le la et histoire enfant école l'école l'homme l'eau aujourd'hui";
    let sandbox = trained(words, "--language fr", Sandbox::new());
    assert_eq!(findings(&sandbox, "et l'histoire et l’enfnat aujourd'hui"), ["1:20 enfnat>enfant"]);
}

#[test]
fn turkish_capitals_pair_up() {
    let sandbox = trained("bu ve çok kitap ışık iktidar izin", "--language tr", Sandbox::new());
    assert_eq!(findings(&sandbox, "BU KİTAP VE IŞIK.\n\nİktidra ve bu."), ["3:1 İktidra>İktidar"]);
}

#[test]
fn a_hunspell_dictionary_vouches_for_its_forms() {
    let sandbox = Sandbox::new();
    sandbox
        .write("x.aff", "SET UTF-8\nSFX A Y 1\nSFX A 0 o .\n")
        .write("x.dic", "2\nkalimo/A\nbretas\n");
    let sandbox = trained("ta eki kalimo bretas sandu", "--words x.dic", sandbox);
    assert_eq!(findings(&sandbox, "ta kalimoo eki bretass"), ["1:16 bretass>bretas"]);
    sandbox
        .write("x.aff", "SFX A Y many\n")
        .run("train corpus.txt -o m --words x.dic")
        .failed_with(&["x.aff", "line 1"]);
}

#[test]
fn a_dictionary_that_hunspell_reads_is_read() {
    let cases: [(&[u8], &[u8]); 11] = [
        (b"SFX A Y 1\nSFX A 0 /B .\nSFX B Y 2\nSFX B 0 a .\nSFT B 0 o .\n", b"1\nkalimo/A\n"),
        (b"SET UTF-8\n", "1\nkali\u{200d}moo\n".as_bytes()),
        ("SET UTF-8\nICONV 1\nICONV oo o\u{301}\n".as_bytes(), "1\nkalimo\u{301}\n".as_bytes()),
        (b"TRY a\n", b"2\nkalimoo\ncaf\xe9\n"),
        (b"SET UTF-8\nKEEPCASE K\n", b"1\nkalimoo/K\n"),
        (b"SET UTF-8\nFLAG num\nSFX 0 N 1\nSFX 0 0 o .\n", b"1\nkalimo/0\n"),
        (b"SET UTF-8\nFLAG num\n", b"2 # entries\n\"A/S\"\nkalimoo/7,,8X\n"),
        (b"# caf\xe9\nSET UTF-8\nSFX \xe9 Y 1\nSFX \xe9 0 o .\n", b"1\nkalimo/\xe9\n"),
        (
            b"SET ISO8859-1\nSFX \xe9 Y 1\nSFX \xe9 0 o .\nSFX \xe8 Y 1\n\nSFX \xe8 0 s .\n",
            b"2\nkalimo/\xe9\nbretas/\xe9\n",
        ),
        (b"FLAG num\nAF 1\nAF 5,9\nSFX 9 Y 1\nSFX 9 0 o .\n", b"1\r\nkalimo/1 po:noun\r\n"),
        (
            b"FLAG long\nCOMPOUNDMIN 1\nCOMPOUNDRULE 1\nCOMPOUNDRULE (aa)(bb)*\n",
            b"2\nkalim/aa\no/bb\n",
        ),
    ];
    for (affixes, stems) in cases {
        let sandbox = Sandbox::new();
        sandbox.write("x.aff", affixes).write("x.dic", stems);
        let sandbox = trained("ta eki kalimo bretas sandu", "--words x.dic", sandbox);
        let found = findings(&sandbox, "ta kalimoo eki bretass");
        assert_eq!(found, ["1:16 bretass>bretas"], "{}", affixes.escape_ascii());
    }
}

#[test]
fn a_dictionary_suggests_by_its_hints_and_invents_no_hyphen() {
    let sandbox = Sandbox::new();
    sandbox.write("x.aff", "REP 1\nREP ouagh o\n").write("x.dic", "3\nkalimo\nmela\ntonina\n");
    let sandbox = trained("ta eki kalimo bretas sandu", "--words x.dic", sandbox);
    let text = "ta kalimouagh eki melatonina";
    let found = sandbox.pipe("check -m m --format json --sensitivity high", text);
    assert_eq!(found.findings()[0], "1:4 kalimouagh>kalimo");
    assert!(!found.stdout.contains("mela-tonina"), "{found:?}");
}

#[test]
fn a_form_that_only_the_affixes_make_is_suggested_and_never_fixed() {
    let sandbox = Sandbox::new();
    let (words, stems) = ("ta eki kalimo bretas sandu", "ta\neki\nkalimo\nbretas\nsandu\n");
    sandbox
        .write("x.aff", "SFX A Y 1\nSFX A 0 ska .\n")
        .write("x.dic", format!("7\n{stems}brelimond/A\nkalandreska\n"))
        .write("policy.tsv", "threshold.low 0\nthreshold.normal 0\nthreshold.high 0\nthreshold.fix 0\nspelling.bias 30");
    let sandbox = trained(words, "--words x.dic --policy policy.tsv --quick", sandbox);
    let verdict = |word: &str| {
        let text = format!("Ta eki {word} sandu.");
        let found = sandbox.pipe("check -m m --format json", &text).json().remove(0);
        format!("{} {}", found["action"], found["suggestions"][0])
    };
    assert_eq!(verdict("brelimnodska"), r#""flag" "brelimondska""#);
    assert_eq!(verdict("kalandrseka"), r#""fix" "kalandreska""#);
}

#[test]
fn a_dictionary_vouches_for_a_name_only_with_its_capital() {
    let sandbox = Sandbox::new();
    sandbox.write("x.aff", "SET UTF-8\n").write("x.dic", "2\nkalimo\nKalimmo\n");
    let sandbox = trained("ta eki kalimo bretas sandu", "--words x.dic", sandbox);
    assert_eq!(findings(&sandbox, "ta Kalimmo eki kalimmo"), ["1:16 kalimmo>kalimo"]);
}

#[test]
fn a_word_of_a_headline_is_suggested_as_the_dictionary_has_it() {
    let sandbox = Sandbox::new();
    sandbox.write("x.aff", "SET UTF-8\n").write("x.dic", "2\nmelatona\nKRONTEX\n");
    sandbox.write(
        "corpus.txt",
        format!("TA MELATONA{}.\n\n", " EKI KRONTEX".repeat(6)) + &language::text(600, 1),
    );
    sandbox.run("train corpus.txt -o m --words x.dic").succeeded();
    let found = findings(&sandbox, "ta melatonna eki kronttex");
    assert_eq!(found, ["1:4 melatonna>melatona", "1:18 kronttex>KRONTEX"]);
}

#[test]
fn two_spellings_of_a_listed_word_make_no_set() {
    let sandbox = Sandbox::new();
    let text = language::text(600, 1) + &language::text(600, 2).replace("kalimo", "kálimo");
    sandbox
        .write("corpus.txt", text + "Esh dúnik.")
        .write("words.txt", "kalimo\nkálimo\ndunik\ndúnik\n");
    let sets = sandbox.run("sets discover corpus.txt --words words.txt").succeeded().stdout;
    assert!(sets.contains("dunik dúnik") && !sets.contains("kálimo"), "{sets}");
}

#[test]
fn a_rare_spelling_with_other_accents_and_the_same_plural_makes_no_set() {
    let sandbox = Sandbox::new();
    let plurals = "Esh jurpens, esh gwemirs, esh holastas. ".repeat(2);
    sandbox
        .write("corpus.txt", plurals + "Esh dúnik, esh frólan.\n\n" + &language::text(1200, 1))
        .write("words.txt", "dunik\nduniks\ndúnik\nfrolan\nfrolans\nfrólan\nfrólans\n");
    let sets = sandbox.run("sets discover corpus.txt --words words.txt").succeeded().stdout;
    assert!(sets.contains("dunik dúnik") && !sets.contains("frólan"), "{sets}");
}

#[test]
fn a_dictionary_is_believed_against_the_corpus() {
    let sandbox = Sandbox::new();
    let old = language::text(900, 1).replace("kalimo", "kálimo").replace("holasta", "hollasta");
    let (new, jargon) = (language::text(300, 2), "Ta zunik sandu vor dunik.\n");
    let words: String = new.to_lowercase().replace([' ', ',', '.'], "\n");
    sandbox.write("corpus.txt", old + &new + &jargon.repeat(30)).write("words.txt", words);
    sandbox.run("train corpus.txt --words words.txt --sets auto -o m").succeeded();
    let text = "Ta kálimo sandu vor hollasta. Ta zunik sandu vor kalimo. Ta dunik sandu vor dunik.";
    let found = sandbox.pipe("check -m m --format json --sensitivity high", text);
    assert_eq!(found.findings(), ["1:4 kálimo>kalimo", "1:21 hollasta>holasta"]);
    // The capital of a sentence's first word is no sign of a name.
    let found = sandbox.pipe("check -m m --format json", "Tá kalimo sandu vor dunik.");
    assert_eq!(found.findings(), ["1:1 Tá>Ta"]);
}

#[test]
fn two_words_that_were_heard_as_one_are_parted_and_spelled_as_they_are() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus.txt", language::text(600, 1).replace("vor kalimo", "ni kalimo"));
    sandbox
        .write("s.tsv", pronunciations())
        .run("train corpus.txt --pronunciations s.tsv -o m")
        .succeeded();
    let found = sandbox.pipe("check -m m --format json", "Ta dunik sandu nykalimo.");
    assert_eq!(found.findings(), ["1:16 nykalimo>ni kalimo"]);
}

#[test]
fn what_espeak_could_not_say_and_the_names_of_letters_are_left_out() {
    let sandbox = Sandbox::new();
    let unsaid = "sturm\tʃtˈ??m\nà\tˌaɡrˈavi\nteam\t(en)tˈiːm(de)\nmyteam\tmaɪ(en)tˈiːm(de)\n";
    sandbox
        .write("corpus.txt", "Ta eki.")
        .write("s.tsv", pronunciations() + unsaid + "dur\tdu(r)\n");
    let outcome = sandbox.run("train corpus.txt --pronunciations s.tsv -o m").succeeded();
    assert!(outcome.stderr.contains("from 501 pronunciations"), "{outcome:?}");
}

#[test]
fn a_name_hands_its_capital_on() {
    let sandbox = Sandbox::new();
    sandbox.write("corpus.txt", language::text(1200, 1).replace("vorr", "Vorr"));
    sandbox
        .write("sets.txt", language::SETS)
        .run("train corpus.txt --sets sets.txt -o m")
        .succeeded();
    let found = sandbox.pipe("check -m m --format json", language::MISTAKE.replace("vorr", "Vorr"));
    assert_eq!(found.findings(), ["1:17 Vorr>Vor"]);
}

/// The sounds of made-up words, in which `qu` is said as `k`, `y` as `i` and `w` as `b`, and `h` is not.
fn pronunciations() -> String {
    let (mut rng, syllables) =
        (fastrand::Rng::with_seed(1), "ka qua li ly mo ho ta re bre wre s du ni");
    let line = |_| {
        let word =
            [(); 4].map(|()| rng.choice(Vec::from_iter(syllables.split(' '))).unwrap()).concat();
        let said = word.replace("qu", "k").replace('y', "i").replace('w', "b").replace('h', "");
        format!("{word}\t{said}\r\n")
    };
    (0..500).map(line).collect()
}

#[test]
fn pronunciations_mend_a_word_that_was_spelled_by_ear() {
    let (words, text) = ("ta eki kalimo bretas sandu", "ta qualimo eki");
    assert_eq!(findings(&trained(words, "--quick", Sandbox::new()), text), [""; 0]);
    let sandbox = Sandbox::new();
    sandbox.write("s.tsv", utf16(&pronunciations()));
    let sandbox = trained(words, "--pronunciations s.tsv", sandbox);
    assert_eq!(findings(&sandbox, text), ["1:4 qualimo>kalimo"]);
}

#[test]
fn homophones_are_discovered_though_one_is_rare_or_is_two_words() {
    let sandbox = Sandbox::new();
    let text =
        language::text(1200, 1).replace("eki vorr", "kali mo") + &"Esh wretas esh. ".repeat(3);
    sandbox.write("corpus.txt", text).write("s.tsv", pronunciations());
    let sets = sandbox.run("sets discover corpus.txt --pronunciations s.tsv").succeeded().stdout;
    assert!(sets.contains("bretas wretas ") && sets.contains("kalimo, kali mo "), "{sets}");
}

#[test]
fn training_names_its_stages_and_says_what_it_knows_of_sounds() {
    let sandbox = trained("ta eki kalimo", "--quick", Sandbox::new());
    let lines = pronunciations().lines().map(|line| line.to_owned() + "\n").collect::<Vec<_>>();
    let halves = lines.iter().map(|line| line.split_once('\t').unwrap());
    let slipped = halves.clone().zip(halves.skip(1)).map(|(a, b)| [a.0, b.1].join("\t"));
    sandbox.write("slipped.tsv", slipped.collect::<String>()).write("s.tsv", lines.concat());
    for (flags, said) in [
        ("--quick", "Reading the corpus...\n"),
        ("--language es", "are not known, so few homophones will be; --pronunciations FILE"),
        ("--language fr", "a few rules"),
        ("--pronunciations s.tsv", "learned from 500 pronunciations"),
        ("--pronunciations slipped.tsv", "out of step"),
    ] {
        let stderr = sandbox.run(&format!("train corpus.txt -o m {flags}")).succeeded().stderr;
        assert!(stderr.contains(said), "{stderr}");
    }
    sandbox.write("bad.tsv", "ta\tta\neki\n");
    let refusal = sandbox.run("train corpus.txt -o m --pronunciations bad.tsv");
    refusal.failed_with(&["bad.tsv", "line 2", "tab"]);
}

#[test]
fn a_list_of_slips_with_its_columns_swapped_gets_a_warning() {
    let sandbox = trained("ta eki kalimo", "--quick", Sandbox::new());
    let outcome =
        sandbox.write("e.tsv", "kalimo\tkalmo\n").run("train corpus.txt -o m --errors e.tsv");
    assert!(outcome.succeeded().stderr.contains("first column"));
}

/// The first word that the model `m` offers after each line.
fn predicted(sandbox: &Sandbox, flags: &str, lines: &str) -> String {
    sandbox.pipe(&format!("predict -m m --top 1{flags}"), lines).succeeded().stdout
}

#[test]
fn a_word_is_predicted_after_a_clitic_and_after_a_capital_sigma() {
    let sandbox = trained(
        "le la et très école homme l'école l'école l'homme l'eau",
        "--language fr",
        Sandbox::new(),
    );
    let words = predicted(&sandbox, "", "très et l'\nla l’");
    assert_eq!(
        words.lines().filter(|word| ["école", "homme", "eau"].contains(word)).count(),
        2,
        "{words}"
    );
    let sandbox = trained("ο και κόσμος οδός", "--language el", Sandbox::new());
    assert_eq!(predicted(&sandbox, " --complete", "ο ΚΌΣ\nο ΟΔΌΣ"), "ΚΌΣΜΟΣ\nΟΔΌΣ\n");
}

#[test]
fn the_word_before_chooses_between_a_noun_and_its_verb() {
    let sandbox = Sandbox::new();
    let paragraph =
        |n| format!("Um {n} wollen wir reisen. Um {n} beginnt das Reisen. Sie mag das Reisen.\n\n");
    sandbox.write("corpus.txt", (0..100).map(paragraph).collect::<String>());
    sandbox.run("train corpus.txt --language de --output m").succeeded();
    assert_eq!(predicted(&sandbox, "", "Dann wollen wir\nDann beginnt das"), "reisen\nReisen\n");
}

#[test]
fn training_takes_a_list_of_offensive_words() {
    let sandbox = Sandbox::new();
    sandbox.write("rude.txt", "Zut\n");
    let sandbox = trained("le la et zut zut zulu", "--language fr --offensive rude.txt", sandbox);
    let words =
        [" --complete", " --complete --offensive"].map(|flags| predicted(&sandbox, flags, "et zu"));
    assert_eq!(words, ["zulu\n", "zut\n"]);
}
