use std::fs;
use std::io::{Read, Write};

use crate::sandbox::{Sandbox, utf16};

const WRONG: &str = "🙂 This one is better then the other.\r\n\r\nYou will recieve it soon.";
const RIGHT: &str = "🙂 This one is better than the other.\r\n\r\nYou will receive it soon.";

#[test]
fn only_the_words_change_and_only_once() {
    let sandbox = Sandbox::new();
    let html = "<p>The bird spread it&#39;s wings and <b>flew</b>.</p>";
    let latin = |word: &[u8]| [&b"The caf\xe9 is better "[..], word, b" ever."].concat();
    let cases: [(&str, Vec<u8>, Vec<u8>); 4] = [
        ("crlf.txt", WRONG.into(), RIGHT.into()),
        ("wide.txt", utf16(WRONG), utf16(RIGHT)),
        ("latin.txt", latin(b"then"), latin(b"than")),
        ("a.html", html.into(), html.replace("&#39;", "").into()),
    ];
    for (name, wrong, right) in cases {
        sandbox
            .write("motjuste.toml", if name == "latin.txt" { "encoding = 'latin1'" } else { "" });
        sandbox.write(name, wrong).run(&format!("check --fix {name}")).succeeded();
        assert_eq!(sandbox.read(name), right, "{name}");
        let modified = || fs::metadata(sandbox.path(name)).unwrap().modified().unwrap();
        let before = modified();
        sandbox.run(&format!("check --fix {name}")).succeeded();
        assert_eq!(modified(), before);
    }
    assert_eq!(sandbox.pipe("check --fix", utf16(WRONG)).bytes, utf16(RIGHT));
}

#[test]
fn a_word_with_markup_inside_is_only_flagged() {
    let (sandbox, text) = (Sandbox::new(), "You will re**cie**ve it soon.");
    assert_eq!(sandbox.write("a.md", text).run("check --fix a.md").status, 1);
    assert_eq!(sandbox.text("a.md"), text);
}

#[test]
fn hyphens_are_left_to_the_writer() {
    let (sandbox, text) = (Sandbox::new(), "She is a wellknown writer.");
    let run = sandbox.write("a.txt", text).run("check --fix --format short a.txt");
    assert!(run.stdout.contains("well-known"));
    assert_eq!(sandbox.text("a.txt"), text);
}

#[cfg(unix)]
#[test]
fn mode_and_link_stay() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    let real = sandbox.write("real.txt", WRONG).link("link.txt", "real.txt").path("real.txt");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o751)).unwrap();
    sandbox.run("check --fix link.txt").succeeded();
    assert!(sandbox.path("link.txt").is_symlink() && sandbox.text("real.txt") == RIGHT);
    assert_eq!(fs::metadata(real).unwrap().permissions().mode() & 0o777, 0o751);
}

#[test]
fn git_applies_the_diff() {
    let sandbox = Sandbox::new();
    sandbox
        .write("d/a b.txt", WRONG)
        .write("d/cr.txt", WRONG.replace('\n', ""))
        .write("d/wide.txt", utf16(WRONG))
        .git("init -q");
    let diff = sandbox.run("check --diff ./d");
    assert_eq!((diff.status, sandbox.text("d/a b.txt").as_str()), (1, WRONG));
    sandbox.write("patch", diff.bytes).git("apply patch");
    assert_eq!(
        [sandbox.read("d/a b.txt"), sandbox.read("d/cr.txt"), sandbox.read("d/wide.txt")],
        [RIGHT.into(), RIGHT.replace('\n', "").into(), utf16(RIGHT)]
    );
}

#[test]
fn answers_are_applied() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", WRONG);
    assert_eq!(sandbox.pipe("check --interactive a.txt", "?\nn\ne\nget\n").status, 1);
    assert_eq!(sandbox.text("a.txt"), WRONG.replace("recieve", "get"));
    sandbox.pipe("check --interactive a.txt", "1\n").succeeded();
    assert_eq!(sandbox.text("a.txt"), RIGHT.replace("receive", "get"));
}

#[test]
fn a_file_that_changed_meanwhile_is_left_as_it_is() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.write("a.txt", WRONG).command("check --interactive a.txt").spawn().unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    sandbox.write("a.txt", "newer");
    child.stdin.take().unwrap().write_all(b"y\ny\n").unwrap();
    let stderr = child.wait_with_output().unwrap().stderr;
    assert!(String::from_utf8_lossy(&stderr).contains("a.txt: it changed while it was checked"));
    assert_eq!(sandbox.text("a.txt"), "newer");
}
