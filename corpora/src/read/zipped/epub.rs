//! Books in EPUB, whose chapters are HTML.

use std::io::{Read, Seek};

use super::archive::{Archive, damaged, encrypted};
use super::xml;
use crate::{Cause, Map, Markup, Prose};

/// The paragraphs of each chapter.
pub(super) fn read(archive: &mut Archive<impl Read + Seek>) -> Result<Vec<Vec<String>>, Cause> {
    let chapters = chapters(archive)?;
    // A book without DRM may list its fonts here.
    if let Some(list) = archive.optional_part("META-INF/encryption.xml")? {
        let names =
            xml::find(&list, |tag| Some(list.resolve(&format!("/{}", tag.attribute("URI")?))))?;
        if names.iter().any(|name| chapters.contains(name)) {
            return Err(encrypted());
        }
    }
    if chapters.is_empty() {
        return Err(damaged("it has no chapters"));
    }
    let read = |name: &String| {
        let html = archive.part(name)?.text;
        // The head repeats the title, and to HTML its `<title/>` is never closed.
        let prose = Prose::new(&html[html.find("<body").unwrap_or(0)..], Markup::Html)?;
        Ok(prose.text().split("\n\n").map(String::from).collect())
    };
    chapters.iter().map(read).collect()
}

/// The names of the chapters in the order of the book's spine. Without one, they are all its pages.
fn chapters(archive: &mut Archive<impl Read + Seek>) -> Result<Vec<String>, Cause> {
    let Some(container) = archive.optional_part("META-INF/container.xml")? else {
        let is_page = |name: &String| Markup::of(name) == Some(Markup::Html);
        return Ok(archive.names().into_iter().filter(is_page).collect());
    };
    let packages = xml::find(&container, |tag| tag.attribute("full-path"))?;
    let package = archive.part(packages.first().ok_or_else(|| damaged("it has no spine"))?)?;
    let pages = xml::find(&package, |tag| {
        tag.attribute("media-type").filter(|kind| kind.contains("html"))?;
        Some((tag.attribute("id")?, package.resolve(&tag.attribute("href")?)))
    })?;
    let mut pages: Map<_, _> = pages.into_iter().collect();
    let spine = xml::find(&package, |tag| tag.attribute("idref"))?;
    Ok(spine.iter().filter_map(|id| pages.remove(id)).collect())
}
