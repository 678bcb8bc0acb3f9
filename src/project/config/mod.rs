//! A project's settings for checking.

mod edit;
mod keys;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use etcetera::BaseStrategy;

pub use self::keys::Severity;
use self::keys::{Keys, Opinion};
use crate::check::filters::Words;
use crate::project::boundary::Boundary;
use crate::project::files;
use crate::{Checker, Encoding, Error, SecondOpinion};

/// A `motjuste.toml`, or the table `[tool.motjuste]` of a `pyproject.toml`, with the word lists that
/// it names. The nearest one above a document applies to it.
///
/// It may be someone else's, so it can have nothing learned or written outside its *project*: the work
/// tree that it is in, or else its folder. It may name a model, a list or a configuration anywhere, if
/// that is a regular file.
///
/// ```no_run
/// use motjuste::{Baseline, Config, FileInfo, Models};
///
/// let config = Config::find("docs").map(Config::open).transpose()?.unwrap_or_default();
/// let models = Models::open(config.models())?.learn(config.learn())?;
///
/// let text = "Its a start.";
/// let mut checker = models.for_text(text).checker().config(&config);
/// if let Some(path) = config.baseline() {
///     checker = checker.baseline(&Baseline::open(path)?);
/// }
/// let findings = checker.file(&FileInfo::of("docs/start.md")).check(text)?;
/// # Ok::<(), motjuste::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    pub(crate) keys: Keys,
    pub(crate) words: Vec<Arc<Words>>,
    /// Its own file, which may not exist yet.
    path: Option<PathBuf>,
    /// Whether the first word list is the caller's choice, and not the file's.
    has_named_list: bool,
}

/// The configuration file in a folder.
fn file_in(folder: &Path) -> Option<PathBuf> {
    let [own, shared] = ["motjuste.toml", "pyproject.toml"].map(|name| folder.join(name));
    own.is_file().then_some(own).or_else(|| keys::has_table(&shared).then_some(shared))
}

impl Config {
    /// The path of the configuration in `folder`, or else of the nearest one above it.
    pub fn find(folder: impl AsRef<Path>) -> Option<PathBuf> {
        Path::new(".").join(folder).canonicalize().ok()?.ancestors().find_map(file_in)
    }

    /// Reads a file. The paths in it are taken from its folder. What the files above it in the same
    /// repository exclude stays excluded.
    pub fn open(path: impl AsRef<Path>) -> Result<Config, Error> {
        let (path, mut keys) = (files::resolve(path.as_ref()), Keys::read(path.as_ref())?);
        let within = path.ancestors().skip(1).take_while(|folder| !files::is_repository(folder));
        for outer in within.filter_map(Path::parent).filter_map(file_in) {
            let outer = Keys::read(&outer)?;
            keys.excluded.extend(outer.excluded);
            keys.files.extend(outer.files);
        }
        let mut words = vec![Arc::new(keys.accept.iter().collect())];
        for list in &keys.words {
            words.push(Arc::new(Words::read(list).map_err(|error| error.in_file(&path))?));
        }
        Ok(Config { keys, words, path: Some(path), has_named_list: false })
    }

    /// The default settings, for a file that [`Config::accept`] is to make at `path`.
    pub fn new(path: impl AsRef<Path>) -> Config {
        Config { path: Some(files::resolve(path.as_ref())), ..Config::default() }
    }

    /// Gives one that has no file the place for a new one that would apply to a document: the top of
    /// its repository, or else `folder` if the document is in that, or else its own folder.
    pub fn or_new_for(mut self, document: impl AsRef<Path>, folder: impl AsRef<Path>) -> Config {
        let Boundary(own) = Boundary::around(document.as_ref());
        let folder = files::resolve_folder(folder.as_ref());
        let top =
            if !files::is_repository(&own) && own.starts_with(&folder) { folder } else { own };
        self.path.get_or_insert(top.join("motjuste.toml"));
        self
    }

    /// Also accepts the words and phrases of a list, one a line. New words then go to that list.
    pub fn with_words(mut self, list: impl AsRef<Path>) -> Result<Config, Error> {
        self.words.push(Arc::new(Words::read(list.as_ref())?));
        self.keys.words.insert(0, files::resolve(list.as_ref()));
        self.has_named_list = true;
        Ok(self)
    }

    /// Also accepts the user's own list, if there is one. It is `motjuste/words.txt` in the usual
    /// folder for settings, such as `~/.config`.
    pub fn with_user_words(mut self) -> Result<Config, Error> {
        if let Ok(folders) = etcetera::choose_base_strategy() {
            let list = folders.config_dir().join("motjuste").join("words.txt");
            self.words.extend(list.exists().then(|| Words::read(&list)).transpose()?.map(Arc::new));
            self.keys.files.push(list);
        }
        Ok(self)
    }

