//! What the editor can do, and what its user has set.

use motjuste::Severity;
use serde::Deserialize;
use serde_json::Value;

use super::document::Unit;

#[derive(Default)]
pub struct Settings {
    pub unit: Unit,
    /// Whether the editor takes whole code actions, and not only commands.
    pub takes_actions: bool,
    /// Whether the server may ask it for its settings.
    pub answers_configuration: bool,
    pub completes: bool,
    pub severity: Option<Severity>,
    /// Whether to show what only high sensitivity finds, if the user has said.
    pub hints: Option<bool>,
}

impl Settings {
    /// Takes in the editor's capabilities, and gives the name of the unit that columns are in.
    pub fn agree(&mut self, capabilities: &Value) -> &'static str {
        const UNITS: [(&str, Unit); 3] =
            [("utf-16", Unit::Utf16), ("utf-8", Unit::Utf8), ("utf-32", Unit::Utf32)];
        let offered = capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let mut known = offered.filter_map(|name| UNITS.into_iter().find(|unit| name == unit.0));
        let (name, unit) = known.next().unwrap_or(UNITS[0]);
        self.unit = unit;
        self.takes_actions =
            capabilities["textDocument"]["codeAction"]["codeActionLiteralSupport"].is_object();
        self.answers_configuration = capabilities["workspace"]["configuration"] == true;
        name
    }

    /// Takes in the user's settings, which may stand under `motjuste`.
    pub fn update(&mut self, settings: &Value) {
        let settings = settings.get("motjuste").unwrap_or(settings);
        self.completes = settings["completion"].as_bool().unwrap_or(self.completes);
        self.hints = settings.get("hints").map_or(self.hints, Value::as_bool);
        if let Some(severity) = settings.get("severity") {
            self.severity = Severity::deserialize(severity).ok();
        }
    }
}
