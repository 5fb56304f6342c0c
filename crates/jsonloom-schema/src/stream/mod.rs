//! [`Validator::explain_all`]: the documents of a [`Reader`], on all cores and in bounded memory.

mod elements;
mod members;
mod parts;
mod quota;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;
use std::sync::Arc;

use jsonloom_json::{Item, Part, Reader, Report};

pub use quota::Quota;

use crate::run::Run;
use crate::{ValidationError, Validator, Violation};
use elements::ElementJudge;
use members::MemberJudge;
use parts::{Judged, Pending, Spine};

/// A document of a [`Reader`] that the schema rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidDocument {
    /// The name of its input, such as a file's path.
    pub input: String,
    /// What is wrong with it, in the order of its text.
    pub violations: Vec<Violation>,
}

/// What one thread keeps from item to item.
struct Worker<'p> {
    run: Run<'p>,
    elements: ElementJudge<'p>,
    members: MemberJudge<'p>,
    left: Quota,
}

/// What a worker thread passes on, in input order.
enum Output {
    Invalid(Vec<Violation>),
    Part(Judged),
    Spine(Box<Spine>),
}

impl Validator {
    /// Validates every document of `reader`, and gives the invalid ones to `sink` in input order
    /// until it breaks.
    ///
    /// The long arrays and objects of a large document are validated a value at a time, unless the
    /// schema needs to see one whole. Of each, the first 10,000 violations are listed and the
    /// remaining invalid values counted.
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
        let work = |Worker { run, elements, members, left }: &mut Worker<'_>, item: Item<'_>| {
            let output = match item.part() {
                Part::Element { path, index, document, .. } => {
                    elements.judge(run, &item, path, index, document).transpose()?.map(Output::Part)
                }
                Part::Member { path, key, object, .. } => {
                    members.judge(&item, path, key, object).transpose()?.map(Output::Part)
                }
                Part::Spine(arrays) => Ok(Output::Spine(Box::new(Spine::new(&item, arrays)))),
                _ => self.judge_whole(run, item, left).transpose()?.map(Output::Invalid),
            };
            Some((item.input().to_owned(), output))
        };
        let (mut pending, mut failure, mut left) = (Pending::default(), None, quota);
        let deliver = |(input, output): (String, Result<Output, ValidationError>)| {
            let verdict = output.and_then(|output| match output {
                Output::Invalid(violations) => Ok(Some(violations)),
                Output::Part(part) => {
                    pending.add(part);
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
            if parts::can_take_apart(program) {
                let program = Arc::clone(&self.program);
                reader
                    .set_parts_with_members(large, move |path| members::named_keys(&program, path));
            } else {
                reader.set_parts(None);
            }
            let room = quota.room();
            let init = || Worker {
                run: Run::learning(&program.rules),
                elements: ElementJudge::new(program, room),
                members: MemberJudge::new(program, room),
                left: quota,
            };
            reader.map(init, work, deliver)
        });
        failure.map_or(report.map_err(Into::into), Err)
    }

    /// `None` for a valid document.
    #[inline]
    fn judge_whole(
        &self,
        run: &mut Run<'_>,
        item: Item<'_>,
        left: &mut Quota,
    ) -> Result<Option<Vec<Violation>>, ValidationError> {
        let program = &*self.program;
        if run.judge(program.root, item.node(), &|node| item.locate(node))? {
            return Ok(None);
        }
        let violations = match left.room() {
            0 => Vec::new(),
            room => program.explain(program.root, item.node(), &|node| item.locate(node), room)?,
        };
        left.spend(violations.len());
        Ok(Some(violations))
    }
}
