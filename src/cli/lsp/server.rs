//! What each message does.

use std::io;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use corpora::Map;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types as lsp;
use motjuste::Markup;
use serde_json::{Value, from_value, json};

use super::actions::{self, ACCEPT, FIX_ALL, SILENCE};
use super::document::{Document, Unit, path_of};
use super::projects::{Project, Projects};
use super::transport::{self, Incoming};
use super::{Args, complete, settings};
use crate::cli::Status;

/// A word that is left unfinished for this long is checked after all.
const PAUSE: Duration = Duration::from_secs(3);

/// A longer document would keep the editor waiting for minutes.
const MOST_BYTES: usize = 4_000_000;

pub struct Server {
    documents: Map<String, Document>,
    projects: Projects,
    unit: Unit,
    completes: bool,
    is_shut_down: bool,
}

/// How to read a document, unless it is not to be checked.
fn markup(document: &Document, project: &Project) -> Option<Markup> {
    let is_excluded = document.path.as_ref().is_some_and(|path| project.config.excludes(path));
    document.markup().filter(|_| !is_excluded)
}

/// Brings a document's findings up to date.
fn check(document: &mut Document, project: &Project) -> io::Result<()> {
    if !document.is_stale && document.settings == project.number {
        return Ok(());
    }
    let outcome = match markup(document, project) {
        None => Ok(Vec::new()),
        Some(_) if document.text.len() > MOST_BYTES => {
            Err(format!("it is over the limit of {} MB", MOST_BYTES / 1_000_000))
        }
        Some(markup) => {
            let report = project
                .checker(&document.text, markup)
                .report_cached(&document.text, &mut document.cache);
            report.map(|report| report.findings).map_err(|error| error.to_string())
        }
    };
    let problem = outcome.as_ref().err().cloned();
    if let Some(problem) = problem.as_ref().filter(|_| problem != document.problem) {
        transport::warn(&format!("{} is not checked: {problem}", document.uri.as_str()))?;
    }
    (document.findings, document.problem) = (outcome.unwrap_or_default(), problem);
    (document.is_stale, document.is_unpublished, document.settings) = (false, true, project.number);
    Ok(())
}

fn publish(
    uri: &lsp::Uri,
    version: Option<i32>,
    diagnostics: Vec<lsp::Diagnostic>,
) -> io::Result<()> {
    let params = lsp::PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
    transport::notify("textDocument/publishDiagnostics", json!(params))
}

impl Server {
    pub fn new(args: Args) -> Server {
        Server {
            documents: Map::default(),
            projects: Projects::new(args.model.model, !args.no_config),
            unit: Unit::default(),
            completes: !args.no_completion,
            is_shut_down: false,
        }
    }

    pub fn has_work(&self) -> bool {
        self.documents.values().any(|document| document.is_stale || document.is_unpublished)
    }

    /// Checks and publishes the next document that has changed, or whose settings have.
    pub fn work(&mut self) -> io::Result<()> {
        let is_idle = !self.has_work();
        for document in self.documents.values_mut() {
            if is_idle {
                document.is_unpublished =
                    document.typing.take_if(|(_, since)| since.elapsed() > PAUSE).is_some();
                document.is_stale =
                    self.projects.get(document.path.as_deref())?.number != document.settings;
            } else if document.is_stale || document.is_unpublished {
                check(document, &*self.projects.get(document.path.as_deref())?)?;
                document.is_unpublished = false;
                return publish(&document.uri, Some(document.version), document.diagnostics());
            }
        }
        Ok(())
    }

    /// Deals with a message, and gives the exit status if it was the last.
    pub fn handle(&mut self, message: Incoming) -> io::Result<Option<Status>> {
        match message {
            Ok(Message::Notification(Notification { method, .. })) if method == "exit" => {
                // The protocol asks for status 1 after an exit that was not announced.
                return Ok(Some(if self.is_shut_down { Status::Done } else { Status::Findings }));
            }
            Ok(Message::Notification(Notification { method, params })) => {
                if let Err(error) = self.take_note(&method, params) {
                    transport::notify(
                        "window/logMessage",
                        json!({ "type": 1, "message": format!("{method}: {error:#}") }),
                    )?;
                }
            }
            Ok(Message::Request(Request { id, method, params })) => {
                transport::send(match self.answer(&method, params) {
                    Ok(Some(result)) => Response::new_ok(id, result),
                    Ok(None) => Response::new_err(
                        id,
                        ErrorCode::MethodNotFound as i32,
                        format!("there is no method {method}"),
                    ),
                    Err(error) => {
                        let code = if error.is::<serde_json::Error>() {
                            ErrorCode::InvalidParams
                        } else {
                            ErrorCode::RequestFailed
                        };
                        Response::new_err(id, code as i32, format!("{error:#}"))
                    }
                })?
            }
            Ok(Message::Response(_)) => {}
            Err(problem) => transport::reject(&problem)?,
        }
        Ok(None)
    }

    fn take_settings(&mut self, settings: &Value) {
        let completion =
            settings["motjuste"]["completion"].as_bool().or(settings["completion"].as_bool());
        self.completes = completion.unwrap_or(self.completes);
    }

