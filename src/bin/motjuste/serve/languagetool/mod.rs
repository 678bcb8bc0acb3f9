//! LanguageTool's protocol, under `/v2`, which editors already speak.

mod matches;
mod text;

use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use corpora::Map;
use motjuste::internals::{primary, tag};
use motjuste::{Finding, Sensitivity, Utf16Index};
use serde_json::{Value, json};

use self::matches::{Category, to_match};
use self::text::Text;
use super::service::{Refusal, Service};

/// A refusal in this protocol's form, which is plain text.
struct Failure(Refusal);

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Failure {
        Failure(refusal)
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.0.0, [("x-content-type-options", "nosniff")], format!("Error: {}", self.0.1))
            .into_response()
    }
}

struct Parameters(Map<String, String>);

impl Parameters {
    fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    fn lists(&self, name: &str, id: &str) -> bool {
        self.get(name).is_some_and(|list| list.split(',').any(|listed| listed.trim() == id))
    }

    fn is_enabled_only(&self) -> bool {
        self.get("enabledOnly")
            .is_some_and(|value| value.eq_ignore_ascii_case("true") || value == "yes")
    }

    fn admits(&self, finding: &Finding) -> bool {
        let (rule, category) = (finding.rule(), Category::of(finding.kind).id);
        let is_category_wanted = !self.lists("disabledCategories", category)
            && (!self.is_enabled_only() || self.lists("enabledCategories", category));
        !self.lists("disabledRules", &rule)
            && (is_category_wanted || self.lists("enabledRules", &rule))
    }
}

fn language_name(tag: &str) -> &str {
    isolang::Language::from_639_1(&primary(tag).to_ascii_lowercase())
        .map_or(tag, |language| language.to_name())
}

fn answer(service: &Service, parameters: &Parameters) -> Result<Value, Refusal> {
    let language = parameters
        .get("language")
        .filter(|tag| !tag.is_empty())
        .ok_or_else(|| Refusal::bad("Missing 'language' parameter"))?;
    let text = match (parameters.get("text"), parameters.get("data")) {
        (Some(text), None) => Text::plain(text),
        (None, Some(data)) => Text::annotated(data)
            .map_err(|problem| Refusal::bad(format!("'data' is not valid: {problem}")))?,
        _ => return Err(Refusal::bad("Set either the 'text' or the 'data' parameter")),
    };
    if parameters.is_enabled_only()
        && parameters.get("enabledRules").or(parameters.get("enabledCategories")).is_none()
    {
        return Err(Refusal::bad("'enabledOnly' needs 'enabledRules' or 'enabledCategories'"));
    }
    let model = service.model(Some(language), text.prose())?;
    let sensitivity = if parameters.get("level") == Some("picky") {
        Sensitivity::High
    } else {
        Sensitivity::Normal
    };
    let findings =
        model.checker().sensitivity(sensitivity).check(text.prose()).map_err(Refusal::bad)?;
    let wanted =
        findings.iter().filter(|finding| parameters.admits(finding) && text.is_text(&finding.span));
    let index = Utf16Index::new(text.prose());
    let code = if language.eq_ignore_ascii_case("auto") { tag(model) } else { language };
    let confidence = model.familiarity(text.prose());
    let detected = json!({ "name": language_name(code), "code": code, "confidence": confidence });
    Ok(json!({
        "software": {
            "name": "motjuste",
            "version": env!("CARGO_PKG_VERSION"),
            "buildDate": "",
            "apiVersion": 1,
            "premium": false,
            "status": "",
        },
        "warnings": { "incompleteResults": false },
        "language": { "name": language_name(code), "code": code, "detectedLanguage": detected },
        "matches": wanted.map(|finding| to_match(&text, &index, finding)).collect::<Vec<_>>(),
    }))
}

async fn check(
    State(service): State<Arc<Service>>,
    uri: Uri,
    body: Body,
) -> Result<Json<Value>, Failure> {
    let (body, shared) = (service.read(body).await?, service.clone());
    if uri.query().is_some_and(|query| query.len() > service.max_body) {
        return Err(service.too_large().into());
    }
    let work = move || {
        let pairs = form_urlencoded::parse(uri.query().unwrap_or("").as_bytes())
            .chain(form_urlencoded::parse(&body));
        let parameters = pairs.map(|(name, value)| (name.into(), value.into())).collect();
        answer(&shared, &Parameters(parameters))
    };
    Ok(Json(service.checks.run(work).await?))
}

async fn languages(State(service): State<Arc<Service>>) -> Json<Vec<Value>> {
    // Clients ask only for what is listed, and most want a region.
    const REGIONAL: [&str; 15] = [
        "en-US", "en-GB", "en-AU", "en-CA", "en-NZ", "en-ZA", "de-DE", "de-AT", "de-CH", "nl-NL",
        "nl-BE", "ru-RU", "pt-PT", "pt-BR", "fr-FR",
    ];
    let tags =
        service.models.iter().map(tag).flat_map(|own| {
            REGIONAL.into_iter().filter(move |tag| primary(tag) == own).chain([own])
        });
    let entry = |tag: &str| {
        let name = tag.split_once('-').map_or(language_name(tag).to_owned(), |(_, region)| {
            format!("{} ({region})", language_name(tag))
        });
        json!({ "name": name, "code": primary(tag), "longCode": tag })
    };
    Json(tags.map(entry).collect())
}

pub fn routes() -> Router<Arc<Service>> {
    Router::new()
        .route("/check", get(check).post(check))
        .route("/languages", get(languages))
        .method_not_allowed_fallback(async || Failure(super::api::wrong_method().await))
        .fallback(async || Failure(Refusal(StatusCode::NOT_FOUND, "there is no such route".into())))
}
