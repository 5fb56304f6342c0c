//! [`violations`]: the explaining run, which goes only where the yes/no run says no.

mod expected;
mod fault;
mod key_sets;
mod keywords;
mod union;

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use jsonloom_json::{Kind, Node, with_stack};

use crate::error::ValidationError;
use crate::path::{Locate, PointerWalk};
use crate::program::{Applicator, ObjectRule, Program, Rule, RuleId};
use crate::run::Run;
use crate::text::described;
use crate::violation::{Blame, Violation};
use expected::Expected;
use fault::{Cause, Fault, Found};

/// Branches of a union with at least this many faults in all are not told apart by their number.
const MAX_COMPARED: usize = 1_000;

impl Program {
    /// The first `limit` violations of `document`. A valid one costs only the yes/no run.
    pub(crate) fn check(
        &self,
        document: Node<'_>,
        locate: Locate<'_>,
        limit: usize,
    ) -> Result<Vec<Violation>, ValidationError> {
        if self.accepts(self.root, document, locate)? {
            return Ok(Vec::new());
        }
        self.explain(self.root, document, locate, limit)
    }

    pub(crate) fn explain(
        &self,
        rule: RuleId,
        value: Node<'_>,
        locate: Locate<'_>,
        limit: usize,
    ) -> Result<Vec<Violation>, ValidationError> {
        let run = Run::revisiting(&self.rules, value);
        violations(run, rule, value, locate, limit, |rules| self.schema_paths(rules))
    }

    /// The ways in which the members of `object` break `rule`, whatever else it asks of an object.
    pub(crate) fn explain_members(
        &self,
        rule: &ObjectRule,
        object: Node<'_>,
        locate: Locate<'_>,
        limit: usize,
    ) -> Result<Vec<Violation>, ValidationError> {
        let mut explainer = Explainer::new(Run::revisiting(&self.rules, object), limit);
        let site = Site { id: rule.owner, rule: &self.rules[rule.owner], value: object };
        let mut found = Found::new();
        explainer.members(site, rule, &Rc::default(), &mut found);
        explainer.finish(&found, object, locate, |rules| self.schema_paths(rules))
    }
}

/// The first `limit` ways in which `document` breaks the rule `root`, in the order of its text.
///
/// `schema_paths` gives the path of each of some rules.
pub(crate) fn violations<'a>(
    run: Run<'a>,
    root: RuleId,
    document: Node<'a>,
    locate: Locate<'_>,
    limit: usize,
    schema_paths: impl FnOnce(Vec<RuleId>) -> HashMap<RuleId, String>,
) -> Result<Vec<Violation>, ValidationError> {
    let (mut explainer, mut found) = (Explainer::new(run, limit), Found::new());
    explainer.explain(root, document, &mut found);
    explainer.finish(&found, document, locate, schema_paths)
}

/// A rule applied to a value.
#[derive(Clone, Copy)]
struct Site<'a> {
    id: RuleId,
    rule: &'a Rule,
    value: Node<'a>,
}

impl<'a> Site<'a> {
    fn fault(self, keyword: &'static str, cause: impl Into<Cause<'a>>) -> Fault<'a> {
        let (value, blame) = (self.value, Blame::Value(self.value.id()));
        Fault { rule: self.id, keyword, value, at: value, blame, cause: cause.into() }
    }

    /// A fault of the key `name` of this object.
    fn key_fault(self, keyword: &'static str, name: Node<'a>, cause: Cause<'a>) -> Fault<'a> {
        let blame = Blame::Key { object: self.value.id(), key: name.id() };
        Fault { at: name, blame, ..self.fault(keyword, cause) }
    }
}

struct Explainer<'a> {
    run: Run<'a>,
    /// How many violations will be shown.
    limit: usize,
    /// Whether it is in a branch that will be compared with others by its faults.
    compares: bool,
    /// How many faults it has noted.
    noted: usize,
    /// By rule, value and `compares`.
    remembered: HashMap<(RuleId, usize, bool), Found<'a>>,
}

impl<'a> Explainer<'a> {
    fn new(run: Run<'a>, limit: usize) -> Self {
        Self { run, limit, compares: false, noted: 0, remembered: HashMap::default() }
    }

