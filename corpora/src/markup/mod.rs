//! The prose in a document, with the way back to its source.
//!
//! A reader writes what it finds to an [`Extract`]. Where one language stands inside another, as
//! Markdown does in a comment, the outer reader writes a first stage and the inner one reads that.

mod asciidoc;
mod blocks;
mod code;
mod containers;
mod doubt;
mod extract;
mod html;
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

pub use self::doubt::Doubt;
use self::extract::Extract;
pub use self::kinds::Markup;
pub use self::prose::{Notes, Prose};
use crate::Cause;

fn read(markup: Markup, out: &mut Extract) -> Result<(), Cause> {
    match markup {
        Markup::Text => text::read(out),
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
