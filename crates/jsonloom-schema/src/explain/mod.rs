//! [`violations`]: the explaining run, which goes only where the yes/no run says no.

mod keywords;
pub(crate) mod text;
mod union;
mod violation;

use std::collections::BTreeSet;

use foldhash::HashMap;
use jsonloom_json::{Node, with_stack};

pub use violation::Violation;

use crate::error::ValidationError;
use crate::path::{Locate, Walk};
use crate::program::{Applicator, Rule, RuleId};
use crate::run::{Run, is_integer};
use crate::{Type, Types};
use text::{alternatives, described, literal, suggestion};

/// How `document` breaks the rule `root`, in the order of the document.
pub(crate) fn violations<'a>(
    run: Run<'a>,
    root: RuleId,
    document: Node<'a>,
    locate: Locate<'_>,
    schema_path: impl Fn(RuleId) -> String,
) -> Result<Vec<Violation>, ValidationError> {
    let mut explainer = Explainer { run, faults: Vec::new(), remembered: HashMap::default() };
    let mut found = Found::new();
    explainer.explain(root, document, &mut found);
    let Explainer { run, faults, .. } = explainer;
    run.finish(document, locate)?;
    let mut faults: Vec<_> = found.into_iter().map(|fault| &faults[fault]).collect();
    faults.sort_by_key(|fault| fault.value.id());

    let (mut walk, mut paths) = (Walk::new(document), HashMap::default());
    let mut said = foldhash::HashSet::default();
    let mut violations: Vec<_> = (faults.into_iter())
        .filter(|fault| fault.element.is_some() || said.insert((fault.at.id(), &fault.message)))
        .map(|fault| {
            if let Some(violation) = fault.element {
                return Violation { node: fault.at.id(), ..violation.clone() };
            }

            let rule = paths.entry(fault.rule).or_insert_with(|| schema_path(fault.rule));
            let slash = if fault.keyword.is_empty() { "" } else { "/" };
            Violation {
                instance_path: walk.advance_to(fault.value.id()).to_owned(),
                schema_path: format!("{rule}{slash}{}", fault.keyword),
                message: fault.message.clone(),
                location: locate(fault.at),
                node: fault.at.id(),
            }
        })
        .collect();
    violations.sort_by_key(|violation| (violation.node, violation.location));
    Ok(violations)
}

/// A [`Violation`] that may yet be dropped with its branch, and so has no paths.
struct Fault<'a> {
    rule: RuleId,
    /// Empty for the schema `false`.
    keyword: &'static str,
    value: Node<'a>,
    /// The value, or the key in it that is at fault.
    at: Node<'a>,
    message: String,
    /// What would have been accepted, if the value itself is the wrong one.
    expected: Option<Expected<'a>>,
    /// What to report instead, if the fault is in an element that was handed over apart.
    element: Option<&'a Violation>,
}

/// The types and the constants that a value should have been one of.
#[derive(Clone, Default)]
struct Expected<'a> {
    types: Types,
    constants: Vec<Node<'a>>,
}

impl Expected<'_> {
    fn message(&self, found: Node<'_>) -> String {
        let types =
            self.types.iter().filter(|&t| t != Type::Integer || !self.types.contains(Type::Number));
        let types: Vec<_> = types.collect();
        let options =
            (0..self.constants.len() + types.len()).map(|at| match self.constants.get(at) {
                Some(&constant) => literal(constant),
                None => types[at - self.constants.len()].to_string(),
            });
        let strings = self.constants.iter().filter_map(|constant| constant.as_str());
        let hint = found
            .as_str()
            .filter(|_| self.constants.len() > 1)
            .map(|text| suggestion(text, strings));
        format!(
            "expected {}, found {}{}",
            alternatives(options),
            described(found),
            hint.unwrap_or_default()
        )
    }
}

/// Places in [`Explainer::faults`]. A set, since a reused rule reports one fault along many paths.
type Found = BTreeSet<usize>;

/// A rule applied to a value.
#[derive(Clone, Copy)]
struct Site<'a> {
    id: RuleId,
    rule: &'a Rule,
    value: Node<'a>,
}

