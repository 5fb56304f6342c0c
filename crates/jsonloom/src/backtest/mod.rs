//! [`Backtest`]: how a schema that is learned from the start of the input fares on the rest.

mod cure;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use jsonloom_gold::{Strictness, Summary};
use jsonloom_json::{Document, Item, Pointer, Position, Reader, Report};
use jsonloom_schema::{Draft, ValidationError, Validator, Violation};

use crate::auto::spooling;
use crate::{Auto, Error};
pub use cure::Cure;

/// How many causes are told.
const MAX_CAUSES: usize = 10;

/// How many violations of one document are looked at.
const MAX_VIOLATIONS: usize = 200;

/// How a schema that was learned from the start of the input fared on the rest.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Backtest {
    /// How many documents it was learned from.
    pub learned: u64,
    /// How many it was tested on, with formats asserted.
    pub tested: u64,
    /// How many of those it accepted.
    pub accepted: u64,
    /// The ten constraints that rejected the most documents, in that order.
    pub causes: Vec<Cause>,
    /// What was read and what was left out.
    pub report: Report,
}

/// A constraint that rejected some documents.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause {
    /// How many. A document may break several constraints.
    pub documents: u64,
    /// Where in the first of them, with `*` for an element or a map's key.
    pub path: Pointer,
    /// The constraint's keyword.
    pub keyword: String,
    /// What was wrong with the first of them.
    pub message: String,
    /// The option that lifts it, if one does.
    pub cure: Option<Cure>,
}

impl Auto {
    /// Learns from the first `share` of the reader's documents, from 0 to 1, and validates the rest.
    /// Each part has one document at least. The input is read several times, and a pipe is spooled.
    ///
    /// ```
    /// use jsonloom::{Auto, Reader};
    ///
    /// let log = r#"{"id": 1}"#.repeat(90) + &r#"{"id": 1, "new": true}"#.repeat(10);
    /// let backtest = Auto::new().backtest(&mut Reader::new(log.into_bytes()), 0.5)?;
    /// assert_eq!((backtest.learned, backtest.tested, backtest.accepted), (50, 50, 40));
    /// assert_eq!(backtest.causes[0].cure, Some(jsonloom::Cure::Open));
    /// # Ok::<(), jsonloom::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the documents cannot be read or are under two, or a hint matches nothing in the first part.
    pub fn backtest(&self, reader: &mut Reader, share: f64) -> Result<Backtest, Error> {
        spooling(reader, |reader| {
            reader.set_parts(None);
            let (_, report) = reader.fold(|| (), |(), _| {})?;
            let documents = report.documents;
            if documents < 2 {
                return Err(Error::TooFewDocuments(documents));
            }
            #[expect(clippy::cast_sign_loss, reason = "a share under 0 counts as 0")]
            let learned = ((documents as f64 * share).round() as u64).clamp(1, documents - 1);
            let end = position_of(reader, learned)?;
            let summary = self.summarize_until(reader, Some(end))?.summary;

            let validator = compile(&summary, self.strictness)?;
            let test = |outcome: &mut Outcome, item: Item<'_>| {
                if item.position() >= end && outcome.failure.is_none() {
                    outcome.failure = outcome.test(&validator, item).err();
                }
            };
            let outcome = Outcome::merge(reader.fold(Outcome::default, test)?.0)?;
            let mut examples: Vec<_> = outcome.examples.into_values().collect();
            examples.sort_by_key(|example| (u64::MAX - example.documents, example.position));
            let causes = cure::causes(&summary, self.strictness, &examples)?;
            Ok(Backtest {
                learned,
                tested: outcome.tested,
                accepted: outcome.accepted,
                causes,
                report,
            })
        })
    }
}

/// The position of the document that has so many before it.
fn position_of(reader: &mut Reader, mut before: u64) -> Result<Position, Error> {
    let mut found = Position::default();
    let count = |position| {
        found = position;
        before
            .checked_sub(1)
            .map(|left| before = left)
            .map_or(ControlFlow::Break(()), ControlFlow::Continue)
    };
    reader.map(|| (), |(), item| Some(item.position()), count)?;
    Ok(found)
}

fn compile(summary: &Summary, strictness: Strictness) -> Result<Validator, Error> {
    let schema = summary.settle(strictness).to_document(Draft::default());
    Ok(Validator::builder().assert_formats(true).build(schema)?)
}

/// What one thread has tested.
#[derive(Default)]
struct Outcome {
    tested: u64,
    accepted: u64,
    /// By the constraint's path in the schema.
    examples: BTreeMap<String, Example>,
    failure: Option<ValidationError>,
}

/// The first document that broke a constraint, and how many did.
struct Example {
    documents: u64,
    position: Position,
    document: Document,
    violation: Violation,
    /// How many violations the document has in all.
    violations: usize,
}

impl Outcome {
    fn test(&mut self, validator: &Validator, item: Item<'_>) -> Result<(), ValidationError> {
        let mut found = validator.explain_first(item.node(), MAX_VIOLATIONS)?;
        let violations = found.len();
        self.tested += 1;
        self.accepted += u64::from(found.is_empty());
        found.sort_by(|a, b| a.schema_path().cmp(b.schema_path()));
        found.dedup_by(|a, b| a.schema_path() == b.schema_path());
        for violation in found {
            let constraint = violation.schema_path().to_owned();
            let (position, document) = (item.position(), || item.node().into());
            let first =
                || Example { documents: 0, position, document: document(), violation, violations };
            self.examples.entry(constraint).or_insert_with(first).documents += 1;
        }
        Ok(())
    }

    fn merge(parts: Vec<Self>) -> Result<Self, ValidationError> {
        let mut all = Self::default();
        for part in parts {
            part.failure.map_or(Ok(()), Err)?;
            all.tested += part.tested;
            all.accepted += part.accepted;
            for (constraint, mut example) in part.examples {
                if let Some(other) = all.examples.remove(&constraint) {
                    let documents = example.documents + other.documents;
                    let first = if other.position < example.position { other } else { example };
                    example = Example { documents, ..first };
                }
                all.examples.insert(constraint, example);
            }
        }
        Ok(all)
    }
}
