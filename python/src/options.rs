//! The options that `check` and `fix` share.

use std::path::PathBuf;

use motjuste::{
    Baseline, Checker, Config, Error, Kind, Markup, Method, Model, Models, Sensitivity,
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
}

const LEVELS: [(&str, Sensitivity); 3] =
    [("low", Sensitivity::Low), ("normal", Sensitivity::Normal), ("high", Sensitivity::High)];
const METHODS: [(&str, Method); 2] = [("default", Method::Default), ("igtree", Method::Igtree)];

impl Options<'_, '_> {
    /// Does some `work` on a text or a file, without the interpreter's lock.
    pub fn run<T: Send>(
        self,
        model: &Model,
        given: &Bound<PyAny>,
        work: impl FnOnce(Checker, &str) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let (py, (text, file)) = (given.py(), document(given)?);
        let config =
            self.config.as_ref().map(Config::open).transpose().map_err(error)?.unwrap_or_default();
        let models =
            py.detach(|| Models::new([model.clone()]).learn(config.learn())).map_err(error)?;
        let baseline = config.baseline().map(Baseline::open).transpose().map_err(error)?;
        let checker = models.for_text(&text).checker().config(&config);
        let checker = baseline.iter().fold(checker, Checker::baseline);
        let checker = self.apply(file.iter().fold(checker, Checker::file))?;
        py.detach(|| work(checker, &text)).map_err(error)
    }

    fn apply<'m>(&self, mut checker: Checker<'m>) -> PyResult<Checker<'m>> {
        if let Some(name) = self.markup {
            let markups = Markup::ALL.iter().map(|&markup| (markup.name(), markup));
            checker = checker.markup(named("markup", name, markups)?);
        }
        if let Some(name) = self.sensitivity {
            checker = checker.sensitivity(named("sensitivity", name, LEVELS.into_iter())?);
        }
        if let Some(tag) = self.variant {
            checker = checker.variant(tag.parse().map_err(error)?);
        }
        if self.kinds.is_some() {
            let kinds = Kind::ALL.iter().map(|&kind| (kind.name(), kind));
            let wanted =
                strings(self.kinds)?.into_iter().map(|name| named("kind", &name, kinds.clone()));
            checker = checker.kinds(wanted.collect::<PyResult<Vec<_>>>()?);
        }
        let method = named("method", self.method, METHODS.into_iter())?;
        Ok(checker.method(method).accept(strings(self.accept)?))
    }
}
