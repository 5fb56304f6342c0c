//! [`Target`]: the forms that are written.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A tool's own form of a schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// An OpenAPI 3.1 document.
    OpenApi31,
    /// An OpenAPI 3.0 document.
    OpenApi30,
    /// A schema for OpenAI's strict structured outputs.
    OpenAi,
    /// The JSON of a Spark `StructType`.
    Spark,
    /// A `CREATE TABLE` statement for DuckDB.
    DuckDb,
    /// The JSON list of a BigQuery table's fields.
    BigQuery,
}

impl Target {
    /// Every target.
    pub const ALL: &[Self] = &[
        Self::OpenApi31,
        Self::OpenApi30,
        Self::OpenAi,
        Self::Spark,
        Self::DuckDb,
        Self::BigQuery,
    ];

    /// Its name on the command line, such as `openapi-3.1`.
    pub fn name(self) -> &'static str {
        match self {
            Self::OpenApi31 => "openapi-3.1",
            Self::OpenApi30 => "openapi-3.0",
            Self::OpenAi => "openai",
            Self::Spark => "spark",
            Self::DuckDb => "duckdb",
            Self::BigQuery => "bigquery",
        }
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().copied().find(|target| target.name() == name);
        known.ok_or_else(|| Error::UnknownTarget(name.to_owned()))
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
