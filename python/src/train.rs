//! `motjuste.train`.

use std::path::{Path, PathBuf};

use motjuste::Trainer;
use pyo3::prelude::*;

use crate::convert::Source;
use crate::interrupt::interruptible;
use crate::model::Model;

/// Learns a language from raw text, and also writes the model to `output` if there is one.
///
/// `corpus` is a text, a path, or an iterable of either. `language` is a tag such as "fr". `sets` is
/// a file of confusable sets, or "auto" to discover them. `words` are word lists or Hunspell
/// dictionaries, `pronunciations` are lists of word, tab, sounds, and `errors` are lists of slips.
/// `forms` are lists of irregular forms, and `offensive` are lists of words not to predict unasked.
/// `max_size` and `memory` are in bytes, and `quick` leaves out the context network.
#[pyfunction]
#[pyo3(signature = (corpus, output=None, *, language=None, sets=None, words=None, pronunciations=None, forms=None, errors=None, offensive=None, max_size=None, memory=None, quick=false))]
#[expect(clippy::too_many_arguments, reason = "Python takes options as keywords")]
pub fn train(
    corpus: &Bound<PyAny>,
    output: Option<PathBuf>,
    language: Option<String>,
    sets: Option<PathBuf>,
    words: Option<Vec<PathBuf>>,
    pronunciations: Option<Vec<PathBuf>>,
    forms: Option<Vec<PathBuf>>,
    errors: Option<Vec<PathBuf>>,
    offensive: Option<Vec<PathBuf>>,
    max_size: Option<u64>,
    memory: Option<u64>,
    quick: bool,
) -> PyResult<Model> {
    let source = Source::new(corpus)?;
    source.must_not_have(output.as_deref())?;
    interruptible(corpus.py(), output, move |report| {
        let mut trainer = Trainer::new().progress(report).quick(quick);
        trainer = match sets {
            Some(sets) if sets == Path::new("auto") => trainer.discover_sets(),
            sets => sets.into_iter().fold(trainer, Trainer::sets),
        };
        trainer = language.into_iter().fold(trainer, Trainer::language);
        trainer = words.into_iter().flatten().fold(trainer, Trainer::words);
        trainer = pronunciations.into_iter().flatten().fold(trainer, Trainer::pronunciations);
        trainer = forms.into_iter().flatten().fold(trainer, Trainer::forms);
        trainer = offensive.into_iter().flatten().fold(trainer, Trainer::offensive);
        trainer = errors.into_iter().flatten().fold(trainer, Trainer::errors);
        trainer = max_size.into_iter().fold(trainer, Trainer::max_size);
        trainer = memory.into_iter().fold(trainer, Trainer::memory);
        match source {
            Source::Paths(paths) => trainer.train_files(paths),
            Source::Texts(texts) => trainer.train_texts(texts),
        }
    })
    .map(Model)
}