    fn take_note(&mut self, method: &str, params: Value) -> Result<()> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or("").to_owned();
        match (method, self.documents.get_mut(&uri)) {
            ("textDocument/didOpen", _) => {
                let params: lsp::DidOpenTextDocumentParams = from_value(params)?;
                self.documents.insert(uri, Document::new(params.text_document, self.unit));
            }
            ("textDocument/didChange", Some(document)) => {
                let params: lsp::DidChangeTextDocumentParams = from_value(params)?;
                document.version = params.text_document.version;
                params.content_changes.iter().for_each(|change| document.change(change));
            }
            ("textDocument/didSave", Some(document)) => {
                (document.typing, document.is_unpublished) = (None, true)
            }
            ("textDocument/didClose", Some(document)) => {
                publish(&document.uri, None, Vec::new())?;
                self.documents.remove(&uri);
            }
            ("workspace/didChangeConfiguration", _) => self.take_settings(&params["settings"]),
            _ => {}
        }
        Ok(())
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let offered =
            params["capabilities"]["general"]["positionEncodings"].as_array().into_iter().flatten();
        let mut known = offered.filter_map(|name| match name.as_str()? {
            "utf-8" => Some(("utf-8", Unit::Utf8)),
            "utf-16" => Some(("utf-16", Unit::Utf16)),
            "utf-32" => Some(("utf-32", Unit::Utf32)),
            _ => None,
        });
        let (encoding, unit) = known.next().unwrap_or(("utf-16", Unit::Utf16));
        let root = params["workspaceFolders"][0]["uri"].as_str().or(params["rootUri"].as_str());
        (self.unit, self.projects.root) = (unit, root.and_then(|uri| path_of(&uri.parse().ok()?)));
        self.take_settings(&params["initializationOptions"]);
        let mut capabilities = json!({
            "positionEncoding": encoding,
            "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::INCREMENTAL, "save": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix", FIX_ALL] },
            "executeCommandProvider": { "commands": [ACCEPT.0, SILENCE.0] },
            "hoverProvider": true,
        });
        if self.completes {
            capabilities["completionProvider"] = json!({});
        }
        json!({ "capabilities": capabilities, "serverInfo": { "name": "motjuste", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn execute(&mut self, params: lsp::ExecuteCommandParams) -> Result<()> {
        let Some((_, key)) =
            [ACCEPT, SILENCE].into_iter().find(|(name, _)| *name == params.command)
        else {
            bail!("there is no command {}", params.command);
        };
        let (uri, entry): (lsp::Uri, String) = from_value(params.arguments.into())?;
        let path = self
            .projects
            .config_for(path_of(&uri).as_deref())
            .context("there is no place for a motjuste.toml")?;
        settings::add(&path, key, &entry).with_context(|| path.display().to_string())?;
        self.documents.values_mut().for_each(|document| document.is_stale = true);
        Ok(())
    }

    /// The result of a request, unless its method is unknown.
    fn answer(&mut self, method: &str, params: Value) -> Result<Option<Value>> {
        match method {
            "initialize" => return Ok(Some(self.initialize(&params))),
            "shutdown" => self.is_shut_down = true,
            "workspace/executeCommand" => self.execute(from_value(params)?)?,
            "textDocument/codeAction" | "textDocument/completion" | "textDocument/hover" => {
                return self.answer_about_document(method, params).map(Some);
            }
            _ => return Ok(None),
        }
        Ok(Some(Value::Null))
    }

    fn answer_about_document(&mut self, method: &str, params: Value) -> Result<Value> {
        let named: lsp::TextDocumentIdentifier = from_value(params["textDocument"].clone())?;
        let Some(document) = self.documents.get_mut(named.uri.as_str()) else {
            return Ok(Value::Null);
        };
        let project = self.projects.get(document.path.as_deref())?;
        let Some(markup) = markup(document, &project).filter(|_| document.text.len() <= MOST_BYTES)
        else {
            return Ok(Value::Null);
        };
        if method == "textDocument/codeAction" {
            check(document, &project)?;
            let has_config = self.projects.config_for(document.path.as_deref()).is_some();
            let checker = project.checker(&document.text, markup);
            return Ok(json!(actions::offer(
                document,
                &checker,
                markup,
                has_config,
                &from_value(params)?
            )));
        }
        let at = document.byte(from_value(params["position"].clone())?);
        if method == "textDocument/completion" {
            return Ok(json!(self.completes.then(|| complete::words(
                document,
                &project.models,
                markup,
                at
            ))));
        }
        check(document, &project)?;
        let hover = document.findings_in(at..at).next().map(|finding| {
            let reason = finding.explanation.as_ref().map_or(String::new(), |why| format!("\nReason: {why}."));
            let value = format!("{} ({:.0}% sure).{reason}", finding.message(), (100.0 * finding.confidence).min(99.0));
            json!({ "contents": { "kind": "plaintext", "value": value }, "range": document.range(&finding.span) })
        });
        Ok(json!(hover))
    }
}
