//! [`Quoted`]: a table of a paper's own figures, from `xtask/data/papers.toml`.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Deserialize;

#[derive(Default, Deserialize)]
pub(crate) struct Quoted {
    source: String,
    columns: Vec<String>,
    rows: BTreeMap<String, Vec<String>>,
}

impl Quoted {
    pub(crate) fn table(name: &str) -> Result<Self> {
        let mut all: BTreeMap<String, Self> =
            toml::from_str(include_str!("../../../data/papers.toml"))?;
        all.remove(name).with_context(|| format!("the papers have no table `{name}`"))
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &str> {
        self.rows.keys().map(String::as_str)
    }

    pub(crate) fn get(&self, row: &str, column: &str) -> Option<&str> {
        let column = self.columns.iter().position(|name| name == column)?;
        Some(self.rows.get(row)?.get(column)?)
    }

    /// A figure that must be there, as a number.
    pub(crate) fn number(&self, row: &str, column: &str) -> Result<f64> {
        let number = self.get(row, column).and_then(|figure| figure.parse().ok());
        number.with_context(|| format!("{} has no number for {row}, {column}", self.source))
    }
}
