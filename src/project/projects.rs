//! Finding the [`Project`] of each folder, and keeping it up with its files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::{Baseline, Config, Encoding, Error, Models, Project, SecondOpinion};

/// The user's own choices, which outrank every configuration. Their paths may lead anywhere.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overrides {
    /// Whether to ignore every configuration, and the user's own word list.
    pub no_config: bool,
    /// The models to use, unless this is empty.
    pub models: Vec<PathBuf>,
    /// Whether to read models into memory, as a program that runs for long should.
    pub in_memory: bool,
    /// More lists of words to accept.
    pub words: Vec<PathBuf>,
    /// The baseline to use.
    pub baseline: Option<PathBuf>,
    /// Whether to use no baseline at all.
    pub no_baseline: bool,
    /// The encoding of files that do not mark their own.
    pub encoding: Option<Encoding>,
}

/// The time and size of each of some files, when they were read.
#[derive(Default)]
struct Stamps(HashMap<PathBuf, Option<(SystemTime, u64)>>);

impl Stamps {
    fn of(path: &Path) -> Option<(SystemTime, u64)> {
        path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len())))
    }

    fn add(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        self.0.extend(
            paths.into_iter().map(|path| (path.as_ref().into(), Stamps::of(path.as_ref()))),
        );
    }

    fn hold(&self) -> bool {
        self.0.iter().all(|(path, stamp)| *stamp == Stamps::of(path))
    }
}

type OpenOpinion<'a> = dyn Fn(&Config, &Models) -> Result<Option<SecondOpinion>, Error> + 'a;

/// The projects that have been opened, each by the path of its configuration or by `None` for the
/// documents that have none. Each file is opened once, and only when it is needed.
///
/// ```no_run
/// use motjuste::{Document, FileInfo, Overrides, Projects, Walk};
///
/// let mut projects = Projects::new(Overrides::default());
/// for file in FileInfo::of_all(Walk::of("docs", false).files) {
///     let project = projects.open(&projects.find(file.path().parent().unwrap()))?;
///     let document = Document::open(file.path(), project.config.encoding())?;
///     let findings = project.checker(document.text(), Some(&file), None).check(document.text())?;
/// }
/// # Ok::<(), motjuste::Error>(())
/// ```
pub struct Projects<'a> {
    overrides: Overrides,
    open_opinion: Box<OpenOpinion<'a>>,
    configs: HashMap<Option<PathBuf>, Arc<Config>>,
    projects: HashMap<Option<PathBuf>, (Arc<Project>, Stamps)>,
    /// The models before they learn any text, by their paths.
    models: HashMap<Vec<PathBuf>, (Models, Stamps)>,
    /// What projects may share: models by their paths, and the paths and encoding of the text that they
    /// learned.
    learned: HashMap<([Vec<PathBuf>; 2], Option<Encoding>), Models>,
    baselines: HashMap<PathBuf, Baseline>,
}

impl<'a> Projects<'a> {
    /// None is open yet.
    pub fn new(overrides: Overrides) -> Self {
        let open_opinion = Box::new(|config: &Config, models: &Models| {
            config.second_opinion().map(|name| SecondOpinion::open(name, models)).transpose()
        });
        let (configs, projects, models, learned, baselines) = Default::default();
        Projects { overrides, open_opinion, configs, projects, models, learned, baselines }
    }

    /// Has `open` give each project its second opinion, in the place of its configuration.
    pub fn second_opinion(
        self,
        open: impl Fn(&Config, &Models) -> Result<Option<SecondOpinion>, Error> + 'a,
    ) -> Self {
        Projects { open_opinion: Box::new(open), ..self }
    }

    /// The path of the configuration that applies in a folder.
    pub fn find(&self, folder: impl AsRef<Path>) -> Option<PathBuf> {
        (!self.overrides.no_config).then(|| Config::find(folder)).flatten()
    }

