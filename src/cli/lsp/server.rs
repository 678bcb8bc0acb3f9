//! What each message does.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types as lsp;
use motjuste::{Config, History, Predictor, Project, Report, Sensitivity};
use serde::Deserialize;
use serde_json::{Value, from_value, json};

use super::actions::{self, ACCEPT, APPLY, FIX_ALL, Offer, QUICK_FIX, SILENCE};
use super::asker::Asker;
use super::complete;
use super::document::Document;
use super::settings::Settings;
use super::transport::{self, Incoming};
use super::uri::Uri;
use super::workspace::Workspace;
use crate::cli::status::Status;

/// A word that is left unfinished for this long is checked after all.
const PAUSE: Duration = Duration::from_secs(3);

/// A longer document would keep the editor waiting for minutes.
const MOST_BYTES: usize = 4_000_000;

#[derive(PartialEq)]
enum Stage {
    Uninitialized,
    Serving,
    ShutDown,
}

pub struct Server {
    stage: Stage,
    documents: HashMap<Uri, Document>,
    workspace: Workspace,
    history: Option<History>,
    settings: Settings,
    asker: Asker,
    /// How many requests the server has sent, and which of them last asked for the settings.
    requests: i32,
    asked_for_settings: Option<RequestId>,
}

/// Brings a document's findings up to date.
fn check(document: &mut Document, project: &Arc<Project>, settings: &Settings) -> io::Result<()> {
    document.severity = settings.severity.or(project.config.severity());
    if !document.is_stale && document.was_checked_in(project) {
        return Ok(());
    }
    let wants_hints = settings.hints != Some(false)
        && project.config.hints()
        && project.config.sensitivity() != Sensitivity::High;
    document.hints.clear();
    let outcome = match document.markup_in(project) {
        None => Ok(Report::default()),
        Some(_) if document.text.len() > MOST_BYTES => {
            Err(format!("it is over the limit of {} MB", MOST_BYTES / 1_000_000))
        }
        Some(_) => {
            let checker = document.checker(project);
            let report = checker.report_cached(&document.text, &mut document.cache);
            if let Some(report) = report.as_ref().ok().filter(|_| wants_hints) {
                document.find_hints(checker, &report.findings);
            }
            report.map_err(|error| error.to_string())
        }
    };
    let problem = outcome.as_ref().err().cloned();
    if let Some(problem) = problem.as_ref().filter(|_| problem != document.problem) {
        transport::warn(&format!("{} is not checked: {problem}", document.uri.0))?;
    }
    let Report { findings, notices, unanswered, .. } = outcome.unwrap_or_default();
    document.unanswered = unanswered;
    (document.findings, document.notices, document.problem) = (findings, notices, problem);
    (document.is_stale, document.is_unpublished) = (false, true);
    document.project = Some(project.clone());
    Ok(())
}

fn publish(uri: &Uri, version: Option<i32>, diagnostics: Vec<lsp::Diagnostic>) -> io::Result<()> {
    let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
    if let Some(version) = version {
        params["version"] = version.into();
    }
    transport::notify("textDocument/publishDiagnostics", params)
}

/// The paths of some workspace folders.
fn folders(list: &Value) -> Vec<std::path::PathBuf> {
    let path = |folder: &Value| Uri::deserialize(&folder["uri"]).ok()?.path();
    list.as_array().into_iter().flatten().filter_map(path).collect()
}

impl Server {
    pub fn new(workspace: Workspace, history: Option<History>, completes: bool) -> Server {
        Server {
            stage: Stage::Uninitialized,
            documents: HashMap::new(),
            workspace,
            history,
            settings: Settings { completes, ..Settings::default() },
            asker: Asker::default(),
            requests: 0,
            asked_for_settings: None,
        }
    }

    pub fn has_work(&self) -> bool {
        self.documents.values().any(|document| document.is_stale || document.is_unpublished)
    }

    /// How long to wait for a message before doing some [work](Server::work).
    pub fn patience(&self) -> Duration {
        /// How often an idle server looks for a second opinion's answers, and for changed settings.
        const TICKS: [Duration; 2] = [Duration::from_millis(50), Duration::from_millis(500)];
        let awaits =
            self.asker.is_busy() || self.documents.values().any(|one| one.unanswered.is_some());
        if self.has_work() { Duration::ZERO } else { TICKS[usize::from(!awaits)] }
    }

    /// Takes in a second opinion's answers, or else gives it the next questions.
    fn consult(&mut self) -> io::Result<()> {
        if let Some(document) = self.asker.finished().and_then(|uri| self.documents.get_mut(&*uri))
        {
            document.is_stale = true;
        } else if !self.asker.is_busy() {
            let mut all = self.documents.values_mut();
            if let Some((questions, uri)) =
                all.find_map(|one| Some((one.unanswered.take()?, one.uri.clone())))
            {
                self.asker.start(uri, questions)?;
            }
        }
        Ok(())
    }

