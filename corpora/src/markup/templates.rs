//! The tags of Jinja, Liquid and Hugo that come in pairs, in Markdown and in HTML.

use super::containers::Contents;
use super::extract::among;
use super::pattern::Pattern;
use super::{Doubt, Extract};
use crate::Map;

/// The tags that only choose or repeat the text between them.
const CONTROL: &str = "if ifversion unless for case block with";

/// The name of the tag that a text starts with. That of a closer starts with `/` or `end`.
pub(super) fn tag_name(text: &str) -> Option<&str> {
    static TAG: Pattern = Pattern::new(r"\{(?:\{[<%]|%-?)\s*([\w./-]+)");
    TAG.group(text).map(|(_, name)| name)
}

/// Doubts what lies between two tags, unless they are known to hold prose. It may be code, or the
/// key to a translation.
pub(super) fn doubt_pairs(out: &mut Extract) {
    let (source, mut open) = (out.source, Map::default());
    for at in memchr::memchr_iter(b'{', source.as_bytes()) {
        let is_inner = source[..at].ends_with('{');
        let Some(name) = tag_name(&source[at..]).filter(|_| !is_inner) else { continue };
        let Some(name) = name.strip_prefix('/').or_else(|| name.strip_prefix("end")) else {
            open.insert(name, at);
            continue;
        };
        let holds_prose = match Contents::of(name) {
            Contents::Admonition => true,
            // Hugo does not take what is between `{{<` and its partner for Markdown.
            Contents::Prose => !source[at..].starts_with("{{<"),
            _ => among(CONTROL, name),
        };
        if let Some(start) = open.remove(name).filter(|_| !holds_prose) {
            out.doubt(Contents::of(name).doubt().unwrap_or(Doubt::UnknownConstruct), start..at);
        }
    }
}