struct Explainer<'a> {
    run: Run<'a>,
    faults: Vec<Fault<'a>>,
    remembered: HashMap<(RuleId, usize), Found>,
}

impl<'a> Explainer<'a> {
    fn explain(&mut self, id: RuleId, value: Node<'a>, found: &mut Found) {
        let site = Site { id, rule: &self.run.rules[id], value };
        if self.run.accepts(id, value) {
            return;
        }
        if !(site.rule.reused && site.rule.nested) {
            with_stack(|| self.rule(site, found));
        } else if let Some(known) = self.remembered.get(&(id, value.id())) {
            found.extend(known);
        } else {
            let mut own = Found::new();
            with_stack(|| self.rule(site, &mut own));
            found.extend(&own);
            self.remembered.insert((id, value.id()), own);
        }
    }

    /// Records a fault of the value at `site`, and gives it to fill in further.
    fn report(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        message: String,
        found: &mut Found,
    ) -> &mut Fault<'a> {
        let Site { id: rule, value, .. } = site;
        found.insert(self.faults.len());
        self.faults.push_mut(Fault {
            rule,
            keyword,
            value,
            at: value,
            message,
            expected: None,
            element: None,
        })
    }

    fn mismatch(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        expected: Expected<'a>,
        found: &mut Found,
    ) {
        let message = expected.message(site.value);
        self.report(site, keyword, message, found).expected = Some(expected);
    }

    fn rule(&mut self, site: Site<'a>, found: &mut Found) {
        let Site { rule, value, .. } = site;
        if rule.never {
            let fault = self.report(site, "", "no value is allowed here".to_owned(), found);
            fault.expected = Some(Expected::default());
            return;
        }
        // After a wrong type or constant, the other keywords could only add noise.
        if let Some((keyword, constants)) =
            rule.constants.iter().find(|(_, c)| c.position(value).is_none())
        {
            let expected =
                Expected { constants: constants.iter().collect(), ..Expected::default() };
            return self.mismatch(site, keyword, expected, found);
        }
        let wants_integer = rule.number.as_ref().is_some_and(|number| number.integer);
        if !rule.typed_kinds().contains(value.kind())
            || (wants_integer && value.as_number().is_some_and(|number| !is_integer(rule, number)))
        {
            return self.mismatch(
                site,
                "type",
                Expected { types: rule.types, ..Expected::default() },
                found,
            );
        }
        self.kind_keywords(site, found);
        for applicator in &rule.applicators {
            if !self.run.applies(applicator, value) {
                self.applicator(site, applicator, found);
            }
        }
        self.unevaluated(site, found);
    }

    fn applicator(&mut self, site: Site<'a>, applicator: &'a Applicator, found: &mut Found) {
        let value = site.value;
        match applicator {
            Applicator::Reference(rule) | Applicator::Dependent(_, rule) => {
                self.explain(*rule, value, found);
            }
            Applicator::AllOf(all) => {
                all.candidates(value).for_each(|id| self.explain(id, value, found));
            }
            Applicator::AnyOf(any) => self.union(site, "anyOf", any, found),
            Applicator::OneOf(one) => self.union(site, "oneOf", one, found),
            Applicator::Not(inner) => {
                let message = forbidden(&self.run.rules[*inner], value);
                self.report(site, "not", message, found);
            }
            Applicator::If(chain) => {
                if let (_, Some(outcome)) = self.run.follow(chain, value) {
                    self.explain(outcome, value, found);
                }
            }
        }
    }
}

/// The message for a value that `inner`, under `not`, accepts.
fn forbidden(inner: &Rule, value: Node<'_>) -> String {
    let keys = inner
        .object
        .as_ref()
        .filter(|_| value.as_object().is_some() && inner.applicators.is_empty());
    let keys = keys.filter(|object| !inner.nested && object.required > 0);
    let keys: Vec<_> = keys
        .iter()
        .flat_map(|object| object.keys.iter())
        .map(|(key, _)| text::quoted(key))
        .collect();
    match &keys[..] {
        [] => format!("{} matches the schema under \"not\"", described(value)),
        [key] => format!("the key {key} is not allowed here"),
        _ => format!("the keys {} are not allowed together", keys.join(" and ")),
    }
}
