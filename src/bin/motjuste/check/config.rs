//! `motjuste.toml`. The nearest one above a file applies to it, and flags outrank it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use corpora::Map;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use motjuste::{Checker, Model};
use serde::Deserialize;

use super::Args;
use crate::args::{Kind, Sensitivity};

const NAME: &str = "motjuste.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    model: Option<PathBuf>,
    sensitivity: Option<Sensitivity>,
    kinds: Option<Vec<Kind>>,
    accept: Vec<String>,
    silence: Vec<String>,
    exclude: Vec<String>,
}

struct Config {
    file: File,
    excluded: Gitignore,
    /// A key of [`Configs::models`].
    model: Option<PathBuf>,
}

impl File {
    fn read(path: &Path) -> Result<File> {
        let text = corpora::read::Input::open(path, None)?
            .read_text()?
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        toml::from_str(&text).map_err(|error| {
            let line =
                corpora::Locator::new(&text).locate(error.span().map_or(0, |span| span.start)).line;
            anyhow!("line {line}: {}", error.message().replace("unknown field", "unknown key"))
        })
    }
}

/// The configurations that have been met, the default first.
pub struct Configs<'a> {
    args: &'a Args,
    all: Vec<Config>,
    by_folder: Map<PathBuf, usize>,
    models: Map<Option<PathBuf>, Model>,
}

impl<'a> Configs<'a> {
    pub fn new(args: &'a Args) -> Result<Self> {
        let default = Config { file: File::default(), excluded: Gitignore::empty(), model: None };
        let models = [(None, args.model.open()?)].into_iter().collect();
        Ok(Configs { args, all: vec![default], by_folder: Map::default(), models })
    }

    fn load(&mut self, folder: &Path) -> Result<usize> {
        let (file, mut excluded) = (File::read(&folder.join(NAME))?, GitignoreBuilder::new(folder));
        for pattern in &file.exclude {
            excluded.add_line(None, pattern)?;
        }
        let model = file
            .model
            .as_ref()
            .filter(|_| self.args.model.model.is_none())
            .map(|model| folder.join(model));
        if let Some(path) = model.as_ref().filter(|_| !self.models.contains_key(&model)) {
            self.models.insert(model.clone(), Model::open(path)?);
        }
        self.all.push(Config { file, excluded: excluded.build()?, model });
        Ok(self.all.len() - 1)
    }

    fn for_folder(&mut self, folder: &Path) -> Result<usize> {
        if let Some(&known) = self.by_folder.get(folder) {
            return Ok(known);
        }
        let found = match folder.parent() {
            _ if folder.join(NAME).is_file() => {
                self.load(folder).with_context(|| folder.join(NAME).display().to_string())?
            }
            Some(parent) => self.for_folder(parent)?,
            None => 0,
        };
        self.by_folder.insert(folder.to_owned(), found);
        Ok(found)
    }

    /// The number of the configuration for a file, unless that excludes it.
    pub fn for_file(&mut self, path: &Path) -> Result<Option<usize>> {
        let folder =
            Path::new(".").join(path).parent().and_then(|folder| folder.canonicalize().ok());
        let Some(folder) = folder.filter(|_| !self.args.no_config) else { return Ok(Some(0)) };
        let (found, file) =
            (self.for_folder(&folder)?, folder.join(path.file_name().unwrap_or_default()));
        let is_excluded = path != Path::new("-")
            && self.all[found].excluded.matched_path_or_any_parents(file, false).is_ignore();
        Ok((!is_excluded).then_some(found))
    }

    /// A checker for each configuration, by its number.
    pub fn checkers(&self) -> Vec<Checker<'_>> {
        let checker = |Config { file, model, .. }: &Config| {
            let sensitivity = self.args.sensitivity.or(file.sensitivity).unwrap_or_default();
            let mut checker = self.models[model]
                .checker()
                .sensitivity(sensitivity.into())
                .explain(self.args.explain)
                .accept(&file.accept);
            if let Some(kinds) = self.args.kinds.as_ref().or(file.kinds.as_ref()) {
                checker = checker.kinds(kinds.iter().map(|&kind| kind.into()));
            }
            file.silence.iter().fold(checker, |checker, set| {
                let separators = if set.contains([',', '/']) { &[',', '/'][..] } else { &[' '] };
                checker.silence(set.split(separators).filter(|member| !member.trim().is_empty()))
            })
        };
        self.all.iter().map(checker).collect()
    }
}
