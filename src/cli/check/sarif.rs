//! SARIF 2.1.0, for code-scanning services. The results are written as they come, and the rules last.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use motjuste::{Finding, Kind};
use serde_json::{Value, json};

#[derive(Default)]
pub struct Log {
    rules: BTreeMap<String, Value>,
}

const OPENING: &str = r#"{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints","results":["#;

fn rule(finding: &Finding) -> Value {
    let name = finding.set.as_ref().map_or_else(|| finding.kind.to_string(), |set| set.join(", "));
    let description = match finding.kind {
        Kind::Confusable => {
            &format!("One of these words is written where the context calls for another: {name}.")
        }
        Kind::NonWord => "A word is misspelled.",
        Kind::Split => "One word is written as two.",
        Kind::Merge => "Two words are written as one.",
        Kind::Missing => "A word is left out.",
        Kind::Extra => "A word is doubled, or left over.",
        Kind::Variant => "A word has another region's spelling.",
        Kind::Unknown => "The model does not know a word.",
        _ => "A word is written where the context calls for a similar one, or for another ending.",
    };
    let help = "If the text is wrong, apply a suggestion. If it is right, add the word to `accept` in motjuste.toml, or put the comment `motjuste: ignore` on its line.";
    json!({ "id": finding.rule(), "shortDescription": { "text": name }, "fullDescription": { "text": description }, "help": { "text": help } })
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
    pub fn add(
        &mut self,
        out: &mut impl Write,
        path: &Path,
        finding: &Finding,
        message: &str,
    ) -> io::Result<()> {
        out.write_all(if self.rules.is_empty() { OPENING } else { "," }.as_bytes())?;
        self.rules.entry(finding.rule()).or_insert_with(|| rule(finding));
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
        let result = json!({
            "ruleId": finding.rule(),
            "level": "warning",
            "message": { "text": text },
            "locations": [{ "physicalLocation": { "artifactLocation": file, "region": region } }],
            "fixes": finding.replacements().iter().map(fix).collect::<Vec<_>>(),
        });
        write!(out, "{result}")
    }

    pub fn finish(self, out: &mut impl Write) -> io::Result<()> {
        let opening = if self.rules.is_empty() { OPENING } else { "" };
        let rules: Vec<Value> = self.rules.into_values().collect();
        let driver =
            json!({ "name": "motjuste", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
        writeln!(out, r#"{opening}],"tool":{{"driver":{driver}}}}}]}}"#)
    }
}
