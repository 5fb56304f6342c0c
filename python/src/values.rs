//! Python's values as JSON text, and JSON as Python's values.

use std::io::{self, Write};
use std::path::Path;

use jsonloom::Document;
use jsonloom::json::{Escaped, Node, Pointer, Segment, Syntax, Value, with_stack};
use jsonloom::schema::Validator;
use jsonloom_cli::Failure;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use serde::Serialize;

use crate::errors::raised;

/// Why a value has no JSON, and the way to it from the inside out.
struct Refusal {
    cause: PyErr,
    steps: Vec<String>,
}

impl<E: Into<PyErr>> From<E> for Box<Refusal> {
    fn from(cause: E) -> Self {
        Self::new(Refusal { cause: cause.into(), steps: Vec::new() })
    }
}

type Written = Result<(), Box<Refusal>>;

fn refuse(cause: String) -> Written {
    Err(PyTypeError::new_err(cause).into())
}

/// Writes the common types itself, and has `jsonloom._values` turn the others into those.
pub(crate) struct Writer {
    pub(crate) text: Vec<u8>,
    lenient: bool,
    max_depth: usize,
    /// The addresses of the containers that are open.
    open: Vec<usize>,
    /// The length of the text when it last looked for Ctrl-C.
    megabytes: usize,
}

impl Writer {
    pub(crate) fn new(lenient: bool) -> Self {
        Self {
            text: Vec::new(),
            lenient,
            max_depth: Syntax::MAX_DEPTH,
            open: Vec::new(),
            megabytes: 0,
        }
    }

    /// Appends a document. An error names it as `record`, if that is its index among several.
    pub(crate) fn document(
        &mut self,
        value: &Bound<'_, PyAny>,
        record: Option<usize>,
    ) -> PyResult<()> {
        let py = value.py();
        let Err(refusal) = self.value(value) else { return Ok(()) };
        let Refusal { cause, steps } = *refusal;
        if !cause.is_instance_of::<PyTypeError>(py) {
            return Err(cause);
        }
        let path = steps.into_iter().rev().map(Segment::Key).collect::<Pointer>().to_string();
        let record = record.map(|index| format!("record {index}: ")).unwrap_or_default();
        let shown: String = path.chars().take(200).collect();
        let place = if path.is_empty() { String::new() } else { format!("{}: ", Escaped(&shown)) };
        let message = format!("{record}{place}{}", cause.value(py));
        Err(raised(py, Failure { kind: "value", message, path: Some(path), ..Failure::default() }))
    }

    fn value(&mut self, value: &Bound<'_, PyAny>) -> Written {
        // Exact types come first, since under the stable ABI a test for a subclass is a call.
        if let Ok(string) = value.cast_exact::<PyString>() {
            self.string(string)
        } else if value.is_exact_instance_of::<PyInt>()
            && let Ok(integer) = value.extract::<i64>()
        {
            self.scalar(integer)
        } else if let Ok(float) = value.cast_exact::<PyFloat>() {
            self.float(float.value())
        } else if let Ok(boolean) = value.cast_exact::<PyBool>() {
            Ok(self.text.write_all(if boolean.is_true() { b"true" } else { b"false" })?)
        } else if value.is_none() {
            Ok(self.text.write_all(b"null")?)
        } else {
            self.inside(value)
        }
    }

    fn float(&mut self, float: f64) -> Written {
        let word = match float {
            _ if float.is_finite() => return self.scalar(float),
            f64::INFINITY => "Infinity",
            f64::NEG_INFINITY => "-Infinity",
            _ => "NaN",
        };
        self.text.extend(word.as_bytes());
        if self.lenient {
            Ok(())
        } else {
            refuse(format!("{word} is no JSON number; lenient=True accepts it"))
        }
    }

    fn string(&mut self, string: &Bound<'_, PyString>) -> Written {
        let Ok(text) = string.to_str() else {
            // It has a lone surrogate, which only an escape can write.
            let escaped = string.py().import("json")?.call_method1("dumps", (string,))?;
            return Ok(self.text.write_all(escaped.extract::<&str>()?.as_bytes())?);
        };
        if !is_plain(text.as_bytes()) {
            return self.scalar(text);
        }
        self.text.reserve(text.len() + 2);
        self.text.push(b'"');
        self.text.extend_from_slice(text.as_bytes());
        self.text.push(b'"');
        Ok(())
    }

    fn scalar(&mut self, scalar: impl Serialize) -> Written {
        Ok(serde_json::to_writer(&mut self.text, &scalar).map_err(io::Error::from)?)
    }

