//! The configuration, the models and the baseline of each document, kept up with their files.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use motjuste::{Baseline, Checker, Config, Error, Markup, Model, Models, Origin, SecondOpinion};

use super::document::Document;
use super::transport;
use super::uri::Uri;
use crate::cli::args::OpinionArg;

/// What one configuration comes to, or the lack of one.
pub struct Project {
    pub config: Config,
    models: Models,
    baseline: Option<Baseline>,
    opinion: Option<SecondOpinion>,
    /// A number that no other settings have had.
    pub number: u64,
}

impl Project {
    /// How to read a document, unless `check` would pass over it in a folder.
    pub fn markup(&self, document: &Document) -> Option<Markup> {
        let is_skipped = document.file.as_ref().is_some_and(|file| {
            let is_foreign =
                matches!(file.origin(&document.text), Origin::Generated | Origin::Vendored);
            self.config.excludes(file.path()) || (is_foreign && !self.config.generated())
        });
        document.markup().filter(|_| !is_skipped)
    }

    pub fn model(&self, document: &Document, markup: Markup) -> &Model {
        self.models.for_document(&document.text, markup)
    }

    pub fn checker(&self, document: &Document, markup: Markup) -> Checker<'_> {
        let checker = self.model(document, markup).checker().config(&self.config).explain(true);
        let checker = self.baseline.iter().fold(checker, Checker::baseline);
        let checker = self.opinion.iter().fold(checker, Checker::second_opinion).defer(true);
        let checker = document.file.iter().fold(checker, Checker::file);
        document.declared_markup().into_iter().fold(checker, Checker::markup)
    }
}

/// A file as it was when it was read.
#[derive(PartialEq)]
struct Stamp(PathBuf, Option<(SystemTime, u64)>);

impl Stamp {
    fn of(path: &Path) -> Stamp {
        Stamp(
            path.into(),
            path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len()))),
        )
    }

    fn holds(&self) -> bool {
        *self == Stamp::of(&self.0)
    }
}

pub struct Projects {
    /// The models that flags name. They outrank any configuration's.
    named: Vec<PathBuf>,
    opinion: OpinionArg,
    heeds_config: bool,
    /// The folders of the workspace. A document that has no folder is taken to be in the first.
    pub roots: Vec<PathBuf>,
    by_config: HashMap<Option<PathBuf>, (Rc<Project>, Vec<Stamp>)>,
    /// The models that are in memory, by their paths.
    models: HashMap<Vec<PathBuf>, (Models, Vec<Stamp>)>,
    loads: u64,
}

impl Projects {
    pub fn new(named: Vec<PathBuf>, opinion: OpinionArg, heeds_config: bool) -> Projects {
        let (roots, by_config, models, loads) = Default::default();
        Projects { named, opinion, heeds_config, roots, by_config, models, loads }
    }

    fn find(&self, document: Option<&Path>) -> Option<PathBuf> {
        let folder = match document {
            Some(path) => path.ancestors().skip(1).find(|folder| folder.is_dir()),
            None => self.roots.first().map(PathBuf::as_path),
        };
        Config::find(folder.filter(|_| self.heeds_config)?)
    }

    /// The path of the configuration that applies to a document, or else the place to make one.
    pub fn config_path(&self, document: &Uri) -> Option<PathBuf> {
        let path = document.path();
        let folder = match &path {
            Some(path) => path
                .ancestors()
                .find(|one| self.roots.iter().any(|root| root == one))
                .or(path.parent()),
            None => self.roots.first().map(PathBuf::as_path),
        };
        let new = folder.map(|folder| folder.join("motjuste.toml"));
        self.find(path.as_deref()).or(new).filter(|_| self.heeds_config)
    }

    /// Reads models whole, since a file that is mapped may be overwritten while the server runs.
    fn models(&mut self, paths: &[PathBuf]) -> Result<Models, Error> {
        if !self.models.get(paths).is_some_and(|(_, stamps)| stamps.iter().all(Stamp::holds)) {
            let stamps = paths.iter().map(|path| Stamp::of(path)).collect();
            self.models.insert(paths.to_vec(), (Models::load(paths)?, stamps));
        }
        Ok(self.models[paths].0.clone())
    }

    fn load(&mut self, path: Option<&Path>, stamps: &mut Vec<Stamp>) -> Result<Project, Error> {
        stamps.extend(path.map(Stamp::of));
        let config = path.map(Config::open).transpose()?.unwrap_or_default();
        let config = if self.heeds_config { config.with_user_words()? } else { config };
        let paths = if self.named.is_empty() { config.models() } else { &self.named }.to_vec();
        let files =
            config.files().chain(config.baseline()).chain(paths.iter().map(PathBuf::as_path));
        stamps.extend(files.map(Stamp::of));
        let baseline = config.baseline().map(Baseline::open).transpose()?;
        let models = self.models(&paths)?.learn(config.learn())?;
        Ok(Project { config, models, baseline, opinion: None, number: self.loads })
    }

    /// The settings for a document. While a file is broken, the last that worked still hold.
    pub fn get(&mut self, document: &Uri) -> io::Result<Rc<Project>> {
        let path = self.find(document.path().as_deref());
        let (last, watched) = match self.by_config.get(&path) {
            Some((project, stamps)) if stamps.iter().all(Stamp::holds) => {
                return Ok(project.clone());
            }
            Some((project, stamps)) => {
                (Some(project.clone()), stamps.iter().map(|stamp| Stamp::of(&stamp.0)).collect())
            }
            None => (None, Vec::new()),
        };
        self.loads += 1;
        let mut stamps = Vec::new();
        let project = match self.load(path.as_deref(), &mut stamps) {
            Ok(project) => {
                let opinion =
                    self.opinion.open(&project.config, &project.models).or_else(|error| {
                        transport::warn(&format!("checking without a second opinion: {error}"))
                            .map(|()| None)
                    })?;
                Rc::new(Project { opinion, ..project })
            }
            Err(error) => {
                transport::warn(&error.to_string())?;
                // The file that is broken may be any of those that were read before.
                stamps.retain(|stamp| !watched.contains(stamp));
                stamps.extend(watched);
                let (config, models, number) = (Config::default(), Models::new([]), self.loads);
                last.unwrap_or_else(|| {
                    Rc::new(Project { config, models, baseline: None, opinion: None, number })
                })
            }
        };
        self.by_config.insert(path, (project.clone(), stamps));
        Ok(project)
    }
}
