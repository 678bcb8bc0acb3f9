//! The keys of a configuration file, and of those that it extends.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::{Deserialize, Deserializer};

use crate::model::models::BUILT_IN;
use crate::project::boundary::{Boundary, require_regular};
use crate::project::files;
use crate::{Encoding, Error, Kind, Sensitivity, Variant};

/// How loudly an editor is to show findings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// As an error.
    Error,
    /// As a warning.
    Warning,
    /// As information.
    #[serde(alias = "info")]
    Information,
    /// As a hint, which is the least.
    Hint,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Keys {
    extends: Option<PathBuf>,
    model: Option<PathBuf>,
    pub models: Vec<PathBuf>,
    #[serde(deserialize_with = "one_or_more")]
    pub learn: Vec<PathBuf>,
    /// The paths of `learn` that lead out of the project, and so are not learned.
    #[serde(skip)]
    pub unlearned: Vec<PathBuf>,
    #[serde(deserialize_with = "encoding")]
    pub encoding: Option<Encoding>,
    pub sensitivity: Option<Sensitivity>,
    pub kinds: Option<Vec<Kind>>,
    pub unknown_words: Option<bool>,
    pub variant: Option<Variant>,
    pub severity: Option<Severity>,
    pub hints: Option<bool>,
    pub comments: Option<bool>,
    pub hidden: Option<bool>,
    pub generated: Option<bool>,
    pub baseline: Option<PathBuf>,
    pub second_opinion: Option<Opinion>,
    #[serde(deserialize_with = "one_or_more")]
    pub words: Vec<PathBuf>,
    pub accept: Vec<String>,
    pub silence: Vec<String>,
    exclude: Vec<String>,
    /// The patterns of `exclude`, for each file that they came from.
    #[serde(skip)]
    pub excluded: Vec<Gitignore>,
    /// Those files, the first of which extends the next.
    #[serde(skip)]
    pub files: Vec<PathBuf>,
}

/// Whether to ask for a second opinion, or whom.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "expected true, false, or the name of a pretrained model")]
pub(crate) enum Opinion {
    Default(bool),
    Named(PathBuf),
}

fn one_or_more<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<PathBuf>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a path, or a list of paths")]
    enum Paths {
        One(PathBuf),
        More(Vec<PathBuf>),
    }
    Ok(match Paths::deserialize(deserializer)? {
        Paths::One(path) => vec![path],
        Paths::More(paths) => paths,
    })
}

