//! The summary format: a line of JSON with the version and a checksum, then a line with the rest.
//!
//! The file holds no links. The plan says where planned places lead, and an unplanned place is
//! written inside its parent, so none can dangle or lie in a circle.

mod check;
mod read;
mod settings;
mod write;

use std::fmt;

use jsonloom_json::{Document, Node};
use jsonloom_schema::Draft;
use xxhash_rust::xxh3::xxh3_64;

use super::expect::{self, Fault, Read, required};
use super::{FormatError, FormatErrorKind, PLAN, SUMMARY};
use crate::stats::{Format, Formats};
use crate::{Strictness, Summary};

/// The word for the format that all strings at a place have.
const FORMATS: [(&str, Formats); 10] = [
    ("none", Formats::Mixed),
    ("date-time", Formats::All(Format::DateTime)),
    ("local-date-time", Formats::All(Format::LocalDateTime)),
    ("date", Formats::All(Format::Date)),
    ("time", Formats::All(Format::Time)),
    ("uuid", Formats::All(Format::Uuid)),
    ("email", Formats::All(Format::Email)),
    ("uri", Formats::All(Format::Uri)),
    ("ipv4", Formats::All(Format::Ipv4)),
    ("ipv6", Formats::All(Format::Ipv6)),
];

impl Summary {
    /// Reads a summary that this or any earlier release printed.
    ///
    /// ```
    /// use jsonloom_gold::{FormatErrorKind, Plan, Summary};
    /// use jsonloom_json::Document;
    ///
    /// let summary = Summary::of(&Plan::default(), [&Document::parse("[1, 2]")?]);
    /// let saved = summary.to_string();
    /// assert_eq!(Summary::parse(&saved)?, summary);
    /// let cut_off = Summary::parse(&saved[..saved.len() - 1]);
    /// assert_eq!(cut_off.map_err(|error| error.kind()), Err(FormatErrorKind::Damaged));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the text is no summary, was cut off or altered, or is of a newer version.
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Self, FormatError> {
        let (body, (strictness, draft)) = unsealed(text.as_ref())?;
        let invalid = |cause: &dyn fmt::Display| {
            FormatError::new(FormatErrorKind::Invalid, format!("this summary is invalid: {cause}"))
        };
        let body = super::parse(body).map_err(|error| invalid(error.kind()))?;
        body.root().get("plan").map_or(Ok(()), |plan| PLAN.check(plan))?;
        let (plan, documents, places) =
            read::read(body.root()).map_err(|fault| invalid(&fault.message))?;
        check::check(&plan, documents, &places).map_err(|cause| invalid(&cause))?;
        Ok(Self::from_places(plan, documents, &places).with_settings(strictness, draft))
    }
}

/// Prints the summary's file, which has two lines. It holds the plan, without its evidence.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = Document::build(|out| write::write(out, &self.canonical())).to_string();
        let header = Document::build(|out| {
            out.object(|out| {
                SUMMARY.write(out);
                out.key("length").integer(body.len() as u64);
                out.key("xxh3").string(&checksum(body.as_bytes()));
                if self.settings() != Default::default() {
                    settings::write(out.key("settings"), self.settings());
                }
            });
        });
        write!(f, "{header}\n{body}")
    }
}

fn checksum(body: &[u8]) -> String {
    format!("{:016x}", xxh3_64(body))
}

/// The second line of a file, if it is what the first one says, and the settings in the first.
fn unsealed(text: &[u8]) -> Result<(&[u8], (Strictness, Draft)), FormatError> {
    let damaged = |how: &str| FormatError::new(FormatErrorKind::Damaged, format!("this {how}"));
    let (first, rest) = super::first_line(text);
    let Ok(header) = super::parse(first) else {
        let start = format!(r#"{{"format":"{}""#, SUMMARY.name);
        return Err(match super::parse(text) {
            Ok(other) => SUMMARY.mistaken(Some(other.root())),
            Err(_) if text.is_empty() => damaged("file is empty"),
            Err(_) if start.bytes().zip(text).all(|(expected, &found)| expected == found) => {
                damaged("summary is cut off or altered in its first line")
            }
            Err(_) => SUMMARY.mistaken(None),
        });
    };
    SUMMARY.check(header.root())?;
    let altered = |Fault { message, .. }| damaged(&format!("summary is altered: {message}"));
    let (length, sum) = seal(header.root()).map_err(altered)?;
    let settings =
        header.root().get("settings").map(settings::read).transpose().map_err(altered)?;
    let body = rest.trim_ascii();
    if (body.len() as u64) < length {
        Err(damaged(&format!("summary is cut off: it has {} of {length} bytes", body.len())))
    } else if body.len() as u64 > length || checksum(body) != sum {
        Err(damaged("summary is altered: its checksum does not match"))
    } else {
        Ok((body, settings.unwrap_or_default()))
    }
}

/// The length and checksum in a header.
fn seal(header: Node<'_>) -> Read<'_, (u64, &str)> {
    let header = expect::record(header, &["format", "version", "length", "xxh3", "settings"])?;
    Ok((expect::count(required(header, "length")?)?, expect::string(required(header, "xxh3")?)?))
}
