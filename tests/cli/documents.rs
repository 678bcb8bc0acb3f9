//! Documents as people write and save them.

use std::io::Write;

use crate::sandbox::{Sandbox, check, utf16};

#[test]
fn only_prose_is_checked_and_findings_point_into_the_source() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("a.md", "It was un**believ**able to me.", &[]),
        (
            "a.md",
            "Say `their is` now.\n\n    their is teh code\n\n````\n```\ntheir is teh code\n```\n````\n",
            &[],
        ),
        ("a.md", "Read [teh guide](https://example.org/its/teh) first.", &["1:7 teh>the"]),
        ("a.md", "---\ntitle: teh title\n---\n\nIt is better then ever.", &["5:14 then>than"]),
        ("a.md", "It is faster then `grep` is, and $teh + x$ is small.", &["1:14 then>than"]),
        (
            "a.html",
            "<p>I think they&rsquo;re right, and it&#39;s late.</p><code>teh</code><script>teh</script>",
            &[],
        ),
        ("a.html", "<p title='teh'>The bird spread it&#39;s wings.</p>", &["1:32 it&#39;s>its"]),
        (
            "a.tex",
            "% teh\nIt is \\emph{better} then ever \\cite{teh}, as $teh$ shows.",
            &["2:21 then>than"],
        ),
        ("a.rst", "It is better then ``teh``::\n\n    teh code\n", &["1:14 then>than"]),
        ("a.txt", "🙂 𝒳 It is better then ever.", &["1:18 then>than"]),
        ("a.txt", "I don’t want to go. Its raining again.", &["1:21 Its>It’s"]),
        ("a.txt", "BETTER THEN EVER", &["1:8 THEN>THAN"]),
        (
            "a.txt",
            "See 3f2a9bc1d, 123e4567-e89b-12d3-a456-426614174000, dGhlaXIgZ29pbmc=, teh_case and tehCase here.",
            &[],
        ),
    ];
    for (name, text, expected) in cases {
        assert_eq!(Sandbox::new().findings(name, text), *expected, "{text}");
    }
    assert_eq!(check(" --markup markdown", "Run `teh` now.").findings(), [""; 0]);
}

#[test]
fn the_way_a_file_was_saved_changes_no_finding() {
    let text = "The café isn’t far.\n\nI believe it is better then the other one, and you will recieve a résumé.\n";
    let changes = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("é", "e\u{301}"),
        (" ", "\u{a0}"),
        ("lie", "\u{ad}lie"),
        (" the", "\nthe"),
        ("é.\n", "é."),
        ("The", "\u{feff}The"),
    ];
    let changed = changes.map(|(from, to)| text.replace(from, to).into_bytes());
    for saved in changed.into_iter().chain([text.into(), utf16(text)]) {
        let found = Sandbox::new().findings("a.txt", &saved);
        let edits = Vec::from_iter(found.iter().filter_map(|one| Some(one.split_once(' ')?.1)));
        assert_eq!(edits, ["then>than", "recieve>receive"], "{}", saved.escape_ascii());
    }
}

#[test]
fn text_that_is_not_utf8_names_the_line_and_the_flag() {
    let sandbox = Sandbox::new();
    let wide = utf16("\nThey’re better then us.")[2..].to_vec();
    for (bytes, encoding, line) in [
        (b"\nThey\xd5re better then us.".to_vec(), "mac-roman", "line 2"),
        (b"\nThey\x92re better then us.".to_vec(), "latin1", "line 2"),
        (wide, "utf-16le", "line 1"),
    ] {
        sandbox.write("d/a.txt", bytes).run("check d").failed_with(&["a.txt", line, "--encoding"]);
        let outcome = sandbox.run(&format!("check d --encoding {encoding} --format json"));
        assert_eq!(outcome.findings(), ["2:16 then>than"]);
    }
}

