//! The keys of a configuration file, and of those that it extends.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::{Deserialize, Deserializer};

use crate::model::models::BUILT_IN;
use crate::project::files;
use crate::{Error, Kind, Sensitivity, Variant};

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
#[serde(default, deny_unknown_fields)]
pub(crate) struct Keys {
    extends: Option<PathBuf>,
    model: Option<PathBuf>,
    pub models: Vec<PathBuf>,
    #[serde(deserialize_with = "one_or_more")]
    pub learn: Vec<PathBuf>,
    pub sensitivity: Option<Sensitivity>,
    pub kinds: Option<Vec<Kind>>,
    pub variant: Option<Variant>,
    pub severity: Option<Severity>,
    pub comments: Option<bool>,
    pub hidden: Option<bool>,
    pub generated: Option<bool>,
    pub baseline: Option<PathBuf>,
    #[serde(rename = "second-opinion")]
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

/// The keys in the text of a file. A `pyproject.toml` may have none.
fn parse(path: &Path, text: &str) -> Result<Option<Keys>, Error> {
    let keys = match is_pyproject(path) {
        true => toml::from_str(text).map(|all: Pyproject| all.tool.motjuste),
        false => toml::from_str(text).map(Some),
    };
    keys.map_err(|error| {
        let start = error.span().map_or(0, |span| span.start);
        let line = corpora::Locator::new(text).locate(start).line;
        let problem = error.message().replace("unknown field", "unknown key");
        Error::invalid(format!("line {line}: {problem}"))
    })
}

/// Whether a `pyproject.toml` has a table for motjuste. One that is broken has if it seems to.
pub(super) fn has_table(pyproject: &Path) -> bool {
    read_text(pyproject).is_ok_and(|text| {
        text.contains("motjuste")
            && parse(pyproject, &text).map_or(text.contains("tool.motjuste"), |keys| keys.is_some())
    })
}

impl Keys {
    /// Reads a file and all that it extends. Every path in the result is absolute.
    pub fn read(path: &Path) -> Result<Keys, Error> {
        let folder = files::resolve(path).parent().map(Path::to_owned).unwrap_or_default();
        let mut keys = Keys::read_one(path, &folder).map_err(|error| error.in_file(path))?;
        while let Some(next) = keys.extends.take() {
            let in_files = |error: Error| error.in_file(&next).in_file(path);
            if keys.files.contains(&files::resolve(&next)) {
                return Err(in_files(Error::invalid("the files extend each other in a circle")));
            }
            keys = Keys::read_one(&next, &folder).map(|base| keys.over(base)).map_err(in_files)?;
        }
        Ok(keys)
    }

    /// Reads one file, for the documents in `project`.
    fn read_one(path: &Path, project: &Path) -> Result<Keys, Error> {
        let keys = parse(path, &read_text(path)?)?;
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
            excluded.add_line(None, pattern).map_err(Error::invalid)?;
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
            sensitivity: self.sensitivity.or(base.sensitivity),
            kinds: self.kinds.or(base.kinds),
            variant: self.variant.or(base.variant),
            severity: self.severity.or(base.severity),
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
