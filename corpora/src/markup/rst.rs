//! The prose in reStructuredText.

use std::ops::Range;

use super::Extract;

/// Directives whose body is prose.
const ADMONITIONS: [&str; 9] =
    ["admonition", "attention", "caution", "danger", "hint", "important", "note", "tip", "warning"];

pub(super) fn extract(out: &mut Extract) {
    // Lines that are indented further than this belong to a literal block or a directive.
    let mut hidden_beyond = None;
    let mut in_doctest = false;
    // The lines since the last block ended. Inline markup may cross them.
    let mut block = 0..0;
    for span in crate::lines(out.source) {
        let line = out.source[span.clone()].trim();
        let indent = out.source[span.clone()].len() - out.source[span.clone()].trim_start().len();
        hidden_beyond = hidden_beyond.filter(|&beyond| line.is_empty() || indent > beyond);
        in_doctest = !line.is_empty() && (in_doctest || line.starts_with(">>>"));
        let is_code = hidden_beyond.is_some() || in_doctest;
        let explicit =
            line.strip_prefix("..").filter(|rest| rest.is_empty() || rest.starts_with(' '));
        if let (Some(explicit), false) = (explicit, is_code) {
            let directive = explicit.split_once("::").map(|(name, _)| name.trim());
            if directive.is_none() {
                out.comment(span.clone());
            }
            hidden_beyond =
                directive.is_none_or(|name| !ADMONITIONS.contains(&name)).then_some(indent);
        } else if !is_code && line.ends_with("::") {
            hidden_beyond = Some(indent);
        }
        let is_field = line.starts_with(':')
            && line[1..].split_once(':').is_some_and(|(_, rest)| !rest.starts_with('`'));
        let is_prose =
            !is_code && explicit.is_none() && !is_field && line.contains(char::is_alphanumeric);
        if !is_prose || block.is_empty() || line.starts_with("- ") || line.starts_with("* ") {
            inline(std::mem::replace(&mut block, span.start..span.start), out);
        }
        block.end = if is_prose { span.end } else { block.start };
    }
    inline(block, out);
}

fn inline(block: Range<usize>, out: &mut Extract) {
    let source = &out.source[..block.end];
    let mut at = block.start;
    while let Some(start) = source[at..].find(['`', '*']).map(|found| at + found) {
        if source[start..].starts_with('*') {
            out.copy(at..start);
            at = start + 1;
            continue;
        }
        let role = source[at..start]
            .strip_suffix(':')
            .map(|before| before.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == ':'));
        let from = role.map_or(start, |before| at + before.len());
        let fence = if source[start..].starts_with("``") { "``" } else { "`" };
        let rest = source[start + fence.len()..].split_once(fence).map_or("", |(_, rest)| rest);
        out.copy(at..from);
        at = source.len() - rest.trim_start_matches('_').len();
        out.opaque(from..at);
    }
    out.copy(at..block.end);
    out.end_block(block.end);
}