fn encoding<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Encoding>, D::Error> {
    String::deserialize(deserializer)?.parse().map(Some).map_err(serde::de::Error::custom)
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Pyproject {
    tool: Tools,
}

#[derive(Default, Deserialize)]
struct Tools {
    motjuste: Option<Keys>,
}

pub(super) fn is_pyproject(path: &Path) -> bool {
    path.ends_with("pyproject.toml")
}

fn read_text(path: &Path) -> Result<String, Error> {
    let text = corpora::read::Input::open(path, None).and_then(|mut input| input.read_text());
    Ok(text.map_err(Error::of_input)?.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The keys in the text of a file. A `pyproject.toml` may have none. The parser's own words quote the
/// text, so an error has them only if it `may_quote`.
fn parse(path: &Path, text: &str, may_quote: bool) -> Result<Option<Keys>, Error> {
    let keys = match is_pyproject(path) {
        true => toml::from_str(text).map(|all: Pyproject| all.tool.motjuste),
        false => toml::from_str(text).map(Some),
    };
    keys.map_err(|error| {
        let start = error.span().map_or(0, |span| span.start);
        let line = corpora::Locator::new(text).locate(start).line;
        let problem = if may_quote { error.message() } else { "it is not a valid configuration" };
        let problem = problem.replace("unknown field", "unknown key");
        Error::invalid(format!("line {line}: {problem}"))
    })
}

/// Whether a `pyproject.toml` has a table for motjuste. One that is broken has if it seems to.
pub(super) fn has_table(pyproject: &Path) -> bool {
    require_regular(pyproject).and_then(|()| read_text(pyproject)).is_ok_and(|text| {
        text.contains("motjuste")
            && parse(pyproject, &text, false)
                .map_or(text.contains("tool.motjuste"), |keys| keys.is_some())
    })
}

impl Keys {
    /// Reads a file and all that it extends. Every path in the result is absolute, and has been held
    /// against the boundary of the first file's project.
    pub fn read(path: &Path) -> Result<Keys, Error> {
        let folder = files::resolve(path).parent().map(Path::to_owned).unwrap_or_default();
        let boundary = Boundary::of(&folder);
        let read = |file: &Path| {
            require_regular(file)?;
            Keys::read_one(file, &folder, &boundary).map_err(|error| error.in_file(file))
        };
        let mut keys = read(path)?;
        while let Some(next) = keys.extends.take() {
            if keys.files.contains(&next) {
                let error = Error::invalid("the files extend each other in a circle");
                return Err(error.in_file(&next).in_file(path));
            }
            keys = keys.over(read(&next).map_err(|error| error.in_file(path))?);
        }
        keys.unlearned = keys.learn.extract_if(.., |text| !boundary.contains(text)).collect();
        let models = keys.models.iter().filter(|model| model.is_absolute());
        let mut read =
            models.chain(&keys.words).chain(&keys.baseline).cloned().chain(keys.opinion_files());
        read.try_for_each(|file| require_regular(&file)).map_err(|error| error.in_file(path))?;
        Ok(keys)
    }

    /// The files in the folder of the second opinion, if that is a folder.
    fn opinion_files(&self) -> Vec<PathBuf> {
        let Some(Opinion::Named(folder)) = &self.second_opinion else { return Vec::new() };
        let entries = folder.read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).filter(|path| !path.is_dir()).collect()
    }

    /// Reads one file, for the documents in the folder `project`.
    fn read_one(path: &Path, project: &Path, boundary: &Boundary) -> Result<Keys, Error> {
        // Any other file may be private, as `.env` is.
        let is_toml = |target: PathBuf| target.extension().is_some_and(|end| end == "toml");
        let may_quote = boundary.contains(path) && path.canonicalize().is_ok_and(is_toml);
        let keys = parse(path, &read_text(path)?, may_quote)?;
        let mut keys = keys.ok_or_else(|| Error::invalid("it has no table [tool.motjuste]"))?;
        let path = files::resolve(path);
        let folder = path.parent().unwrap_or(&path);

        keys.models.splice(..0, keys.model.take());
        let models = keys.models.iter_mut().filter(|model| *model != Path::new(BUILT_IN));
        let others = keys.extends.iter_mut().chain(&mut keys.baseline).chain(&mut keys.words);
        for path in models.chain(others).chain(&mut keys.learn) {
            *path = files::resolve(&folder.join(&path));
        }
        // A name on the hub looks like a relative path.
        if let Some(Opinion::Named(name)) = &mut keys.second_opinion
            && (folder.join(&name).is_dir() || name.starts_with(".") || name.starts_with(".."))
        {
            *name = files::resolve(&folder.join(&name));
        }
        // A file that lies elsewhere has no documents of its own, and lends its patterns.
        let mut excluded =
            GitignoreBuilder::new(if project.starts_with(folder) { folder } else { project });
        for pattern in &keys.exclude {
            excluded.add_line(None, pattern).map_err(|error| match may_quote {
                true => Error::invalid(error),
                false => Error::invalid("a pattern of `exclude` is not valid"),
            })?;
        }
        keys.excluded.push(excluded.build().map_err(Error::invalid)?);
        keys.files.push(path);
        Ok(keys)
    }

    /// These keys, with those of a `base` beneath them. Lists of exceptions and of texts add up.
    fn over(self, base: Keys) -> Keys {
        Keys {
            extends: base.extends,
            model: None,
            models: if self.models.is_empty() { base.models } else { self.models },
            learn: [self.learn, base.learn].concat(),
            unlearned: Vec::new(),
            encoding: self.encoding.or(base.encoding),
            sensitivity: self.sensitivity.or(base.sensitivity),
            kinds: self.kinds.or(base.kinds),
            unknown_words: self.unknown_words.or(base.unknown_words),
            variant: self.variant.or(base.variant),
            severity: self.severity.or(base.severity),
            hints: self.hints.or(base.hints),
            comments: self.comments.or(base.comments),
            hidden: self.hidden.or(base.hidden),
            generated: self.generated.or(base.generated),
            baseline: self.baseline.or(base.baseline),
            second_opinion: self.second_opinion.or(base.second_opinion),
            words: [self.words, base.words].concat(),
            accept: [self.accept, base.accept].concat(),
            silence: [self.silence, base.silence].concat(),
            exclude: Vec::new(),
            excluded: [self.excluded, base.excluded].concat(),
            files: [self.files, base.files].concat(),
        }
    }
}