    /// Checks and publishes the next document that has changed, or whose settings have.
    pub fn work(&mut self) -> io::Result<()> {
        let is_idle = !self.has_work();
        for document in self.documents.values_mut() {
            if is_idle {
                document.is_unpublished =
                    document.typing.take_if(|(_, since)| since.elapsed() > PAUSE).is_some();
                document.is_stale =
                    !document.was_checked_in(&self.workspace.project(&document.uri)?);
            } else if document.is_stale || document.is_unpublished {
                check(document, &self.workspace.project(&document.uri)?, &self.settings)?;
                document.is_unpublished = false;
                return publish(&document.uri, Some(document.version), document.diagnostics());
            }
        }
        self.consult()
    }

    /// Deals with a message, and gives the exit status if it was the last.
    pub fn handle(&mut self, message: Incoming) -> io::Result<Option<Status>> {
        match message {
            Ok(Message::Notification(Notification { method, .. })) if method == "exit" => {
                // The protocol asks for status 1 after an exit that was not announced.
                return Ok(Some(if self.stage == Stage::ShutDown {
                    Status::Done
                } else {
                    Status::Findings
                }));
            }
            Ok(Message::Notification(_)) if self.stage != Stage::Serving => {}
            Ok(Message::Notification(Notification { method, params })) => {
                if let Err(error) = self.take_note(&method, params) {
                    let message = format!("{method}: {error:#}");
                    transport::notify(
                        "window/logMessage",
                        json!({ "type": 1, "message": message }),
                    )?;
                }
            }
            Ok(Message::Request(Request { id, method, params })) => {
                transport::send(match self.respond(&method, params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                })?
            }
            Ok(Message::Response(Response { id, result, .. })) => {
                if self.asked_for_settings == Some(id) {
                    self.take_settings(&result.unwrap_or_default()[0]);
                }
            }
            Err(rejected) => transport::reject(rejected)?,
        }
        Ok(None)
    }

    fn request(&mut self, method: &str, params: Value) -> io::Result<RequestId> {
        self.requests += 1;
        let id = RequestId::from(format!("motjuste-{}", self.requests));
        transport::send(Request::new(id.clone(), method.into(), params)).map(|()| id)
    }

    fn take_settings(&mut self, settings: &Value) {
        let (severity, hints) = (self.settings.severity, self.settings.hints);
        self.settings.update(settings);
        for document in self.documents.values_mut() {
            document.is_unpublished |= self.settings.severity != severity;
            document.is_stale |= self.settings.hints != hints;
        }
    }