    /// Puts the first of the faults that were found in `document` into words.
    fn finish(
        mut self,
        found: &Found<'a>,
        document: Node<'a>,
        locate: Locate<'_>,
        schema_paths: impl FnOnce(Vec<RuleId>) -> HashMap<RuleId, String>,
    ) -> Result<Vec<Violation>, ValidationError> {
        self.run.finish(document, locate)?;
        let mut faults: Vec<_> = found.values().collect();
        faults.sort_by_key(|fault| (fault.at.id(), fault.element().map(Violation::location)));
        let mut said = HashSet::default();
        let shown: Vec<_> = (faults.into_iter())
            .map(|fault| (fault, fault.message()))
            .filter(|(fault, message)| {
                fault.element().is_some() || said.insert((fault.at.id(), message.clone()))
            })
            .take(self.limit)
            .collect();

        let rules = schema_paths(shown.iter().map(|(fault, _)| fault.rule).collect());
        let values =
            PointerWalk::pointers(document, shown.iter().map(|(fault, _)| fault.value.id()));
        let violation = |(fault, message): (&Rc<Fault<'_>>, String)| {
            if let Some(violation) = fault.element() {
                return Violation { node: fault.at.id(), ..violation.clone() };
            }
            let rule = rules.get(&fault.rule).map_or("", String::as_str);
            let slash = if fault.keyword.is_empty() { "" } else { "/" };
            Violation {
                instance_path: values[&fault.value.id()].clone(),
                schema_path: format!("{rule}{slash}{}", fault.keyword),
                message,
                location: locate(fault.at),
                node: fault.at.id(),
                blame: fault.blame,
            }
        };
        Ok(shown.into_iter().map(violation).collect())
    }

    fn explain(&mut self, id: RuleId, value: Node<'a>, found: &mut Found<'a>) {
        let site = Site { id, rule: &self.run.rules[id], value };
        if self.run.accepts(id, value) {
            return;
        }
        let key = (id, value.id(), self.compares);
        if !(site.rule.reused && site.rule.nested) {
            with_stack(|| self.rule(site, found));
        } else if let Some(known) = self.remembered.get(&key) {
            found.extend(known.clone());
        } else {
            let mut own = Found::new();
            with_stack(|| self.rule(site, &mut own));
            found.extend(own.clone());
            self.remembered.insert(key, own);
        }
    }

    /// Explains the elements or members of the value at `site`, up to the last that can matter.
    ///
    /// Each failing part gives a violation that comes before those of later parts. A branch that is
    /// compared also needs its count of faults, and all faults of an object's own shape.
    fn parts<T>(
        &mut self,
        site: Site<'a>,
        parts: impl IntoIterator<Item = T>,
        found: &mut Found<'a>,
        mut explain: impl FnMut(&mut Self, T, &mut Found<'a>),
    ) {
        let (mut failing, is_array) = (0, site.value.kind() == Kind::Array);
        let start = found.len();
        for part in parts {
            let before = found.len();
            let is_counted = !self.compares || (is_array && before - start >= MAX_COMPARED);
            if failing >= self.limit && is_counted {
                break;
            }
            explain(self, part, found);
            failing += usize::from(found.len() > before);
        }
    }

    fn note(&mut self, fault: Fault<'a>, found: &mut Found<'a>) {
        found.insert(self.noted, Rc::new(fault));
        self.noted += 1;
    }

    /// Notes a fault of the value at `site`.
    fn report(
        &mut self,
        site: Site<'a>,
        keyword: &'static str,
        cause: impl Into<Cause<'a>>,
        found: &mut Found<'a>,
    ) {
        self.note(site.fault(keyword, cause), found);
    }

    fn rule(&mut self, site: Site<'a>, found: &mut Found<'a>) {
        let Site { rule, value, .. } = site;
        if rule.never {
            return self.report(site, "", Cause::Never, found);
        }
        // After a wrong type or constant, the other keywords could only add noise.
        if let Some((keyword, expected)) = Expected::unmet(rule, value) {
            return self.report(site, keyword, expected, found);
        }
        self.kind_keywords(site, found);
        for applicator in &rule.applicators {
            if !self.run.applies(applicator, value) {
                self.applicator(site, applicator, found);
            }
        }
        self.unevaluated(site, found);
    }

    fn applicator(&mut self, site: Site<'a>, applicator: &'a Applicator, found: &mut Found<'a>) {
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
                let message =
                    key_sets::forbidden(self.run.rules, *inner, value).unwrap_or_else(|| {
                        format!("{} matches the schema under \"not\"", described(value))
                    });
                self.report(site, "not", message, found);
            }
            Applicator::If(chain) => {
                if let (_, Some(outcome)) = self.run.follow(chain, value) {
                    self.explain(outcome, value, found);
                }
            }
            // The run has failed, and says so when it finishes.
            Applicator::Cycle(_) => {}
        }
    }
}
