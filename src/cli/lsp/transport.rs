//! Messages on standard input and output.
//!
//! The reader of `lsp_server` stops at the first malformed message, and believes any length. This
//! one reports such a message and goes on to the next.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

use crate::cli::json::without_lone_surrogates;

const MOST_BYTES: u64 = 64_000_000;

/// Why a message is not dealt with, and its id if that can be known.
pub struct Rejected {
    id: Value,
    code: ErrorCode,
    problem: String,
}

pub type Incoming = Result<Message, Rejected>;

fn parse(body: &str) -> Incoming {
    let malformed = |id, code, problem| Rejected { id, code, problem };
    let value: Value = serde_json::from_str(&without_lone_surrogates(body)).map_err(|error| {
        malformed(Value::Null, ErrorCode::ParseError, format!("a message cannot be read: {error}"))
    })?;
    let id = value.get("id").filter(|id| id.is_number() || id.is_string()).cloned();
    let has_method = value.get("method").is_some();
    // Whatever has an id would pass for a response.
    let message = serde_json::from_value(value).ok();
    message.filter(|message| !(has_method && matches!(message, Message::Response(_)))).ok_or_else(
        || {
            let problem = "a message is neither a request, a response nor a notification".into();
            malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, problem)
        },
    )
}

/// The next message, unless the input has ended.
fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    const LONGEST_HEADER: u64 = 4096;
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        // What is left of a broken message may stand before the header, on its line.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    if length > MOST_BYTES {
        // Its body is passed over in the search for the next header.
        let problem = format!("a message is over the limit of {MOST_BYTES} bytes");
        return Ok(Some(Err(Rejected { id: Value::Null, code: ErrorCode::ParseError, problem })));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(parse(&String::from_utf8_lossy(&body))))
}

/// The most messages that are looked through for a cancellation.
const MOST_WAITING: usize = 256;

/// The messages that have arrived.
pub struct Inbox {
    receiver: Receiver<Incoming>,
    waiting: VecDeque<Incoming>,
}

impl Inbox {
    pub fn listen() -> Inbox {
        let (sender, receiver) = mpsc::sync_channel(MOST_WAITING);
        std::thread::spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(message)) = read(&mut input)
                && sender.send(message).is_ok()
            {}
        });
        Inbox { receiver, waiting: VecDeque::new() }
    }

    /// The next message. A request whose cancellation has arrived too is rejected.
    pub fn next(&mut self, timeout: Duration) -> Result<Incoming, RecvTimeoutError> {
        let next =
            self.waiting.pop_front().map_or_else(|| self.receiver.recv_timeout(timeout), Ok)?;
        let Ok(Message::Request(request)) = &next else { return Ok(next) };
        self.waiting.extend(self.receiver.try_iter().take(MOST_WAITING - self.waiting.len()));
        let id = json!(request.id);
        let cancels = |later: &Incoming| {
            matches!(later, Ok(Message::Notification(Notification { method, params }))
                if method == "$/cancelRequest" && params["id"] == id)
        };
        if request.method.starts_with("textDocument/") && self.waiting.iter().any(cancels) {
            let problem = "the request was cancelled".into();
            return Ok(Err(Rejected { id, code: ErrorCode::RequestCanceled, problem }));
        }
        Ok(next)
    }
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub fn notify(method: &str, params: Value) -> io::Result<()> {
    send(Notification::new(method.into(), params))
}

/// Shows the user a warning.
pub fn warn(message: &str) -> io::Result<()> {
    notify("window/showMessage", json!({ "type": 2, "message": format!("motjuste: {message}") }))
}

/// Answers a message that is malformed or cancelled. Its id may be null, which `lsp_server` cannot write.
pub fn reject(Rejected { id, code, problem }: Rejected) -> io::Result<()> {
    let error = json!({ "code": code as i32, "message": problem });
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
    let mut out = io::stdout().lock();
    io::Write::write_all(
        &mut out,
        format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes(),
    )?;
    io::Write::flush(&mut out)
}
