//! The compiled part of the Python package. It converts arguments and results, and decides nothing.

#![cfg(feature = "extension")]

mod convert;
mod history;
mod interrupt;
mod model;
mod options;
mod results;
mod train;
mod tree;

use pyo3::prelude::*;

/// The compiled part of motjuste.
#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        history::History, model::Model, results::Finding, results::Phrase, results::Prediction,
        results::SetReport, train::train, tree::Tree,
    };

    /// Runs the command line, and gives its exit status.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| motjuste::cli::main(arguments))
    }
}
