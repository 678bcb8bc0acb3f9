//! The configuration and the model for each file of a run. Flags outrank a `motjuste.toml`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use corpora::Map;
use motjuste::{Checker, Config, Model};

use super::Args;

/// The configurations that have been met, the default first.
pub struct Configs<'a> {
    args: &'a Args,
    all: Vec<(Config, Model)>,
    /// Indexes into `all`: by the path of a `motjuste.toml`, and by the folder of a document.
    by_path: Map<PathBuf, usize>,
    by_folder: Map<PathBuf, usize>,
}

impl<'a> Configs<'a> {
    pub fn new(args: &'a Args) -> Result<Self> {
        let all = vec![(Config::default(), args.model.open()?)];
        Ok(Configs { args, all, by_path: Map::default(), by_folder: Map::default() })
    }

    fn load(&mut self, path: PathBuf) -> Result<usize> {
        if let Some(&known) = self.by_path.get(&path) {
            return Ok(known);
        }
        let config = Config::open(&path)?;
        let wanted = config.model().filter(|_| self.args.model.model.is_none());
        let opened = self.all.iter().find(|(other, _)| other.model() == wanted);
        let model = match (opened, wanted) {
            (None, Some(model)) => {
                Model::open(model).with_context(|| path.display().to_string())?
            }
            _ => opened.unwrap_or(&self.all[0]).1.clone(),
        };
        self.by_path.insert(path, self.all.len());
        self.all.push((config, model));
        Ok(self.all.len() - 1)
    }

    /// The number of the configuration for a file, unless that excludes it.
    pub fn for_file(&mut self, path: &Path) -> Result<Option<usize>> {
        let Some(folder) = path.parent().filter(|_| !self.args.no_config) else {
            return Ok(Some(0));
        };
        if !self.by_folder.contains_key(folder) {
            let found = Config::find(folder).map_or(Ok(0), |path| self.load(path))?;
            self.by_folder.insert(folder.to_owned(), found);
        }
        let found = self.by_folder[folder];
        let is_excluded = path != Path::new("-") && self.all[found].0.excludes(path);
        Ok((!is_excluded).then_some(found))
    }

    pub fn wants_comments(&self, config: usize) -> bool {
        self.args.comments || self.all[config].0.comments()
    }

    /// A checker for each configuration, by its number.
    pub fn checkers(&self) -> Vec<Checker<'_>> {
        let checkers = self.all.iter().map(|(config, model)| {
            let mut checker = model.checker().config(config).explain(self.args.explain);
            if let Some(sensitivity) = self.args.sensitivity {
                checker = checker.sensitivity(sensitivity.into());
            }
            if let Some(kinds) = &self.args.kinds {
                checker = checker.kinds(kinds.iter().map(|&kind| kind.into()));
            }
            checker
        });
        checkers.collect()
    }
}
