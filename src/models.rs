//! Choosing a model by language.

use crate::{Error, ErrorKind, Model};

/// A model's language tag. One that was told none is undetermined.
pub fn tag(model: &Model) -> &str {
    model.language().unwrap_or("und")
}

/// The `en` of `en-US`.
pub fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or(tag)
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
