//! The options of a check and of a prediction.

use motjuste::{Checker, Kind, Markup, Method, Model, Predictor, Sensitivity, Variant};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsError;

use crate::history::History;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
struct CheckOptions {
    markup: Option<String>,
    sensitivity: Sensitivity,
    kinds: Option<Vec<Kind>>,
    accept: Vec<String>,
    explain: bool,
    unknown_words: Option<bool>,
    variant: Option<Variant>,
    method: Method,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct PredictOptions {
    top: Option<usize>,
    complete: bool,
    among: Vec<String>,
    punctuation: bool,
    offensive: bool,
    blank: Option<bool>,
}

/// Going by way of a value keeps a place in the JSON, which the caller never saw, out of an error.
fn parse<T: DeserializeOwned>(json: &str) -> Result<T, JsError> {
    let options = serde_json::from_str(json).and_then(serde_json::from_value);
    options.map_err(|cause| JsError::new(&format!("bad option: {cause}")))
}

fn markup(name: String) -> Result<Markup, JsError> {
    Markup::ALL.iter().copied().find(|markup| markup.name() == name).ok_or_else(|| {
        let names = Vec::from_iter(Markup::ALL.iter().map(|markup| markup.name())).join(", ");
        JsError::new(&format!("bad option: unknown markup `{name}`, expected one of {names}"))
    })
}

pub fn checker<'m>(model: &'m Model, json: &str) -> Result<Checker<'m>, JsError> {
    let given: CheckOptions = parse(json)?;
    let mut checker = model.checker().sensitivity(given.sensitivity).method(given.method);
    checker = given.markup.map(markup).transpose()?.into_iter().fold(checker, Checker::markup);
    checker = given.kinds.into_iter().fold(checker, Checker::kinds);
    checker = given.unknown_words.into_iter().fold(checker, Checker::unknown_words);
    checker = given.variant.into_iter().fold(checker, Checker::variant);
    Ok(checker.accept(given.accept).explain(given.explain))
}

pub fn predictor<'m>(
    model: &'m Model,
    json: &str,
    history: Option<History>,
) -> Result<Predictor<'m>, JsError> {
    let given: PredictOptions = parse(json)?;
    let mut predictor = model.predictor().complete(given.complete).among(given.among);
    predictor = given.top.into_iter().fold(predictor, Predictor::top);
    predictor = given.blank.into_iter().fold(predictor, Predictor::blank);
    predictor = history.iter().map(|own| &own.0).fold(predictor, Predictor::history);
    Ok(predictor.punctuation(given.punctuation).offensive(given.offensive))
}
