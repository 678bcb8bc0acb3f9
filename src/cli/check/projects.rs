//! The configuration, the models and the baseline for each file of a run.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use motjuste::{Baseline, Config, FileInfo, Models, SecondOpinion};

use super::args::Args;
use crate::cli::progress::Stages;

/// What one configuration comes to, or the lack of one.
pub struct Project {
    pub config: Config,
    pub models: Models,
    pub baseline: Option<Baseline>,
    pub opinion: Option<SecondOpinion>,
}

/// All that has been opened. Each file is opened once, and only if some document needs it.
pub struct Projects<'a> {
    args: &'a Args,
    /// The path of the configuration for each folder, and what is at each such path.
    paths: HashMap<PathBuf, Option<PathBuf>>,
    configs: HashMap<Option<PathBuf>, Arc<Config>>,
    projects: HashMap<Option<PathBuf>, Arc<Project>>,
    /// By the paths of the models, and those of the text that they learn.
    models: HashMap<[Vec<PathBuf>; 2], Models>,
    baselines: BTreeMap<PathBuf, Baseline>,
    /// The baseline that a flag names, which is no document.
    named_baseline: Option<FileInfo>,
}

impl<'a> Projects<'a> {
    /// Opens what the flags name, so that a mistake in those shows even with nothing to check.
    pub fn new(args: &'a Args) -> Result<Self> {
        let (paths, configs, projects, models, baselines) = Default::default();
        let named_baseline =
            args.baseline.as_ref().or(args.write_baseline.as_ref()).map(FileInfo::of);
        let mut all =
            Projects { args, paths, configs, projects, models, baselines, named_baseline };
        let config = all.config(&None)?;
        all.baseline(&config)?;
        all.models(&config)?;
        Ok(all)
    }

    fn path_for(&mut self, folder: &Path) -> Option<PathBuf> {
        let find = || Config::find(folder).filter(|_| !self.args.no_config);
        self.paths.entry(folder.to_owned()).or_insert_with(find).clone()
    }

    fn config(&mut self, path: &Option<PathBuf>) -> Result<Arc<Config>> {
        if !self.configs.contains_key(path) {
            let config = match path {
                _ if self.args.no_config => Config::default(),
                Some(path) => Config::open(path)?.with_user_words()?,
                None => Config::new("motjuste.toml").with_user_words()?,
            };
            let config = self.args.words.iter().rev().try_fold(config, Config::with_words)?;
            self.configs.insert(path.clone(), Arc::new(config));
        }
        Ok(self.configs[path].clone())
    }

    fn models(&mut self, config: &Config) -> Result<Models> {
        let named = &self.args.model.model;
        let key = [if named.is_empty() { config.models() } else { named }, config.learn()]
            .map(<[_]>::to_vec);
        if !self.models.contains_key(&key) {
            self.models.insert(key.clone(), Models::open(&key[0])?.learn(&key[1])?);
        }
        Ok(self.models[&key].clone())
    }

    fn baseline(&mut self, config: &Config) -> Result<Option<Baseline>> {
        let path = self.args.baseline.as_deref().or(config.baseline());
        let Some(path) = path.filter(|_| self.args.write_baseline.is_none()) else {
            return Ok(None);
        };
        if !self.baselines.contains_key(path) {
            self.baselines.insert(path.to_owned(), Baseline::open(path)?);
        }
        Ok(Some(self.baselines[path].clone()))
    }

    fn open(&mut self, config: Config) -> Result<Project> {
        let (baseline, models) = (self.baseline(&config)?, self.models(&config)?);
        // Only the flag may download.
        if let Some(name) = &self.args.opinion.second_opinion {
            let stages = Stages::default();
            SecondOpinion::download(name, &models, |progress| stages.report(progress))?;
        }
        Ok(Project { opinion: self.args.opinion.open(&config, &models)?, config, models, baseline })
    }

    fn project(&mut self, path: &Option<PathBuf>) -> Result<Arc<Project>> {
        if !self.projects.contains_key(path) {
            let config = Config::clone(&*self.config(path)?);
            let project = match path {
                Some(path) => self.open(config).with_context(|| path.display().to_string())?,
                None => self.open(config)?,
            };
            self.projects.insert(path.clone(), Arc::new(project));
        }
        Ok(self.projects[path].clone())
    }

    /// Whether the configuration of a folder asks for its hidden files.
    pub fn wants_hidden(&mut self, folder: &Path) -> Result<bool> {
        let path = self.path_for(folder);
        Ok(self.config(&path)?.hidden())
    }

    /// The settings for a file, unless they exclude it.
    pub fn for_file(&mut self, file: &FileInfo) -> Result<Option<Arc<Project>>> {
        let file = file.path();
        let path = self.path_for(file.parent().unwrap_or(file));
        let config = match self.config(&path) {
            // What lies in an excluded folder is no concern of the run, even if it is broken.
            Err(_) if self.is_excluded_from_above(file, path.as_deref()) => return Ok(None),
            config => config?,
        };
        let is_excluded =
            self.is_named_baseline(file) || (!file.ends_with("-") && config.excludes(file));
        (!is_excluded).then(|| self.project(&path)).transpose()
    }

    /// Whether a file is a baseline that a flag or some configuration names.
    pub fn is_baseline(&self, file: &Path) -> bool {
        self.is_named_baseline(file)
            || self.configs.values().any(|config| config.baseline() == Some(file))
    }

    fn is_named_baseline(&self, file: &Path) -> bool {
        self.named_baseline.as_ref().is_some_and(|named| named.path() == file)
    }

    fn is_excluded_from_above(&mut self, file: &Path, config: Option<&Path>) -> bool {
        let outer = config.and_then(|path| self.path_for(path.parent()?.parent()?));
        outer.is_some() && self.config(&outer).is_ok_and(|outer| outer.excludes(file))
    }

    pub fn baselines(&self) -> impl Iterator<Item = &Baseline> {
        self.baselines.values()
    }
}
