//! `motjuste.train`, and long work that Ctrl-C can stop.

use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::time::Duration;

use motjuste::{Progress, Trainer};
use pyo3::exceptions::{PyRuntimeError, PyUserWarning};
use pyo3::prelude::*;

use crate::convert::{Source, error};
use crate::model::Model;

enum Event {
    Alive,
    Warning(String),
    Done(Result<motjuste::Model, motjuste::Error>),
}

/// Makes a model on another thread, while this one looks out for signals. Once nobody is waiting,
/// the work unwinds at its next report. Only this thread writes the `output`.
pub fn interruptible(
    py: Python,
    output: Option<PathBuf>,
    work: impl FnOnce(&(dyn Fn(Progress) + Sync)) -> Result<motjuste::Model, motjuste::Error>
    + Send
    + 'static,
) -> PyResult<Model> {
    // A folder that is missing should not come to light only after the work.
    if let Some(folder) = output.as_deref().and_then(Path::parent) {
        let failed = |cause: std::io::Error| {
            std::io::Error::new(cause.kind(), format!("{}: {cause}", folder.display()))
        };
        Path::new(".").join(folder).metadata().map_err(failed)?;
    }
    let (sender, events) = mpsc::channel();
    std::thread::spawn(move || {
        let done = work(&|progress| {
            let event = if let Progress::Warning(text) = progress {
                Event::Warning(text.into())
            } else {
                Event::Alive
            };
            if sender.send(event).is_err() {
                std::panic::resume_unwind(Box::new("interrupted"));
            }
        });
        let _ = sender.send(Event::Done(done));
    });
    let events = Mutex::new(events);
    loop {
        let event = py.detach(|| {
            events
                .lock()
                .expect("only this thread locks it")
                .recv_timeout(Duration::from_millis(50))
        });
        py.check_signals()?;
        match event {
            Ok(Event::Alive) | Err(mpsc::RecvTimeoutError::Timeout) => {}
            Ok(Event::Warning(text)) => {
                PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(text)?, 1)?
            }
            Ok(Event::Done(done)) => {
                let model = done.map_err(error)?;
                py.detach(|| output.map(|path| model.save(path)).transpose()).map_err(error)?;
                return Ok(Model(model));
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the work ended with no result"));
            }
        }
    }
}

/// Learns a language from raw text, and also writes the model to `output` if there is one.
///
/// `corpus` is a text, a path, or an iterable of either. `language` is a tag such as "fr". `sets` is
/// a file of confusable sets, or "auto" to discover them. `words` are word lists or Hunspell
/// dictionaries, `pronunciations` are lists of word, tab, sounds, and `errors` are lists of slips.
/// `max_size` and `memory` are in bytes, and `quick` leaves out the context network.
#[pyfunction]
#[pyo3(signature = (corpus, output=None, *, language=None, sets=None, words=None, pronunciations=None, errors=None, max_size=None, memory=None, quick=false))]
#[expect(clippy::too_many_arguments, reason = "Python takes options as keywords")]
pub fn train(
    corpus: &Bound<PyAny>,
    output: Option<PathBuf>,
    language: Option<String>,
    sets: Option<PathBuf>,
    words: Option<Vec<PathBuf>>,
    pronunciations: Option<Vec<PathBuf>>,
    errors: Option<Vec<PathBuf>>,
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
        trainer = errors.into_iter().flatten().fold(trainer, Trainer::errors);
        trainer = max_size.into_iter().fold(trainer, Trainer::max_size);
        trainer = memory.into_iter().fold(trainer, Trainer::memory);
        match source {
            Source::Paths(paths) => trainer.train_files(paths),
            Source::Texts(texts) => trainer.train_texts(texts),
        }
    })
}
