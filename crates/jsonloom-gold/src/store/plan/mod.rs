//! The plan format: JSON that nests as the documents do, for people to read and edit.

mod names;
mod read;
mod write;

use std::fmt;

use jsonloom_json::Document;

use super::{FormatError, FormatErrorKind, PLAN, SUMMARY};
use crate::{ArrayClass, NumberClass, Plan, StringClass};
pub(super) use read::read;
pub(super) use write::write;

/// The name of the root, and the start of every other name.
const ROOT: &str = "#";

/// The word for a position that foresees every kind.
const ANY: &str = "any";

const NUMBERS: [(&str, NumberClass); 5] = [
    ("none", NumberClass::None),
    ("min", NumberClass::Min),
    ("max", NumberClass::Max),
    ("range", NumberClass::Range),
    ("either", NumberClass::Either),
];
const STRINGS: [(&str, StringClass); 3] = [
    ("plain", StringClass::Plain),
    ("min-length", StringClass::MinLength),
    ("finite", StringClass::Finite),
];
const ARRAYS: [(&str, ArrayClass); 3] = [
    ("list", ArrayClass::List),
    ("positional", ArrayClass::Positional),
    ("positional-open", ArrayClass::PositionalOpen),
];

impl Plan {
    /// Reads a plan that this or any earlier release printed, or that a person wrote.
    ///
    /// The plan is equal to the one printed, but its positions may have other ids.
    ///
    /// ```
    /// use jsonloom_gold::Plan;
    ///
    /// let text = r##"{"format": "jsonloom-plan", "version": 1,
    ///                 "positions": {"#": {"fields": {"stock": {"values": "number"}}}}}"##;
    /// let plan = Plan::parse(text)?;
    /// assert_eq!(Plan::parse(format!("{plan:#}"))?, plan);
    /// # Ok::<(), jsonloom_gold::FormatError>(())
    /// ```
    ///
    /// # Errors
    /// If the text is no plan, or is of a newer version.
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, FormatError> {
        let text = text.as_ref();
        let invalid = |message| FormatError::new(FormatErrorKind::Invalid, message);
        let document =
            super::parse(text).map_err(|error| match super::parse(super::first_line(text).0) {
                Ok(header) if SUMMARY.is_named_by(header.root()) => {
                    PLAN.mistaken(Some(header.root()))
                }
                _ => invalid(error.kind().to_string()).at(error.location()),
            })?;
        PLAN.check(document.root())?;
        read(document.root())
            .map_err(|fault| invalid(fault.message).at(document.locator().locate(fault.at)))
    }
}

/// Prints the plan's file: `{}` on one line, and `{:#}` indented for people.
impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Document::build(|out| write(out, self)).fmt(f)
    }
}
