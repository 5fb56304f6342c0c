//! The exceptions of `jsonloom._errors`, raised from here.

use jsonloom_cli::Failure;
use pyo3::prelude::*;

pub(crate) fn raised(py: Python<'_>, failure: impl Into<Failure>) -> PyErr {
    let Failure { kind, message, file, location, path } = failure.into();
    let class = match kind {
        "usage" => "UsageError",
        "input" => "InputError",
        "schema" => "SchemaError",
        "value" => "UnsupportedValueError",
        _ => "JsonloomError",
    };
    let arguments = (message, file, location.map(|it| it.line), location.map(|it| it.column), path);
    let error =
        py.import("jsonloom._errors").and_then(|errors| errors.call_method1(class, arguments));
    error.map_or_else(|other| other, PyErr::from_value)
}

pub(crate) fn other(py: Python<'_>, message: String) -> PyErr {
    raised(py, Failure { message, ..Failure::default() })
}
