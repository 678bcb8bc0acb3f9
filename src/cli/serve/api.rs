//! The JSON API, under `/v1`.

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use motjuste::{Checker, Finding, Kind, Markup, Sensitivity, Variant};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::service::{Refusal, Service, Waiting, tag};
use crate::cli::args::Method;
use crate::cli::predict::Answer;

/// The most words that a prediction may ask for, or choose among.
const MOST_WORDS: usize = 1000;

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
        let checker = request.variant.into_iter().fold(checker, Checker::variant);
        let report = shared.report(checker, &request.text, client)?;
        Ok(Json(Findings {
            findings: report.findings,
            notices: report.notices.iter().map(ToString::to_string).collect(),
        }))
    };
    service.checks.run(work).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PredictRequest {
    context: String,
    language: Option<String>,
    /// To JSON Schema, 3.0 is an integer too.
    top: Option<f64>,
    complete: Option<bool>,
    among: Option<Vec<String>>,
    punctuation: Option<bool>,
    method: Option<Method>,
}

async fn predict(State(service): State<Arc<Service>>, body: Body) -> Result<Json<Answer>, Refusal> {
    let (request, shared): (PredictRequest, _) = (parse(&service, body).await?, service.clone());
    let (top, among) = (request.top.unwrap_or(5.0), request.among.unwrap_or_default());
    if top.fract() != 0.0 || !(1..=MOST_WORDS).contains(&(top as usize)) || among.len() > MOST_WORDS
    {
        return Err(Refusal::bad(format!(
            "`top` must be from 1 to {MOST_WORDS}, and `among` may have no more words than that"
        )));
    }
    let work = move |_: &Waiting| {
        let predictor = shared
            .model(request.language.as_deref(), &request.context)?
            .predictor()
            .top(top as usize)
            .among(among);
        let predictor = predictor
            .complete(request.complete == Some(true))
            .punctuation(request.punctuation == Some(true));
        Ok(Json(Answer {
            words: predictor
                .method(request.method.unwrap_or_default().into())
                .predict(&request.context),
        }))
    };
    service.predictions.run(work).await
}

async fn health(State(service): State<Arc<Service>>) -> impl IntoResponse {
    let languages: Vec<&str> = service.project.models.iter().map(tag).collect();
    Json(json!({ "status": "ok", "version": env!("CARGO_PKG_VERSION"), "languages": languages }))
}

pub fn routes() -> Router<Arc<Service>> {
    Router::new()
        .route("/health", get(health))
        .route("/v1/check", post(check))
        .route("/v1/predict", post(predict))
}
