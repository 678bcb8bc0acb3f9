//! MediaWiki's XML dumps.

use quick_xml::events::Event;

use super::{Input, wikitext};
use crate::Cause;

pub(crate) fn is_dump(start: &str) -> bool {
    let start = start.trim_start();
    let after_declaration = start.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    after_declaration.map_or(start, |(_, rest)| rest.trim_start()).starts_with("<mediawiki")
}

/// What a dump holds, in its order.
pub(crate) enum Item<'a> {
    /// The wikitext of one revision of an article, and the names of the wiki's other namespaces.
    Revision(&'a str, &'a [String]),
    EndOfPage,
}

/// Hands `take` the prose of the last revision of each article.
pub(crate) fn for_each_page(
    input: &mut Input,
    mut take: impl FnMut(&str) -> Result<(), Cause>,
) -> Result<(), Cause> {
    let (mut last, mut namespaces) = (String::new(), Vec::new());
    for_each_item(input, |item| match item {
        Item::Revision(text, names) => {
            names.clone_into(&mut namespaces);
            text.clone_into(&mut last);
            Ok(())
        }
        Item::EndOfPage => take(&wikitext::strip(&std::mem::take(&mut last), &namespaces)),
    })
}

/// Hands `take` every revision of each article. Redirects and other namespaces are passed over.
pub(crate) fn for_each_item(
    input: &mut Input,
    mut take: impl FnMut(Item) -> Result<(), Cause>,
) -> Result<(), Cause> {
    let mut reader = quick_xml::Reader::from_reader(input);
    let (mut buffer, mut content, mut title) = (Vec::new(), String::new(), String::new());
    let (mut is_article, mut depth, mut pages) = (true, 0usize, 0);
    let mut namespaces = Vec::new();
    let problem = loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(_)) => {
                depth += 1;
                content.clear();
            }
            Ok(Event::Text(text)) => content.push_str(&text),
            Ok(Event::CData(text)) => content.push_str(&text),
            Ok(Event::GeneralRef(name)) => {
                content.push_str(&html_escape::decode_html_entities(&format!("&{};", &*name)))
            }
            Ok(Event::Empty(tag)) => is_article &= tag.name().0 != "redirect",
            Ok(Event::End(tag)) => {
                depth = depth.saturating_sub(1);
                match tag.name().0 {
                    "title" => (title, is_article, pages) = (content.clone(), true, pages + 1),
                    "ns" => is_article = content.trim() == "0",
                    "text" if is_article => take(Item::Revision(&content, &namespaces))?,
                    "namespace" => namespaces.push(content.trim().to_lowercase()),
                    "page" => take(Item::EndOfPage)?,
                    _ => {}
                }
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => break "it ends before </mediawiki>".to_owned(),
            Ok(_) => {}
            Err(quick_xml::Error::Io(error)) => break error.to_string(),
            Err(error) => break error.to_string(),
        }
    };
    let place = if pages == 0 {
        "before its first page".to_owned()
    } else {
        format!("at page {pages}, {title:?}")
    };
    Err(Cause::Other(format!(
        "the dump breaks off {place}, {} bytes into its XML: {problem}",
        reader.buffer_position()
    )))
}
