//! What is known of a file before its prose is read.

mod header;
mod origin;

use std::path::{Path, PathBuf};

pub(crate) use self::header::generated_parts;
use self::origin::Names;
pub use self::origin::Origin;
use crate::Markup;

/// What a file's path says of it, for [`Checker::file`](crate::Checker::file). It need not exist.
///
/// ```
/// use motjuste::{FileInfo, Model};
///
/// let (model, text) = (Model::english(), "You will recieve a letter.");
/// let fixed = |path| model.checker().file(&FileInfo::of(path)).fix(text);
/// assert_eq!(fixed("docs/a.md")?.corrections, 1);
/// assert_eq!(fixed("vendor/a.md")?.corrections, 0);
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FileInfo {
    path: PathBuf,
    /// The file that it leads to if it is a link, and otherwise its own path.
    target: PathBuf,
    origin: Origin,
    /// Whether its attributes say that it is not generated, whatever its header says.
    is_declared_written: bool,
}

/// The attributes `linguist-generated` and `linguist-vendored` of a file, where it has them.
#[derive(Clone, Copy, Default)]
pub(crate) struct Attributes {
    pub generated: Option<bool>,
    pub vendored: Option<bool>,
}

/// How to read a file of an unknown type. Even a few lines are taken for code if they are thick
/// with brackets and operators.
fn guess(text: &str) -> Markup {
    let start = &text[..text.floor_char_boundary(4096)];
    let marks = start.matches(['(', '[', '{', '=', ';', '|', '$']).count();
    let is_thick = marks > 2 && 4 * marks > start.split_whitespace().count();
    if is_thick { Markup::Script } else { Markup::guess(text) }
}

impl FileInfo {
    /// The file at an absolute path. The names of the folders above `top` do not count.
    pub(crate) fn new(path: PathBuf, top: &Path, attributes: Attributes) -> FileInfo {
        let Attributes { generated, vendored } = attributes;
        let names = Names::new(path.strip_prefix(top).unwrap_or(&path));
        let is_source = Markup::detect(&path, "").is_some_and(Markup::is_source);
        let origin = match () {
            _ if path.ends_with("-") => Origin::Written,
            _ if vendored.unwrap_or_else(|| names.is_vendored()) => Origin::Vendored,
            _ if generated.unwrap_or_else(|| names.is_generated()) => Origin::Generated,
            _ if names.is_patch() => Origin::Patch,
            _ if names.is_fixture(is_source) => Origin::Fixture,
            _ => Origin::Written,
        };
        let is_declared_written = generated == Some(false);
        FileInfo { target: path.clone(), path, origin, is_declared_written }
    }

    /// This file as a link to another. To fix a link is to fix its target, so that counts too.
    pub(crate) fn linked_to(self, target: FileInfo) -> FileInfo {
        FileInfo { origin: self.origin.max(target.origin), target: target.path, ..self }
    }

    /// The absolute path of the file that it leads to, through any links.
    pub fn target(&self) -> &Path {
        &self.target
    }

    /// Its absolute path. Links are followed in its folders, but not in its own name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How to read it: as its name or its first line says, or else as its `text` looks.
    pub fn markup(&self, text: &str) -> Markup {
        match Markup::detect(&self.path, text) {
            _ if self.origin == Origin::Patch || header::is_patch(text, Markup::Markdown) => {
                Markup::Text
            }
            None if self.is_standard_input() => Markup::Text,
            None if self.is_named_as_text() => Markup::guess(text),
            detected => detected.unwrap_or_else(|| guess(text)),
        }
    }

    /// Who wrote it, by its path and by as much of its `text` as is known.
    pub fn origin(&self, text: &str) -> Origin {
        Origin::of(Some(self), text, self.markup(text))
    }

    fn is_standard_input(&self) -> bool {
        self.path.ends_with("-")
    }

    pub(crate) fn has_extension(&self, extension: &str) -> bool {
        self.path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
    }

    /// By custom, a name in capitals such as `README` is that of plain text.
    fn is_named_as_text(&self) -> bool {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        !name.contains(|c: char| c.is_lowercase() || c == '.')
            || ["readme", "changelog"].iter().any(|known| name.eq_ignore_ascii_case(known))
    }

    /// Whether its type is recognized, and not guessed.
    pub(crate) fn is_known(&self, text: &str) -> bool {
        Markup::detect(&self.path, text).is_some()
            || (self.is_named_as_text() && Markup::guess(text) == Markup::Text)
    }
}

impl Origin {
    /// The origin of a text, which may be that of a known `file`.
    pub(crate) fn of(file: Option<&FileInfo>, text: &str, markup: Markup) -> Origin {
        let by_text = match file.is_some_and(|file| file.is_declared_written) {
            false if header::is_generated(text) => Origin::Generated,
            _ if header::is_patch(text, markup) => Origin::Patch,
            _ => Origin::Written,
        };
        file.map_or(by_text, |file| file.origin.max(by_text))
    }
}