    /// Writes a value that has others inside, or stands for another.
    fn inside(&mut self, value: &Bound<'_, PyAny>) -> Written {
        let address = value.as_ptr().addr();
        if self.open.contains(&address) {
            return refuse(format!("this {} holds itself", value.get_type().name()?));
        }
        if self.text.len() >> 20 != self.megabytes {
            self.megabytes = self.text.len() >> 20;
            value.py().check_signals()?;
        }
        self.open.push(address);
        let written = with_stack(|| {
            if let Ok(dict) = value.cast_exact::<PyDict>() {
                self.dict(dict)
            } else if let Ok(list) = value.cast_exact::<PyList>() {
                self.container(*b"[]", list.iter().map(|it| (None, it)))
            } else if let Ok(tuple) = value.cast_exact::<PyTuple>() {
                self.container(*b"[]", tuple.iter().map(|it| (None, it)))
            } else {
                let plain =
                    value.py().import("jsonloom._values")?.call_method1("plain", (value,))?;
                // Bytes are the digits of a number.
                match plain.cast::<PyBytes>() {
                    Ok(digits) => Ok(self.text.write_all(digits.as_bytes())?),
                    Err(_) => self.value(&plain),
                }
            }
        });
        self.open.pop();
        written
    }

    fn dict(&mut self, dict: &Bound<'_, PyDict>) -> Written {
        // The code of a value inside may change it, and then the iterator would panic.
        let (len, mut members) = (dict.len(), dict.iter());
        let members = std::iter::from_fn(|| if dict.len() == len { members.next() } else { None });
        self.container(*b"{}", members.take(len).map(|(key, it)| (Some(key), it)))?;
        if dict.len() == len {
            Ok(())
        } else {
            refuse("this dict changed while it was read".into())
        }
    }

    fn container<'py>(
        &mut self,
        [opener, closer]: [u8; 2],
        items: impl Iterator<Item = (Option<Bound<'py, PyAny>>, Bound<'py, PyAny>)>,
    ) -> Written {
        if self.open.len() > self.max_depth {
            return refuse(format!("values are nested more than {} deep", self.max_depth));
        }
        self.text.push(opener);
        for (index, (key, value)) in items.enumerate() {
            if index > 0 {
                self.text.push(b',');
            }
            if let Some(key) = &key {
                self.key(key)?;
            }
            self.value(&value).map_err(|mut refusal| {
                refusal.steps.push(key.map_or_else(|| index.to_string(), |key| key.to_string()));
                refusal
            })?;
        }
        self.text.push(closer);
        Ok(())
    }

    fn key(&mut self, key: &Bound<'_, PyAny>) -> Written {
        if let Ok(key) = key.cast_exact::<PyString>() {
            self.string(key)?;
        } else {
            let key = key.py().import("jsonloom._values")?.call_method1("key", (key,))?;
            self.string(key.cast::<PyString>().map_err(PyErr::from)?)?;
        }
        self.text.push(b':');
        Ok(())
    }
}

/// Whether JSON writes these bytes without an escape. Most strings are short, so it takes eight at a
/// time, and the last eight once more.
fn is_plain(text: &[u8]) -> bool {
    const ONES: u64 = u64::MAX / 255;
    let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word;
    let special = |word: &[u8; 8]| {
        let word = u64::from_ne_bytes(*word);
        below(word, 0x20) | below(word ^ (ONES * 0x22), 1) | below(word ^ (ONES * 0x5c), 1)
    };
    match text.last_chunk() {
        Some(last) => {
            text.as_chunks().0.iter().fold(special(last), |any, word| any | special(word))
                & (ONES << 7)
                == 0
        }
        None => !text.iter().any(|byte| matches!(byte, ..b' ' | b'"' | b'\\')),
    }
}

/// The JSON text of a value, which may be nested as deep as a schema.
#[pyfunction]
#[pyo3(signature = (value, lenient = false))]
pub(crate) fn dumps<'py>(
    value: &Bound<'py, PyAny>,
    lenient: bool,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut writer = Writer { max_depth: Validator::MAX_DEPTH, ..Writer::new(lenient) };
    writer.document(value, None)?;
    Ok(PyBytes::new(value.py(), &writer.text))
}

/// The value of a JSON text, or of what a schema's `file` may hold. Unlike `json.loads`, it takes
/// any depth that a schema may have.
#[pyfunction]
#[pyo3(signature = (text, file = None))]
pub(crate) fn loads<'py>(
    py: Python<'py>,
    text: &[u8],
    file: Option<&str>,
) -> PyResult<Bound<'py, PyAny>> {
    let syntax = Validator::builder().lenient(true).syntax(file.map(Path::new));
    let document = Document::parse_with(text, syntax).map_err(|error| raised(py, error))?;
    to_python(py, document.root())
}

fn to_python<'py>(py: Python<'py>, node: Node<'_>) -> PyResult<Bound<'py, PyAny>> {
    match node.value() {
        Value::Null => py.None().into_bound_py_any(py),
        Value::Boolean(boolean) => boolean.into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Number(number) => {
            py.import("jsonloom._values")?.call_method1("number", (number.as_str(),))
        }
        Value::Array(array) => {
            with_stack(|| array.iter().map(|it| to_python(py, it)).collect::<PyResult<Vec<_>>>())?
                .into_bound_py_any(py)
        }
        Value::Object(object) => {
            let dict = PyDict::new(py);
            with_stack(|| {
                object.iter().try_for_each(|(key, it)| dict.set_item(key, to_python(py, it)?))
            })?;
            Ok(dict.into_any())
        }
    }
}
