//! The options that `check` and `fix` share.

use std::io::Write;
use std::path::{Path, PathBuf};

use motjuste::{
    Checker, Config, Error, Kind, Markup, Method, Model, Models, Progress, Project, SecondOpinion,
    Sensitivity,
};
use pyo3::prelude::*;

use crate::convert::{Strings, document, error, named, strings};

pub struct Options<'a, 'py> {
    pub markup: Option<&'a str>,
    pub sensitivity: Option<&'a str>,
    pub kinds: Strings<'a, 'py>,
    pub accept: Strings<'a, 'py>,
    pub variant: Option<&'a str>,
    pub method: &'a str,
    pub config: Option<PathBuf>,
    pub second_opinion: Option<Opinion>,
}

/// Whether to ask for a second opinion, or whom.
#[derive(FromPyObject)]
pub enum Opinion {
    #[pyo3(annotation = "bool")]
    Default(bool),
    #[pyo3(annotation = "str")]
    Named(PathBuf),
}

/// Opens the second opinion that a keyword asks for, or else a configuration. Only the first downloads.
fn open(
    asked: Option<&Opinion>,
    config: &Config,
    models: &Models,
) -> Result<Option<SecondOpinion>, Error> {
    let name = match asked {
        None => config.second_opinion(),
        Some(Opinion::Default(is_wanted)) => is_wanted.then_some(Path::new(SecondOpinion::DEFAULT)),
        Some(Opinion::Named(name)) => Some(&**name),
    };
    let Some(name) = name else { return Ok(None) };
    if asked.is_some() {
        SecondOpinion::download(name, models, |progress| {
            if let Progress::Stage(stage) = progress {
                let _ = writeln!(std::io::stderr(), "motjuste: {stage}");
            }
        })?;
    }
    SecondOpinion::open(name, models).map(Some)
}

impl Options<'_, '_> {
    /// Does some `work` on a text or a file, without the interpreter's lock.
    pub fn run<T: Send>(
        self,
        model: &Model,
        given: &Bound<PyAny>,
        work: impl FnOnce(Checker, &str) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let config =
            self.config.as_ref().map(Config::open).transpose().map_err(error)?.unwrap_or_default();
        let (py, (text, file)) = (given.py(), document(given, config.encoding())?);
        for path in config.unlearned() {
            let message =
                format!("{} is outside the project, so it is not learned", path.display());
            py.import("warnings")?.call_method1("warn", (message,))?;
        }
        let markup = self.markup.map(|name| named("markup", name, Markup::ALL, Markup::name));
        let markup = markup.transpose()?;
        let asked = self.second_opinion.as_ref();
        let project = py.detach(|| {
            let mut project = Project::new(config, &Models::new([model.clone()]))?;
            project.opinion = open(asked, &project.config, &project.models)?;
            Ok(project)
        });
        let project = project.map_err(error)?;
        let checker = self.apply(project.checker(&text, file.as_ref(), markup))?;
        py.detach(|| work(checker, &text)).map_err(error)
    }

    fn apply<'m>(&self, mut checker: Checker<'m>) -> PyResult<Checker<'m>> {
        if let Some(name) = self.sensitivity {
            let level = named("sensitivity", name, &Sensitivity::ALL, Sensitivity::name)?;
            checker = checker.sensitivity(level);
        }
        if let Some(tag) = self.variant {
            checker = checker.variant(tag.parse().map_err(error)?);
        }
        if self.kinds.is_some() {
            let kind = |name: String| named("kind", &name, Kind::ALL_AND_UNKNOWN, Kind::name);
            let wanted = strings(self.kinds)?.into_iter().map(kind);
            checker = checker.kinds(wanted.collect::<PyResult<Vec<_>>>()?);
        }
        let method = named("method", self.method, Method::ALL, Method::name)?;
        Ok(checker.method(method).accept(strings(self.accept)?))
    }
}
