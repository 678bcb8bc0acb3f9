//! LanguageTool's protocol, under `/v2`, which editors already speak.

mod matches;
mod text;

use std::collections::HashMap;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use motjuste::{Finding, Kind, Notice, Report, Sensitivity, Utf16Index};
use serde_json::{Value, json};

use self::matches::{Category, SPELLER_RULE, to_match};
use self::text::Text;
use super::service::{Refusal, Service, Waiting, tag};

/// A refusal in this protocol's form, which is plain text.
pub struct Failure(Refusal);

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

struct Parameters(HashMap<String, String>);

impl Parameters {
    fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        self.get(name).into_iter().flat_map(|list| list.split(',')).map(str::trim)
    }

    fn lists(&self, name: &str, id: &str) -> bool {
        self.list(name).any(|listed| listed == id)
    }

    /// Whether a list has a finding's rule. Misspellings also go by LanguageTool's names for them.
    fn lists_rule(&self, name: &str, finding: &Finding) -> bool {
        let is_speller = |id: &str| {
            id.starts_with("MORFOLOGIK_RULE")
                || id.starts_with("HUNSPELL_")
                || id.ends_with("_SPELLER_RULE")
        };
        self.lists(name, &finding.rule())
            || (finding.kind == Kind::Confusable && self.lists(name, "CONFUSABLE"))
            || (finding.kind == Kind::NonWord && self.list(name).any(is_speller))
    }

    fn is_enabled_only(&self) -> bool {
        self.get("enabledOnly")
            .is_some_and(|value| value.eq_ignore_ascii_case("true") || value == "yes")
    }

    fn admits(&self, finding: &Finding) -> bool {
        let category = Category::of(finding.kind).id;
        let is_category_wanted = !self.lists("disabledCategories", category)
            && (!self.is_enabled_only() || self.lists("enabledCategories", category));
        !self.lists_rule("disabledRules", finding)
            && (is_category_wanted || self.lists_rule("enabledRules", finding))
    }
}

/// The `en` of `en-US`.
fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
}

fn language_name(tag: &str) -> &str {
    isolang::Language::from_639_1(&primary(tag).to_ascii_lowercase())
        .map_or(tag, |language| language.to_name())
}

fn software() -> Value {
    json!({
        "name": "motjuste",
        "version": env!("CARGO_PKG_VERSION"),
        "buildDate": "",
        "apiVersion": 1,
        "premium": false,
        "status": "",
    })
}

fn answer(service: &Service, parameters: &Parameters, client: &Waiting) -> Result<Value, Refusal> {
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
    let code = if language.eq_ignore_ascii_case("auto") {
        let is_variant =
            |variant: &&str| primary(variant).eq_ignore_ascii_case(primary(tag(model)));
        parameters.list("preferredVariants").find(is_variant).unwrap_or(tag(model))
    } else {
        language
    };
    let mut checker = service.checker(model).sensitivity(sensitivity).stripped(text.markup.clone());
    // Clients always name a region, so it steers the suggestions and gives no findings of its own.
    if let Ok(variant) = code.parse() {
        let kinds = Kind::ALL.iter().copied().filter(|&kind| kind != Kind::Variant);
        checker = checker.variant(variant).kinds(kinds);
    }
    // Every finding is one of a sentence, and none of the text as a whole.
    let Report { findings, notices, .. } = match parameters.get("mode") {
        Some("textLevelOnly") => Report::default(),
        _ => service.report(checker, text.prose(), client)?,
    };
    let unread = notices.iter().find(|notice| matches!(notice, Notice::OtherLanguage { .. }));
    let mut warnings = json!({ "incompleteResults": unread.is_some() });
    if let Some(notice) = unread {
        warnings["incompleteResultsReason"] = notice.to_string().into();
    }
    let wanted =
        findings.iter().filter(|finding| parameters.admits(finding) && text.is_text(&finding.span));
    let index = Utf16Index::new(text.prose());
    let confidence = model.familiarity(text.prose());
    let detected = json!({ "name": language_name(code), "code": code, "confidence": confidence });
    Ok(json!({
        "software": software(),
        "warnings": warnings,
        "language": { "name": language_name(code), "code": code, "detectedLanguage": detected },
        "matches": wanted.map(|finding| to_match(&text, &index, finding, service.speller_rule)).collect::<Vec<_>>(),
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
    let work = move |client: &Waiting| {
        let pairs = form_urlencoded::parse(uri.query().unwrap_or("").as_bytes())
            .chain(form_urlencoded::parse(&body));
        let parameters = pairs.map(|(name, value)| (name.into(), value.into())).collect();
        answer(&shared, &Parameters(parameters), client)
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
        service.project.models.iter().map(tag).flat_map(|own| {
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

/// The most UTF-16 units of text that always fit a request. A unit takes up to three bytes, and a
/// form spends three on each of those.
fn max_text_length(service: &Service) -> usize {
    const OTHER_PARAMETERS: usize = 1000;
    service.max_body.saturating_sub(OTHER_PARAMETERS) / 9
}

/// The rules that a client may offer to turn off. `CONFUSABLE` stands for the rules of all sets.
async fn rules(State(service): State<Arc<Service>>) -> Json<Value> {
    let rule = |&kind: &Kind| {
        let (Category { id: category, name, .. }, is_spelling) =
            (Category::of(kind), kind == Kind::NonWord);
        let id = kind.name().replace('-', "_").to_uppercase();
        json!({
            "ruleId": if is_spelling && service.speller_rule { SPELLER_RULE } else { &id },
            "description": format!("{name} ({kind})"),
            "isDictionaryBasedSpellingRule": if is_spelling { "yes" } else { "no" },
            "categoryId": category,
            "categoryName": name,
        })
    };
    Json(json!({
        "software": software(),
        "parameter": { "maxTextLength": max_text_length(&service) },
        "rules": Kind::ALL_AND_UNKNOWN.iter().map(rule).collect::<Vec<_>>(),
    }))
}

pub fn routes() -> Router<Arc<Service>> {
    Router::new()
        .route("/check", get(check).post(check))
        .route("/languages", get(languages))
        .route("/configinfo", get(rules))
        .route("/healthcheck", get("OK"))
        .route("/info", get(async || Json(json!({ "software": software() }))))
        .route(
            "/maxtextlength",
            get(async |State(service): State<Arc<Service>>| max_text_length(&service).to_string()),
        )
        .method_not_allowed_fallback(async || Failure(super::api::wrong_method().await))
        .fallback(async || Failure(Refusal(StatusCode::NOT_FOUND, "there is no such route".into())))
}
