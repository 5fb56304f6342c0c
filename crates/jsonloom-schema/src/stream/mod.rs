//! [`Validator::explain_all`]: the documents of a [`Reader`], on all cores and in bounded memory.

mod parts;
mod quota;

use std::ops::ControlFlow;

use jsonloom_json::{Item, Part, Reader, Report};

pub use quota::Quota;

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
    /// If an input cannot be read or is not JSON, or as [`Self::is_valid`]. The sink has then
    /// had the invalid documents from before the error.
    pub fn explain_all(
        &self,
        reader: &mut Reader,
        sink: impl FnMut(InvalidDocument) -> ControlFlow<()> + Send,
    ) -> Result<Report, ValidationError> {
        self.explain_within(reader, Quota::default(), sink)
    }

    /// [`Self::explain_all`] for a caller that shows only the first violations, without the cost of
    /// the others. Once `quota` is used up, invalid documents reach `sink` with no violations.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use jsonloom_schema::{Quota, Validator};
    ///
    /// let validator = Validator::parse(r#"{"items": {"maximum": 9}}"#)?;
    /// let mut reader = jsonloom_json::Reader::new(b"[10, 11]\n[12, 13]\n[14]\n");
    /// let mut listed = Vec::new();
    /// validator.explain_within(&mut reader, Quota::default().violations(3), |invalid| {
    ///     listed.push(invalid.violations.len());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(listed, [2, 1, 0]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::explain_all`].
    pub fn explain_within(
        &self,
        reader: &mut Reader,
        quota: Quota,
        sink: impl FnMut(InvalidDocument) -> ControlFlow<()> + Send,
    ) -> Result<Report, ValidationError> {
        self.judge_all(reader, Reader::LARGE_DOCUMENT, quota, sink)
    }

    /// How many documents of `reader` are invalid: [`Self::explain_all`] without the messages.
    ///
    /// # Errors
    /// As [`Self::explain_all`].
    pub fn count_invalid(&self, reader: &mut Reader) -> Result<(u64, Report), ValidationError> {
        let mut count = 0;
        let report = self.explain_within(reader, Quota::default().violations(0), |_| {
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
        quota: Quota,
        mut sink: impl FnMut(InvalidDocument) -> ControlFlow<()> + Send,
    ) -> Result<Report, ValidationError> {
        let program = &*self.program;
        // A thread meets its documents in input order, so what is beyond its own quota is beyond
        // that of all threads together.
        let work = |(elements, left): &mut (ElementJudge<'_>, Quota), item: Item<'_>| {
            let output = match item.part() {
                Part::Element { path, index, document, .. } => {
                    elements.judge(&item, path, index, document).transpose()?.map(Output::Element)
                }
                Part::Spine(arrays) if !arrays.is_empty() => {
                    Ok(Output::Spine(Box::new(Spine::new(&item, arrays))))
                }
                _ => self.judge_whole(item, left).transpose()?.map(Output::Invalid),
            };
            Some((item.input().to_owned(), output))
        };
        let (mut pending, mut failure, mut left) = (Pending::default(), None, quota);
        let deliver = |(input, output): (String, Result<Output, ValidationError>)| {
            let verdict = output.and_then(|output| match output {
                Output::Invalid(violations) => Ok(Some(violations)),
                Output::Element(element) => {
                    pending.add(element);
                    Ok(None)
                }
                Output::Spine(spine) => {
                    spine.judge(program, std::mem::take(&mut pending), left.room())
                }
            });
            match verdict {
                Ok(None) => ControlFlow::Continue(()),
                Ok(Some(mut violations)) => {
                    violations.truncate(left.room());
                    left.spend(violations.len());
                    sink(InvalidDocument { input, violations })
                }
                Err(error) => {
                    failure = Some(error.in_input(input));
                    ControlFlow::Break(())
                }
            }
        };
        let report = reader.restoring(|reader| {
            reader.set_parts(parts::can_take_apart(program).then_some(large));
            reader.map(|| (ElementJudge::new(program, quota.room()), quota), work, deliver)
        });
        failure.map_or(report.map_err(Into::into), Err)
    }

    /// `None` for a valid document.
    #[inline]
    fn judge_whole(
        &self,
        item: Item<'_>,
        left: &mut Quota,
    ) -> Result<Option<Vec<Violation>>, ValidationError> {
        if self.is_valid(item)? {
            return Ok(None);
        }
        let program = &*self.program;
        let violations = match left.room() {
            0 => Vec::new(),
            room => program.explain(program.root, item.node(), &|node| item.locate(node), room)?,
        };
        left.spend(violations.len());
        Ok(Some(violations))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn printed(validator: &Validator, text: &str, large: u64, quota: Quota) -> Vec<String> {
        let mut lines = Vec::new();
        let mut reader = Reader::new(text.as_bytes()).chunk_size(64).threads(2);
        let keep = |invalid: InvalidDocument| {
            let line = |v: &Violation| format!("{} {v} {}", v.location().unwrap(), v.schema_path());
            lines.extend(invalid.violations.iter().map(line));
            ControlFlow::Continue(())
        };
        validator.judge_all(&mut reader, large, quota, keep).unwrap();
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
            let whole = printed(&validator, &text, u64::MAX, Quota::default());
            assert!(!whole.is_empty(), "{schema}");
            assert_eq!(printed(&validator, &text, 100, Quota::default()), whole, "{schema}");
            for (limit, large) in [1, 3].into_iter().flat_map(|n| [(n, 100), (n, u64::MAX)]) {
                let first = printed(&validator, &text, large, Quota::default().violations(limit));
                assert_eq!(first, whole[..limit.min(whole.len())], "{schema}");
            }
        }
    }

    #[test]
    fn a_quota_holds_for_all_threads_together() {
        let validator = Validator::new(json!({"items": {"type": "null"}})).unwrap();
        let text = "[1, 2]\n[]\n".repeat(200);
        let lines = |quota| printed(&validator, &text, u64::MAX, quota);
        let all = lines(Quota::default());
        assert_eq!(lines(Quota::default().violations(151)), all[..151]);
        assert_eq!(lines(Quota::default().documents(60)), all[..120]);
    }

    #[test]
    fn the_violations_of_a_long_array_are_capped_and_counted() {
        let validator = Validator::new(json!({"items": {"type": "null"}})).unwrap();
        let lines =
            printed(&validator, &Value::from(vec![0; 10_005]).to_string(), 100, Quota::default());
        assert_eq!(lines.len(), 10_001);
        assert_eq!(lines[0], "1:1 5 invalid elements besides those listed #/items");
    }
}
