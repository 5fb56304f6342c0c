//! [`Dataset`]: the records that an experiment runs on, and what they are to its paper.

use std::fmt;

use anyhow::Result;
use jsonloom::json::{Document, Node};
use jsonloom::schema::Validator;

/// The dataset whose records are the files of a folder.
pub(super) const SCHEMAS: &str = "schemastore-2018";

/// What a dataset is to the paper that it is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    /// The paper's very input.
    Own,
    /// Another sample of the same source.
    Sample,
    Synthetic,
    /// The paper's very input, which is not there.
    Missing,
}

impl Origin {
    pub(super) fn is_real(self) -> bool {
        matches!(self, Self::Own | Self::Sample)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Own => "paper's own",
            Self::Sample => "other sample",
            Self::Synthetic => "synthetic",
            Self::Missing => "not run",
        })
    }
}

/// The paper's name for a dataset, and ours, which is that of its folder and of its generator.
pub(super) type Wanted = (&'static str, &'static str);

pub(super) struct Dataset {
    pub(super) name: String,
    pub(super) folder: &'static str,
    pub(super) origin: Origin,
    pub(super) records: Vec<Document>,
    /// A label for each record, or none at all.
    pub(super) labels: Vec<String>,
}

impl Dataset {
    pub(super) fn nodes(&self) -> Vec<Node<'_>> {
        self.records.iter().map(Document::root).collect()
    }

    /// The records at the indices that `keep` likes, under another name.
    pub(super) fn subset(&self, name: &str, keep: impl Fn(usize) -> bool) -> Self {
        let kept = || (0..self.records.len()).filter(|&index| keep(index));
        Self {
            name: name.to_owned(),
            records: kept().map(|index| self.records[index].clone()).collect(),
            labels: kept().filter_map(|index| self.labels.get(index).cloned()).collect(),
            ..*self
        }
    }
}

/// The records as JSON Lines.
pub(super) fn lines(records: &[Node<'_>]) -> Vec<u8> {
    records.iter().map(|record| record.to_string() + "\n").collect::<String>().into_bytes()
}

/// How many of the records are valid.
pub(super) fn accepted(validator: &Validator, records: &[Node<'_>]) -> Result<usize> {
    records.iter().map(|&record| Ok(usize::from(validator.is_valid(record)?))).sum()
}
