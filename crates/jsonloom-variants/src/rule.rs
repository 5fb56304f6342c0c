//! [`Rule`]: one dependency, as data.

use std::fmt;

use jsonloom_gold::Tag;
use jsonloom_json::Pointer;
use jsonloom_schema::{Draft, Schema};

/// In the objects at a path, one value of a tag implies a sibling's type or its presence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Where the objects are, with `*` for any element.
    pub path: Pointer,
    /// The tag's key.
    pub tag: String,
    /// The tag's value.
    pub value: Tag,
    /// The sibling's key.
    pub sibling: String,
    /// The sibling's type. Without one, the rule says that the sibling is present.
    pub sibling_type: Option<Schema>,
    /// How many objects have the tag value.
    pub support: usize,
    /// How many objects are at the path.
    pub objects: usize,
}

/// A rule that would hold without a few objects.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NearRule {
    /// The rule. Its support counts the outliers.
    pub rule: Rule,
    /// What breaks it, in the order of the input.
    pub outliers: Vec<Outlier>,
}

/// Where a [`NearRule`] is broken.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outlier {
    /// The index of the document, from 0.
    pub document: usize,
    /// The sibling of another type, or the object that lacks it.
    pub pointer: Pointer,
}

/// A path as the start of a message.
pub(crate) struct At<'p>(pub(crate) &'p Pointer);

impl fmt::Display for At<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_root() { f.write_str("at the root") } else { write!(f, "at {}", self.0) }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: [{} = {}] → [{} is ", At(&self.path), self.tag, self.value, self.sibling)?;
        match &self.sibling_type {
            Some(schema) => write!(f, "{}]", schema.to_fragment(Draft::default())),
            None => f.write_str("present]"),
        }
    }
}

impl fmt::Display for NearRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, outliers } = self;
        write!(f, "{rule} holds but for {} of {} objects", outliers.len(), rule.support)
    }
}
