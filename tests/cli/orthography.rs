//! Training on languages that are not written as English is.

use crate::sandbox::Sandbox;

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
        .failed_with(&["x.dic"]);
}

#[test]
fn a_list_of_slips_with_its_columns_swapped_gets_a_warning() {
    let sandbox = trained("ta eki kalimo", "--quick", Sandbox::new());
    let outcome =
        sandbox.write("e.tsv", "kalimo\tkalmo\n").run("train corpus.txt -o m --errors e.tsv");
    assert!(outcome.succeeded().stderr.contains("first column"));
}
