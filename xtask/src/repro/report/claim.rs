//! [`Claim`]: something that a paper says, tested on each dataset that it is about.

use std::collections::BTreeSet;

use super::Table;
use crate::repro::data::{Dataset, Origin};

pub(crate) struct Claim {
    /// The claim, with the test that it is put to.
    text: String,
    cases: Vec<Case>,
    is_timed: bool,
}

/// How a claim fares on one dataset.
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) holds: bool,
    /// The figures that decide it, if the name does not say enough.
    pub(crate) evidence: String,
}

impl Case {
    pub(crate) fn new(dataset: &Dataset, holds: bool, evidence: impl Into<String>) -> Self {
        let (name, origin) = (dataset.name.clone(), dataset.origin);
        Self { name, origin, holds, evidence: evidence.into() }
    }
}

impl Claim {
    /// Without cases, it is reported as not tested.
    pub(crate) fn new(text: impl Into<String>, cases: impl IntoIterator<Item = Case>) -> Self {
        Self { text: text.into(), cases: cases.into_iter().collect(), is_timed: false }
    }

    /// Marks it as resting on times.
    pub(crate) fn timed(self) -> Self {
        Self { is_timed: true, ..self }
    }

    fn add_to(&self, table: &mut Table) {
        let origins: BTreeSet<_> = self.cases.iter().map(|case| case.origin).collect();
        let describe = |case: &Case| {
            let is_odd = case.origin == Origin::Synthetic && origins.len() > 1;
            let notes = [if is_odd { "synthetic" } else { "" }, &case.evidence];
            let notes: Vec<_> = notes.into_iter().filter(|note| !note.is_empty()).collect();
            let separator = if notes.is_empty() { "" } else { ": " };
            format!("{}{separator}{}", case.name, notes.join(", "))
        };
        let [holding, failing] = [true, false].map(|holds| {
            self.cases.iter().filter(|case| case.holds == holds).map(describe).collect::<Vec<_>>()
        });
        let verdict = match (holding.len(), failing.len()) {
            (0, 0) => "not tested".to_owned(),
            (_, 0) => "holds".to_owned(),
            (0, _) => "does not hold".to_owned(),
            (some, others) => format!("holds on {some} of {}", some + others),
        };
        let origins: Vec<_> = origins.iter().map(ToString::to_string).collect();
        let origins = if origins.is_empty() { "none".to_owned() } else { origins.join(", ") };
        table.row(&self.text, origins, [verdict, holding.join("; "), failing.join("; ")]);
    }
}

/// A table of the claims that rest on no times, and one of the others if there are any.
pub(super) fn tables(claims: &[Claim]) -> Vec<Table> {
    let kinds = [(false, "claims", "Claims"), (true, "claims-times", "Claims about time")];
    let tables = kinds.into_iter().filter_map(|(is_timed, name, title)| {
        let mut table = Table::new(name, title, "", ["claim", "verdict", "holds on", "fails on"]);
        let mut own = claims.iter().filter(|claim| claim.is_timed == is_timed).peekable();
        own.peek()?;
        own.for_each(|claim| claim.add_to(&mut table));
        Some(table)
    });
    tables.collect()
}

#[test]
fn a_verdict_counts_its_cases_and_names_the_synthetic_ones() {
    let case =
        |origin, holds| Case { name: "A".to_owned(), origin, holds, evidence: "7".to_owned() };
    let claims = [
        Claim::new("mixed", [case(Origin::Own, false), case(Origin::Synthetic, true)]),
        Claim::new("false", [case(Origin::Sample, false)]),
        Claim::new("open", []),
    ];
    assert!(tables(&claims)[0].markdown().unwrap().ends_with(
        "| mixed | paper's own, synthetic | holds on 1 of 2 | A: synthetic, 7 | A: 7 |\n\
         | false | other sample | does not hold |  | A: 7 |\n\
         | open | none | not tested |  |  |\n"
    ));
}
