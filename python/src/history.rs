//! `motjuste.History`.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::convert::error;

/// What a writer has written, and the words that they never want offered, in a file that only its
/// owner can read. A missing file is an empty history. Threads and processes can share it.
#[pyclass(frozen, module = "motjuste")]
pub struct History(pub motjuste::History);

#[pymethods]
impl History {
    #[new]
    fn new(py: Python, path: PathBuf) -> PyResult<History> {
        py.detach(|| motjuste::History::open(path)).map(History).map_err(error)
    }

    /// Remembers a text. Each repeat counts.
    fn remember(&self, py: Python, text: &str) -> PyResult<()> {
        py.detach(|| self.0.remember(text)).map_err(error)
    }

    /// Drops every sentence that has a word or phrase, and gives their number.
    fn forget(&self, py: Python, phrase: &str) -> PyResult<usize> {
        py.detach(|| self.0.forget(phrase)).map_err(error)
    }

    /// Never offers a word.
    fn block(&self, py: Python, word: &str) -> PyResult<()> {
        py.detach(|| self.0.block(word)).map_err(error)
    }

    /// Offers a blocked word again.
    fn unblock(&self, py: Python, word: &str) -> PyResult<()> {
        py.detach(|| self.0.unblock(word)).map_err(error)
    }

    /// The remembered texts, the oldest first.
    fn texts(&self, py: Python) -> PyResult<Vec<String>> {
        py.detach(|| self.0.texts()).map_err(error)
    }

    /// The blocked words.
    fn blocked(&self, py: Python) -> PyResult<Vec<String>> {
        py.detach(|| self.0.blocked()).map_err(error)
    }
}
