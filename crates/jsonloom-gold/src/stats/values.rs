//! [`Values`]: the distinct values at a position, while they are few.

use jsonloom_schema::is_quotable;

use super::{Measures, Tally};
use crate::{Table, table};

/// A bounded set of texts, each with its tally.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Values(pub(crate) Option<Table<Tally>>);

impl Default for Values {
    fn default() -> Self {
        Self(Some(Table::default()))
    }
}

impl Values {
    #[inline]
    pub(crate) fn add(&mut self, text: &str, document: u64, measures: &Measures) {
        if self.0.is_some() {
            self.add_to_open(text, document, measures);
        }
    }

    #[inline(never)]
    fn add_to_open(&mut self, text: &str, document: u64, measures: &Measures) {
        let Some(values) = &mut self.0 else { return };
        if let Some(index) = table::find(values, text) {
            values[index].add(document);
        } else if values.len() < measures.values
            && text.len() <= measures.value_len
            && is_quotable(text)
        {
            values.entry(text.into()).or_default().add(document);
        } else {
            self.0 = None;
        }
    }

    pub(crate) fn merge(&mut self, other: &Self, pooled: bool, measures: &Measures) {
        self.0 = self.0.take().zip(other.0.as_ref()).and_then(|(mut values, more)| {
            for (text, &tally) in more {
                values.entry(text.clone()).or_default().merge(tally, pooled);
            }
            (values.len() <= measures.values).then_some(values)
        });
    }

    /// Every value in sorted order, unless the set has collapsed.
    pub(crate) fn all(&self) -> Option<Vec<(&str, Tally)>> {
        let mut all: Vec<_> = self.0.as_ref()?.iter().map(|(text, &n)| (&**text, n)).collect();
        all.sort_unstable_by_key(|&(text, _)| text);
        Some(all)
    }
}
