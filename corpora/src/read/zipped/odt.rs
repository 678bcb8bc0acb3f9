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
    let (styles, mut struck) = (archive.optional_part("styles.xml")?, Set::default());
    let headers = styles.map(|styles| paragraphs(&styles, &mut struck)).transpose()?;
    Ok(vec![paragraphs(&archive.part("content.xml")?, &mut struck)?, headers.unwrap_or_default()])
}

/// `struck` has the names of the styles so far that strike text out.
fn paragraphs(part: &Part, struck: &mut Set<String>) -> Result<Vec<String>, Cause> {
    // The style that is being defined.
    let mut style = String::new();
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
            style = tag.attribute("name").unwrap_or_default();
            match tag.attribute("parent-style-name").is_some_and(|parent| struck.contains(&parent))
            {
                true => struck.insert(style.clone()),
                false => struck.remove(&style),
            };
            Role::Container
        }
        "text-properties" => {
            match tag.attribute("text-line-through-style").as_deref() {
                Some("none") => _ = struck.remove(&style),
                Some(_) => _ = struck.insert(style.clone()),
                None => {}
            }
            Role::Container
        }
        _ => Role::Text,
    })
}
