//! [`Validator::explain_all`]: the documents of a [`Reader`], on all cores and in bounded memory.

mod parts;

use std::ops::ControlFlow;

use jsonloom_json::{Item, Part, Reader, Report};

pub(crate) use parts::{LongArray, LongArrays};

use crate::{ValidationError, Validator, Violation};
use parts::{Element, ElementJudge, Pending, Spine};

/// A document of a [`Reader`] that the schema rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidDocument {
    /// The name of its input, such as a file's path.
    pub input: String,
    /// What is wrong with it, in the order of its text.
    pub violations: Vec<Violation>,
}

/// What a worker thread passes on, in input order.
enum Output {
    Invalid(Vec<Violation>),
    Element(Element),
    Spine(Box<Spine>),
}

impl Validator {
    /// Validates every document of `reader`, and gives the invalid ones to `sink` in input order
    /// until it breaks.
    ///
    /// The long arrays of a large document are validated an element at a time, unless the schema
    /// needs to see one whole. Of such an array, the first 10,000 violations are listed and the
    /// remaining invalid elements counted.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let validator = jsonloom_schema::Validator::parse(r#"{"maximum": 9}"#)?;
    /// let mut lines = Vec::new();
    /// validator.explain_all(&mut jsonloom_json::Reader::new(b"1\n20\n3\n"), |invalid| {
    ///     lines.extend(invalid.violations[0].location().map(|at| at.line));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(lines, [2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If an input cannot be read or is not JSON, or a pattern hits its limit. The sink has then
    /// had the invalid documents from before the error.
    pub fn explain_all(
        &self,
        reader: &mut Reader,
        sink: impl FnMut(InvalidDocument) -> ControlFlow<()> + Send,
    ) -> Result<Report, ValidationError> {
        self.judge_all(reader, Reader::LARGE_DOCUMENT, true, sink)
    }

    /// How many documents of `reader` are invalid: [`Self::explain_all`] without the messages.
    ///
    /// # Errors
    /// As [`Self::explain_all`].
    pub fn count_invalid(&self, reader: &mut Reader) -> Result<(u64, Report), ValidationError> {
        let mut count = 0;
        let report = self.judge_all(reader, Reader::LARGE_DOCUMENT, false, |_| {
            count += 1;
            ControlFlow::Continue(())
        })?;
        Ok((count, report))
    }

    /// Documents of more than `large` bytes may come in parts.
    fn judge_all(
        &self,
        reader: &mut Reader,
        large: u64,
        explain: bool,
        mut sink: impl FnMut(InvalidDocument) -> ControlFlow<()> + Send,
    ) -> Result<Report, ValidationError> {
        let program = &*self.program;
        let work = |elements: &mut ElementJudge<'_>, item: Item<'_>| {
            let output = match item.part() {
                Part::Element { path, index, document, .. } => {
                    elements.judge(&item, path, index, document).transpose()?.map(Output::Element)
                }
                Part::Spine(arrays) if !arrays.is_empty() => {
                    Ok(Output::Spine(Box::new(Spine::new(&item, arrays))))
                }
                _ => self.judge_whole(item, explain).transpose()?.map(Output::Invalid),
            };
            Some((item.input().to_owned(), output))
        };
        let (mut pending, mut failure) = (Pending::default(), None);
        let deliver = |(input, output): (String, Result<Output, ValidationError>)| {
            let verdict = output.and_then(|output| match output {
                Output::Invalid(violations) => Ok(Some(violations)),
                Output::Element(element) => {
                    pending.add(element);
                    Ok(None)
                }
                Output::Spine(spine) => spine.judge(program, std::mem::take(&mut pending)),
            });
            match verdict {
                Ok(None) => ControlFlow::Continue(()),
                Ok(Some(violations)) => sink(InvalidDocument { input, violations }),
                Err(error) => {
                    failure = Some(error.in_input(input));
                    ControlFlow::Break(())
                }
            }
        };
        let report = reader.restoring(|reader| {
            reader.set_parts(parts::can_take_apart(program).then_some(large));
            reader.map(|| ElementJudge::new(program, explain), work, deliver)
        });
        failure.map_or(report.map_err(Into::into), Err)
    }

    /// `None` for a valid document.
    #[inline]
    fn judge_whole(
        &self,
        item: Item<'_>,
        explain: bool,
    ) -> Result<Option<Vec<Violation>>, ValidationError> {
        if self.is_valid(item)? {
            Ok(None)
        } else if explain {
            self.program
                .explain(self.program.root, item.node(), &|node| item.locate(node))
                .map(Some)
        } else {
            Ok(Some(Vec::new()))
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn printed(validator: &Validator, text: &str, large: u64) -> Vec<String> {
        let mut lines = Vec::new();
        let mut reader = Reader::new(text.as_bytes()).chunk_size(64).threads(2);
        let keep = |invalid: InvalidDocument| {
            let line = |v: &Violation| format!("{} {v} {}", v.location().unwrap(), v.schema_path());
            lines.extend(invalid.violations.iter().map(line));
            ControlFlow::Continue(())
        };
        validator.judge_all(&mut reader, large, true, keep).unwrap();
        lines
    }

    #[test]
    fn a_document_in_parts_gets_the_report_of_the_whole() {
        let list = |kind, items| json!({"required": ["kind"], "properties": {"kind": {"const": kind}, "list": items}});
        let schemas = [
            list("a", json!({"items": {"type": "integer"}, "maxItems": 300})),
            list("a", json!({"prefixItems": [{"type": "string"}], "items": {"minimum": 1}})),
            list("a", json!({"prefixItems": [true], "items": false})),
            list("a", json!({"contains": {"type": "string"}, "maxContains": 1, "minItems": 300})),
            list("a", json!({"not": {"items": {"type": "integer"}}})),
            list("a", json!({"uniqueItems": true})),
            list("a", json!({"unevaluatedItems": {"type": "integer"}})),
            list("a", json!({"const": []})),
            json!({"oneOf": [list("b", json!({"items": false})), list("a", json!({"items": {"type": "integer"}}))]}),
            json!({"additionalProperties": {"items": {"type": "integer"}}}),
        ];
        let numbers = |count| (0..count).map(|n: u32| Value::from(n % 200));
        let mixed: Vec<_> =
            numbers(200).chain([json!("x"), json!("y")]).chain(numbers(200)).collect();
        let (mixed, plain) = (Value::from(mixed), numbers(250).collect::<Value>());
        let text = format!(
            r#"{{"list": {mixed:#}, "kind": "a"}} {{"list": {plain}, "kind": "a"}}
               {{"list": {mixed}, "list": {plain}, "kind": "a"}} {{"list": {mixed}, "list": 1}}"#
        );
        for schema in schemas {
            let validator = Validator::new(&schema).unwrap();
            let whole = printed(&validator, &text, u64::MAX);
            assert!(!whole.is_empty(), "{schema}");
            assert_eq!(printed(&validator, &text, 100), whole, "{schema}");
        }
    }

    #[test]
    fn the_violations_of_a_long_array_are_capped_and_counted() {
        let validator = Validator::new(json!({"items": {"type": "null"}})).unwrap();
        let lines = printed(&validator, &Value::from(vec![0; 10_005]).to_string(), 100);
        assert_eq!(lines.len(), 10_001);
        assert_eq!(lines[0], "1:1 5 invalid elements besides those listed #/items");
    }
}
