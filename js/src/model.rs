//! The compiled part of `Model`.

use std::cell::Cell;

use motjuste::{Cache, Finding, Notice, Utf16Index};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::history::History;
use crate::options::{checker, predictor};

/// The longest text whose evidence is kept. A cache takes many times the memory of its text, and
/// WebAssembly never gives memory back.
const MOST_CACHED: usize = 500_000;

#[wasm_bindgen]
pub struct Model {
    model: motjuste::Model,
    cache: Cell<Cache>,
}

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>) -> Result<Model, JsError> {
        Ok(Model { model: motjuste::Model::from_bytes(bytes)?, cache: Cell::default() })
    }

    pub fn language(&self) -> Option<String> {
        self.model.language().map(String::from)
    }

    pub fn report(&self, text: &str, options: &str) -> Result<String, JsError> {
        let (checker, mut cache) = (checker(&self.model, options)?, self.cache.take());
        let report = match text.len() {
            ..MOST_CACHED => checker.report_cached(text, &mut cache)?,
            _ => checker.report(text)?,
        };
        self.cache.set(cache);
        let index = Utf16Index::new(text);
        let findings: Value = report.findings.iter().map(|one| finding(one, &index)).collect();
        let notices: Value = report.notices.iter().map(notice).collect();
        Ok(json!({ "findings": findings, "notices": notices }).to_string())
    }

    pub fn fix(&self, text: &str, options: &str) -> Result<String, JsError> {
        Ok(checker(&self.model, options)?.fix(text)?.text)
    }

    /// The words, and the text that each replaces.
    pub fn predict(
        &self,
        text: &str,
        options: &str,
        own: Option<History>,
    ) -> Result<String, JsError> {
        let predictor = predictor(&self.model, options, own)?;
        Ok(serde_json::to_string(&(predictor.predict(text), predictor.replaces(text)))?)
    }

    /// The phrase or null, and the text that it replaces.
    pub fn phrase(
        &self,
        text: &str,
        options: &str,
        own: Option<History>,
    ) -> Result<String, JsError> {
        let predictor = predictor(&self.model, options, own)?.blank(false);
        Ok(serde_json::to_string(&(predictor.phrase(text), predictor.replaces(text)))?)
    }
}

fn finding(found: &Finding, index: &Utf16Index) -> Value {
    json!({
        "word": found.word,
        "start": index.offset(found.span.start),
        "end": index.offset(found.span.end),
        "line": found.line,
        "column": found.column,
        "suggestions": found.suggestions,
        "replacements": found.replacements(),
        "kind": found.kind,
        "confidence": (f64::from(found.confidence) * 1e4).round() / 1e4,
        "action": found.action,
        "rule": found.rule(),
        "message": found.message(),
        "explanation": found.explanation.as_ref().map(ToString::to_string),
        "evidence": found.explanation,
        "refusal": found.refusal,
    })
}

fn notice(notice: &Notice) -> Value {
    let (kind, lines, is_all) = match notice {
        Notice::OtherLanguage { lines, is_all } => ("other-language", lines.clone(), *is_all),
        Notice::Unclosed { line } => ("unclosed", vec![*line], false),
        Notice::UnknownDirective { line, .. } => ("unknown-directive", vec![*line], false),
        _ => ("other", Vec::new(), false),
    };
    json!({ "kind": kind, "message": notice.to_string(), "lines": lines, "isAll": is_all })
}
