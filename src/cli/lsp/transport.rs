//! Messages on standard input and output.
//!
//! The reader of `lsp_server` stops at the first malformed message, and believes any length. This
//! one reports such a message and goes on to the next.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message, Notification};
use serde_json::{Value, json};

use crate::cli::json::without_lone_surrogates;

const MOST_BYTES: u64 = 64_000_000;

/// A message, or what is wrong with it.
pub type Incoming = Result<Message, String>;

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
        return Ok(Some(Err(format!("a message is over the limit of {MOST_BYTES} bytes"))));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    let message = serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)));
    Ok(Some(message.map_err(|error| format!("a message cannot be read: {error}"))))
}

pub fn listen() -> Receiver<Incoming> {
    let (sender, receiver) = mpsc::sync_channel(64);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(message)) = read(&mut input)
            && sender.send(message).is_ok()
        {}
    });
    receiver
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

/// Answers a message whose id cannot be known.
pub fn reject(problem: &str) -> io::Result<()> {
    let error = json!({ "code": ErrorCode::ParseError as i32, "message": problem });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut out = io::stdout().lock();
    io::Write::write_all(
        &mut out,
        format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes(),
    )?;
    io::Write::flush(&mut out)
}
