//! SARIF 2.1.0, for code-scanning services.

use std::collections::BTreeMap;
use std::path::Path;

use motjuste::Finding;
use serde_json::{Value, json};

#[derive(Default)]
pub struct Log {
    rules: BTreeMap<String, String>,
    results: Vec<Value>,
}

fn uri(path: &Path) -> String {
    let escape = |&byte: &u8| match byte {
        _ if char::from(byte) == std::path::MAIN_SEPARATOR => "/".to_owned(),
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    };
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(escape).collect();
    if path.is_absolute() {
        format!("file:///{}", escaped.trim_start_matches('/'))
    } else {
        escaped
    }
}

impl Log {
    pub fn add(&mut self, path: &Path, finding: &Finding, message: &str) {
        self.rules.insert(
            finding.rule(),
            finding.set.as_ref().map_or_else(|| finding.kind.to_string(), |set| set.join(", ")),
        );
        let file = json!({ "uri": uri(path) });
        let region = json!({
            "startLine": finding.line,
            "startColumn": finding.column,
            "endLine": finding.end_line,
            "endColumn": finding.end_column,
        });
        let fix = |word: &String| {
            let replacement =
                json!({ "deletedRegion": region, "insertedContent": { "text": word } });
            let change = json!({ "artifactLocation": file, "replacements": [replacement] });
            json!({ "artifactChanges": [change] })
        };
        // Brackets would start a link, and braces a placeholder.
        let text = message
            .replace('\\', "\\\\")
            .replace('[', "\\[")
            .replace(']', "\\]")
            .replace('{', "{{")
            .replace('}', "}}");
        self.results.push(json!({
            "ruleId": finding.rule(),
            "level": "warning",
            "message": { "text": text },
            "locations": [{ "physicalLocation": { "artifactLocation": file, "region": region } }],
            "fixes": finding.suggestions.iter().map(fix).collect::<Vec<_>>(),
        }));
    }

    pub fn finish(self) -> Value {
        let rules: Vec<Value> = self
            .rules
            .iter()
            .map(|(id, text)| json!({ "id": id, "shortDescription": { "text": text } }))
            .collect();
        let driver =
            json!({ "name": "motjuste", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
        let run = json!({
            "tool": { "driver": driver },
            "columnKind": "unicodeCodePoints",
            "results": self.results,
        });
        json!({
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [run],
        })
    }
}
