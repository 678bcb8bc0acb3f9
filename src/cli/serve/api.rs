//! The JSON API, under `/v1`.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use motjuste::{Checker, ErrorKind, Finding, Kind, Markup, Predictor, Sensitivity, Variant};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::service::{Refusal, Service, Waiting, tag};
use crate::cli::requests::{Answer, Change, Question};

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.0, Json(json!({ "error": self.1 }))).into_response()
    }
}

pub async fn not_found() -> Refusal {
    Refusal(StatusCode::NOT_FOUND, "there is no such route; /openapi.json lists them".into())
}

pub async fn wrong_method() -> Refusal {
    Refusal(StatusCode::METHOD_NOT_ALLOWED, "the route does not take this method".into())
}

async fn parse<T: DeserializeOwned>(service: &Service, body: Body) -> Result<T, Refusal> {
    let body = service.read(body).await?;
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body);
    if !body.trim_ascii_start().starts_with(b"{") {
        return Err(Refusal::bad("the body must be a JSON object"));
    }
    serde_json::from_slice(body).map_err(Refusal::bad)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CheckRequest {
    text: String,
    language: Option<String>,
    markup: Option<String>,
    sensitivity: Option<Sensitivity>,
    kinds: Option<Vec<Kind>>,
    unknown_words: Option<bool>,
    variant: Option<Variant>,
    explain: Option<bool>,
}

#[derive(Serialize)]
struct Findings {
    findings: Vec<Finding>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notices: Vec<String>,
}

async fn check(State(service): State<Arc<Service>>, body: Body) -> Result<Json<Findings>, Refusal> {
    let (request, shared): (CheckRequest, _) = (parse(&service, body).await?, service.clone());
    let name = request.markup.as_deref().unwrap_or("text");
    let markup = Markup::ALL.iter().find(|markup| markup.name() == name);
    let markup = *markup.ok_or_else(|| Refusal::bad(format!("unknown markup `{name}`")))?;
    let work = move |client: &Waiting| {
        let model = shared.model(request.language.as_deref(), &request.text)?;
        let mut checker = shared.checker(model).explain(request.explain == Some(true));
        checker = checker.markup(markup).sensitivity(request.sensitivity.unwrap_or_default());
        checker = request.kinds.into_iter().fold(checker, Checker::kinds);
        checker = request.unknown_words.into_iter().fold(checker, Checker::unknown_words);
        let checker = request.variant.into_iter().fold(checker, Checker::variant);
        let report = shared.report(checker, &request.text, client)?;
        Ok(Json(Findings {
            findings: report.findings,
            notices: report.notices.iter().map(ToString::to_string).collect(),
        }))
    };
    service.checks.run(work).await
}

/// The origin of the page that sent a request, unless that is the server's own or there is no page.
fn foreign_origin(headers: &HeaderMap) -> Option<&HeaderValue> {
    let host = headers.get(header::HOST).and_then(|host| host.to_str().ok());
    let is_own = |origin: &str| {
        let authority = origin.split_once("://").map(|(_, authority)| authority);
        authority.zip(host).is_some_and(|(authority, host)| authority.eq_ignore_ascii_case(host))
    };
    headers.get(header::ORIGIN).filter(|origin| !origin.to_str().is_ok_and(is_own))
}

async fn predict(
    State(service): State<Arc<Service>>,
    headers: HeaderMap,
    body: Body,
) -> Result<Json<Answer>, Refusal> {
    let (question, shared): (Question, _) = (parse(&service, body).await?, service.clone());
    // Predictions give a history away, so a page that only `*` admits gets the model's alone.
    let may_read = foreign_origin(&headers).is_none_or(|origin| service.origins.contains(origin));
    let work = move |_: &Waiting| {
        let predictor = shared.model(question.language.as_deref(), &question.context)?.predictor();
        let predictor =
            shared.history.iter().filter(|_| may_read).fold(predictor, Predictor::history);
        question.answer(predictor).map(Json).map_err(Refusal::bad)
    };
    service.predictions.run(work).await
}

async fn history(
    State(service): State<Arc<Service>>,
    headers: HeaderMap,
    body: Body,
) -> Result<Json<Value>, Refusal> {
    let change: Result<Change, _> = parse(&service, body).await;
    let missing = || Refusal(StatusCode::NOT_FOUND, Change::NO_HISTORY.into());
    let history = service.history.clone().ok_or_else(missing)?;
    if foreign_origin(&headers).is_some() {
        let problem = "a page from another origin may not change the history";
        return Err(Refusal(StatusCode::FORBIDDEN, problem.into()));
    }
    let work = move |_: &Waiting| match change?.apply(&history) {
        Ok(()) => Ok(Json(json!({}))),
        Err(error) if matches!(error.kind(), ErrorKind::Io(_)) => {
            Err(Refusal(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))
        }
        Err(error) => Err(Refusal::bad(error)),
    };
    service.predictions.run(work).await
}

async fn health(State(service): State<Arc<Service>>) -> impl IntoResponse {
    let languages: Vec<&str> = service.project.models.iter().map(tag).collect();
    let (version, history) = (env!("CARGO_PKG_VERSION"), service.history.is_some());
    Json(json!({ "status": "ok", "version": version, "languages": languages, "history": history }))
}

pub fn routes() -> Router<Arc<Service>> {
    Router::new()
        .route("/health", get(health))
        .route("/v1/check", post(check))
        .route("/v1/predict", post(predict))
        .route("/v1/history", post(history))
}
