//! Commit messages whose comments start with another marker than `#`.

/// The markers that git chooses among when its setting is `auto`.
const AUTOMATIC: &str = "#;@!$%^&|:";

/// The message as it would be with `#` for the `marker`. Every byte keeps its offset.
pub(super) fn with_usual_comments(message: &str, marker: &str) -> String {
    let marker = if marker.eq_ignore_ascii_case("auto") { chosen(message) } else { marker };
    let mut usual = message.to_owned();
    for line in corpora::lines(message) {
        if message[line.clone()].starts_with(marker) {
            usual.replace_range(line.start..line.start + marker.len(), &"#".repeat(marker.len()));
        } else if message[line.clone()].starts_with('#') {
            usual.replace_range(line.start..line.start + 1, " ");
        }
    }
    usual
}

/// The marker that git chose. Its comments end the message, before any scissors line and patch.
fn chosen(message: &str) -> &str {
    let last = message.split(" ------------------------ >8").next().unwrap_or(message);
    let first = last.trim_end().lines().next_back().and_then(|line| line.get(..1));
    first.filter(|first| AUTOMATIC.contains(first)).unwrap_or("#")
}
