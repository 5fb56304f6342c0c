//! [`Run`]: the yes/no validation of one document.

mod keywords;
mod long;
mod unevaluated;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node, Number, with_stack};

use crate::error::ValidationError;
use crate::path::Locate;
use crate::pattern::Pattern;
use crate::program::{Applicator, Chain, ObjectRule, Program, Rule, RuleId};

pub(crate) use keywords::{is_integer, within};
pub(crate) use long::{Long, Longs, Tally};

/// The stack is checked once in this many levels of subschemas.
const STACK_CHECK_INTERVAL: usize = 8;

/// Reused rules may look at the document this many times over before results are remembered.
///
/// Remembering is what keeps the time within document size times schema size. Few documents need
/// it, and putting it off adds no more than this factor.
const FREE_PASSES: usize = 32;

impl Program {
    #[inline]
    pub(crate) fn accepts(
        &self,
        rule: RuleId,
        value: Node<'_>,
        locate: Locate<'_>,
    ) -> Result<bool, ValidationError> {
        let mut run = Run::new(&self.rules, value);
        let verdict = run.accepts(rule, value);
        run.finish(value, locate).map(|()| verdict)
    }

    /// Whether `rule` accepts a member whose key it does not declare.
    pub(crate) fn accepts_member(
        &self,
        rule: &ObjectRule,
        (name, value): (Node<'_>, Node<'_>),
        locate: Locate<'_>,
    ) -> Result<bool, ValidationError> {
        let mut run = Run::new(&self.rules, value);
        let verdict = run.member(rule, None, name, value);
        let is_of_name = run.failure.as_ref().is_some_and(|&(_, id)| id == name.id());
        run.finish(if is_of_name { name } else { value }, locate).map(|()| verdict)
    }
}

pub(crate) struct Run<'p> {
    pub(crate) rules: &'p [Rule],
    depth: usize,
    /// How many more values reused rules may look at before results are remembered.
    allowance: usize,
    /// Whether even a rule that is used once may be asked again.
    revisits: bool,
    remembered: Option<HashMap<(RuleId, usize), bool>>,
    longs: Option<&'p Longs>,
    /// Why there is no verdict, and the id of the value. Once set, answers mean nothing.
    failure: Option<(Failure<'p>, usize)>,
}

