//! [`Draft`]: the versions of JSON Schema.

use std::fmt;
use std::str::FromStr;

use jsonloom_json::{Kind, Node};

use crate::text::quoted;

/// A version of JSON Schema. Later drafts compare greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Draft {
    /// Draft 4.
    Draft4,
    /// Draft 6.
    Draft6,
    /// Draft 7.
    Draft7,
    /// Draft 2019-09.
    Draft2019_09,
    /// Draft 2020-12.
    #[default]
    Draft2020_12,
}

/// A name that is no [`Draft`]'s.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown draft {}; the drafts are 2020-12, 2019-09, 7, 6 and 4", quoted(.0))]
pub struct UnknownDraft(String);

impl Draft {
    /// Every draft, the newest first.
    pub const ALL: &[Self] =
        &[Self::Draft2020_12, Self::Draft2019_09, Self::Draft7, Self::Draft6, Self::Draft4];

    /// Its short name, such as `7` or `2020-12`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Draft4 => "4",
            Self::Draft6 => "6",
            Self::Draft7 => "7",
            Self::Draft2019_09 => "2019-09",
            Self::Draft2020_12 => "2020-12",
        }
    }

    /// The URI of its metaschema, as `$schema` gives it.
    pub fn uri(self) -> &'static str {
        match self {
            Self::Draft4 => "http://json-schema.org/draft-04/schema#",
            Self::Draft6 => "http://json-schema.org/draft-06/schema#",
            Self::Draft7 => "http://json-schema.org/draft-07/schema#",
            Self::Draft2019_09 => "https://json-schema.org/draft/2019-09/schema",
            Self::Draft2020_12 => "https://json-schema.org/draft/2020-12/schema",
        }
    }

    /// The draft that a `$schema` value names, with either scheme and with or without a final `#`.
    pub fn from_uri(uri: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|draft| standard_name(draft.uri()) == standard_name(uri))
    }

    /// The keyword that holds definitions.
    pub fn defs_keyword(self) -> &'static str {
        if self >= Self::Draft2019_09 { "$defs" } else { "definitions" }
    }
}

/// The name that GenSON and others give to "whichever draft is current".
pub(crate) fn is_unversioned(uri: &str) -> bool {
    standard_name(uri) == Some("schema")
}

/// The path of a URI of json-schema.org, with either scheme.
pub(crate) fn standard_name(uri: &str) -> Option<&str> {
    let rest = uri.strip_prefix("https://").or_else(|| uri.strip_prefix("http://"))?;
    Some(rest.strip_prefix("json-schema.org/")?.trim_end_matches('#'))
}

/// Whether `node` is of a kind that a schema can be.
pub(crate) fn is_schema(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::Object | Kind::Boolean)
}

impl FromStr for Draft {
    type Err = UnknownDraft;

    fn from_str(name: &str) -> Result<Self, UnknownDraft> {
        let known = Self::ALL.iter().copied().find(|draft| draft.name() == name);
        known.ok_or_else(|| UnknownDraft(name.to_owned()))
    }
}

impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
