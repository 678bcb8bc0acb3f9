//! OpenDocument's texts, with every tracked change accepted.

use std::io::{Read, Seek};

use super::archive::{Archive, Part, encrypted};
use super::xml::{self, Role};
use crate::{Cause, PLACEHOLDER, Set};

/// The paragraphs of the body with its notes, and then of the headers and footers.
pub(super) fn read(archive: &mut Archive<impl Read + Seek>) -> Result<Vec<Vec<String>>, Cause> {
    let manifest = archive.optional_part("META-INF/manifest.xml")?;
    if manifest.is_some_and(|manifest| manifest.text.contains(":encryption-data")) {
        return Err(encrypted());
    }
    let parts = [Some(archive.part("content.xml")?), archive.optional_part("styles.xml")?];
    parts.iter().flatten().map(paragraphs).collect()
}

fn paragraphs(part: &Part) -> Result<Vec<String>, Cause> {
    // The style that is being defined, and those that strike text out.
    let (mut style, mut struck) = (None, Set::default());
    xml::paragraphs(part, |tag| match tag.name() {
        "p" | "h" | "span"
            if tag.attribute("style-name").is_some_and(|own| struck.contains(&own)) =>
        {
            Role::As("")
        }
        "p" | "h" => Role::Paragraph { is_text: true },
        "s" | "tab" | "line-break" => Role::As(" "),
        "object" => Role::As(PLACEHOLDER),
        // Deleted text is kept in the list of tracked changes.
        "tracked-changes" | "annotation" | "note-citation" | "number" | "ruby-text" | "script"
        | "title" | "desc" | "binary-data" | "hidden-text" => Role::As(""),
        "note" | "note-body" | "frame" | "text-box" => Role::Container,
        "style" | "default-style" | "list-style" => {
            style = tag.attribute("name");
            Role::Container
        }
        "text-properties" => {
            if tag.attribute("text-line-through-style").is_some_and(|line| line != "none") {
                struck.extend(style.take());
            }
            Role::Container
        }
        _ => Role::Text,
    })
}
