//! The prose in a document, with the way back to its source.
//!
//! A reader writes what it finds to an [`Extract`]. Where one language stands inside another, as
//! Markdown does in a comment, the outer reader writes a first stage and the inner one reads that.

mod asciidoc;
mod blocks;
mod code;
mod containers;
mod critic;
mod doubt;
mod extract;
mod html;
mod inline;
mod kinds;
mod latex;
mod markdown;
mod notebook;
mod org;
mod pattern;
mod prose;
mod rst;
mod sentence;
mod site;
mod source;
mod templates;
#[cfg(test)]
mod tests;
mod text;
mod typst;

use std::borrow::Cow;

use self::blocks::Line;
pub use self::doubt::Doubt;
use self::extract::Extract;
pub(crate) use self::extract::among;
pub use self::kinds::Markup;
pub use self::pattern::find_all;
pub use self::prose::{Notes, Prose};
use self::sentence::Setting;
use crate::Cause;

impl Prose {
    /// Finds the prose in `source`.
    pub fn new(source: &str, markup: Markup) -> Result<Prose, Cause> {
        let source = &*lone_returns_as_newlines(source);
        let mut out = Extract::new(source);
        read(markup, &mut out)?;
        out.prose.notes.settle();
        let setting = if markup.is_source() { Setting::Comment } else { Setting::Document };
        let deleted = out.prose.notes.deleted.clone();
        Ok(Prose { setting, ..out.prose }.replaced(deleted, ""))
    }
}

fn read(markup: Markup, out: &mut Extract) -> Result<(), Cause> {
    if matches!(markup, Markup::Text | Markup::Commit | Markup::AsciiDoc) {
        for line in Line::all(out.source).filter(|line| line.text.starts_with('>')) {
            out.doubt(Doubt::Quotation, line.span());
        }
    }
    match markup {
        Markup::Text => critic::read(out, |out| {
            text::read(out);
            Ok(())
        })?,
        Markup::Paragraphs => Line::all(out.source).for_each(|line| {
            out.copy(line.span());
            out.end_block(line.span().end);
        }),
        Markup::Commit => text::read_commit(out),
        Markup::Markdown => markdown::read(out)?,
        Markup::Notebook => notebook::read(out)?,
        Markup::Html => html::read(out)?,
        Markup::Latex => latex::read(out),
        Markup::Rst => rst::read(out),
        Markup::AsciiDoc => asciidoc::read(out),
        Markup::Org => org::read(out),
        Markup::Typst => typst::read(out),
        language => source::read(language, out),
    }
    Ok(())
}

/// Parsers expect LF or CRLF. The change keeps every offset.
fn lone_returns_as_newlines(source: &str) -> Cow<'_, str> {
    if source.matches('\r').count() == source.matches("\r\n").count() {
        return source.into();
    }
    let parts = source.split("\r\n").map(|part| part.replace('\r', "\n"));
    Vec::from_iter(parts).join("\r\n").into()
}
