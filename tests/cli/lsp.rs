//! `motjuste lsp`, from the side of an editor.

use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::{Child, ChildStdout};

use motjuste::{Markup, Model, Sensitivity, Utf16Index};
use serde_json::{Value, json};

use crate::sandbox::{Sandbox, items, string};

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    sandbox: Sandbox,
    uri: String,
    version: u64,
    warnings: Vec<String>,
}

impl Editor {
    fn spawn(arguments: &str) -> Editor {
        let sandbox = Sandbox::new();
        let mut server = sandbox.command(arguments).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Editor { server, replies, sandbox, uri: String::new(), version: 0, warnings: Vec::new() }
    }

    fn start(encoding: &str) -> Editor {
        let mut editor = Editor::spawn("lsp");
        let root = format!("file://{}", editor.sandbox.path("").display());
        let capabilities = json!({
            "general": { "positionEncodings": [encoding] },
            "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } },
        });
        let reply =
            editor.ask("initialize", json!({ "rootUri": root, "capabilities": capabilities }));
        assert_eq!(reply["capabilities"]["positionEncoding"], encoding);
        editor
    }

    fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut head = String::new();
            while !head.ends_with("\r\n\r\n") {
                assert!(self.replies.read_line(&mut head).unwrap() > 0, "the server has ended");
            }
            let mut body = vec![0; head["Content-Length:".len()..].trim().parse().unwrap()];
            self.replies.read_exact(&mut body).unwrap();
            let message: Value = serde_json::from_slice(&body).unwrap();
            if message["method"] == "window/showMessage" {
                self.warnings.push(message["params"]["message"].to_string());
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }));
        self.wait_for(|message| message["id"] == 1)["result"].take()
    }

    fn ask_at(&mut self, method: &str, line: usize, character: usize) -> Value {
        let at = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": self.uri }, "position": at, "range": { "start": at, "end": at }, "context": { "diagnostics": [] } });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn open(&mut self, name: &str, text: &str) {
        self.uri = format!("file://{}", self.sandbox.path(name).display());
        let item =
            json!({ "uri": self.uri, "languageId": "", "version": self.version, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": item }));
    }

    fn edit(&mut self, range: &Value, text: &str) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.tell("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": text }] }));
    }

    /// Carries out the action whose title starts so.
    fn act(&mut self, line: usize, character: usize, title: &str) {
        let actions = self.ask_at("codeAction", line, character);
        let action = items(&actions).iter().find(|one| string(&one["title"]).starts_with(title));
        let action = action.unwrap_or_else(|| panic!("{title} is not in {actions}"));
        match action["edit"]["changes"][&self.uri].as_array() {
            Some(edits) => edits
                .iter()
                .rev()
                .for_each(|edit| self.edit(&edit["range"], string(&edit["newText"]))),
            None => drop(self.ask("workspace/executeCommand", action["command"].clone())),
        }
    }

    /// The next diagnostics of the present version.
    fn published(&mut self) -> Value {
        let version = self.version;
        self.wait_for(|message| message["params"]["version"] == version)["params"]["diagnostics"]
            .take()
    }

    /// The same, each as `line:character code`.
    fn diagnostics(&mut self) -> Vec<String> {
        let show = |one: &Value| {
            let start = &one["range"]["start"];
            format!("{}:{} {}", start["line"], start["character"], string(&one["code"]))
        };
        items(&self.published()).iter().map(show).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = (self.server.kill(), self.server.wait());
    }
}

fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

#[test]
fn a_writer_fixes_accepts_silences_ignores_and_completes() {
    let mut editor = Editor::start("utf-16");
    editor.open("a.md", "🙂 You will recieve it.\r\n\r\nIt is better then ever.\r\n\r\nIt is definately so.\r\n\r\nWe are seperate.\r\n\r\n`as soon as po` as soon as po");
    assert_eq!(editor.diagnostics()[..2], ["0:12 NON_WORD", "2:13 CONFUSABLE_THAN_THEN"]);
    assert!(
        editor.ask_at("hover", 2, 14)["contents"]["value"].as_str().unwrap().contains("Reason: ")
    );
    assert_eq!(editor.ask_at("completion", 8, 29)["items"][0]["label"], "possible");
    assert_eq!(editor.ask_at("completion", 8, 14)["items"], json!([]));
    editor.edit(&range((8, 0), (9, 0)), "");
    editor.act(0, 13, "Replace with \"receive\"");
    editor.act(2, 14, "Silence");
    editor.act(4, 8, "Accept");
    assert_eq!(editor.diagnostics(), ["6:7 NON_WORD"]);
    assert_eq!(
        editor.sandbox.text("motjuste.toml"),
        "silence = [\"than, then\"]\naccept = [\"definately\"]\n"
    );
    editor.act(6, 8, "Ignore");
    assert!(editor.diagnostics().is_empty());
}

