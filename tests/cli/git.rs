//! What git is asked, and what it is not let do.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::sandbox::Sandbox;

const WRONG: &str = "You will recieve a letter.\n";

fn committed(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(name, text)| _ = sandbox.write(name, text));
    sandbox.commit();
    sandbox
}

#[test]
fn a_walk_takes_the_files_that_git_lists_and_does_not_call_generated() {
    let attributes = "[attr]made linguist-generated\napi/** made\nlib/* linguist-vendored=1\n";
    let tracked =
        ["a.txt", "api/a.md", "gone.md", "lib/a.md", "lib/ours/a.md"].map(|name| (name, WRONG));
    let sandbox = committed(&[&tracked[..], &[(".gitattributes", attributes)]].concat());
    fs::remove_file(sandbox.path("gone.md")).unwrap();
    sandbox.write(".gitignore", "*.txt\nbuild/\n").write(".git/info/exclude", "mine.md\n");
    for name in ["b.txt", "build/a.md", "mine.md", "new [1].md", "inner/a.md", "inner/a.txt"] {
        sandbox.write(name, WRONG);
    }
    sandbox.git("init -q inner");
    assert_eq!(
        sandbox.check(".").each("path"),
        ["a.txt", "inner/a.md", "inner/a.txt", "lib/ours/a.md", "new [1].md"]
    );
    assert_eq!(sandbox.check("build").each("path"), ["build/a.md"]);
    let without_git =
        sandbox.command("check --format short inner").env("PATH", "").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&without_git.stdout).lines().count(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_unicode() {
    let sandbox = committed(&[(".gitattributes", "*.txt linguist-generated")]);
    for name in [&b"caf\xe9.md"[..], b"caf\xe9.txt"] {
        let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(name);
        fs::write(sandbox.path("").join(name), WRONG).unwrap();
    }
    for flags in [".", "--since HEAD"] {
        assert_eq!(sandbox.check(flags).each("path"), ["caf\u{fffd}.md"]);
    }
}

#[test]
fn a_submodule_is_part_of_its_repository_and_a_linked_work_tree_is_not() {
    let sandbox = committed(&[("a.md", WRONG)]);
    sandbox.git("worktree add -q vendor/topic");
    sandbox.git("-c protocol.file.allow=always submodule add -q ./ deps/part");
    sandbox.git("-c protocol.file.allow=always submodule add -q ./ part");
    assert_eq!(sandbox.check(".").each("path"), ["a.md", "part/a.md", "vendor/topic/a.md"]);
}

#[test]
fn a_plain_check_runs_no_program_that_the_repository_names() {
    let sandbox = committed(&[("a.md", WRONG), (".gitattributes", "* filter=x diff=x")]);
    let script = format!("#!/bin/sh\ntouch '{}'\n", sandbox.path("ran").display());
    let program =
        sandbox.write(".git/hooks/post-index-change", script).path(".git/hooks/post-index-change");
    fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
    for key in
        ["core.fsmonitor", "core.pager", "filter.x.clean", "diff.x.textconv", "diff.external"]
    {
        sandbox.git(&format!("config {key} {}", program.display()));
    }
    sandbox.write("motjuste.toml", "learn = '.'").run("check --fix .").succeeded();
    assert!(!sandbox.path("ran").exists());
    sandbox.git("ls-files --others");
    assert!(sandbox.path("ran").exists());
}

#[test]
fn since_is_misled_by_no_hook_link_filter_or_ignore_file() {
    let sandbox = Sandbox::new();
    sandbox.write(".gitattributes", "b.txt filter=turned").link("link.md", "d/a.md").git("init -q");
    sandbox.git("config filter.turned.clean tac");
    sandbox.git("config filter.turned.smudge tac");
    let old = format!("{WRONG}\nAll is well.\n\nSo it is.\n");
    ["d/a.md", "d/b.txt", "d/same.md"].iter().for_each(|name| _ = sandbox.write(name, &old));
    sandbox.commit();
    let new = old + "\nIt is a seperate matter.\n";
    sandbox.write("d/a.md", &new).write("d/b.txt", &new).write(".gitignore", "*.txt");
    assert_eq!(sandbox.check("--since HEAD link.md").findings(), ["7:9 seperate>separate"]);
    let mut in_hook = sandbox.command("check --format short --since HEAD d");
    in_hook.env("GIT_DIR", sandbox.path(".git")).env("GIT_INDEX_FILE", "none");
    let output = in_hook.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    let places: Vec<_> = printed.lines().filter_map(|line| line.split(": ").next()).collect();
    assert_eq!(places, ["d/a.md:7:9", "d/b.txt:7:9"]);
}

#[test]
fn since_reports_the_slip_that_a_deleted_line_creates_and_no_old_one_beside_it() {
    let old = "We recieve it in a\nvery large\nenvelope. It is a seperate part of\nall the rest, or\nof it.\n";
    let sandbox = committed(&[("a.md", old)]);
    let new = old.replace("very large\n", "").replace("all the rest, or\n", "");
    let outcome = sandbox.write("a.md", &new).run("check --fix --format json --since HEAD");
    assert_eq!(outcome.findings(), ["1:18 a>an", "2:33 of\nof>of"]);
    assert_eq!(sandbox.text("a.md"), new);
}

#[test]
fn the_comments_of_a_commit_message_start_as_git_says() {
    let sandbox = committed(&[("a", "")]);
    for (setting, marker) in [(";", ";"), ("auto", "%")] {
        sandbox.git(&format!("config core.commentChar {setting}"));
        let message = format!("Add a line\n\n# It is a seperate matter.\n\n{marker} {WRONG}");
        assert_eq!(sandbox.findings(".git/COMMIT_EDITMSG", message), ["3:11 seperate>separate"]);
    }
}