    fn take_note(&mut self, method: &str, mut params: Value) -> Result<()> {
        let uri = Uri(params["textDocument"]["uri"].as_str().unwrap_or("").to_owned());
        match (method, self.documents.get_mut(&uri)) {
            ("textDocument/didOpen", _) => {
                let item = from_value(
                    params.get_mut("textDocument").map(Value::take).unwrap_or_default(),
                )?;
                self.documents.insert(uri, Document::new(item, self.settings.unit));
            }
            ("textDocument/didChange", Some(document)) => {
                let changes: Vec<_> = from_value(params["contentChanges"].take())?;
                document.version = from_value(params["textDocument"]["version"].take())?;
                changes.iter().for_each(|change| document.change(change));
            }
            ("textDocument/didSave", Some(document)) => {
                (document.typing, document.is_unpublished) = (None, true)
            }
            ("textDocument/didClose", Some(_)) => {
                publish(&uri, None, Vec::new())?;
                self.documents.remove(&uri);
            }
            ("workspace/didChangeWorkspaceFolders", _) => {
                let removed = folders(&params["event"]["removed"]);
                self.workspace.roots.retain(|root| !removed.contains(root));
                self.workspace.roots.extend(folders(&params["event"]["added"]));
            }
            ("initialized" | "workspace/didChangeConfiguration", _) => {
                self.take_settings(&params["settings"]);
                if self.settings.answers_configuration {
                    let items = json!({ "items": [{ "section": "motjuste" }] });
                    self.asked_for_settings = Some(self.request("workspace/configuration", items)?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Serving;
        let encoding = self.settings.agree(&params["capabilities"]);
        self.settings.update(&params["initializationOptions"]);
        self.workspace.roots = folders(&params["workspaceFolders"]);
        if self.workspace.roots.is_empty() {
            self.workspace.roots = folders(&json!([{ "uri": params["rootUri"] }]));
        }
        let actions = match self.settings.takes_actions {
            true => json!({ "codeActionKinds": [QUICK_FIX, FIX_ALL] }),
            false => json!(true),
        };
        let mut capabilities = json!({
            "positionEncoding": encoding,
            "textDocumentSync": { "openClose": true, "change": lsp::TextDocumentSyncKind::INCREMENTAL, "save": true },
            "codeActionProvider": actions,
            "executeCommandProvider": { "commands": [ACCEPT, SILENCE, APPLY] },
            "hoverProvider": true,
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        });
        if self.settings.completes {
            capabilities["completionProvider"] = json!({});
        }
        json!({ "capabilities": capabilities, "serverInfo": { "name": "motjuste", "version": env!("CARGO_PKG_VERSION") } })
    }

    fn execute(&mut self, params: lsp::ExecuteCommandParams) -> Result<Value> {
        let add = match &*params.command {
            ACCEPT => Config::accept,
            SILENCE => Config::silence,
            APPLY => {
                let (uri, version, edits): (Uri, i32, Value) = from_value(params.arguments.into())?;
                let is_current =
                    self.documents.get(&uri).is_some_and(|open| open.version == version);
                ensure!(is_current, "the document has changed since this was offered");
                self.request(
                    "workspace/applyEdit",
                    json!({ "edit": { "changes": { uri.0: edits } } }),
                )?;
                return Ok(Value::Null);
            }
            other => bail!("there is no command {other}"),
        };
        let (uri, entry): (Uri, String) = from_value(params.arguments.into())?;
        let path =
            self.workspace.config_path(&uri).context("there is no place for a motjuste.toml")?;
        add(&if path.exists() { Config::open(path)? } else { Config::new(path) }, &entry)?;
        self.documents.values_mut().for_each(|document| document.is_stale = true);
        Ok(Value::Null)
    }

    /// The result of a request, or the code and the message of its error.
    fn respond(&mut self, method: &str, params: Value) -> Result<Value, (ErrorCode, String)> {
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        let result = match (&self.stage, method) {
            (Stage::Uninitialized, "initialize") => Ok(self.initialize(&params)),
            (Stage::Uninitialized, _) => {
                return refuse(ErrorCode::ServerNotInitialized, "initialize must come first");
            }
            (Stage::ShutDown, _) => {
                return refuse(ErrorCode::InvalidRequest, "the server is shut down");
            }
            (_, "initialize") => {
                return refuse(ErrorCode::InvalidRequest, "the server is initialized already");
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                self.documents.clear();
                Ok(Value::Null)
            }
            (_, "workspace/executeCommand") => {
                from_value(params).map_err(Into::into).and_then(|params| self.execute(params))
            }
            (_, "textDocument/codeAction" | "textDocument/completion" | "textDocument/hover") => {
                self.answer_about_document(method, &params)
            }
            _ => return refuse(ErrorCode::MethodNotFound, &format!("there is no method {method}")),
        };
        result.map_err(|error| match error.is::<serde_json::Error>() {
            true => (ErrorCode::InvalidParams, format!("{error:#}")),
            false => (ErrorCode::RequestFailed, format!("{error:#}")),
        })
    }

    fn answer_about_document(&mut self, method: &str, params: &Value) -> Result<Value> {
        let uri = Uri::deserialize(&params["textDocument"]["uri"])?;
        let Some(document) = self.documents.get_mut(&uri) else { return Ok(Value::Null) };
        let project = self.workspace.project(&uri)?;
        let Some(markup) =
            document.markup_in(&project).filter(|_| document.text.len() <= MOST_BYTES)
        else {
            return Ok(Value::Null);
        };
        let checker = document.checker(&project);
        if method == "textDocument/codeAction" {
            check(document, &project, &self.settings)?;
            let (range, context) =
                (from_value(params["range"].clone())?, from_value(params["context"].clone())?);
            let has_config = self.workspace.config_path(&uri).is_some();
            let offers = actions::offer(document, &checker, has_config, range, &context);
            let form =
                if self.settings.takes_actions { Offer::to_action } else { Offer::to_command };
            return Ok(offers.iter().map(|offer| form(offer, document)).collect());
        }
        let at = document.byte(from_value(params["position"].clone())?);
        if method == "textDocument/completion" {
            let predictor = project.models.for_document(&document.text, markup).predictor();
            let predictor = self.history.iter().fold(predictor, Predictor::history);
            let words = || complete::words(document, predictor, &checker, at);
            return Ok(json!(self.settings.completes.then(words)));
        }
        check(document, &project, &self.settings)?;
        let hover = document.findings_in(at..at).next().map(|finding| {
            let sure = (100.0 * finding.confidence).min(99.0);
            let mut value = format!("{} ({sure:.0}% sure).", finding.message());
            value.extend(finding.explanation.as_ref().map(|why| format!("\nReason: {why}.")));
            value.extend(finding.refusal.map(|why| format!("\nIt is not fixed unasked, because {why}.")));
            json!({ "contents": { "kind": "plaintext", "value": value }, "range": document.range(&finding.span) })
        });
        Ok(json!(hover))
    }
}
