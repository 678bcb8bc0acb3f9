//! What is known of a file before its prose is read.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use corpora::Map;

use super::attributes::{Attribute, Attributes};
use super::origin::{Names, Origin};
use super::{header, paths};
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
    origin: Origin,
    /// Whether a `.gitattributes` says that it is not generated, whatever its header says.
    is_declared_written: bool,
}

/// What the files of one folder have in common.
struct Folder {
    path: PathBuf,
    /// The folders above this say nothing of a file.
    top: PathBuf,
    /// The nearest first.
    attributes: Vec<Rc<Attributes>>,
}

/// The folders that have been looked at.
#[derive(Default)]
struct Survey {
    folders: Map<PathBuf, Rc<Folder>>,
    attributes: Map<PathBuf, Option<Rc<Attributes>>>,
}

impl Survey {
    fn folder(&mut self, given: &Path) -> Rc<Folder> {
        let look = || {
            let (path, working) =
                (paths::resolve_folder(given), paths::resolve_folder(Path::new(".")));
            let repository = paths::repository(&path);
            let is_within = |folder: &&Path| repository.is_none_or(|top| folder.starts_with(top));
            let attributes = path.ancestors().take_while(is_within).filter_map(|folder| {
                let read = || Attributes::of(folder).map(Rc::new);
                self.attributes.entry_ref(folder).or_insert_with(read).clone()
            });
            let top = repository.or(path.starts_with(&working).then_some(&working));
            let top = top.map(Path::to_owned).unwrap_or_default();
            Rc::new(Folder { attributes: attributes.collect(), top, path })
        };
        self.folders.entry_ref(given).or_insert_with(look).clone()
    }

    fn file(&mut self, given: &Path) -> FileInfo {
        let folder = self.folder(given.parent().unwrap_or(given));
        let path = folder.path.join(given.file_name().unwrap_or_default());
        let declared = |attribute: fn(&Attributes) -> &Attribute| {
            folder.attributes.iter().find_map(|all| attribute(all).of(&path))
        };
        let (generated, vendored) = (declared(|all| &all.generated), declared(|all| &all.vendored));
        let names = Names::new(path.strip_prefix(&folder.top).unwrap_or(&path));
        let is_source = Markup::detect(&path, "").is_some_and(Markup::is_source);
        let origin = match () {
            _ if given == Path::new("-") => Origin::Written,
            _ if vendored.unwrap_or_else(|| names.is_vendored()) => Origin::Vendored,
            _ if generated.unwrap_or_else(|| names.is_generated()) => Origin::Generated,
            _ if names.is_patch() => Origin::Patch,
            _ if names.is_fixture(is_source) => Origin::Fixture,
            _ => Origin::Written,
        };
        FileInfo { path, origin, is_declared_written: generated == Some(false) }
    }

    /// To fix a link is to fix the file that it leads to, so that counts too.
    fn file_or_link(&mut self, given: &Path) -> FileInfo {
        let mut info = self.file(given);
        if let Some(Ok(target)) = given.is_symlink().then(|| given.canonicalize()) {
            info.origin = info.origin.max(self.file(&target).origin);
        }
        info
    }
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
    /// Looks at a file's name, the names of its folders, and any `.gitattributes`. The folders above
    /// its repository do not count, nor without one do those above the working folder. The path `-`
    /// is standard input.
    pub fn of(path: impl AsRef<Path>) -> FileInfo {
        Survey::default().file_or_link(path.as_ref())
    }

    /// As [`FileInfo::of`] for each of many files, and looks at each folder only once.
    pub fn of_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Vec<FileInfo> {
        let mut survey = Survey::default();
        paths.into_iter().map(|path| survey.file_or_link(path.as_ref())).collect()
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
