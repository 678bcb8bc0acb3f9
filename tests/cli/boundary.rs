//! A repository reaches nothing outside itself.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use motjuste::{Config, Model, Models};

use crate::sandbox::Sandbox;

const WRONG: &str = "You will recieve a letter.\n";
const PRIVATE: &str = "We keep a seperate key under the quillowbrand mat.\n";
const MARK: &str = "quillowbrand";

fn repository() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("home/private.md", PRIVATE).write("repo/a.md", WRONG).git("init -q repo");
    sandbox
}

fn has_mark(bytes: &[u8]) -> bool {
    String::from_utf8_lossy(bytes).contains(MARK)
}

#[test]
fn a_link_that_leaves_is_counted_and_is_followed_only_if_it_is_named() {
    let sandbox = repository();
    sandbox.write("repo/moved/private.md", "").git("-C repo add .");
    fs::remove_dir_all(sandbox.path("repo/moved")).unwrap();
    sandbox.link("repo/moved", "../home").link("repo/b.md", "c.md");
    sandbox.link("repo/c.md", "../home/private.md").write("repo/.git/notes", PRIVATE);
    sandbox.link("repo/d.md", ".git/notes").link("repo/e.md", "nowhere").link("repo/f.md", "f.md");
    sandbox.run("check --fix repo").succeeded().said("5 outside the project");
    assert_eq!([sandbox.text("home/private.md"), sandbox.text("repo/.git/notes")], [PRIVATE; 2]);
    assert_eq!(sandbox.check("repo/b.md").each("path"), ["repo/b.md"]);
}

#[test]
fn a_file_is_checked_once_by_its_own_name_and_no_link_hides_it() {
    let sandbox = repository();
    sandbox.link("repo/0.md", "a.md").link("repo/1.unknown", "a.md");
    assert_eq!(sandbox.check("repo").each("path"), ["repo/a.md"]);
    let sarif = sandbox.run("check --format sarif repo/0.md").stdout;
    assert!(sarif.contains("repo/a.md") && !sarif.contains("0.md"), "{sarif}");
    let baseline = "# motjuste baseline, format 1\n0.md\trecieve\tyou will ___ a letter\n";
    sandbox.write("repo/known", baseline).run("check --baseline repo/known repo").succeeded();
}

#[test]
fn nothing_is_written_outside_or_into_the_history() {
    for list in ["../home/private.md", "linked.txt", ".git/notes", "folder/private.md"] {
        let sandbox = repository();
        sandbox.link("repo/linked.txt", "../home/private.md").link("repo/folder", "../home");
        sandbox.write("repo/.git/notes", PRIVATE);
        sandbox.write("repo/motjuste.toml", format!("words = '{list}'"));
        let outcome = sandbox.pipe("check -i repo/a.md", "a\n");
        assert!(outcome.status == 1 && outcome.stderr.contains("not written"), "{outcome:?}");
        assert_eq!(
            [sandbox.text("home/private.md"), sandbox.text("repo/.git/notes")],
            [PRIVATE; 2]
        );
    }
    let sandbox = repository();
    sandbox.write("home/empty", "").link("repo/motjuste.toml", "../home/empty");
    assert!(Config::open(sandbox.path("repo/motjuste.toml")).unwrap().accept("trie").is_err());
    for (name, target) in [("repo/known", "../home/empty"), ("repo/new", "../home/new")] {
        let outcome =
            sandbox.link(name, target).run(&format!("check --write-baseline {name} repo"));
        outcome.failed_with(&[name, "link"]);
    }
    assert!(sandbox.read("home/empty").is_empty() && !sandbox.path("home/new").exists());
    sandbox.run("check --write-baseline home/new repo").succeeded();
    sandbox.pipe("check -i --words home/empty repo/a.md", "a\n").succeeded();
}

#[test]
fn nothing_is_learned_from_outside_even_through_a_file_that_is_extended() {
    let sandbox = repository();
    sandbox.write("home/base.toml", "learn = '.'").write("repo/.git/notes", PRIVATE);
    sandbox.link("repo/docs/b.md", "../../home/private.md").link("repo/linked", "../home");
    let keys = "extends = '../home/base.toml'\nlearn = ['.', 'linked', '.git', 'docs/b.md']";
    let config = Config::open(sandbox.write("repo/motjuste.toml", keys).path("repo/motjuste.toml"));
    assert_eq!(config.unwrap().learn(), [sandbox.path("repo").canonicalize().unwrap()]);
    sandbox.run("check repo/a.md").said("4 outside the project");
    let cached = contents(&sandbox, ".cache");
    assert!(!cached.is_empty() && !cached.iter().any(|(_, bytes)| has_mark(bytes)));
}

#[test]
fn a_baseline_is_not_learned() {
    let sandbox = Sandbox::new();
    let entry = format!("# motjuste baseline, format 1\na.md\tseperate\tthe {MARK} ___ key\n");
    let models = Models::new([]).learn(&[sandbox.write("known.txt", entry).path("")]).unwrap();
    assert!(models.iter().all(|model| model.as_bytes() == Model::english().as_bytes()));
}