    /// The configuration at a path, with the overrides and the user's own words. It opens no model.
    pub fn config(&mut self, path: &Option<PathBuf>) -> Result<Arc<Config>, Error> {
        if !self.configs.contains_key(path) {
            let Overrides { no_config, models, words, baseline, no_baseline, encoding, .. } =
                &self.overrides;
            let config = path.as_ref().map(Config::open).transpose()?.unwrap_or_default();
            let config = if *no_config { config } else { config.with_user_words()? };
            let mut config = words.iter().rev().try_fold(config, Config::with_words)?;
            let keys = &mut config.keys;
            if !models.is_empty() {
                keys.models.clone_from(models);
            }
            keys.baseline = baseline.clone().filter(|_| !no_baseline).or(keys.baseline.take());
            keys.encoding = encoding.or(keys.encoding);
            self.configs.insert(path.clone(), Arc::new(config));
        }
        Ok(self.configs[path].clone())
    }

    /// The project whose configuration is at a path.
    pub fn open(&mut self, path: &Option<PathBuf>) -> Result<Arc<Project>, Error> {
        if !self.projects.contains_key(path) {
            let mut stamps = Stamps::default();
            let project = self.load(path, &mut stamps)?;
            self.projects.insert(path.clone(), (Arc::new(project), stamps));
        }
        Ok(self.projects[path].0.clone())
    }

    /// As [`Projects::open`], but opens the project again if one of its files has changed. While one is
    /// broken, the last settings that worked still hold, and its error is given only once.
    pub fn refresh(&mut self, path: &Option<PathBuf>) -> (Arc<Project>, Option<Error>) {
        let mut stamps = Stamps::default();
        match self.projects.get(path) {
            Some((project, old)) if old.hold() => return (project.clone(), None),
            // If it fails, the file that is broken may be any of those that were read before.
            Some((_, old)) => stamps.add(old.0.keys()),
            None => {}
        }
        (self.configs, self.learned, self.baselines) = Default::default();
        let (project, error) = match (self.load(path, &mut stamps), self.projects.get(path)) {
            (Ok(project), _) => (Arc::new(project), None),
            (Err(error), Some((last, _))) => (last.clone(), Some(error)),
            (Err(error), None) => {
                let (config, models) = (Config::default(), Models::new([]));
                (Arc::new(Project { config, models, baseline: None, opinion: None }), Some(error))
            }
        };
        self.projects.insert(path.clone(), (project.clone(), stamps));
        (project, error)
    }

    /// Opens the lists, models and baseline that the overrides name, so that a mistake in those shows
    /// before any project needs them.
    pub fn prepare(&mut self) -> Result<(), Error> {
        let config = self.config(&None)?;
        self.baseline(&config)?;
        self.models(&config).map(drop)
    }

    /// The baselines that have been opened.
    pub fn baselines(&self) -> impl Iterator<Item = &Baseline> {
        self.baselines.values()
    }

    fn load(&mut self, path: &Option<PathBuf>, stamps: &mut Stamps) -> Result<Project, Error> {
        stamps.add(path);
        let config = Config::clone(&*self.config(path)?);
        stamps.add(config.files().chain(config.baseline()));
        stamps.add(config.models());
        let mut open = || {
            let (baseline, models) = (self.baseline(&config)?, self.models(&config)?);
            Ok((baseline, (self.open_opinion)(&config, &models)?, models))
        };
        let (baseline, opinion, models) = open()
            .map_err(|error| path.iter().fold(error, |error: Error, path| error.in_file(path)))?;
        Ok(Project { config, models, baseline, opinion })
    }

    fn models(&mut self, config: &Config) -> Result<Models, Error> {
        let paths = config.models();
        if !self.models.get(paths).is_some_and(|(_, stamps)| stamps.hold()) {
            let mut stamps = Stamps::default();
            stamps.add(paths);
            let open = if self.overrides.in_memory { Models::load } else { Models::open };
            self.models.insert(paths.to_vec(), (open(paths)?, stamps));
        }
        let key = ([paths, config.learn()].map(<[_]>::to_vec), config.encoding());
        if !self.learned.contains_key(&key) {
            let learned = self.models[paths].0.learn_in(config.learn(), config.encoding())?;
            self.learned.insert(key.clone(), learned);
        }
        Ok(self.learned[&key].clone())
    }

    fn baseline(&mut self, config: &Config) -> Result<Option<Baseline>, Error> {
        let Some(path) = config.baseline().filter(|_| !self.overrides.no_baseline) else {
            return Ok(None);
        };
        if !self.baselines.contains_key(path) {
            self.baselines.insert(path.to_owned(), Baseline::open(path)?);
        }
        Ok(Some(self.baselines[path].clone()))
    }
}
