//! Word's documents, with every tracked change accepted.

use std::io::{Read, Seek};

use super::archive::Archive;
use super::xml::{self, Role, Tag};
use crate::{Cause, PLACEHOLDER};

/// The paragraphs of the body, and then of the notes, headers and footers.
pub(super) fn read(archive: &mut Archive<impl Read + Seek>) -> Result<Vec<Vec<String>>, Cause> {
    let body = related(archive, "", &["officeDocument"])?.pop();
    let body = body.unwrap_or_else(|| "word/document.xml".into());
    let others = related(archive, &body, &["footnotes", "endnotes", "header", "footer"])?;
    let read = |name: String| {
        let mut fields = Vec::new();
        xml::paragraphs(&archive.part(&name)?, |tag| role(tag, &mut fields))
    };
    [body].into_iter().chain(others).map(read).collect()
}

/// The names of the parts of some `kinds` that a part refers to, in the order of the kinds.
fn related(
    archive: &mut Archive<impl Read + Seek>,
    name: &str,
    kinds: &[&str],
) -> Result<Vec<String>, Cause> {
    let (folder, file) = name.split_at(name.rfind('/').map_or(0, |at| at + 1));
    let Some(list) = archive.optional_part(&format!("{folder}_rels/{file}.rels"))? else {
        return Ok(Vec::new());
    };
    let mut found = xml::find(&list, |tag| {
        let kind = tag.attribute("Type")?;
        let rank = kinds.iter().position(|&wanted| kind.rsplit('/').next() == Some(wanted))?;
        Some((rank, list.resolve(&tag.attribute("Target")?)))
    })?;
    found.sort();
    Ok(found.into_iter().map(|(_, name)| name).collect())
}

/// `fields` has, for each open field, whether its code is still going on. Its result follows that.
fn role(tag: &Tag, fields: &mut Vec<bool>) -> Role {
    let is_on = || !matches!(tag.attribute("val").as_deref(), Some("0" | "false" | "off"));
    match tag.name() {
        "p" => Role::Paragraph { is_text: false },
        "t" if fields.last() != Some(&true) => Role::Text,
        "tab" | "ptab" | "br" | "cr" => Role::As(" "),
        "noBreakHyphen" => Role::As("-"),
        "oMath" | "sym" | "object" => Role::As(PLACEHOLDER),
        // A fallback repeats a text box for older programs, and `rt` is a reading aid above a word.
        "del" | "moveFrom" | "pPr" | "rPrChange" | "sdtPr" | "sdtEndPr" | "ctrlPr" | "Fallback"
        | "rt" => Role::As(""),
        "strike" | "dstrike" | "vanish" if is_on() => Role::HidesRun,
        "fldChar" => {
            match tag.attribute("fldCharType").as_deref() {
                Some("begin") => fields.push(true),
                // The result of a field within another's code is a part of that code.
                Some("separate") if fields.pop().is_some() => {
                    fields.push(fields.last() == Some(&true))
                }
                _ => _ = fields.pop(),
            }
            Role::Container
        }
        _ => Role::Container,
    }
}