    /// Every file that it was read from or that it looked for, for a program that watches them.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.keys.files.iter().chain(&self.keys.words).map(PathBuf::as_path)
    }

    /// The first model that it names, if it names any.
    pub fn model(&self) -> Option<&Path> {
        self.keys.models.first().map(PathBuf::as_path)
    }

    /// All the models that it names, for [`Models::open`](crate::Models::open).
    pub fn models(&self) -> &[PathBuf] {
        &self.keys.models
    }

    /// The files and folders to learn from, for [`Models::learn`](crate::Models::learn).
    pub fn learn(&self) -> &[PathBuf] {
        &self.keys.learn
    }

    /// The paths of the key `learn` that lead out of the project. [`Config::learn`] lacks them.
    pub fn unlearned(&self) -> &[PathBuf] {
        &self.keys.unlearned
    }

    /// The encoding of the documents that do not mark their own, if it says.
    pub fn encoding(&self) -> Option<Encoding> {
        self.keys.encoding
    }

    /// The baseline that it names, for [`Baseline::open`](crate::Baseline::open).
    pub fn baseline(&self) -> Option<&Path> {
        self.keys.baseline.as_deref()
    }

    /// The pretrained model that it asks for, for [`SecondOpinion::open`].
    pub fn second_opinion(&self) -> Option<&Path> {
        match self.keys.second_opinion.as_ref()? {
            Opinion::Default(is_wanted) => is_wanted.then_some(Path::new(SecondOpinion::DEFAULT)),
            Opinion::Named(name) => Some(name),
        }
    }

    /// Whether the comments of the source files in a folder are to be checked too.
    pub fn comments(&self) -> bool {
        self.keys.comments == Some(true)
    }

    /// Whether the hidden files in a folder are to be checked too.
    pub fn hidden(&self) -> bool {
        self.keys.hidden == Some(true)
    }

    /// Whether the generated and vendored files in a folder are to be checked too.
    pub fn generated(&self) -> bool {
        self.keys.generated == Some(true)
    }

    /// How an editor is to show every finding, if it says.
    pub fn severity(&self) -> Option<Severity> {
        self.keys.severity
    }

    /// How it trades false alarms for misses.
    pub fn sensitivity(&self) -> crate::Sensitivity {
        self.keys.sensitivity.unwrap_or_default()
    }

    /// Whether an editor is to show what only high sensitivity finds, as hints.
    pub fn hints(&self) -> bool {
        self.keys.hints != Some(false)
    }

    /// Whether a document is not to be checked. Its own word lists and baseline never are.
    pub fn excludes(&self, document: impl AsRef<Path>) -> bool {
        let Keys { words, baseline, excluded, .. } = &self.keys;
        let mut excluded = excluded.iter().filter(|patterns| !patterns.is_empty()).peekable();
        if excluded.peek().is_none() && words.is_empty() && baseline.is_none() {
            return false;
        }
        let path = files::resolve(document.as_ref());
        words.iter().chain(baseline).any(|own| *own == path)
            || excluded.any(|patterns| {
                path.starts_with(patterns.path())
                    && patterns.matched_path_or_any_parents(&path, false).is_ignore()
            })
    }

    /// The file that [`Config::accept`] writes to: its first word list, or else its own file.
    pub fn word_list(&self) -> Option<&Path> {
        self.keys.words.first().or(self.path.as_ref()).map(PathBuf::as_path)
    }

    /// Adds a word or phrase to its first word list, or else to the key `accept`. The rest of that
    /// file stays as it is, and two writers lose nothing. Open it again to see the change.
    /// It fails if that file is outside the project, unless [`Config::with_words`] named it.
    pub fn accept(&self, word: &str) -> Result<(), Error> {
        match self.keys.words.first() {
            Some(list) if self.has_named_list => edit::add_line(list, word),
            Some(list) => {
                Boundary::around(self.path()?).admit(list)?;
                edit::add_line(list, word)
            }
            None => self.add("accept", word),
        }
    }

    /// Adds a set to the key `silence` in the same way, by its words with commas between them.
    pub fn silence(&self, set: &str) -> Result<(), Error> {
        self.add("silence", set)
    }

    fn add(&self, key: &str, entry: &str) -> Result<(), Error> {
        let path = self.path()?;
        Boundary::around(path).admit(path)?;
        edit::add_entry(path, key, entry)
    }

    fn path(&self) -> Result<&Path, Error> {
        self.path.as_deref().ok_or_else(|| Error::invalid("there is no place for a motjuste.toml"))
    }
}

impl Checker<'_> {
    /// Takes the sensitivity, kinds, words, silenced sets and variant of a configuration. Its baseline
    /// and its second opinion must be opened apart, as a [`Project`](crate::Project) has them.
    pub fn config(mut self, config: &Config) -> Self {
        let keys = &config.keys;
        self.filters.words.extend(config.words.iter().cloned());
        let checker = keys.sensitivity.into_iter().fold(self, Checker::sensitivity);
        let checker = keys.kinds.clone().into_iter().fold(checker, Checker::kinds);
        let checker = keys.unknown_words.into_iter().fold(checker, Checker::unknown_words);
        let checker = keys.variant.into_iter().fold(checker, Checker::variant);
        keys.silence.iter().fold(checker, |checker, set| {
            let separators = if set.contains([',', '/']) { &[',', '/'][..] } else { &[' '] };
            checker.silence(set.split(separators).filter(|member| !member.trim().is_empty()))
        })
    }
}
