//! [`Validator`]: a compiled schema, which is called without the command.

use std::path::PathBuf;

use jsonloom::Document;
use jsonloom::json::{Rows, Syntax};
use jsonloom::schema::{self, UnknownDraft, Violation};
use jsonloom_cli::Failure;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrow::Column;
use crate::errors::{self, raised};
use crate::values::Writer;

/// For less text than this the GIL is kept, since winning it back can take longer than the work.
const WORTH_DETACHING: usize = 16 << 10;

/// The message, the paths in the document and the schema, and the line and column.
type Finding = (String, String, String, Option<(u64, u64)>);

fn finding(violation: &Violation) -> Finding {
    let [message, at, rule] =
        [violation.message(), violation.instance_path(), violation.schema_path()]
            .map(str::to_owned);
    (message, at, rule, violation.location().map(|at| (at.line, at.column)))
}

#[derive(FromPyObject)]
enum Source<'py> {
    Text(Bound<'py, PyBytes>),
    File(PathBuf),
}

#[pyclass(frozen, module = "jsonloom._native")]
pub(crate) struct Validator {
    schema: schema::Validator,
    lenient: bool,
}

#[pymethods]
impl Validator {
    #[new]
    fn new(
        py: Python<'_>,
        schema: Source<'_>,
        draft: &str,
        assert_formats: bool,
        lenient: bool,
        resolve: Vec<(String, PathBuf)>,
    ) -> PyResult<Self> {
        let unknown = |error: UnknownDraft| {
            raised(py, Failure { kind: "usage", message: error.to_string(), ..Failure::default() })
        };
        let options = schema::Validator::builder().draft(draft.parse().map_err(unknown)?);
        let options = options.assert_formats(assert_formats).lenient(lenient).tolerant(true);
        let options =
            resolve.into_iter().fold(options, |options, (uri, path)| options.resolve(uri, path));
        let compiled = match schema {
            Source::Text(text) => {
                let text = text.as_bytes();
                py.detach(|| options.parse(text))
            }
            Source::File(path) => py.detach(|| options.open(path)),
        };
        Ok(Self { schema: compiled.map_err(|error| raised(py, error))?, lenient })
    }

    fn warnings(&self) -> Vec<String> {
        self.schema.warnings().iter().map(|warning| format!("{warning:#}")).collect()
    }

    fn is_valid(&self, document: &Bound<'_, PyAny>) -> PyResult<bool> {
        self.judge(document, |document| self.schema.is_valid(document))
    }

    fn errors(&self, document: &Bound<'_, PyAny>, limit: usize) -> PyResult<Vec<Finding>> {
        let violations =
            self.judge(document, |document| self.schema.explain_first(document, limit))?;
        Ok(violations.iter().map(finding).collect())
    }

    /// What is wrong with each row of an Arrow column, by its index. So is text that is not JSON.
    fn errors_of_rows(&self, column: &Bound<'_, PyAny>) -> PyResult<Vec<(usize, Finding)>> {
        let rows = Column::of(column)?;
        let explain = |text: &[u8]| {
            let document =
                Document::parse_with(text, self.syntax()).map_err(|it| it.to_string())?;
            self.schema.explain(&document).map_err(|it| it.to_string())
        };
        Ok(column.py().detach(|| {
            let filled =
                (0..rows.count()).filter(|&index| !rows.row(index).trim_ascii().is_empty());
            let findings = |index| match explain(rows.row(index)) {
                Ok(violations) => violations.iter().map(|it| (index, finding(it))).collect(),
                Err(message) => vec![(index, (message, String::new(), String::new(), None))],
            };
            filled.flat_map(findings).collect()
        }))
    }
}

impl Validator {
    fn syntax(&self) -> Syntax {
        Syntax::new().lenient(self.lenient)
    }

    /// Applies `judge` to a value, or to the JSON text that bytes are.
    fn judge<T: Send>(
        &self,
        document: &Bound<'_, PyAny>,
        judge: impl FnOnce(&Document) -> Result<T, schema::ValidationError> + Send,
    ) -> PyResult<T> {
        let (py, mut writer) = (document.py(), Writer::new(self.lenient));
        let text = if let Ok(text) = document.cast::<PyBytes>() {
            text.as_bytes()
        } else {
            writer.document(document, None)?;
            &writer.text
        };
        let work = || Document::parse_with(text, self.syntax()).map(|document| judge(&document));
        let verdict = if text.len() < WORTH_DETACHING { work() } else { py.detach(work) };
        verdict
            .map_err(|error| raised(py, error))?
            .map_err(|error| errors::other(py, error.to_string()))
    }
}