#[test]
fn comments_silence_a_line_or_a_region() {
    let text = "We recieve one. <!-- motjuste: ignore -->\n\n<!-- motjuste: ignore-next-line -->\nWe recieve two.\n\nWe recieve three.\n\n\
        <!-- motjuste: off -->\n\nWe recieve four.\n\n<!-- motjuste: on -->\n\nRead the `<!-- motjuste -->` and recieve five.";
    for name in ["a.md", "a.html", "a.txt"] {
        let found = Sandbox::new().findings(name, text);
        let lines = Vec::from_iter(found.iter().filter_map(|found| found.split(':').next()));
        assert_eq!(lines, ["6", "14"], "{name}");
    }
}

#[test]
fn other_checkers_comments_are_honoured_in_all_their_forms() {
    let sandbox = Sandbox::new();
    for (name, text, left) in [
        ("a.md", "@ <!-- cspell:disable-line as he wrote it -->\n\n@", 1),
        ("a.md", "<!-- spell-checker: disable-next as he wrote it -->\n@\n\n@", 1),
        ("a.md", "---\ncSpell:ignore: [a, seperate]\n---\n\n@", 0),
        ("a.md", "<!-- spell::ignore-words vue.js;seperate -->\n\n@", 0),
        ("a.md", "<!-- cspell:ignoreRegExp /a sep\\w+/g -->\n\n@\n\nThey seperate.", 1),
        ("a.md", "<!-- cspell:includeRegExp ^they.* -->\n\n@\n\nThey seperate.", 1),
        ("a.txt", "cspell:words seperate\n\n@", 0),
        ("a.rst", "@ # codespell:ignore seperate\n\n@ # codespell:ignore other", 1),
        ("a.org", "@ // spellchecker:disable-line\n\n@", 1),
        ("a.txt", "Spell: disable the guard.\n\n@", 1),
        ("a.md", "Write `cspell:disable` there.\n\n@", 1),
    ] {
        let found = sandbox.findings(name, text.replace('@', "Keep it in a seperate box."));
        assert_eq!(found.len(), left, "{text}: {found:?}");
    }
    let unread = "<!-- cspell:ignoreRegExp /(?<=a )\\w+/ -->\n\nKeep it in a seperate box.\n";
    sandbox.write("a.md", unread).run("check --fix a.md");
    assert_eq!(sandbox.text("a.md"), unread);
}

/// A `.docx` file with a heading and one more paragraph.
fn docx(text: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("word/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    write!(zip, "<body><p><t>The</t></p><p/><p><t>{text}</t></p></body>").unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_zipped_document_has_its_paragraphs_named_and_is_never_rewritten() {
    let (sandbox, letter) = (Sandbox::new(), docx("The box you rec</t><t>ieve is blue."));
    sandbox.write("d/a.docx", &letter).write("d/~$a.docx", "a lock");
    assert_eq!(sandbox.run("check d --format json").findings(), ["2:13 recieve>receive"]);
    for format in ["human", "short", "json", "github", "sarif"] {
        let outcome = sandbox.run(&format!("check d/a.docx --format {format}"));
        assert!(outcome.stdout.contains("paragraph"), "{outcome:?}");
    }
    for flag in ["--fix", "--diff", "--interactive", "--fix --markup text"] {
        sandbox
            .pipe(&format!("check d/a.docx {flag}"), "1\n")
            .said("a.docx: such a file is never rewritten");
        assert_eq!(sandbox.read("d/a.docx"), letter);
    }
    sandbox.write("d/b.odt", &letter[..40]).run("check d/b.odt").failed_with(&["b.odt", "damaged"]);
}

#[test]
fn a_zipped_document_is_compared_with_its_earlier_text() {
    let (sandbox, old) = (Sandbox::new(), "You will recieve a letter from us.");
    sandbox.write("a.docx", docx(old)).commit();
    sandbox.write("a.docx", docx(&format!("{old}</t></p><p><t>Keep it in a seperate box.")));
    let outcome = sandbox.run("check --since HEAD --format json");
    assert_eq!(outcome.findings(), ["3:14 seperate>separate"]);
}
