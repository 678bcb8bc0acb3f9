//! The configuration and the models of each document, kept up with their files.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use corpora::Map;
use motjuste::{Checker, Config, Error, Markup, Models};

use super::transport;

/// What one `motjuste.toml` comes to, or the lack of one.
pub struct Project {
    pub config: Config,
    pub models: Models,
    /// A number that no other settings have had.
    pub number: u64,
}

impl Project {
    pub fn checker(&self, text: &str, markup: Markup) -> Checker<'_> {
        self.models
            .for_document(text, markup)
            .checker()
            .markup(markup)
            .config(&self.config)
            .explain(true)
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
}

pub struct Projects {
    /// The models that flags name. They outrank any configuration's.
    models: Vec<PathBuf>,
    heeds_config: bool,
    /// Where a document that has no folder is taken to be.
    pub root: Option<PathBuf>,
    by_config: Map<Option<PathBuf>, (Rc<Project>, Vec<Stamp>)>,
    loads: u64,
}

impl Projects {
    pub fn new(models: Vec<PathBuf>, heeds_config: bool) -> Projects {
        Projects { models, heeds_config, root: None, by_config: Map::default(), loads: 0 }
    }

    fn find(&self, document: Option<&Path>) -> Option<PathBuf> {
        let folder = document.map_or(self.root.as_deref(), |path| {
            path.ancestors().skip(1).find(|folder| folder.is_dir())
        });
        Config::find(folder.filter(|_| self.heeds_config)?)
    }

    /// The `motjuste.toml` that applies to a document, or else the place to make one.
    pub fn config_for(&self, document: Option<&Path>) -> Option<PathBuf> {
        let root =
            self.root.as_deref().filter(|root| document.is_none_or(|path| path.starts_with(root)));
        let new = || Some(root.or(document.and_then(Path::parent))?.join("motjuste.toml"));
        self.find(document).or_else(new).filter(|_| self.heeds_config)
    }

    fn load(&self, path: Option<&Path>, stamps: &mut Vec<Stamp>) -> Result<Project, Error> {
        stamps.extend(path.map(Stamp::of));
        let config = path.map(Config::open).transpose()?.unwrap_or_default();
        let models = if self.models.is_empty() { config.models() } else { &self.models };
        stamps.extend(models.iter().map(|path| Stamp::of(path)));
        Ok(Project { models: Models::open(models)?, config, number: self.loads })
    }

    /// The settings for a document. While a file is broken, the last that worked still hold.
    pub fn get(&mut self, document: Option<&Path>) -> io::Result<Rc<Project>> {
        let path = self.find(document);
        let known = self.by_config.get(&path);
        if let Some((project, stamps)) = known
            && stamps.iter().all(|stamp| *stamp == Stamp::of(&stamp.0))
        {
            return Ok(project.clone());
        }
        let (last, mut stamps) = (known.map(|(project, _)| project.clone()), Vec::new());
        self.loads += 1;
        let project = match self.load(path.as_deref(), &mut stamps) {
            Ok(project) => Rc::new(project),
            Err(error) => {
                transport::warn(&error.to_string())?;
                last.unwrap_or_else(|| {
                    Rc::new(Project {
                        config: Config::default(),
                        models: Models::new([]),
                        number: self.loads,
                    })
                })
            }
        };
        self.by_config.insert(path, (project.clone(), stamps));
        Ok(project)
    }
}
