//! Word lists, directives and regional spellings.

use crate::sandbox::{Sandbox, check, utf16};

const TEXT: &str = "You will recieve a seperate letter. It is better then the last.\n";

#[test]
fn lists_come_from_flags_the_project_and_the_user() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", TEXT).write("ours.dic", utf16("# Ours\r\nBetter then\r\n"));
    assert_eq!(sandbox.check("--words ours.dic a.txt").each("word"), ["recieve", "seperate"]);
    sandbox
        .write("motjuste.toml", "words = ['words.txt']")
        .write("words.txt", "recieve # on purpose\nseperate letter\n");
    assert_eq!(sandbox.check(".").each("word"), ["then"]);
    sandbox.write(".config/motjuste/words.txt", "then");
    assert_eq!(sandbox.check(".").each("word"), [""; 0]);
    assert_eq!(sandbox.check("--no-config a.txt").each("word").len(), 3);
    sandbox.write("b.txt", "She recieves it in a seperate box.");
    assert_eq!(sandbox.check("b.txt").each("word"), ["seperate"]);

    sandbox.write("words.txt", "a\n<<<<<<< HEAD\n");
    sandbox.run("check .").failed_with(&["words.txt", "line 2", "conflict"]);
    sandbox.write("words.txt", b"\0\x01\x02").run("check .").failed_with(&["words.txt", "binary"]);
}

#[test]
fn accepting_a_word_when_asked_writes_it_to_the_list_once() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "You will recieve it. We recieve a letter.").write("list", "one\r\ntwo");
    sandbox.pipe("check -i --words list a.txt", "a\n").succeeded();
    assert_eq!(sandbox.text("list"), "one\r\ntwo\r\nrecieve\r\n");
    sandbox.pipe("check -i a.txt", "a\n").succeeded();
    assert_eq!(sandbox.text("motjuste.toml"), "accept = [\"recieve\"]\n");
}

#[test]
fn directives_silence_words_lines_and_files() {
    let sandbox = Sandbox::new();
    let all = ["recieve", "seperate", "then"];
    for (name, text, left) in [
        ("a.md", "<!-- motjuste: ignore seperate, then -->\n@", &all[..1]),
        ("a.md", "<!-- motjuste: ignore since we quote him -->\n@", &[]),
        ("a.md", "@\n<!-- motjuste: ignore-file -->", &[]),
        ("a.md", "@\n<!-- motjuste: accept recieve -->", &all[1..]),
        ("a.md", "`motjuste: off` is a directive.\n\n@", &all),
        ("a.md", "<!-- cSpell:ignore recieve -->\n\n@", &all[1..]),
        ("a.md", "<!-- cspell:disable -->\n\n@\n<!-- cspell:enable -->\n\n@", &all),
        ("a.txt", "# motjuste: ignore recieve\n@", &all[1..]),
        ("a.py", "# spellchecker:ignore-next-line\n# @", &[]),
        ("a.py", "# Typos: off by one.\n\n# @", &all),
        ("a.py", "# We recieve a seperate box.  # codespell:ignore recieve\n", &all[1..2]),
        ("a.py", "# We recieve it. motjuste: ignore\n# @", &all),
        ("a.rs", "// See motjuste::off for more.\n\n// @", &all),
        ("a.rs", "/*\n * motjuste: ignore\n */\n// @", &[]),
    ] {
        sandbox.write(name, text.replace('@', TEXT));
        assert_eq!(sandbox.check(name).each("word"), left, "{text}");
    }
}

#[test]
fn a_mistyped_directive_gets_a_warning_and_silences_nothing() {
    let outcome = check(" --markup python", "\n# You will recieve it.  # motjuste: ingore\n");
    assert_eq!(outcome.findings(), ["2:12 recieve>receive"]);
    outcome.said("line 2 has the unknown directive \"ingore\"");
}

#[test]
fn both_regions_pass_until_one_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "The text is serialised and tokenised under the licence. We like maths and greyscale images.");
    assert_eq!(
        sandbox.check("--sensitivity high --kinds non-word,confusable,merge a.txt").each("word"),
        [""; 0]
    );
    assert_eq!(sandbox.findings("b.txt", "It was a humourous suprise to us.").len(), 2);

    sandbox.write(
        "a.txt",
        "Colours vary at the center of the Labor Party, so we analyse its behavior.",
    );
    let run = |flags: &str| sandbox.check(&format!("{flags} a.txt"));
    assert_eq!(run("--variant en-US").findings(), ["1:1 Colours>Colors", "1:54 analyse>analyze"]);
    sandbox.write("motjuste.toml", "variant = 'en-GB'");
    assert_eq!(run("--explain").findings(), ["1:21 center>centre", "1:66 behavior>behaviour"]);
    assert_eq!(
        sandbox.findings("b.txt", "We tokenize the `dyn` type, which is unsized."),
        ["1:4 tokenize>tokenise"]
    );
    assert_eq!(run("--explain").json()[0]["kind"], "variant");
    assert_eq!(
        sandbox.findings("b.txt", "We saw some odd behavor there."),
        ["1:17 behavor>behaviour"]
    );
}
