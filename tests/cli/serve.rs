use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use crate::language::MISTAKE;
use crate::sandbox::Sandbox;

struct Server {
    child: Child,
    address: String,
    sandbox: Sandbox,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Reply {
    fn read(mut stream: TcpStream) -> Reply {
        let mut whole = String::new();
        stream.read_to_string(&mut whole).unwrap();
        let (head, body) = whole.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.to_lowercase(), body: body.into() }
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.body).expect(&self.body)
    }
}

impl Server {
    fn start(flags: &str) -> Server {
        let sandbox = Sandbox::new();
        let mut child = sandbox.command(&format!("serve --port 0{flags}")).spawn().unwrap();
        let line = BufReader::new(child.stderr.as_mut().unwrap()).lines().next().unwrap().unwrap();
        Server {
            address: line.strip_prefix("Listening on http://").expect(&line).into(),
            child,
            sandbox,
        }
    }

    /// Sends the head of a request, with a body of `length` to follow.
    fn begin(&self, route: &str, length: usize) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        write!(stream, "{route} HTTP/1.1\r\nHost: localhost\r\nOrigin: https://example.org\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n").unwrap();
        stream
    }

    fn send(&self, route: &str, body: impl ToString) -> Reply {
        let body = body.to_string();
        let mut stream = self.begin(route, body.len());
        stream.write_all(body.as_bytes()).unwrap();
        Reply::read(stream)
    }

    fn form(&self, pairs: &[(&str, &str)]) -> Reply {
        self.send(
            "POST /v2/check",
            form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish(),
        )
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

#[test]
fn the_api_answers_as_the_commands_do() {
    let (server, text) = (Server::start(""), "🙂 It is better then ever.");
    let mut printed = server.sandbox.pipe("check --format json", text).json();
    printed[0].as_object_mut().unwrap().shift_remove("path");
    assert_eq!(
        server.send("POST /v1/check", json!({ "text": text })).json(),
        json!({ "findings": printed })
    );
    let printed =
        &server.sandbox.pipe("predict --top 3 --complete --format json", "as soon as po").json()[0];
    assert_eq!(
        &server
            .send(
                "POST /v1/predict",
                json!({ "context": "as soon as po", "top": 3, "complete": true })
            )
            .json(),
        printed
    );
}

#[test]
fn the_page_may_not_be_framed_and_can_tell_whether_there_is_a_history() {
    for (flags, has_history) in [("", false), (" --history history.jsonl", true)] {
        let server = Server::start(flags);
        assert!(server.send("GET /", "").head.contains("frame-ancestors 'none'"));
        assert_eq!(server.send("GET /health", "").json()["history"], has_history);
    }
}

#[test]
fn every_described_route_exists_and_errors_are_json() {
    let server = Server::start("");
    for (path, methods) in server.send("GET /openapi.json", "").json()["paths"].as_object().unwrap()
    {
        for (method, described) in methods.as_object().unwrap() {
            let status = server.send(&format!("{} {path}", method.to_uppercase()), "").status;
            assert!(
                described["responses"].get(status.to_string()).is_some(),
                "{method} {path} gave {status}"
            );
        }
    }
    let wrong = [
        ("POST /v1/check", "{", 400),
        ("POST /v1/check", r#"{"text": "a", "language": "xx"}"#, 400),
        ("POST /v1/predict", r#"{"context": "a", "top": 0}"#, 400),
        ("GET /v1/check", "", 405),
        ("GET /nowhere", "", 404),
    ];
    for (route, body, status) in wrong {
        let reply = server.send(route, body);
        assert!(
            reply.status == status && reply.json()["error"].is_string(),
            "{route} {}",
            reply.body
        );
    }
}

#[test]
fn languagetool_offsets_are_utf16_and_count_markup() {
    let server = Server::start("");
    let places = |pairs: &[(&str, &str)]| {
        let reply = server.form(&[pairs, &[("language", "en-US")]].concat()).json();
        reply["matches"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| json!([found["offset"], found["length"], found["rule"]["id"]]))
            .collect::<Vec<_>>()
    };
    let text = ("text", "🙂 It is better then ever. You will recieve it.");
    assert_eq!(
        places(&[text]),
        [json!([16, 4, "CONFUSABLE_THAN_THEN"]), json!([36, 7, "NON_WORD"])]
    );
    assert_eq!(
        places(&[text, ("disabledRules", "X,CONFUSABLE_THAN_THEN")]),
        [json!([36, 7, "NON_WORD"])]
    );
    assert_eq!(
        places(&[text, ("enabledOnly", "true"), ("enabledCategories", "TYPOS")]),
        [json!([36, 7, "NON_WORD"])]
    );
    let data = json!({ "annotation": [{ "markup": "<p teh>", "interpretAs": "\n\n" }, { "text": "It is better " }, { "markup": "<b>" }, { "text": "then ever." }] });
    assert_eq!(places(&[("data", &data.to_string())]), [json!([23, 4, "CONFUSABLE_THAN_THEN"])]);
    let context = &server.form(&[text, ("language", "en")]).json()["matches"][0]["context"];
    assert!(
        context["text"].as_str().unwrap().starts_with(" It is better then")
            && context["offset"] == 14
    );
    let refused = server.form(&[text]);
    assert!(refused.status == 400 && refused.body.starts_with("Error: "));
}

#[test]
fn the_language_chooses_among_models() {
    let root = env!("CARGO_MANIFEST_DIR");
    let server = Server::start(&format!(
        " --model {root}/models/en/starter.model --model {root}/tests/fixtures/v4.model"
    ));
    for (language, code) in [("qaa", "qaa"), ("auto", "und")] {
        let reply = server.form(&[("text", MISTAKE), ("language", language)]).json();
        assert_eq!(
            (&reply["language"]["code"], &reply["matches"][0]["replacements"][0]["value"]),
            (&json!(code), &json!("vor"))
        );
    }
    let reply = server.form(&[("text", MISTAKE), ("language", "en")]).json();
    assert_eq!(reply["language"]["code"], "en");
}

#[test]
fn other_origins_must_be_named() {
    let allows = |flags| {
        Server::start(flags).send("GET /health", "").head.contains("access-control-allow-origin")
    };
    assert_eq!(
        ["", " --allow-origin https://example.com", " --allow-origin https://example.org/"]
            .map(allows),
        [false, false, true]
    );
}

#[test]
fn large_and_slow_requests_are_refused_and_a_used_port_is_named() {
    let server = Server::start(" --timeout 1");
    assert!(server.address.starts_with("127.0.0.1:"));
    let mut idle = TcpStream::connect(&server.address).unwrap();
    assert_eq!(Reply::read(server.begin("POST /v1/check", 1_000_001)).status, 413);
    assert_eq!(Reply::read(server.begin("POST /v2/check", 10)).status, 408);
    assert_eq!(idle.read(&mut [0]).unwrap(), 0);
    server
        .sandbox
        .run(&format!("serve --port {}", &server.address[10..]))
        .failed_with(&[&server.address, "in use"]);
}

#[test]
fn overload_gets_503_while_health_is_answered() {
    let (server, body) = (
        Server::start(" --max-pending 1"),
        json!({ "text": "It is better then ever. ".repeat(8000) }).to_string(),
    );
    let mut streams: Vec<_> = (0..4).map(|_| server.begin("POST /v1/check", body.len())).collect();
    streams.iter_mut().for_each(|stream| stream.write_all(body.as_bytes()).unwrap());
    assert_eq!(server.send("GET /health", "").status, 200);
    let statuses: Vec<u16> = streams.into_iter().map(|stream| Reply::read(stream).status).collect();
    assert!(statuses.contains(&200) && statuses.contains(&503), "{statuses:?}");
}

#[cfg(unix)]
#[test]
fn sigterm_lets_a_request_finish_and_nothing_is_logged() {
    let (mut server, body) =
        (Server::start(""), json!({ "text": "It is better then ever." }).to_string());
    let mut stream = TcpStream::connect(&server.address).unwrap();
    write!(stream, "POST /v1/check HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\nContent-Length: {}\r\n\r\n", body.len()).unwrap();
    stream.read_exact(&mut [0; b"HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &format!("kill {}", server.child.id())])
            .status()
            .unwrap()
            .success()
    );
    while TcpStream::connect(&server.address).is_ok() {}
    stream.write_all(body.as_bytes()).unwrap();
    assert_eq!(Reply::read(stream).json()["findings"][0]["word"], "then");
    assert!(server.child.wait().unwrap().success());
    assert_eq!(std::io::read_to_string(server.child.stderr.take().unwrap()).unwrap(), "");
}

#[test]
fn a_client_that_shuts_its_sending_side_gets_its_answer() {
    let (server, body) = (Server::start(""), "language=en&text=You will recieve it.");
    for _ in 0..20 {
        let mut stream = server.begin("POST /v2/check", body.len());
        stream.write_all(body.as_bytes()).unwrap();
        stream.shutdown(std::net::Shutdown::Write).unwrap();
        assert_eq!(Reply::read(stream).json()["matches"][0]["rule"]["id"], "NON_WORD");
    }
}

#[test]
fn a_client_that_waits_long_with_its_sending_side_shut_gets_an_ordinary_reply() {
    let server = Server::start("");
    let body = json!({ "text": "It is better then ever. ".repeat(2000) }).to_string();
    let mut stream = server.begin("POST /v1/check", body.len());
    stream.write_all(body.as_bytes()).unwrap();
    stream.shutdown(std::net::Shutdown::Write).unwrap();
    let reply = Reply::read(stream);
    assert!(reply.head.starts_with("http/1.1 200 ok\r\n"), "{}", reply.head);
    assert_eq!(reply.json()["findings"][0]["word"], "then");
}

#[test]
fn a_client_that_leaves_gives_up_its_place() {
    let server = Server::start(" --max-pending 1 --max-body 99M");
    // This is far more work than all the requests below take together.
    let body = json!({ "text": "It is better then ever. ".repeat(400_000) }).to_string();
    let status = || server.send("POST /v1/check", json!({ "text": "Hello." })).status;
    let client = loop {
        let mut client = server.begin("POST /v1/check", body.len());
        client.write_all(body.as_bytes()).unwrap();
        if (0..200).any(|_| status() == 503) {
            break client;
        }
    };
    drop(client);
    assert!((0..5000).any(|_| status() == 200));
}

#[test]
fn a_request_for_another_host_is_refused_unless_that_is_named() {
    let server = Server::start(" --allow-host Proxy.example");
    for (host, status) in [
        ("localhost:1", 200),
        ("127.0.0.1", 200),
        ("[::1]:8081", 200),
        ("proxy.example:443", 200),
        ("other.example", 403),
        ("localhost.other.example", 403),
        ("127.0.0.1.other.example", 403),
        ("other.example@localhost", 403),
    ] {
        for route in ["/health", "/v2/languages"] {
            let mut stream = TcpStream::connect(&server.address).unwrap();
            write!(stream, "GET {route} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n")
                .unwrap();
            assert_eq!(Reply::read(stream).status, status, "{host}");
        }
    }
}

#[test]
fn the_habits_of_real_editors_are_met() {
    let server = Server::start(" --speller-rule --allow-origin");
    let check = |form: &str| server.send("POST /v2/check", format!("language=auto&{form}")).json();
    assert_eq!(
        check("text=You will recieve it.")["matches"][0]["rule"]["id"],
        "MOTJUSTE_SPELLER_RULE"
    );
    for form in [
        "text=You will recieve it.&disabledRules=MORFOLOGIK_RULE_EN_US",
        "text=You will recieve it.&mode=textLevelOnly",
        "text=Dit is een gewone zin, en er staat geen enkele fout in deze tekst.",
    ] {
        assert_eq!(check(form)["matches"], json!([]), "{form}");
    }
    assert_eq!(check("text=So.&preferredVariants=de-AT,en-GB")["language"]["code"], "en-GB");
    assert_eq!(check(r#"data={"text":"\ud83d You will recieve it."}"#)["matches"][0]["offset"], 11);
    assert_eq!(server.send("POST /v1/predict", r#"{"context":"a","top":2.0}"#).status, 200);
}

#[test]
fn languagetool_replacements_spare_markup_and_follow_the_region() {
    let server = Server::start("");
    let first = |language, name, text: &str| {
        server.form(&[("language", language), (name, text)]).json()["matches"][0].take()
    };
    let annotated = |markup: &str| {
        let parts =
            json!([{ "text": "We sat in the " }, { "markup": markup }, { "text": "the garden." }]);
        first("en", "data", &json!({ "annotation": parts }).to_string())["replacements"].take()
    };
    assert_eq!([annotated(""), annotated("[")], [json!([{ "value": "the" }]), json!([])]);
    for (language, word) in [("en-GB", "behaviour"), ("en-US", "behavior")] {
        let found = first(language, "text", "The colour and the color show some odd behavor here.");
        assert_eq!(found["replacements"][0]["value"], word);
    }
}

#[test]
fn languagetool_gets_whole_sentences_true_limits_and_word_of_what_is_unread() {
    let server = Server::start(" --max-body 10K");
    let check = |text: &str| server.form(&[("language", "en"), ("text", text)]);
    let sentence = "Ask Mr. Ng at a.org, i.e. you will recieve part 3.1 soon.";
    assert_eq!(
        check(&format!("So it is. {sentence} Bye.")).json()["matches"][0]["sentence"],
        sentence
    );
    let most: usize = server.send("GET /v2/maxtextlength", "").body.parse().unwrap();
    assert_eq!(check(&"—".repeat(most)).json()["warnings"]["incompleteResults"], false);
    let dutch = "Dit is een gewone zin, en er staat geen enkele fout in deze tekst.";
    assert_eq!(check(dutch).json()["warnings"]["incompleteResults"], true);
    assert_eq!(
        server.send("GET /v2/configinfo?language=en", "").json()["rules"][2]["ruleId"],
        "NON_WORD"
    );
}

#[test]
fn a_history_is_changed_and_read_only_from_the_origins_that_may() {
    let post = |server: &Server, route: &str, origin: &str, body: Value| {
        let (mut stream, body) = (TcpStream::connect(&server.address).unwrap(), body.to_string());
        let head = format!(
            "Host: localhost:1\r\n{origin}Connection: close\r\nContent-Length: {}",
            body.len()
        );
        write!(stream, "POST /v1/{route} HTTP/1.1\r\n{head}\r\n\r\n{body}").unwrap();
        Reply::read(stream)
    };
    let server = Server::start(" --history h --allow-origin * --allow-origin https://example.org");
    let origins = ["http://localhost:1", "https://example.org", "http://localhost:2", "null"];
    let [own, named, other, hidden] = origins.map(|origin| format!("Origin: {origin}\r\n"));
    let origins = ["", &own, &named, &other, &hidden];
    let remember =
        |origin| post(&server, "history", origin, json!({ "remember": "We feed Zuzka." }));
    assert_eq!(origins.map(|origin| remember(origin).status), [200, 200, 403, 403, 403]);
    assert_eq!(server.sandbox.text("h").matches("Zuzka").count(), 2);
    let question = json!({ "context": "We feed Zuz", "complete": true });
    let reads = |origin| post(&server, "predict", origin, question.clone()).body.contains("Zuzka");
    assert_eq!(origins.map(reads), [true, true, true, false, false]);
    assert_eq!(post(&server, "history", "", json!({ "forget": "zuzka" })).body, "{}");
    assert!(!reads(""));
    assert_eq!(post(&Server::start(""), "history", "", json!({ "block": "a" })).status, 404);
    server
        .sandbox
        .run("serve --port 0 --host 0.0.0.0 --history h")
        .failed_with(&["--share-history"]);
}
