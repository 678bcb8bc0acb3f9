//! What is prose in each kind of file, and what a run says of the rest.

use crate::sandbox::Sandbox;

const FRENCH: &str = "Le mariage de ma soeur aura lieu dans une petite ville, et toute la famille \
    sera invitée pour une longue semaine de fêtes.";

/// In each sample `@` is a misspelling in prose, and `^` is one that something may depend on.
#[test]
fn a_fix_changes_the_prose_and_nothing_else() {
    let samples = [
        (
            "a.py",
            "# We @ the packet.\ndef ^(x):\n    \"\"\"You will @ it.\"\"\"\n    return \"we ^ it\"\n",
        ),
        ("a.rs", "/// We @ the packet.\nfn ^() -> &'static str { r#\"// we ^ it\"# }\n"),
        ("a.js", "const ^ = `// we ^ it`; // We @ the packet.\n"),
        ("a.yml", "key: we ^ it # We @ the packet.\n"),
        ("script", "#!/bin/sh\n# We @ the packet.\ncat <<END\n# we ^ it\nEND\n"),
        ("a.lua", "s = [[\n-- We ^ the packet.\n]] -- We @ the packet.\n"),
        ("a.vue", "<script>\n// We @ the packet.\n\n// start ^ part\n</script>\n"),
        ("a.qmd", "We @ the packet.\n\n::: mine\nWe ^ the packet.\n:::\n"),
        ("a.adoc", "We @ the packet.\n\n----\nwe ^ it\n----\n"),
        ("a.org", "We @ the packet.\n\n#+BEGIN_SRC sh\nwe ^ it\n#+END_SRC\n"),
        ("a.typ", "#let ^ = 1\n\nWe @ the packet.\n"),
        ("a.mdx", "export const ^ = 1\n\nWe @ the packet, {^} times.\n"),
        ("a.md", "!!! note\n    We @ the packet.\n\nSee [[we ^ it]] and {{ ^ }}.\n"),
        ("b.md", "We @ the packet. See [how we ^ it].\n\n[how we ^ it]: /there\n"),
        ("a.rst", ".. function:: ^()\n\n   We @ the packet, as ^_ says.\n"),
        ("a.tex", "Here $x = \\$5$ and \\lstinline|we ^ it|.\n\nWe @ the packet.\n"),
        ("a.html", "<p class=a>We @ the packet. <code>we ^ it</code> {{ ^ }}"),
        (
            "a.ipynb",
            r#"{"cells":[{"cell_type":"markdown","source":["So.\nWe @ it."]},{"cell_type":"code","source":["we ^ it"]}]}"#,
        ),
        (
            "COMMIT_EDITMSG",
            "Let us @ the packet\n\n# ------------------------ >8 ------------------------\n-we ^ it\n",
        ),
    ];
    let sandbox = Sandbox::new();
    let fill = |sample: &str, prose| sample.replace('@', prose).replace('^', "seperate");
    for (name, sample) in samples {
        sandbox.write(name, fill(sample, "recieve"));
    }
    sandbox.run("check --fix --comments .");
    for (name, sample) in samples {
        assert_eq!(sandbox.text(name), fill(sample, "receive"), "{name}");
    }
}

#[test]
fn another_language_is_left_alone_with_one_line_to_say_so() {
    let text = format!("We will recieve the news of it when they are ready.\n\n{FRENCH}\n");
    let outcome = Sandbox::new().pipe("check --fix", &text);
    assert_eq!(outcome.stdout, text.replace("recieve", "receive"));
    assert_eq!(outcome.stderr.matches("line 3 is in another language").count(), 1, "{outcome:?}");
    let marked = "<p lang=fr>Un mariage</p><p>You will recieve a letter.</p>";
    assert_eq!(Sandbox::new().findings("a.html", marked), ["1:38 recieve>receive"]);
}

#[test]
fn a_list_of_names_is_no_language() {
    let text = "Codecs: avif, flac, hevc, webp, zstd\n\n- lzma\n- xz\n- brotli\n- lz\n- bzip\n";
    let outcome = Sandbox::new().pipe("check --markup markdown", text);
    assert!(!outcome.stderr.contains("another language"), "{outcome:?}");
    let dutch = "Wij gaan morgen met de trein naar het strand.";
    assert!(Sandbox::new().pipe("check", dutch).stderr.contains("another language"));
}

#[test]
fn a_paragraph_full_of_mistakes_is_still_checked() {
    let text = "I beleive that peaple shuld travle becuase it is realy intresting and usefull.";
    assert!(Sandbox::new().findings("a.txt", text).len() >= 6);
}

#[test]
fn skipped_files_are_counted_by_reason_and_named_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("a.py", "# We recieve it.\n").write("requirements.txt", "recieve\n");
    sandbox.write("b.dat", "We recieve it.").write("c.txt", b"We\0 recieve it.");
    let outcome = sandbox.run("check .").succeeded();
    for part in ["no file was checked", "2 source code", "1 of an unknown type", "1 binary"] {
        assert!(outcome.stderr.contains(part), "{part}: {outcome:?}");
    }
    assert!(sandbox.run("check --verbose .").stderr.contains("b.dat"));
    sandbox.write("motjuste.toml", "comments = true\n");
    assert_eq!(sandbox.check(".").findings(), ["1:6 recieve>receive"]);
}

#[test]
fn ligatures_and_words_broken_at_a_line_end_are_read_whole() {
    let text = "It is deﬁnately the ﬁrst of the govern-\nment's many inter-\nesting ideas.\n";
    assert_eq!(Sandbox::new().findings("a.txt", text), ["1:7 deﬁnately>definitely"]);
}

#[test]
fn a_block_that_never_closes_is_named_by_its_line() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.tex", "Fine.\n\n\\begin{verbatim}\nWe recieve it.\n")
        .run("check a.tex")
        .said("line 3 is never closed");
}