#[test]
fn what_a_configuration_names_must_be_a_regular_file_and_is_not_quoted() {
    let sandbox = repository();
    assert!(Command::new("mkfifo").arg(sandbox.path("home/pipe")).status().unwrap().success());
    for key in ["words", "model", "baseline", "extends"] {
        for path in ["../home/pipe", "/dev/stdin", "/dev/zero"] {
            sandbox.write("repo/motjuste.toml", format!("{key} = '{path}'"));
            sandbox.run("check repo/a.md").failed_with(&["motjuste.toml", "not a regular file"]);
        }
    }
    sandbox.write("repo/motjuste.toml", "second-opinion = '../home'");
    sandbox.run("check repo/a.md").failed_with(&["pipe", "not a regular file"]);
    for name in ["home/secret.toml", "repo/.env"] {
        sandbox.write(name, format!("{MARK} = 1"));
        let outcome =
            sandbox.write("repo/motjuste.toml", format!("extends = '../{name}'")).run("check repo");
        outcome.failed_with(&[name, "line 1"]);
        assert!(!outcome.stderr.contains(MARK), "{outcome:?}");
    }
    fs::remove_file(sandbox.path("repo/motjuste.toml")).unwrap();
    assert_eq!(sandbox.link("repo/pyproject.toml", "../home/pipe").run("check repo").status, 1);
}

/// Each regular file in a folder, with its bytes.
fn contents(sandbox: &Sandbox, folder: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let mut walk = ignore::WalkBuilder::new(sandbox.path(folder));
    let entries = walk.standard_filters(false).sort_by_file_name(Ord::cmp).build().flatten();
    let files = entries.filter(|entry| entry.file_type().is_some_and(|kind| kind.is_file()));
    files.map(|file| (file.path().to_owned(), fs::read(file.path()).unwrap())).collect()
}

#[test]
fn no_random_tree_gets_anything_outside_checked_learned_or_changed() {
    const NAMES: [&str; 8] =
        ["b.md", "c.txt", "d", "d/e.md", "d/motjuste.toml", "motjuste.toml", "list.txt", "known"];
    const OUTSIDE: [&str; 6] = [
        "../home",
        "../home/private.md",
        "../home/empty",
        "../home/new",
        "../home/base.toml",
        "..",
    ];
    let (mut fixed, mut refused, mut learned) = (0, 0, 0);
    for seed in 0..24 {
        let (sandbox, mut random) = (Sandbox::new(), fastrand::Rng::with_seed(seed));
        sandbox.write("home/private.md", PRIVATE).write("home/empty", "").write("repo/a.md", WRONG);
        sandbox.write("home/base.toml", "learn = '.'\nwords = 'empty'");
        let has_git = random.bool();
        if has_git {
            sandbox.git("init -q repo");
        }
        for name in NAMES {
            let up = if name.contains('/') { "../" } else { "" };
            let target = |random: &mut fastrand::Rng| {
                let path = match random.bool() {
                    true => random.choice(NAMES).unwrap(),
                    false => random.choice(OUTSIDE).unwrap(),
                };
                match random.u8(..4) {
                    0 => sandbox.path("repo").join(path).display().to_string(),
                    _ => format!("{up}{path}"),
                }
            };
            let path = format!("repo/{name}");
            if !up.is_empty() && sandbox.path("repo/d").is_symlink() {
                continue;
            } else if random.u8(..5) < 2 {
                sandbox.link(&path, target(&mut random));
            } else if name.ends_with(".toml") {
                let mut keys = format!("learn = ['{}', '.']\n", target(&mut random));
                let key = random.choice(["words", "words", "extends", "baseline"]).unwrap();
                let file = random.choice(["list.txt", OUTSIDE[2], OUTSIDE[4]]).unwrap();
                keys += &format!("{key} = '{up}{file}'");
                sandbox.write(&path, keys);
            } else if name != "d" {
                sandbox.write(&path, if name.ends_with(".md") { WRONG } else { "" });
            }
        }
        if has_git && random.bool() {
            sandbox.git("-C repo add .");
        }
        let before = contents(&sandbox, "home");
        for flags in ["--hidden", "--write-baseline repo/known", "--fix", "-i"] {
            sandbox.write("repo/a.md", WRONG);
            let outcome = sandbox.pipe(&format!("check {flags} repo"), "a\n".repeat(9));
            assert!(outcome.status <= 2, "seed {seed}: {outcome:?}");
            let printed = outcome.stdout + &outcome.stderr;
            assert!(!printed.contains(MARK) && !printed.contains("seperate"), "seed {seed}");
            fixed += usize::from(sandbox.text("repo/a.md") != WRONG);
            refused += usize::from(printed.contains("not written"));
        }
        assert_eq!(contents(&sandbox, "home"), before, "seed {seed}");
        assert!(!sandbox.path("motjuste.toml").exists(), "seed {seed}");
        let (cached, inside) = (contents(&sandbox, ".cache"), contents(&sandbox, "repo"));
        learned += cached.len();
        assert!(!cached.iter().chain(&inside).any(|(_, bytes)| has_mark(bytes)), "seed {seed}");
    }
    assert!(fixed > 5 && refused > 5 && learned > 2, "{fixed} {refused} {learned}");
}

#[test]
fn a_fix_that_passes_the_limit_on_size_leaves_no_temporary_file() {
    let (sandbox, text) = (Sandbox::new(), WRONG.to_owned() + &"All is well.\n".repeat(900));
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -f 1; exec \"$0\" check --fix a.md", env!("CARGO_BIN_EXE_motjuste")]);
    let output = shell.current_dir(sandbox.write("a.md", &text).path("")).output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert_eq!(contents(&sandbox, ""), [(sandbox.path("a.md"), text.into_bytes())]);
}
