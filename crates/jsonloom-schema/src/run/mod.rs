//! [`Run`]: the yes/no validation of one document.

mod applicators;
mod keywords;
mod long;
mod routes;
mod unevaluated;

use foldhash::HashMap;
use jsonloom_json::{Kind, Node, Number, with_stack};

use crate::error::ValidationError;
use crate::path::Locate;
use crate::pattern::Pattern;
use crate::program::{ObjectRule, Program, Rule, RuleId};

use routes::Routes;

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
        Run::new(&self.rules).judge(rule, value, locate)
    }

    /// Whether `rule` accepts a member whose key it does not declare.
    pub(crate) fn accepts_member(
        &self,
        rule: &ObjectRule,
        (name, value): (Node<'_>, Node<'_>),
        locate: Locate<'_>,
    ) -> Result<bool, ValidationError> {
        let mut run = Run::new(&self.rules);
        run.begin(value);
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
    /// Only a run that is used for many documents has them.
    routes: Option<Box<Routes>>,
    /// Why there is no verdict, and the id of the value. Once set, answers mean nothing.
    failure: Option<(Failure<'p>, usize)>,
}

enum Failure<'p> {
    PatternLimit(&'p Pattern),
    Cycle(&'p [String]),
}

impl<'p> Run<'p> {
    #[inline]
    fn new(rules: &'p [Rule]) -> Self {
        Self {
            rules,
            depth: 0,
            allowance: 0,
            revisits: false,
            remembered: None,
            longs: None,
            routes: None,
            failure: None,
        }
    }

    /// A run that is to [judge](Self::judge) the documents of a reader, one after another.
    pub(crate) fn learning(rules: &'p [Rule]) -> Self {
        Self { routes: Some(Box::default()), ..Self::new(rules) }
    }

    /// A run for a caller that asks about a value and then about its parts.
    pub(crate) fn revisiting(rules: &'p [Rule], document: Node<'_>) -> Self {
        let mut run = Self { revisits: true, ..Self::new(rules) };
        run.begin(document);
        run
    }

    #[inline]
    fn begin(&mut self, document: Node<'_>) {
        self.allowance = document.size().saturating_mul(FREE_PASSES);
        self.remembered = None;
        self.routes.iter_mut().for_each(|routes| routes.forget_if_full());
    }

    /// Whether `rule` accepts a new document.
    #[inline]
    pub(crate) fn judge(
        &mut self,
        rule: RuleId,
        document: Node<'_>,
        locate: Locate<'_>,
    ) -> Result<bool, ValidationError> {
        self.begin(document);
        let verdict = self.accepts(rule, document);
        self.finish(document, locate).map(|()| verdict)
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
        &mut self,
        document: Node<'_>,
        locate: Locate<'_>,
    ) -> Result<(), ValidationError> {
        let Some((failure, id)) = self.failure.take() else { return Ok(()) };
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
        } else if rule.nested || matches!(kind, Kind::Array | Kind::Object) {
            self.descend(id, rule, value)
        } else if let ([(_, constants)], Kind::String, None) =
            (&rule.constants[..], kind, &rule.string)
        {
            constants.position(value).is_some()
        } else {
            self.leaf(rule, value)
        }
    }

    /// Checks the constants and the keywords for the kind of a scalar, which the rule allows.
    #[inline(never)]
    fn leaf(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        rule.constants.iter().all(|(_, constants)| constants.position(value).is_some())
            && match (value.kind(), &rule.string, &rule.number) {
                (Kind::String, Some(r), _) => {
                    value.as_str().is_some_and(|text| self.string(r, text, value))
                }
                (Kind::Number, _, Some(r)) => {
                    value.as_number().is_some_and(|it| keywords::number(r, rule, it))
                }
                _ => true,
            }
    }

    #[inline(never)]
    fn descend(&mut self, id: RuleId, rule: &'p Rule, value: Node<'_>) -> bool {
        if rule.reused || self.revisits {
            self.allowance = self.allowance.saturating_sub(value.size());
            if self.allowance == 0 {
                return self.recall(id, rule, value);
            }
        }
        self.depth += 1;
        let verdict = if self.depth.is_multiple_of(STACK_CHECK_INTERVAL) {
            self.checked(rule, value)
        } else {
            self.keywords(rule, value)
        };
        self.depth -= 1;
        verdict
    }

    #[cold]
    fn recall(&mut self, id: RuleId, rule: &'p Rule, value: Node<'_>) -> bool {
        if let Some(&known) = self.remembered.get_or_insert_default().get(&(id, value.id())) {
            return known;
        }
        let verdict = self.checked(rule, value);
        self.remembered.get_or_insert_default().insert((id, value.id()), verdict);
        verdict
    }

    #[inline(never)]
    fn checked(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        with_stack(|| self.keywords(rule, value))
    }

    #[expect(clippy::inline_always, reason = "it spares a call for each container")]
    #[inline(always)]
    fn keywords(&mut self, rule: &'p Rule, value: Node<'_>) -> bool {
        let mut holds = match (value.as_object(), value.as_array()) {
            (None, None) if rule.string.is_some() || rule.number.is_some() => {
                self.leaf(rule, value)
            }
            _ if !rule.constants.is_empty() && !self.leaf(rule, value) => false,
            (Some(object), _) => match &rule.object {
                Some(keywords) => self.object(keywords, object),
                None => true,
            },
            (_, Some(array)) => match &rule.array {
                Some(keywords) => self.array(keywords, array),
                None => true,
            },
            (None, None) => true,
        };
        for applicator in &rule.applicators {
            holds = holds && self.applies(applicator, value);
        }
        holds
            && (rule.unevaluated_items.is_none() && rule.unevaluated_properties.is_none()
                || self.accepts_unevaluated(rule, value))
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
