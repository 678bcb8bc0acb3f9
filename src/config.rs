//! `motjuste.toml`: a project's settings for checking.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use crate::models::BUILT_IN;
use crate::{Checker, Error, Kind, Sensitivity};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    model: Option<PathBuf>,
    models: Vec<PathBuf>,
    sensitivity: Option<Sensitivity>,
    kinds: Option<Vec<Kind>>,
    comments: bool,
    accept: Vec<String>,
    silence: Vec<String>,
    exclude: Vec<String>,
}

impl Keys {
    fn read(path: &Path) -> Result<Keys, Error> {
        let text = corpora::read::Input::open(path, None).and_then(|mut input| input.read_text());
        let text = text.map_err(Error::of_input)?.replace("\r\n", "\n").replace('\r', "\n");
        toml::from_str(&text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start);
            let line = corpora::Locator::new(&text).locate(start).line;
            let problem = error.message().replace("unknown field", "unknown key");
            Error::invalid(format!("line {line}: {problem}"))
        })
    }
}

/// A `motjuste.toml`. The nearest one above a document applies to it.
///
/// ```no_run
/// use motjuste::{Config, Model};
///
/// let config = Config::find("docs").map(Config::open).transpose()?.unwrap_or_default();
/// let model = config.model().map_or_else(|| Ok(Model::english()), Model::open)?;
/// let findings = model.checker().config(&config).check("Its a start.")?;
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    keys: Keys,
    excluded: Option<Gitignore>,
}

impl Config {
    /// The path of the `motjuste.toml` in `folder`, or else of the nearest one above it.
    pub fn find(folder: impl AsRef<Path>) -> Option<PathBuf> {
        let folder = Path::new(".").join(folder).canonicalize().ok()?;
        folder.ancestors().map(|folder| folder.join("motjuste.toml")).find(|path| path.is_file())
    }

    /// Reads a file. The paths in it are taken from its folder.
    pub fn open(path: impl AsRef<Path>) -> Result<Config, Error> {
        Config::read(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }

    fn read(path: &Path) -> Result<Config, Error> {
        let mut keys = Keys::read(path)?;
        let folder =
            resolve(path).and_then(|path| Some(path.parent()?.to_owned())).unwrap_or_default();
        keys.models.splice(..0, keys.model.take());
        for model in keys.models.iter_mut().filter(|model| *model != Path::new(BUILT_IN)) {
            *model = folder.join(&model);
        }
        let mut excluded = GitignoreBuilder::new(folder);
        for pattern in &keys.exclude {
            excluded.add_line(None, pattern).map_err(Error::invalid)?;
        }
        Ok(Config { keys, excluded: Some(excluded.build().map_err(Error::invalid)?) })
    }

    /// The first model that it names, if it names any.
    pub fn model(&self) -> Option<&Path> {
        self.keys.models.first().map(PathBuf::as_path)
    }

    /// All the models that it names, for [`Models::open`](crate::Models::open).
    pub fn models(&self) -> &[PathBuf] {
        &self.keys.models
    }

    /// Whether the comments of the source files in a folder are to be checked too.
    pub fn comments(&self) -> bool {
        self.keys.comments
    }

    /// Whether a document is not to be checked.
    pub fn excludes(&self, document: impl AsRef<Path>) -> bool {
        self.excluded.as_ref().zip(resolve(document.as_ref())).is_some_and(|(excluded, path)| {
            path.starts_with(excluded.path())
                && excluded.matched_path_or_any_parents(path, false).is_ignore()
        })
    }
}

/// A file's absolute path. Links are followed in its folders, but not in its own name.
fn resolve(file: &Path) -> Option<PathBuf> {
    let folder = Path::new(".").join(file).parent()?.canonicalize().ok()?;
    Some(folder.join(file.file_name()?))
}

impl Checker<'_> {
    /// Takes the sensitivity, kinds, accepted words and silenced sets of a configuration.
    pub fn config(mut self, config: &Config) -> Self {
        let keys = &config.keys;
        if let Some(sensitivity) = keys.sensitivity {
            self = self.sensitivity(sensitivity);
        }
        if let Some(kinds) = &keys.kinds {
            self = self.kinds(kinds.iter().copied());
        }
        self.exceptions(config)
    }

    /// Takes only its accepted words and silenced sets.
    pub(crate) fn exceptions(mut self, Config { keys, .. }: &Config) -> Self {
        for set in &keys.silence {
            let separators = if set.contains([',', '/']) { &[',', '/'][..] } else { &[' '] };
            self = self.silence(set.split(separators).filter(|member| !member.trim().is_empty()));
        }
        self.accept(&keys.accept)
    }
}
