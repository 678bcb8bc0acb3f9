//! A finding as LanguageTool would describe it.

use std::ops::Range;

use motjuste::{Finding, Kind, Utf16Index};
use serde_json::{Value, json};

use super::text::{Text, units};
use crate::cli::check::report::surroundings;

pub struct Category {
    pub id: &'static str,
    pub name: &'static str,
    issue_type: &'static str,
}

impl Category {
    pub fn of(kind: Kind) -> Category {
        let (id, name, issue_type) = match kind {
            Kind::Confusable | Kind::RealWord => {
                ("CONFUSED_WORDS", "Commonly confused words", "grammar")
            }
            Kind::Missing | Kind::Extra => ("GRAMMAR", "A word too few or too many", "grammar"),
            _ => ("TYPOS", "Possible typo", "misspelling"),
        };
        Category { id, name, issue_type }
    }
}

fn context(prose: &str, span: &Range<usize>) -> Value {
    let around = surroundings(prose, span, 40);
    // Some clients count the context in code points, so it starts where that makes no difference.
    let before = prose[around.start..span.start].rsplit(|c: char| c.len_utf16() > 1).next();
    let start = span.start - before.map_or(0, str::len);
    json!({
        "text": prose[start..around.end].replace(['\n', '\r'], " "),
        "offset": units(&prose[start..span.start]),
        "length": units(&prose[span.clone()]),
    })
}

/// Whether the stop at a byte ends its sentence. That of `1.2`, `e.g.` or `Dr.` does not.
fn ends_sentence(prose: &str, stop: usize) -> bool {
    let after = prose[stop + 1..].trim_start_matches(['"', '”', '’', ')']);
    let word = prose[..stop].rsplit(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    let is_abbreviation = prose[stop..].starts_with('.')
        && match word.chars().count() {
            1 => word != "I",
            2 | 3 => {
                word.chars().skip(1).all(|c| c.is_lowercase() && !"aeiouy".contains(c))
                    && !word.starts_with(['a', 'e', 'i', 'o', 'u', 'I'])
            }
            _ => false,
        };
    after.chars().next().is_none_or(char::is_whitespace)
        && !after.trim_start().starts_with(char::is_lowercase)
        && !is_abbreviation
}

fn sentence<'a>(prose: &'a str, span: &Range<usize>) -> &'a str {
    let ends = |within: Range<usize>| {
        let stops = prose[within.clone()].match_indices(['.', '!', '?']);
        stops.map(move |(at, _)| within.start + at).filter(|&at| ends_sentence(prose, at))
    };
    let Range { start, end } = surroundings(prose, span, 300);
    let start = ends(start..span.start).next_back().map_or(start, |at| at + 1);
    let end = ends(span.end..end).next().map_or(end, |at| at + 1);
    prose[start..end].trim()
}

/// The id of misspellings with `--speller-rule`. Clients offer their dictionary only for such an id.
pub const SPELLER_RULE: &str = "MOTJUSTE_SPELLER_RULE";

pub fn to_match(text: &Text, index: &Utf16Index, finding: &Finding, speller_rule: bool) -> Value {
    let Category { id, name, issue_type } = Category::of(finding.kind);
    let description = match &finding.set {
        Some(set) => format!("Confusion of {}", set.join(", ")),
        None => format!("{name} ({})", finding.kind),
    };
    let replacements = finding.replacements().iter().map(|value| json!({ "value": value }));
    let type_name = if finding.kind == Kind::NonWord { "UnknownWord" } else { "Other" };
    let source = text.source(index, &finding.span);
    json!({
        "message": finding.message() + ".",
        "shortMessage": name,
        "offset": source.start,
        "length": source.len(),
        "replacements": replacements.collect::<Vec<_>>(),
        "context": context(text.prose(), &finding.span),
        "sentence": sentence(text.prose(), &finding.span),
        "type": { "typeName": type_name },
        "rule": {
            "id": if speller_rule && finding.kind == Kind::NonWord { SPELLER_RULE.into() } else { finding.rule() },
            "description": description,
            "issueType": issue_type,
            "category": { "id": id, "name": name },
        },
        "ignoreForIncompleteSentence": false,
        "contextForSureMatch": 0,
    })
}