enum Failure<'p> {
    PatternLimit(&'p Pattern),
    Cycle(&'p [String]),
}

impl<'p> Run<'p> {
    #[inline]
    pub(crate) fn new(rules: &'p [Rule], document: Node<'_>) -> Self {
        let allowance = document.size().saturating_mul(FREE_PASSES);
        Self {
            rules,
            depth: 0,
            allowance,
            revisits: false,
            remembered: None,
            longs: None,
            failure: None,
        }
    }

    /// A run for a caller that asks about a value and then about its parts.
    pub(crate) fn revisiting(rules: &'p [Rule], document: Node<'_>) -> Self {
        Self { revisits: true, ..Self::new(rules, document) }
    }

    /// For a document that is a spine, which lacks the parts of these containers.
    pub(crate) fn with_longs(self, longs: &'p Longs) -> Self {
        Self { longs: Some(longs), ..self }
    }

    #[inline]
    pub(crate) fn long(&self, container: Node<'_>) -> Option<&'p Long> {
        self.longs?.get(&container.id())
    }

    /// Fails if a limit or a cycle was hit.
    #[inline]
    pub(crate) fn finish(
        self,
        document: Node<'_>,
        locate: Locate<'_>,
    ) -> Result<(), ValidationError> {
        let Some((failure, id)) = self.failure else { return Ok(()) };
        let value = document.descendant(id).unwrap_or(document);
        let (input, location) = (None, locate(value));
        Err(match failure {
            Failure::PatternLimit(pattern) => ValidationError::PatternLimit {
                pattern: pattern.as_str().to_owned(),
                text: value.as_str().unwrap_or_default().to_owned(),
                input,
                location,
            },
            Failure::Cycle(paths) => {
                ValidationError::Cycle { paths: paths.to_vec(), input, location }
            }
        })
    }

    #[expect(
        clippy::inline_always,
        reason = "most values are settled by their kind, for less than a call costs"
    )]
    #[inline(always)]
    pub(crate) fn accepts(&mut self, id: RuleId, value: Node<'_>) -> bool {
        let (rule, kind) = (&self.rules[id], value.kind());
        let is_integer = || value.as_number().is_some_and(Number::is_written_as_integer);
        if rule.free.contains(kind) || rule.free_integers && is_integer() {
            true
        } else if !rule.possible.contains(kind) {
            false
        } else if rule.nested {
            self.descend(id, rule, value)
        } else if let ([(_, constants)], Kind::String, None) =
            (&rule.constants[..], kind, &rule.string)
        {
            constants.position(value).is_some()
        } else {
            self.leaf(rule, value)
        }
    }

    #[inline(never)]
    fn leaf(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        self.assertions(rule, value)
    }

    fn descend(&mut self, id: RuleId, rule: &'p Rule, value: Node<'_>) -> bool {
        if rule.reused || self.revisits {
            self.allowance = self.allowance.saturating_sub(value.size());
            if self.allowance == 0 {
                return self.recall(id, rule, value);
            }
        }
        self.evaluate(rule, value)
    }

    #[cold]
    fn recall(&mut self, id: RuleId, rule: &'p Rule, value: Node<'_>) -> bool {
        if let Some(&known) = self.remembered.get_or_insert_default().get(&(id, value.id())) {
            return known;
        }
        let verdict = self.evaluate(rule, value);
        self.remembered.get_or_insert_default().insert((id, value.id()), verdict);
        verdict
    }

    #[inline]
    fn evaluate(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        self.depth += 1;
        let verdict = if self.depth.is_multiple_of(STACK_CHECK_INTERVAL) {
            with_stack(|| self.keywords(rule, value))
        } else {
            self.keywords(rule, value)
        };
        self.depth -= 1;
        verdict
    }

    #[inline]
    fn keywords(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        self.assertions(rule, value)
            && rule.applicators.iter().all(|applicator| self.applies(applicator, value))
            && (rule.unevaluated_items.or(rule.unevaluated_properties).is_none()
                || self.accepts_unevaluated(rule, value))
    }

    /// Checks the constants and the keywords for the value's kind, which the rule allows.
    #[expect(clippy::inline_always, reason = "it spares a call for each container")]
    #[inline(always)]
    fn assertions(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        rule.constants.iter().all(|(_, constants)| constants.position(value).is_some())
            && match value.kind() {
                Kind::Null | Kind::Boolean => true,
                Kind::Number => rule.number.as_ref().is_none_or(|r| {
                    value.as_number().is_some_and(|number| keywords::number(r, rule, number))
                }),
                Kind::String => rule
                    .string
                    .as_ref()
                    .is_none_or(|r| value.as_str().is_some_and(|text| self.string(r, text, value))),
                Kind::Array => rule
                    .array
                    .as_ref()
                    .zip(value.as_array())
                    .is_none_or(|(r, array)| self.array(r, array)),
                Kind::Object => rule
                    .object
                    .as_ref()
                    .zip(value.as_object())
                    .is_none_or(|(r, object)| self.object(r, object)),
            }
    }

    pub(crate) fn applies(&mut self, applicator: &'p Applicator, value: Node<'_>) -> bool {
        match applicator {
            Applicator::Reference(target) => self.accepts(*target, value),
            Applicator::AllOf(all) => all.candidates(value).all(|id| self.accepts(id, value)),
            Applicator::AnyOf(any) => any.candidates(value).any(|id| self.accepts(id, value)),
            Applicator::OneOf(one) => {
                one.candidates(value).filter(|&id| self.accepts(id, value)).take(2).count() == 1
            }
            Applicator::Not(inner) => !self.accepts(*inner, value),
            Applicator::If(chain) => {
                self.follow(chain, value).1.is_none_or(|outcome| self.accepts(outcome, value))
            }
            Applicator::Dependent(key, rule) => {
                value.get(key).is_none() || self.accepts(*rule, value)
            }
            Applicator::Cycle(paths) => {
                self.failure.get_or_insert((Failure::Cycle(paths), value.id()));
                false
            }
        }
    }

    /// The first condition that `value` meets, and the `then` or `else` that it must meet too.
    pub(crate) fn follow(
        &mut self,
        chain: &Chain,
        value: Node<'_>,
    ) -> (Option<RuleId>, Option<RuleId>) {
        let conditions = &chain.conditions.rules;
        let (candidates, _) = chain.conditions.select(value);
        match candidates.iter().find(|&&at| self.accepts(conditions[at], value)) {
            Some(&at) => (Some(conditions[at]), chain.consequences[at]),
            None => (None, chain.otherwise),
        }
    }

    /// Whether `pattern` matches `text`, which is the content of `node`.
    #[inline]
    pub(crate) fn matches(&mut self, pattern: &'p Pattern, text: &str, node: Node<'_>) -> bool {
        self.failure.is_none()
            && pattern.is_match(text).unwrap_or_else(|| {
                self.failure = Some((Failure::PatternLimit(pattern), node.id()));
                false
            })
    }
}
