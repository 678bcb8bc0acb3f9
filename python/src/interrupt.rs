//! Long work that Ctrl-C can stop.

use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::time::Duration;

use motjuste::{Model, Progress};
use pyo3::exceptions::{PyRuntimeError, PyUserWarning};
use pyo3::prelude::*;

use crate::convert::error;

enum Event {
    Alive,
    Warning(String),
    Done(Result<Model, motjuste::Error>),
}

/// Makes a model on another thread, while this one looks out for signals. Once nobody is waiting,
/// the work unwinds at its next report. Only this thread writes the `output`.
pub fn interruptible(
    py: Python,
    output: Option<PathBuf>,
    work: impl FnOnce(&(dyn Fn(Progress) + Sync)) -> Result<Model, motjuste::Error> + Send + 'static,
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
                return Ok(model);
            }
            Err(mpsc::RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the work ended with no result"));
            }
        }
    }
}
