//! A finding as LanguageTool would describe it.

use std::ops::Range;

use motjuste::{Finding, Kind, Utf16Index};
use serde_json::{Value, json};

use super::text::{Text, units};
use crate::cli::check::report::surroundings;

pub struct Category {
    pub id: &'static str,
    name: &'static str,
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

fn sentence<'a>(prose: &'a str, span: &Range<usize>) -> &'a str {
    const STOPS: [char; 3] = ['.', '!', '?'];
    let Range { start, end } = surroundings(prose, span, 300);
    let start = prose[start..span.start].rfind(STOPS).map_or(start, |at| start + at + 1);
    let end = prose[span.end..end].find(STOPS).map_or(end, |at| span.end + at + 1);
    prose[start..end].trim()
}

/// The id of misspellings with `--speller-rule`. Clients offer their dictionary only for such an id.
const SPELLER_RULE: &str = "MOTJUSTE_SPELLER_RULE";

pub fn to_match(text: &Text, index: &Utf16Index, finding: &Finding, speller_rule: bool) -> Value {
    let Category { id, name, issue_type } = Category::of(finding.kind);
    let description = match &finding.set {
        Some(set) => format!("Confusion of {}", set.join(", ")),
        None => format!("{name} ({})", finding.kind),
    };
    let replacements = finding.suggestions.iter().map(|value| json!({ "value": value }));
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
