//! [`Claim`]: something that a paper says, tested on each dataset that it is about.

use std::collections::BTreeSet;

use super::Table;
use crate::repro::data::{Dataset, Origin};

pub(crate) struct Claim {
    /// The claim, with the test that it is put to.
    pub(super) text: String,
    cases: Vec<Case>,
    /// Why it does not hold on real data, where it does not.
    cause: Option<String>,
    is_timed: bool,
}

/// How a claim fares on one dataset.
pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) verdict: Verdict,
    /// The figures that decide it, if the name does not say enough.
    pub(crate) evidence: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    Fails,
    Unjudged,
}

const VERDICTS: [(Verdict, &str); 3] =
    [(Verdict::Holds, "holds"), (Verdict::Fails, "fails"), (Verdict::Unjudged, "cannot be judged")];

impl Case {
    /// Data that only stands in for a real dataset judges nothing, whichever way it comes out.
    pub(crate) fn new(dataset: &Dataset, holds: bool, evidence: impl Into<String>) -> Self {
        let case = Self { origin: dataset.origin, ..Self::built(&dataset.name, holds, evidence) };
        if dataset.origin.is_real() { case } else { Self { verdict: Verdict::Unjudged, ..case } }
    }

    /// A case on documents that are built, as the paper's own were.
    pub(crate) fn built(name: &str, holds: bool, evidence: impl Into<String>) -> Self {
        let verdict = if holds { Verdict::Holds } else { Verdict::Fails };
        Self {
            name: name.to_owned(),
            origin: Origin::Synthetic,
            verdict,
            evidence: evidence.into(),
        }
    }

    /// Whether its origin is why it is not judged.
    fn is_stand_in(&self) -> bool {
        self.verdict == Verdict::Unjudged && !self.origin.is_real()
    }

    fn describe(&self) -> String {
        let origin = if self.is_stand_in() { self.origin.to_string() } else { String::new() };
        let notes: Vec<_> =
            [&*origin, &self.evidence].into_iter().filter(|it| !it.is_empty()).collect();
        format!("{}{}{}", self.name, if notes.is_empty() { "" } else { ": " }, notes.join(", "))
    }
}

impl Claim {
    /// Without cases, it cannot be judged.
    pub(crate) fn new(text: impl Into<String>, cases: impl IntoIterator<Item = Case>) -> Self {
        Self { text: text.into(), cases: cases.into_iter().collect(), cause: None, is_timed: false }
    }

    /// Marks it as resting on times.
    pub(crate) fn timed(self) -> Self {
        Self { is_timed: true, ..self }
    }

    /// Gives the cause that is shown if it does not hold.
    pub(crate) fn or_because(self, cause: impl Into<String>) -> Self {
        Self { cause: Some(cause.into()), ..self }
    }

    /// Marks it as one that another sample can bear out and cannot refute, for this reason.
    pub(crate) fn or_unjudged(mut self, reason: impl Into<String>) -> Self {
        let others = self.cases.iter_mut().filter(|case| case.origin == Origin::Sample);
        others
            .filter(|it| it.verdict == Verdict::Fails)
            .for_each(|it| it.verdict = Verdict::Unjudged);
        self.or_because(reason)
    }

    fn needs_cause(&self) -> bool {
        self.cases.is_empty()
            || self.cases.iter().any(|it| it.verdict != Verdict::Holds && !it.is_stand_in())
    }

    pub(super) fn lacks_cause(&self) -> bool {
        self.needs_cause() && self.cause.is_none()
    }

    fn add_to(&self, table: &mut Table) {
        let groups = VERDICTS.map(|(verdict, word)| {
            let cases = self.cases.iter().filter(|case| case.verdict == verdict);
            (word, cases.map(Case::describe).collect::<Vec<_>>())
        });
        let found: Vec<_> = groups.iter().filter(|(_, cases)| !cases.is_empty()).collect();
        let verdict = match &found[..] {
            [] => VERDICTS[2].1.to_owned(),
            [(word, _)] => (*word).to_owned(),
            _ => found
                .iter()
                .map(|(word, cases)| format!("{word} on {}", cases.len()))
                .collect::<Vec<_>>()
                .join(", "),
        };
        let origins: BTreeSet<_> = self.cases.iter().map(|case| case.origin).collect();
        let origins: Vec<_> = origins.iter().map(ToString::to_string).collect();
        let origins = if origins.is_empty() { "none".to_owned() } else { origins.join(", ") };
        let cause =
            if self.needs_cause() { self.cause.as_deref().unwrap_or("Not known.") } else { "" };
        let cases = groups.iter().map(|(_, cases)| cases.join("; "));
        table.row(
            &self.text,
            origins,
            [verdict].into_iter().chain(cases).chain([cause.to_owned()]),
        );
    }
}

/// A table of the claims that rest on no times, and one of the others if there are any.
pub(super) fn tables(claims: &[Claim]) -> Vec<Table> {
    let kinds = [(false, "claims", "Claims"), (true, "claims-times", "Claims about time")];
    let headings = ["claim", "verdict", "holds on", "fails on", "cannot be judged on", "cause"];
    let tables = kinds.into_iter().filter_map(|(is_timed, name, title)| {
        let mut table = Table::new(name, title, "", headings);
        let mut own = claims.iter().filter(|claim| claim.is_timed == is_timed).peekable();
        own.peek()?;
        own.for_each(|claim| claim.add_to(&mut table));
        Some(table)
    });
    tables.collect()
}

#[test]
fn a_verdict_counts_its_cases_and_has_a_cause_unless_it_holds() {
    let case = |origin, holds| {
        let (name, records, labels) = ("A".to_owned(), Vec::new(), Vec::new());
        Case::new(&Dataset { name, folder: "", origin, records, labels }, holds, "7")
    };
    let claims = [
        Claim::new("true", [case(Origin::Sample, true), case(Origin::Synthetic, true)])
            .or_because("unused"),
        Claim::new("small", [case(Origin::Own, false), case(Origin::Sample, false)])
            .or_unjudged("Few."),
        Claim::new("false", [case(Origin::Sample, false)]),
        Claim::new("open", []).or_because("No data."),
    ];
    assert_eq!(claims.each_ref().map(Claim::lacks_cause), [false, false, true, false]);
    assert!(tables(&claims)[0].markdown().unwrap().ends_with(
        "| true | other sample, synthetic | holds on 1, cannot be judged on 1 | A: 7 |  | A: synthetic, 7 |  |\n\
         | small | paper's own, other sample | fails on 1, cannot be judged on 1 |  | A: 7 | A: 7 | Few. |\n\
         | false | other sample | fails |  | A: 7 |  | Not known. |\n\
         | open | none | cannot be judged |  |  |  | No data. |\n"
    ));
}
