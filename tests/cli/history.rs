//! Predicting with a history, and keeping its file.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout};

use serde_json::{Value, json};

use crate::sandbox::{Sandbox, items, string};

/// `predict --requests`, with the history `h`.
struct Pipe(Child, BufReader<ChildStdout>);

impl Pipe {
    fn open(sandbox: &Sandbox) -> Pipe {
        let mut child = sandbox.command("predict --requests --history h").spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Pipe(child, answers)
    }

    fn ask(&mut self, request: impl ToString) -> Value {
        writeln!(self.0.stdin.as_mut().unwrap(), "{}", request.to_string()).unwrap();
        let mut line = String::new();
        self.1.read_line(&mut line).unwrap();
        serde_json::from_str(&line).unwrap()
    }

    #[track_caller]
    fn tell(&mut self, change: &str, text: &str) {
        assert_eq!(self.ask(json!({ change: text })), json!({}));
    }

    /// The words that complete a context, or that follow its last space.
    fn words(&mut self, context: &str) -> Vec<String> {
        let answer = self.ask(json!({ "context": context, "complete": true }));
        let words = items(&answer["words"]).iter();
        words.map(|one| string(&one["word"]).to_owned()).collect()
    }

    fn offers(&mut self, context: &str, word: &str) -> bool {
        self.words(context).iter().any(|one| one == word)
    }
}

impl Drop for Pipe {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

fn remembered(sandbox: &Sandbox) -> Vec<String> {
    let entries = sandbox.json("history show h");
    entries.iter().filter_map(|entry| Some(entry["remember"].as_str()?.to_owned())).collect()
}

#[test]
fn what_is_remembered_counts_at_once_in_every_process_and_repeats_count() {
    let sandbox = Sandbox::new();
    let [mut one, mut other] = [(); 2].map(|()| Pipe::open(&sandbox));
    assert!(!other.offers("Please feed Zuz", "Zuzka") && !sandbox.path("h").exists());
    (0..4).for_each(|_| one.tell("remember", "Please feed Zuzka before noon."));
    one.tell("remember", "Please feed Oddvar before noon.");
    for pipe in [&mut one, &mut other, &mut Pipe::open(&sandbox)] {
        assert_eq!(pipe.words("Please feed ")[..2], ["Zuzka", "Oddvar"]);
        assert_eq!(pipe.words("I like Zukz")[0], "Zuzka");
        assert_eq!(pipe.words("Please feed ___ before noon.")[0], "Zuzka");
    }
}

#[test]
fn forgotten_text_is_gone_from_the_file_and_from_every_answer() {
    let sandbox = Sandbox::new();
    let mut pipe = Pipe::open(&sandbox);
    pipe.tell("remember", "It rained. I told Ingeborg my secret. We went home.");
    pipe.tell("remember", "INGEBORG's cat is grey");
    assert!(pipe.offers("I told Inge", "Ingeborg"));
    let torn = sandbox.text("h") + "{\"remember\":\"And Ingeborg sa";
    sandbox.write("h", &torn).write("h.motjuste-draft", &torn);
    assert!(sandbox.run("history forget h ingeborg").succeeded().stderr.contains("2 sentences"));
    for file in std::fs::read_dir(sandbox.path("")).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap().to_lowercase();
        assert!(!text.contains("ingeborg") && !text.contains("secret"), "{text}");
    }
    assert!(!pipe.offers("I told Inge", "Ingeborg"));
    assert_eq!(remembered(&sandbox), ["It rained. We went home."]);
}

#[test]
fn a_blocked_word_is_never_offered_until_it_is_unblocked() {
    let sandbox = Sandbox::new();
    let mut pipe = Pipe::open(&sandbox);
    (0..20).for_each(|_| pipe.tell("remember", "Come as soon as possible please."));
    let phrase = json!({ "context": "Come as soon ", "phrase": true });
    pipe.tell("block", "POSSIBLE");
    assert!(!pipe.offers("as soon as ", "possible") && !pipe.offers("as soon as pos", "possible"));
    assert_eq!(pipe.ask(&phrase), json!({ "phrase": null }));
    sandbox.run("history unblock h possible").succeeded();
    assert_eq!(pipe.words("as soon as pos")[0], "possible");
    let phrase = &pipe.ask(&phrase)["phrase"];
    assert!(phrase["text"] == "as possible please" && phrase["probability"].as_f64() > Some(0.5));
}

#[test]
fn the_writers_own_swearing_and_case_are_offered_but_not_their_typos() {
    let sandbox = Sandbox::new();
    let mut pipe = Pipe::open(&sandbox);
    assert!(!pipe.offers("You silly basta", "bastard"));
    let text = "That bastard will definately call. Seperate them. We met Dawn at dawn.";
    (0..3).for_each(|_| pipe.tell("remember", text));
    assert!(pipe.offers("You silly basta", "bastard"));
    assert!(!pipe.offers("That bastard will ", "definately") && !pipe.offers("Sep", "Seperate"));
    assert!(pipe.offers("That bastard will definat", "definitely"));
    assert_eq!([&pipe.words("We met ")[0], &pipe.words("We met Dawn at ")[0]], ["Dawn", "dawn"]);
}

