//! The bare learner, over strings. `motjuste.IGTree` puts scikit-learn's face on it.

use std::path::PathBuf;

use igtree::{Classifier, Table, Weighting};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::convert::named;

fn error(error: igtree::Error) -> PyErr {
    match error {
        igtree::Error::Io(error) => error.into(),
        error => PyValueError::new_err(error.to_string()),
    }
}

/// An IGTree whose values and classes are strings.
#[pyclass(frozen, module = "motjuste._native")]
pub struct Tree(Classifier);

/// A class, and how often the last node that matched had each class.
type Answer<'a> = (&'a str, Vec<(&'a str, u32)>);

#[pymethods]
impl Tree {
    /// Learns some rows and their classes.
    #[staticmethod]
    fn train(
        py: Python,
        rows: Vec<Vec<String>>,
        classes: Vec<String>,
        weighting: &str,
    ) -> PyResult<Tree> {
        let all = [Weighting::Gain, Weighting::GainRatio];
        let weighting =
            named("weighting", weighting, &all, |one| ["gain", "gain-ratio"][one as usize])?;
        if rows.len() != classes.len() {
            let problem = format!("there are {} rows and {} classes", rows.len(), classes.len());
            return Err(PyValueError::new_err(problem));
        }
        let train = || {
            let mut table = Table::new();
            rows.iter().zip(&classes).try_for_each(|(row, class)| table.push(row, class))?;
            Classifier::train(&table, weighting)
        };
        py.detach(train).map(Tree).map_err(error)
    }

    /// Opens a tree file.
    #[staticmethod]
    fn open(path: PathBuf) -> PyResult<Tree> {
        Classifier::open(path).map(Tree).map_err(error)
    }

    /// Writes a tree file.
    fn save(&self, path: PathBuf) -> PyResult<()> {
        self.0.save(path).map_err(error)
    }

    /// The class of each row, and the counts behind it.
    fn classify(&self, py: Python, rows: Vec<Vec<String>>) -> PyResult<Vec<Answer<'_>>> {
        let answer = |row: &Vec<String>| {
            self.0.classify(row).map(|found| (found.class, found.counts().collect()))
        };
        py.detach(|| rows.iter().map(answer).collect::<Result<_, _>>()).map_err(error)
    }
}
