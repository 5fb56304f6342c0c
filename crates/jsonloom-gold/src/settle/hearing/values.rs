//! The rules about the kinds of a value, and about arrays, strings and numbers.

use jsonloom_json::Kind;
use jsonloom_judge::{Reason, Rule};

use super::{Hearing, Slot};
use crate::strictness::Closure;
use crate::{Meaning, StringClass};

/// In this many documents, a value that had one kind keeps it whatever the risk, as does one that
/// was never null or a fraction. More gives a little recall, and schemas with fewer types to read.
const SETTLED: u64 = 10;

const NOT_NULL: [Kind; 5] = [Kind::Boolean, Kind::Number, Kind::String, Kind::Array, Kind::Object];

impl Hearing<'_, '_> {
    pub(super) fn kinds(&mut self) {
        let (total, nulls) = (self.place.total(), self.counts.count(Kind::Null));
        if nulls == total {
            let is_exact = self.court.class.is_some();
            return self.rule(|it| &mut it.kinds, Reason::Vacuous, is_exact);
        }
        let seen =
            NOT_NULL.map(|kind| self.counts.count(kind)).into_iter().filter(|&count| count > 0);
        let kinds = seen.clone().map(|count| self.part(count, total - nulls));
        let evidence = self.evidence(Rule::Kinds, total - nulls).things(kinds);
        self.court.judge.study(&evidence);
        let is_settled = match seen.count() {
            1 => self.is_settled(total - nulls),
            2 => self.court.are_examples,
            _ => false,
        };
        if is_settled {
            self.rule(|it| &mut it.kinds, Reason::Unbroken, true);
        } else {
            self.claim(|it| &mut it.kinds, evidence, self.presence());
        }
        self.never(|it| &mut it.not_null, Rule::NotNull, nulls, total);
        self.never(
            |it| &mut it.whole,
            Rule::Whole,
            self.place.fractions(),
            self.counts.count(Kind::Number),
        );
    }

    fn is_settled(&self, cases: u64) -> bool {
        self.court.are_examples || self.sightings(cases) >= SETTLED
    }

    /// The rule against something that so many of some `cases` were.
    fn never(&mut self, slot: Slot, rule: Rule, count: u64, cases: u64) {
        if cases == 0 {
            return;
        }
        let evidence = self.evidence(rule, cases).things([self.part(count, cases)]);
        self.court.judge.study(&evidence);
        if count == 0 && self.is_settled(cases) {
            self.rule(slot, Reason::Unbroken, true);
        } else if count == 0 {
            self.claim(slot, evidence, self.presence());
        }
    }

    pub(super) fn tuple(&mut self) {
        let (elements, slot): (_, Slot) = (&self.counts.elements, |it| &mut it.tuple);
        if !elements.is_uniform() || self.court.class.is_some() {
            self.rule(slot, Reason::Unbroken, true);
        } else if elements.is_fixed() {
            let evidence = self.evidence(Rule::Length, self.counts.count(Kind::Array));
            self.claim(slot, evidence, self.counts.count(Kind::Array) as f64 / self.court.arrays);
        } else {
            self.rule(slot, Reason::Broken, false);
        }
    }

    pub(super) fn listed(&mut self) {
        let (strictness, class) = (self.court.strictness, self.court.class);
        let pinned = self.place.position().and_then(|position| position.enumerate);
        let slot: Slot = |it| &mut it.listed;
        let reason = match (pinned, self.place.strings()) {
            _ if !strictness.values => Reason::TurnedOff,
            (Some(false), _) => Reason::Hint,
            (Some(true), Some(_)) => return self.rule(slot, Reason::Hint, true),
            _ if !strictness.enums => Reason::TurnedOff,
            _ if strictness.closure == Closure::Open => Reason::Closure,
            (_, None) => Reason::TooMany,
            _ if class.is_some_and(|class| class.strings == StringClass::Finite) => {
                return self.rule(slot, Reason::Unbroken, true);
            }
            _ if class.is_some() => Reason::TurnedOff,
            _ if self.place.format().is_some() => Reason::Superseded,
            (_, Some(values)) if matches!(values[..], [("", _)]) => Reason::Vacuous,
            (_, Some(values)) => {
                let words = values.iter().map(|&(text, _)| (text, 1));
                let is_weak = values.len() == 1 || self.context.is_element;
                let rule = match self.context.meaning().with_values(words) {
                    Meaning::Vocabulary if is_weak => Rule::Values,
                    Meaning::Vocabulary => Rule::Vocabulary,
                    Meaning::Unknown if is_weak => Rule::Guess,
                    Meaning::Unknown => Rule::Values,
                    Meaning::Data => return self.rule(slot, Reason::Look, false),
                    _ => return self.rule(slot, Reason::Name, false),
                };
                if self.is_arriving() {
                    return self.rule(slot, Reason::Grows, false);
                }
                let evidence = self.evidence_of(rule, Kind::String, values.iter().map(|it| it.1));
                return self.claim(slot, evidence, self.presence());
            }
        };
        self.rule(slot, reason, false);
    }

    /// The format that all strings have, or else the planned pattern.
    pub(super) fn shape(&mut self) {
        let strictness = self.court.strictness;
        let (slot, is_allowed): (Slot, _) =
            match self.place.position().and_then(|at| at.pattern.as_ref()) {
                _ if self.place.format().is_some() => (|it| &mut it.format, strictness.formats),
                Some(_) if self.counts.strings.misses_pattern => {
                    return self.rule(|it| &mut it.pattern, Reason::Broken, false);
                }
                Some(pattern) => (
                    |it| &mut it.pattern,
                    strictness.patterns && (strictness.values || !pattern.quotes_data()),
                ),
                None => return,
            };
        if is_allowed {
            let rule = if self.place.format().is_some() { Rule::Format } else { Rule::Pattern };
            let evidence = self.evidence(rule, self.counts.count(Kind::String));
            self.describe(slot, evidence, self.presence());
        } else {
            self.rule(slot, Reason::TurnedOff, false);
        }
    }

    pub(super) fn bounds(&mut self) {
        let slot: Slot = |it| &mut it.bounds;
        if self.place.position().is_some_and(|position| position.grows) {
            self.rule(slot, Reason::Grows, false);
        } else if self.context.meaning() == Meaning::Identifier {
            self.rule(slot, Reason::Name, false);
        } else {
            let total = self.place.total();
            self.claim(slot, self.evidence(Rule::Bounds, total), self.presence());
        }
    }
}
