//! [`Fault`]: what the explaining run notes, which is put into words only if it is shown.

use std::collections::BTreeMap;
use std::rc::Rc;

use foldhash::HashSet;
use jsonloom_json::Node;

use super::expected::Expected;
use crate::program::{ObjectRule, RuleId};
use crate::text::{literal, quoted, suggestion};
use crate::{Blame, Violation};

/// A [`Violation`] that may yet be dropped, and so has no paths.
pub(super) struct Fault<'a> {
    pub(super) rule: RuleId,
    /// Empty for the schema `false`.
    pub(super) keyword: &'static str,
    pub(super) value: Node<'a>,
    /// The value, or the key in it that is at fault.
    pub(super) at: Node<'a>,
    pub(super) blame: Blame,
    pub(super) cause: Cause<'a>,
}

pub(super) enum Cause<'a> {
    /// Words that take no search to find.
    Text(String),
    /// The schema is `false`.
    Never,
    /// The value itself is the wrong one.
    Mismatch(Expected<'a>),
    /// The key is not allowed, and may be a slip for a declared one that is not present.
    UnexpectedKey { declared: Option<&'a ObjectRule>, present: Rc<HashSet<&'a str>> },
    /// The key has this fault under `propertyNames`.
    Name(Rc<Fault<'a>>),
    /// The fault is in an element or member that was handed over apart.
    Element(&'a Violation),
}

/// Faults by the order that they were found in. A reused rule reports one along many paths.
pub(super) type Found<'a> = BTreeMap<usize, Rc<Fault<'a>>>;

impl<'a> Fault<'a> {
    /// What would have been accepted, if the value itself is the wrong one.
    pub(super) fn expected(&self) -> Option<&Expected<'a>> {
        match &self.cause {
            Cause::Never => Some(Expected::NOTHING),
            Cause::Mismatch(expected) => Some(expected),
            _ => None,
        }
    }

    /// Whether it is a fault of `value` itself or of one of its keys, and not of what it holds.
    pub(super) fn is_of_shape(&self, value: Node<'_>) -> bool {
        // A member that came apart was explained in an object of its own.
        let is_of_key =
            |violation: &Violation| matches!(violation.blame, Blame::Key { object: 0, .. });
        self.value.id() == value.id() && self.element().is_none_or(is_of_key)
    }

    pub(super) fn element(&self) -> Option<&'a Violation> {
        if let Cause::Element(violation) = self.cause { Some(violation) } else { None }
    }

    pub(super) fn message(&self) -> String {
        match &self.cause {
            Cause::Text(text) => text.clone(),
            Cause::Never => "no value is allowed here".to_owned(),
            Cause::Mismatch(expected) => expected.message(self.value),
            Cause::UnexpectedKey { declared, present } => {
                let key = self.at.as_str().unwrap_or_default();
                let meant = declared
                    .and_then(|rule| rule.speller().nearest(key, |name| !present.contains(name)));
                format!("unexpected key {}{}", quoted(key), suggestion(meant.map(|(_, name)| name)))
            }
            Cause::Name(reason) => {
                format!("the key {} is not allowed: {}", literal(self.at), reason.message())
            }
            Cause::Element(violation) => violation.message.clone(),
        }
    }
}

impl From<String> for Cause<'_> {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<Expected<'a>> for Cause<'a> {
    fn from(expected: Expected<'a>) -> Self {
        Self::Mismatch(expected)
    }
}