#[test]
fn two_writers_and_one_who_forgets_lose_nothing() {
    let sandbox = &Sandbox::new();
    std::thread::scope(|scope| {
        for writer in ["a", "b"] {
            scope.spawn(move || {
                let mut pipe = Pipe::open(sandbox);
                (0..60).for_each(|turn| pipe.tell("remember", &format!("{writer} {turn}")));
            });
        }
        let mut pipe = Pipe::open(sandbox);
        for _ in 0..20 {
            pipe.tell("remember", "a passing thought");
            pipe.tell("forget", "thought");
        }
    });
    let all = remembered(sandbox);
    for writer in ["a", "b"] {
        let own = all.iter().filter(|text| text.starts_with(writer)).cloned();
        assert!(own.eq((0..60).map(|turn| format!("{writer} {turn}"))), "{all:?}");
    }
}

#[test]
fn a_killed_writer_loses_only_what_it_had_not_answered() {
    let (sandbox, mut count) = (Sandbox::new(), 0);
    let entry = |number: usize| format!("{number} {}", "word ".repeat(4000).trim());
    for round in 1..6 {
        let mut pipe = Pipe::open(&sandbox);
        (count..count + round).for_each(|number| pipe.tell("remember", &entry(number)));
        let last = json!({ "remember": entry(count + round) });
        writeln!(pipe.0.stdin.as_mut().unwrap(), "{last}").unwrap();
        drop(pipe);
        let all = remembered(&sandbox);
        assert!(all.len() >= count + round && all.iter().cloned().eq((0..all.len()).map(entry)));
        count = all.len();
    }
}

#[test]
fn a_file_that_breaks_off_at_any_byte_keeps_its_whole_entries() {
    let (sandbox, whole) = (Sandbox::new(), include_bytes!("../fixtures/v1.history"));
    let texts = |len: usize| {
        sandbox.write("h", &whole[..len]);
        motjuste::History::open(sandbox.path("h")).unwrap().remember("More.").unwrap();
        motjuste::History::open(sandbox.path("h")).unwrap().texts().unwrap()
    };
    let all = texts(whole.len());
    for len in 0..whole.len() {
        let kept = String::from_utf8_lossy(&whole[..len]).matches(".\"}").count();
        assert_eq!(texts(len), [&all[..kept], &all[2..]].concat());
    }
}

#[test]
fn the_first_format_opens_however_an_editor_saved_it() {
    let (sandbox, released) = (Sandbox::new(), include_str!("../fixtures/v1.history"));
    for text in [released.to_owned(), format!("\u{feff}{}\r\n", released.replace('\n', "\r\n"))] {
        let shown = sandbox.write("h", text).run("history show h").succeeded().stdout;
        assert!(shown.contains("Bring the \"blue\" café cups."), "{shown}");
        assert!(shown.contains("blocked: possible"), "{shown}");
        let predicted = sandbox.pipe("predict --history h --top 1", "We sail to");
        assert_eq!(predicted.stdout, "Brindlewick\n");
    }
}

#[test]
fn a_file_that_is_no_history_is_refused_and_left_as_it_was() {
    let sandbox = Sandbox::new();
    for (contents, cause) in [
        ("My diary", "not a motjuste history"),
        ("{\"text\":\"a corpus\"}\n", "not a motjuste history"),
        ("{\"motjuste_history\":2}\n", "later release"),
        ("{\"motjuste_history\":1}\n{\"remem\n{\"block\":\"a\"}\n", "line 2"),
    ] {
        sandbox.write("notes", contents);
        for command in
            ["history add notes a", "history forget notes a", "predict a --history notes"]
        {
            sandbox.run(command).failed_with(&["notes", cause]);
        }
        assert_eq!(sandbox.text("notes"), contents);
    }
    sandbox.run("history add . a").failed_with(&["not a file"]);
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_it_and_a_link_to_it_stays_one() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.write("was-open", "").link("h", "was-open");
    for (command, file) in [("add new One.", "new"), ("add h One.", "h"), ("forget h one", "h")] {
        sandbox.run(&format!("history {command}")).succeeded();
        assert_eq!(sandbox.path(file).metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
    assert!(sandbox.path("h").is_symlink() && !sandbox.text("was-open").contains("One"));
}

#[test]
fn a_bad_request_gets_an_error_and_the_pipe_stays_open() {
    let sandbox = Sandbox::new();
    let mut pipe = Pipe::open(&sandbox);
    let bad = r#"nonsense|["a"]||{}|{"context":1}|{"context":"a","top":0}|{"context":"a","tpo":1}|{"forget":" "}|{"block":"a b"}|{"remember":"a","context":"b"}"#;
    for request in bad.split('|') {
        assert!(pipe.ask(request)["error"].is_string(), "{request}");
    }
    let answer = pipe.ask(json!({ "context": "Name: ___. It has a number", "blank": false }));
    assert_eq!(answer["words"][0]["word"], "of");
    let without = sandbox.pipe("predict --requests", r#"{"remember":"a"}"#).json();
    assert!(string(&without[0]["error"]).contains("--history") && !sandbox.path("h").exists());
}
