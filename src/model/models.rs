//! Choosing a model by language.

use std::path::Path;

use corpora::Prose;

use super::primary;
use crate::{Error, ErrorKind, Markup, Model};

/// What stands for the built-in model in a list of models.
pub(crate) const BUILT_IN: &str = "built-in";

/// A model's language tag. One that was told none is undetermined.
fn tag(model: &Model) -> &str {
    model.language().unwrap_or("und")
}

/// Models of several languages.
#[derive(Clone, Debug)]
pub struct Models(Vec<Model>);

impl Models {
    /// These models, or the built-in English one if there are none.
    pub fn new(models: impl IntoIterator<Item = Model>) -> Models {
        let mut models: Vec<Model> = models.into_iter().collect();
        models.extend(models.is_empty().then(Model::english));
        Models(models)
    }

    /// Opens some model files. The name `built-in` stands for the built-in model, unless a file in
    /// the working folder has it.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Models, Error> {
        Models::read(paths, |path| Model::open(path))
    }

    /// As [`Models::open`], but reads each file into memory, as [`Model::load`] does.
    pub fn load(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Models, Error> {
        Models::read(paths, |path| Model::load(path))
    }

    fn read(
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        read: fn(&Path) -> Result<Model, Error>,
    ) -> Result<Models, Error> {
        let one = |path: &Path| match path == Path::new(BUILT_IN) && !path.is_file() {
            true => Ok(Model::english()),
            false => read(path),
        };
        let models: Result<Vec<_>, _> = paths.into_iter().map(|path| one(path.as_ref())).collect();
        Ok(Models::new(models?))
    }

    /// The model that knows the most words of a document's prose.
    pub fn for_document(&self, text: &str, markup: Markup) -> &Model {
        const ENOUGH: usize = 50_000;
        let read = || Prose::new(&text[..text.floor_char_boundary(ENOUGH)], markup).ok();
        let prose = (self.0.len() > 1).then(read).flatten();
        self.for_text(prose.as_ref().map_or(text, Prose::text))
    }

    /// Each model, in the order given.
    pub fn iter(&self) -> impl Iterator<Item = &Model> {
        self.0.iter()
    }

    /// The model that knows the most words of `text`. The first wins a tie.
    pub fn for_text(&self, text: &str) -> &Model {
        if let [only] = &self.0[..] {
            return only;
        }
        let scored = self.0.iter().rev().map(|model| (model.familiarity(text), model));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).expect("there is a model").1
    }

    /// The model with a tag such as `en-GB`, or else one of the same language, or else one that
    /// was not told its language.
    pub fn for_language(&self, language: &str) -> Result<&Model, Error> {
        let find = |wanted: &str, part: fn(&str) -> &str| {
            self.iter().find(|model| part(tag(model)).eq_ignore_ascii_case(wanted))
        };
        let found = find(language, |tag| tag)
            .or_else(|| find(primary(language), primary))
            .or_else(|| find("und", primary));
        found.ok_or_else(|| {
            let tags = self.iter().map(tag).collect::<Vec<_>>().join(", ");
            let message = format!("there is no model for that language; there is one for {tags}");
            Error::new(ErrorKind::UnknownLanguage, message)
        })
    }
}
