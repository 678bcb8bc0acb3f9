//! A model, and the short ways to use it.

use std::fmt;
use std::path::Path;

use crate::{Checker, Error, Finding, Prediction, Predictor};

/// All that was learned of a language. It is read in place, so opening is quick at any size, and
/// threads can share it.
pub struct Model(pub(crate) confusables::Model);

impl Model {
    /// Opens a model file. The file must not be changed in place while it is open; replacing it,
    /// as training does, is safe.
    pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
        let path = path.as_ref();
        confusables::Model::open(path)
            .map(Model)
            .map_err(|cause| Error::new(format!("{}: {cause}", path.display())))
    }

    /// The small English model that is built in.
    pub fn english() -> Model {
        static STARTER: &[u8] = include_bytes!("../models/en/starter.model");
        Model(confusables::Model::from_bytes(STARTER).expect("the built-in model is whole"))
    }

    /// The language's tag, if training was told it.
    pub fn language(&self) -> Option<&str> {
        self.0.language_tag()
    }

    /// The wrong words in plain text, in order. It fails only if the text is over 256 MB.
    pub fn check(&self, text: &str) -> Result<Vec<Finding>, Error> {
        self.checker().check(text)
    }

    /// The `top` likeliest words after `context`, or in its blank (`___`) if it has one.
    pub fn predict(&self, context: &str, top: usize) -> Vec<Prediction> {
        self.predictor().top(top).predict(context)
    }

    /// A way to check with options.
    pub fn checker(&self) -> Checker<'_> {
        Checker::new(self)
    }

    /// A way to predict with options.
    pub fn predictor(&self) -> Predictor<'_> {
        Predictor::new(self)
    }

    /// For the `motjuste` command alone. This is no part of the API.
    #[doc(hidden)]
    pub fn internals(&self) -> &confusables::Model {
        &self.0
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Model").field("language", &self.language()).finish_non_exhaustive()
    }
}
