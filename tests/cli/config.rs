use crate::language::MISTAKE;
use crate::sandbox::Sandbox;

const TEXT: &str = "This one is better then the other. You will recieve it.\n";

#[test]
fn the_nearest_file_applies() {
    let sandbox = Sandbox::new();
    sandbox.write("motjuste.toml", "\u{feff}accept = [\"Recieve\"]\r\nexclude = [\"old/\"]\r\n");
    sandbox.write("a/b/c.txt", TEXT).write("old/d.txt", TEXT).write("quiet/e.txt", TEXT);
    sandbox.write("quiet/motjuste.toml", "silence = [\"then than\"]\nsensitivity = \"low\"");
    sandbox.write("own/motjuste.toml", "model = \"m.model\"").write("own/f.txt", MISTAKE);
    sandbox.write("own/m.model", include_bytes!("../fixtures/v4.model"));
    let found = sandbox.check(".").findings();
    assert_eq!(found, ["1:20 then>than", "1:17 vorr>vor", "1:45 recieve>receive"]);
    sandbox.run("check old/d.txt").succeeded();
    assert_eq!(sandbox.check("--no-config old/d.txt").findings().len(), 2);
}

#[test]
fn an_unknown_key_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("motjuste.toml", "accept = []\nsensitivty = \"low\"").write("a.txt", TEXT);
    sandbox.run("check a.txt").failed_with(&["motjuste.toml", "line 2", "`sensitivty`"]);
}

#[test]
fn a_file_extends_another_and_cannot_undo_what_the_root_excludes() {
    let sandbox = Sandbox::new();
    sandbox.write("motjuste.toml", "accept = ['recieve']\nexclude = ['old/']");
    sandbox.write("old/a/motjuste.toml", "").write("old/b/motjuste.toml", "broken");
    sandbox.write("pkg/motjuste.toml", "extends = '../motjuste.toml'\naccept = ['seperate']");
    for name in ["old/a/a.txt", "old/b/a.txt", "pkg/a.txt"] {
        sandbox.write(name, format!("{TEXT}It is a seperate matter."));
    }
    assert_eq!(sandbox.check(".").findings(), ["1:20 then>than"]);
    sandbox.write("motjuste.toml", "extends = 'pkg/motjuste.toml'");
    sandbox.run("check pkg").failed_with(&["motjuste.toml", "circle"]);
}

#[test]
fn a_pyproject_counts_if_it_has_a_table_for_motjuste() {
    let sandbox = Sandbox::new();
    let tables = "[project]\nname = 'a'\n\n[tool.motjuste]\naccept = ['then']\n\n[tool.other]\n";
    sandbox.write("pyproject.toml", tables).write("pkg/a.txt", TEXT);
    sandbox.write("pkg/pyproject.toml", "[project]\ndependencies = ['motjuste']");
    sandbox.pipe("check -i pkg/a.txt", "a\n").succeeded();
    assert_eq!(sandbox.text("pyproject.toml"), tables.replace("'then'", "'then', \"recieve\""));
    sandbox.write("pyproject.toml", "[tool.motjuste]\nacept = []");
    sandbox.run("check pkg").failed_with(&["pyproject.toml", "line 2", "`acept`"]);
}

#[test]
fn hidden_files_are_checked_on_request_but_never_those_of_git() {
    let sandbox = Sandbox::new();
    sandbox.write(".github/a.md", TEXT).write(".git/COMMIT_EDITMSG", TEXT);
    sandbox.run("check .").succeeded();
    assert_eq!(sandbox.check("--hidden .").json().len(), 2);
    assert_eq!(sandbox.write("motjuste.toml", "hidden = true").check(".").json().len(), 2);
}

#[test]
fn a_mark_outranks_the_flag_for_an_encoding_and_that_outranks_the_key() {
    let (sandbox, text) = (Sandbox::new(), b"The caf\xe9 will recieve it.");
    sandbox.write("motjuste.toml", "encoding = 'koi8-r'").write("a.txt", text);
    assert!(sandbox.run("check a.txt").stdout.contains("cafИ"));
    assert!(sandbox.run("check --encoding latin1 a.txt").stdout.contains("café"));
    sandbox.write("a.txt", "\u{feff}The café will recieve it.");
    assert!(sandbox.run("check --encoding latin1 a.txt").stdout.contains("café"));
    sandbox.write("motjuste.toml", "encoding = 'latin-0'");
    sandbox.run("check a.txt").failed_with(&["motjuste.toml", "line 1", "unknown encoding"]);
}

#[test]
fn a_file_that_is_not_utf8_is_named_and_the_others_are_checked() {
    let sandbox = Sandbox::new();
    let outcome =
        sandbox.write("a.txt", b"One\ncaf\xe9").write("b.txt", TEXT).run("check --format short .");
    outcome.failed_with(&["a.txt", "line 2", "--encoding"]);
    assert!(outcome.stdout.contains("b.txt"), "{outcome:?}");
}