#[test]
fn the_word_being_typed_is_left_alone_and_all_that_is_sure_is_fixed_at_once() {
    let mut editor = Editor::start("utf-8");
    editor.open("a.rs", "// Café is neccessary here.\n// You will reciev");
    editor.edit(&range((1, 18), (1, 18)), "e");
    assert_eq!(editor.diagnostics(), ["0:12 NON_WORD"]);
    editor.edit(&range((1, 19), (1, 19)), " it.");
    assert_eq!(editor.diagnostics(), ["0:12 NON_WORD", "1:12 NON_WORD"]);
    editor.act(1, 13, "Fix all");
    assert!(editor.diagnostics().is_empty());
}

#[test]
fn a_changed_config_takes_effect_and_a_broken_one_gives_one_message() {
    let mut editor = Editor::start("utf-16");
    editor.open("a.txt", "You will recieve it.");
    assert_eq!(editor.diagnostics().len(), 1);
    let put = |Editor { sandbox, .. }: &Editor, text| {
        let new = sandbox.write("new", text).path("new");
        std::fs::rename(new, sandbox.path("motjuste.toml")).unwrap();
    };
    put(&editor, "accept = ['recieve']");
    assert!(editor.diagnostics().is_empty());
    put(&editor, "accept = [");
    for _ in 0..3 {
        editor.edit(&range((0, 0), (0, 0)), " ");
        assert!(editor.diagnostics().is_empty());
    }
    assert!(matches!(&editor.warnings[..], [only] if only.contains("motjuste.toml: line 1")));
}

