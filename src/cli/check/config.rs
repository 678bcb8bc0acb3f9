//! The configuration and the model for each file of a run. Flags outrank a `motjuste.toml`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use corpora::Map;
use motjuste::{Checker, Config, Markup, Models};

use super::Args;

/// The configurations that have been met, the default first.
pub struct Configs<'a> {
    args: &'a Args,
    all: Vec<(Config, Models)>,
    /// Indexes into `all`: by the path of a `motjuste.toml`, and by the folder of a document.
    by_path: Map<PathBuf, usize>,
    by_folder: Map<PathBuf, usize>,
}

impl<'a> Configs<'a> {
    pub fn new(args: &'a Args) -> Result<Self> {
        let all = vec![(Config::default(), Models::open(&args.model.model)?)];
        Ok(Configs { args, all, by_path: Map::default(), by_folder: Map::default() })
    }

    fn load(&mut self, path: PathBuf) -> Result<usize> {
        if let Some(&known) = self.by_path.get(&path) {
            return Ok(known);
        }
        let config = Config::open(&path)?;
        let wanted = if self.args.model.model.is_empty() { config.models() } else { &[] };
        let model = match self.all.iter().find(|(other, _)| other.models() == wanted) {
            Some((_, opened)) => opened.clone(),
            None => Models::open(wanted).with_context(|| path.display().to_string())?,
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

    /// The checker for a document, by the number of its configuration.
    pub fn checker(&self, config: usize, text: &str, markup: Markup) -> Checker<'_> {
        let (config, models) = &self.all[config];
        let checker = models.for_document(text, markup).checker();
        let mut checker = checker.markup(markup).config(config).explain(self.args.explain);
        if let Some(sensitivity) = self.args.sensitivity {
            checker = checker.sensitivity(sensitivity.into());
        }
        if let Some(kinds) = &self.args.kinds {
            checker = checker.kinds(kinds.iter().map(|&kind| kind.into()));
        }
        checker
    }
}
