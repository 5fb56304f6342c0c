//! The module `jsonloom._native`: values to and from Python, and the command run on them.
#![cfg(feature = "extension")]

mod arrow;
mod call;
mod errors;
mod validator;
mod values;

use std::ffi::OsString;

use jsonloom::Summary;
use pyo3::prelude::*;

/// Runs a command line as the program does, and gives its exit code.
#[pyfunction]
fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| jsonloom_cli::main(words))
}

/// The summary of all that these summarise, and how many documents that is.
#[pyfunction]
fn merge(py: Python<'_>, first: &str, others: Vec<String>) -> PyResult<(String, u64)> {
    let merged = py.detach(|| {
        let parse = |text: &str| Summary::parse(text).map_err(|error| error.to_string());
        let add = |all: Summary, text: String| {
            all.merge(&parse(&text)?).map_err(|error| error.to_string())
        };
        others
            .into_iter()
            .try_fold(parse(first)?, add)
            .map(|all| (all.to_string(), all.documents()))
    });
    merged.map_err(|message| errors::other(py, message))
}

/// Fails unless `text` is a plan.
#[pyfunction]
fn check_plan(py: Python<'_>, text: &str) -> PyResult<()> {
    jsonloom::Plan::parse(text).map(drop).map_err(|error| errors::other(py, error.to_string()))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_function(wrap_pyfunction!(merge, module)?)?;
    module.add_function(wrap_pyfunction!(check_plan, module)?)?;
    module.add_function(wrap_pyfunction!(call::call, module)?)?;
    module.add_function(wrap_pyfunction!(values::dumps, module)?)?;
    module.add_function(wrap_pyfunction!(values::loads, module)?)?;
    module.add_class::<validator::Validator>()
}
