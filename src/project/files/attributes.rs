//! What a `.gitattributes` says is generated or vendored.

use std::path::Path;

use ignore::Match;
use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The patterns that set or unset one attribute. As in a `.gitignore`, the last match decides.
pub(super) struct Attribute(Gitignore);

pub(super) struct Attributes {
    pub generated: Attribute,
    pub vendored: Attribute,
}

impl Attributes {
    /// Those of a folder, if it has any to the point. Like git, it passes over what it cannot read.
    pub fn of(folder: &Path) -> Option<Attributes> {
        let bytes = std::fs::read(folder.join(".gitattributes")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let text =
            Some(text.trim_start_matches('\u{feff}')).filter(|text| text.contains("linguist-"))?;
        Some(Attributes {
            generated: Attribute::new(folder, text, "linguist-generated")?,
            vendored: Attribute::new(folder, text, "linguist-vendored")?,
        })
    }
}

impl Attribute {
    fn new(folder: &Path, text: &str, name: &str) -> Option<Attribute> {
        let mut patterns = GitignoreBuilder::new(folder);
        for line in text.lines().map(str::trim).filter(|line| !line.starts_with(['#', '!'])) {
            let parts = match line.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"'),
                None => line.split_once([' ', '\t']),
            };
            let Some((pattern, settings)) = parts else { continue };
            for setting in settings.split_whitespace() {
                let sign = match setting.split_once(name) {
                    Some(("", "" | "=true")) => "",
                    Some(("-" | "!", "") | ("", "=false")) => "!",
                    _ => continue,
                };
                let _ = patterns.add_line(None, &format!("{sign}{pattern}"));
            }
        }
        patterns.build().ok().map(Attribute)
    }

    /// Whether it is set or unset for a file below its folder, if it is either.
    pub fn of(&self, file: &Path) -> Option<bool> {
        // People write `vendor/*` for all that is below it, though git would not take it so.
        match self.0.matched_path_or_any_parents(file, false) {
            Match::None => None,
            found => Some(found.is_ignore()),
        }
    }
}
