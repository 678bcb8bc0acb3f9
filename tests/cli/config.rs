use crate::language::MISTAKE;
use crate::sandbox::Sandbox;

const TEXT: &str = "This one is better then the other. You will recieve it.\n";

#[test]
fn the_nearest_file_applies() {
    let sandbox = Sandbox::new();
    sandbox
        .write("motjuste.toml", "\u{feff}accept = [\"Recieve\"]\r\nexclude = [\"old/\"]\r\n")
        .write("a/b/c.txt", TEXT)
        .write("old/d.txt", TEXT);
    sandbox
        .write("quiet/motjuste.toml", "silence = [\"then than\"]\nsensitivity = \"low\"")
        .write("quiet/e.txt", TEXT);
    sandbox
        .write("own/motjuste.toml", "model = \"m.model\"")
        .write("own/m.model", include_bytes!("../fixtures/v1.model"))
        .write("own/f.txt", MISTAKE);
    assert_eq!(
        sandbox.run("check --format json .").findings(),
        ["1:20 then>than", "1:17 vorr>vor", "1:45 recieve>receive"]
    );
    sandbox.run("check old/d.txt").succeeded();
    assert_eq!(sandbox.run("check --format json --no-config old/d.txt").findings().len(), 2);
}

#[test]
fn an_unknown_key_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("motjuste.toml", "accept = []\nsensitivty = \"low\"").write("a.txt", TEXT);
    sandbox.run("check a.txt").failed_with(&["motjuste.toml", "line 2", "`sensitivty`"]);
}