#[test]
fn neither_a_malformed_message_nor_a_huge_file_ends_the_server() {
    let mut editor = Editor::start("utf-16");
    editor.send("{ not json");
    editor.wait_for(|message| message["error"]["code"] == -32700);
    editor.tell("textDocument/didOpen", json!(7));
    assert_eq!(editor.ask("textDocument/hover", json!({})), Value::Null);
    editor.open("a.txt", &"so on ".repeat(700_000));
    assert!(editor.diagnostics().is_empty() && editor.warnings[0].contains("over the limit"));
    editor.edit(&range((0, 0), (99, 99)), "You will recieve it.");
    assert_eq!(editor.diagnostics().len(), 1);
    editor.ask("shutdown", Value::Null);
    editor.tell("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn diagnostics_after_random_edits_are_those_of_a_fresh_check() {
    const PIECES: &str = "It is better then ever. |You will recieve |the |a apple |him self |teh |🙂 |`|\n\n|\r\n| |```\n";
    let pieces = Vec::from_iter(PIECES.split('|'));
    let (mut editor, model, mut rng) =
        (Editor::start("utf-16"), Model::english(), fastrand::Rng::with_seed(1));
    let (mut text, mut found) = (String::new(), 0);
    editor.open("a.md", "");
    for _ in 0..150 {
        let place = |byte| {
            let at = text.floor_char_boundary(byte);
            at - usize::from(text[..at].ends_with('\r'))
        };
        let start = place(rng.usize(..=text.len()));
        let (end, piece) = (place(start + rng.usize(..6)).max(start), rng.choice(&pieces).unwrap());
        let index = Utf16Index::new(&text);
        editor.edit(&range(index.line_and_column(start), index.line_and_column(end)), piece);
        text.replace_range(start..end, piece);
        let index = Utf16Index::new(&text);
        let show = |one: motjuste::Finding| {
            let (line, character) = index.line_and_column(one.span.start);
            format!("{line}:{character} {}", one.rule())
        };
        let checker = model.checker().markup(Markup::Markdown);
        let mut fresh = checker.check(&text).unwrap();
        let mut hints = checker.sensitivity(Sensitivity::High).check(&text).unwrap();
        let overlap = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
        hints.retain(|hint| !fresh.iter().any(|one| overlap(&one.span, &hint.span)));
        fresh.extend(hints);
        let fresh = Vec::from_iter(fresh.into_iter().map(show));
        assert_eq!(editor.diagnostics(), fresh, "{text:?}");
        found += fresh.len();
    }
    assert!(found > 150);
}

#[test]
fn a_line_is_offered_to_be_ignored_only_where_all_else_reads_as_before() {
    let mut editor = Editor::start("utf-16");
    for (name, text, is_offered) in [
        ("a.md", "We will recieve the letter.\n", true),
        ("a.txt", "We will recieve the letter.\nIt is long.\n", true),
        ("a.py", "# We will recieve the letter.\n", true),
        ("a.rst", "We will recieve the letter.\n", true),
        ("b.py", "\"\"\"We do recieve the letter.\"\"\"\n", false),
        ("b.md", "| So we recieve it | b |\n|---|---|\n", false),
        ("c.md", "We will recieve the letter.\\\nIt is long.\n", false),
        ("d.md", "# How to recieve mail {#mail}\n", false),
        ("e.md", "We will recieve the `long\nletter` today.\n", false),
    ] {
        editor.open(name, text);
        let actions = editor.ask_at("codeAction", 0, 12).to_string();
        assert!(actions.contains("Replace"), "{text}");
        assert_eq!(actions.contains("Ignore this line"), is_offered, "{text}");
    }
}

#[test]
fn a_mistyped_directive_is_marked() {
    let mut editor = Editor::start("utf-16");
    editor.open("a.md", "So it is.\n\n<!-- motjuste: of -->\n");
    assert_eq!(editor.diagnostics(), ["2:0 UNKNOWN_DIRECTIVE"]);
}

#[test]
fn the_permit_holds_in_the_editor() {
    let mut editor = Editor::start("utf-16");
    for (name, text, offered) in [
        ("[slug].md", "We will recieve the letter.", [true, true]),
        ("testdata/a.md", "We will recieve the letter.", [true, false]),
        ("a.md", "We sat in the [the garden](a.md) all day.", [false, false]),
    ] {
        editor.open(name, text);
        assert_eq!(editor.diagnostics().len(), 1, "{name}");
        let actions = editor.ask_at("codeAction", 0, 12).to_string();
        assert_eq!(["Replace", "Fix all"].map(|title| actions.contains(title)), offered, "{name}");
    }
}

#[test]
fn the_baseline_the_word_list_and_the_severity_are_heeded() {
    let (mut editor, old) = (Editor::start("utf-16"), "You will recieve a letter.");
    editor.sandbox.write("a.md", old).write("words.txt", "").run("check --write-baseline known .");
    let config = "baseline = 'known'\nwords = 'words.txt'\nseverity = 'hint'\nexclude = ['new/']";
    editor.sandbox.write("motjuste.toml", config);
    editor.open("new/a.md", old);
    assert!(editor.diagnostics().is_empty());
    editor.tell("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri } }));

    editor.open("a.md", &format!("It is a seperate matter. {old}"));
    let severities =
        |all: Value| Vec::from_iter(items(&all).iter().map(|one| one["severity"].clone()));
    assert_eq!(severities(editor.published()), [4]);
    let settings = json!({ "settings": { "motjuste": { "severity": "error" } } });
    editor.tell("workspace/didChangeConfiguration", settings);
    assert_eq!(severities(editor.published()), [1]);
    editor.act(0, 9, "Accept");
    assert!(editor.diagnostics().is_empty());
    assert_eq!(editor.sandbox.text("words.txt"), "seperate\n");
}

#[test]
fn a_model_that_is_overwritten_in_place_does_no_harm() {
    let mut editor = Editor::start("utf-16");
    editor
        .sandbox
        .write("m.model", Model::english().as_bytes())
        .write("motjuste.toml", "model = 'm.model'");
    editor.open("a.txt", "You will recieve it.");
    assert_eq!(editor.diagnostics().len(), 1);
    editor.sandbox.write("m.model", "cut short");
    editor.edit(&range((0, 0), (0, 0)), "It is a seperate matter. ");
    assert_eq!((editor.diagnostics().len(), editor.warnings.len()), (2, 1));
}

#[test]
fn the_protocol_is_kept_with_an_editor_that_knows_little() {
    let mut editor = Editor::spawn("lsp");
    let error_of = |editor: &mut Editor, method: Value| {
        editor.send(json!({ "jsonrpc": "2.0", "id": 7, "method": method }));
        editor.wait_for(|message| message["id"] == 7)["error"]["code"].take()
    };
    assert_eq!(error_of(&mut editor, "shutdown".into()), -32002);
    editor.ask("initialize", json!({ "capabilities": { "workspace": { "configuration": true } } }));
    assert_eq!(error_of(&mut editor, 5.into()), -32600);

    editor.tell("initialized", json!({}));
    let id = editor.wait_for(|message| message["method"] == "workspace/configuration")["id"].take();
    editor.send(json!({ "jsonrpc": "2.0", "id": id, "result": [{ "completion": false }] }));
    editor.open("a.txt", "You will recieve it.");
    assert_eq!(editor.ask_at("completion", 0, 6), Value::Null);

    let command = editor.ask_at("codeAction", 0, 10)[0].take();
    editor.send(json!({ "jsonrpc": "2.0", "id": 2, "method": "workspace/executeCommand", "params": command }));
    let applied = editor.wait_for(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(applied["params"]["edit"]["changes"][&editor.uri][0]["newText"], "receive");
    editor.ask("shutdown", Value::Null);
    assert_eq!(error_of(&mut editor, "workspace/executeCommand".into()), -32600);
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_worked_on() {
    let mut editor = Editor::start("utf-16");
    editor.open("a.md", &"You will recieve it. ".repeat(2000));
    let at = json!({ "textDocument": { "uri": editor.uri }, "position": { "line": 0, "character": 10 } });
    // The first keeps the server busy while the others arrive.
    for id in [7, 8, 9] {
        editor.send(
            json!({ "jsonrpc": "2.0", "id": id, "method": "textDocument/hover", "params": at }),
        );
    }
    editor.tell("$/cancelRequest", json!({ "id": 8 }));
    assert_eq!(editor.wait_for(|message| message["id"] == 8)["error"]["code"], -32800);
    assert!(editor.wait_for(|message| message["id"] == 9)["result"].is_object());
}

#[test]
fn a_cell_of_a_notebook_is_read_by_its_language_with_its_project_s_words() {
    let mut editor = Editor::start("utf-16");
    let notebook =
        editor.sandbox.write("d/motjuste.toml", "accept = ['seperate']").path("d/a.ipynb");
    for (language, text, found) in [
        ("markdown", "You `recieve` a seperate letter, and recieve it.", &["0:37 NON_WORD"][..]),
        ("python", "teh = 1  # You will recieve it.", &["0:20 NON_WORD"]),
        ("raw", "You will recieve it.", &[]),
    ] {
        let uri = format!("vscode-notebook-cell:{}#{language}", notebook.display());
        let item = json!({ "uri": uri, "languageId": language, "version": 0, "text": text });
        editor.tell("textDocument/didOpen", json!({ "textDocument": item }));
        assert_eq!(editor.diagnostics(), found);
    }
    assert_eq!(editor.warnings, [""; 0]);
}

#[test]
fn completions_draw_on_a_history_and_mend_what_was_typed() {
    let mut editor = Editor::spawn("lsp --history h");
    editor.ask("initialize", json!({ "capabilities": {} }));
    editor.sandbox.pipe("history add h", "We feed Zuzka her supper.\n\n".repeat(20)).succeeded();
    editor.open("a.md", "We feed Zukz");
    let items = editor.ask_at("completion", 0, 12)["items"].take();
    assert_eq!(
        items[0]["textEdit"],
        json!({ "range": range((0, 8), (0, 12)), "newText": "Zuzka" })
    );
    assert_eq!(items[0]["filterText"], "Zukz");
    assert_eq!(items.as_array().unwrap().last().unwrap()["label"], "Zuzka her supper");
}

#[test]
fn what_only_high_sensitivity_finds_is_a_hint_unless_that_is_turned_off() {
    let text = include_str!("../../examples/letter.txt");
    let model = Model::english();
    let starts = |sensitivity| {
        let findings = model.checker().sensitivity(sensitivity).check(text).unwrap();
        Vec::from_iter(findings.iter().map(|one| (one.line - 1, one.column - 1)))
    };
    let (sure, mut doubts) = (starts(Sensitivity::Low), starts(Sensitivity::High));
    doubts.retain(|start| !sure.contains(start));
    let shown = |config: &str, settings: Value| {
        let mut editor = Editor::start("utf-32");
        editor.sandbox.write("motjuste.toml", format!("sensitivity = 'low'\n{config}"));
        editor.tell("workspace/didChangeConfiguration", json!({ "settings": settings }));
        editor.open("a.txt", text);
        let mut places = [Vec::new(), Vec::new()];
        for one in items(&editor.published()) {
            let number = |field| one["range"]["start"][field].as_u64().unwrap() as usize;
            places[usize::from(one["severity"] == 4)].push((number("line"), number("character")));
        }
        (places, editor)
    };
    let (places, mut editor) = shown("", json!({}));
    assert_eq!(places, [sure.clone(), doubts.clone()]);
    let (line, column) = doubts[0];
    assert!(editor.ask_at("codeAction", line, column).to_string().contains("Replace with"));
    assert_eq!(shown("hints = false", json!({ "hints": true })).0, [sure.clone(), Vec::new()]);
    assert_eq!(shown("", json!({ "hints": false })).0, [sure, Vec::new()]);
}
