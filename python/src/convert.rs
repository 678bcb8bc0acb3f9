//! Arguments from Python, and errors for it.

use std::io;
use std::path::{Path, PathBuf};

use corpora::read::Input;
use motjuste::{Encoding, ErrorKind, FileInfo};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyString;

/// An `OSError` of the fitting subclass, or else a `ValueError`.
pub fn error(error: motjuste::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io(kind) => io::Error::new(kind, error.to_string()).into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// The one of `all` the choices that has a name.
pub fn named<T: Copy>(
    what: &str,
    name: &str,
    all: &[T],
    name_of: fn(T) -> &'static str,
) -> PyResult<T> {
    all.iter().copied().find(|&one| name_of(one) == name).ok_or_else(|| {
        let names = Vec::from_iter(all.iter().copied().map(name_of)).join(", ");
        PyValueError::new_err(format!("unknown {what} {name:?}; expected one of {names}"))
    })
}

pub type Strings<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// The strings of an iterable. A string alone counts as one, and not as its letters.
pub fn strings(given: Strings) -> PyResult<Vec<String>> {
    match given {
        None => Ok(Vec::new()),
        Some(one) if one.is_instance_of::<PyString>() => Ok(vec![one.extract()?]),
        Some(many) => many.try_iter()?.map(|one| one?.extract()).collect(),
    }
}

/// A text, or the contents of the file at a path and what is known of that file.
pub fn document(
    given: &Bound<PyAny>,
    encoding: Option<Encoding>,
) -> PyResult<(String, Option<FileInfo>)> {
    if given.is_instance_of::<PyString>() {
        return Ok((given.extract()?, None));
    }
    let path: PathBuf = given.extract()?;
    let text = Input::open(&path, encoding).and_then(|mut input| input.read_text());
    Ok((text.map_err(|cause| error(cause.in_file(&path).into()))?, Some(FileInfo::of(path))))
}

/// What to learn from.
pub enum Source {
    Paths(Vec<PathBuf>),
    Texts(Vec<String>),
}

impl Source {
    /// Refuses an `output` that would replace one of the files.
    pub fn must_not_have(&self, output: Option<&Path>) -> PyResult<()> {
        let (Source::Paths(paths), Some(Ok(output))) = (self, output.map(Path::canonicalize))
        else {
            return Ok(());
        };
        if paths.iter().any(|path| path.canonicalize().is_ok_and(|path| path == output)) {
            return Err(PyValueError::new_err(format!(
                "{}: the model would replace a file that it is learned from",
                output.display()
            )));
        }
        Ok(())
    }

    pub fn new(given: &Bound<PyAny>) -> PyResult<Source> {
        let is_path = |one: &Bound<PyAny>| one.hasattr("__fspath__").unwrap_or(false);
        let is_alone = given.is_instance_of::<PyString>() || is_path(given);
        let items: Vec<_> = if is_alone {
            vec![given.clone()]
        } else {
            given.try_iter()?.collect::<PyResult<_>>()?
        };
        let names_file = |one: &Bound<PyAny>| {
            // One word is no corpus, so it is a path even if nothing is there.
            let is_name = |text: String| {
                Path::new(&text).exists()
                    || (is_alone
                        && text.split(char::is_whitespace).eq([&*text])
                        && !text.is_empty())
            };
            is_path(one) || one.extract().is_ok_and(is_name)
        };
        if !items.is_empty() && items.iter().all(names_file) {
            return Ok(Source::Paths(
                items.iter().map(|one| one.extract()).collect::<PyResult<_>>()?,
            ));
        }
        let texts: PyResult<_> = items.iter().map(|one| one.extract()).collect();
        texts.map(Source::Texts).map_err(|_| PyTypeError::new_err("expected either texts or paths"))
    }
}
