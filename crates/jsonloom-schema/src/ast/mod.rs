//! [`Schema`]: a JSON Schema as a tree that belongs to no draft.

mod order;
mod print;
mod read;
#[cfg(test)]
mod tests;
mod types;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::hash::{Hash, Hasher};

use jsonloom_json::{Document, NumberBuf, with_stack};

pub use order::KeyOrder;
pub use types::{Type, Types};

/// A JSON Schema: `true`, `false` or an object of [`Keywords`].
///
/// It may be nested to any depth. `{}` prints it as draft 2020-12 on one line, and `{:#}` indents
/// it; [`Self::to_document`] gives the other drafts.
///
/// ```
/// use jsonloom_schema::{Schema, Type};
///
/// let list = Schema::build(|list| {
///     list.types = Type::Array.into();
///     list.items = Some(Type::String.into());
/// });
/// assert!(list.to_string().ends_with(r#""type":"array","items":{"type":"string"}}"#));
/// ```
pub struct Schema(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Boolean(bool),
    Keywords(Box<Keywords>),
}

/// Where a `$ref` points.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reference {
    /// The whole schema, `#`.
    Root,
    /// The entry of this name in the root's [`Keywords::defs`].
    Def(String),
    /// Any other URI reference, printed as it is.
    Uri(String),
}

/// The keywords of a schema object, with the meanings of draft 2020-12.
///
/// A field at its default value stands for an absent keyword.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Keywords {
    /// `title`.
    pub title: Option<String>,
    /// `$ref`.
    pub reference: Option<Reference>,
    /// `type`.
    pub types: Types,
    /// `const`.
    pub constant: Option<Document>,
    /// `enum`.
    pub enumeration: Vec<Document>,
    /// `minimum`.
    pub minimum: Option<NumberBuf>,
    /// `maximum`.
    pub maximum: Option<NumberBuf>,
    /// `multipleOf`.
    pub multiple_of: Option<NumberBuf>,
    /// `format`.
    pub format: Option<String>,
    /// `minLength`.
    pub min_length: Option<u64>,
    /// `maxLength`.
    pub max_length: Option<u64>,
    /// `pattern`.
    pub pattern: Option<String>,
    /// `prefixItems`.
    pub prefix_items: Vec<Schema>,
    /// `items`: the elements after [`Self::prefix_items`].
    pub items: Option<Schema>,
    /// `minItems`.
    pub min_items: Option<u64>,
    /// `maxItems`.
    pub max_items: Option<u64>,
    /// `uniqueItems`.
    pub unique_items: bool,
    /// `properties`.
    pub properties: BTreeMap<String, Schema>,
    /// `patternProperties`.
    pub pattern_properties: BTreeMap<String, Schema>,
    /// `required`.
    pub required: BTreeSet<String>,
    /// The order of the keys in `properties` and `required`.
    pub key_order: KeyOrder,
    /// `additionalProperties`.
    pub additional_properties: Option<Schema>,
    /// `minProperties`.
    pub min_properties: Option<u64>,
    /// `maxProperties`.
    pub max_properties: Option<u64>,
    /// `allOf`.
    pub all_of: Vec<Schema>,
    /// `anyOf`.
    pub any_of: Vec<Schema>,
    /// `oneOf`.
    pub one_of: Vec<Schema>,
    /// `not`.
    pub not: Option<Schema>,
    /// `if`.
    pub condition: Option<Schema>,
    /// `then`.
    pub then: Option<Schema>,
    /// `else`.
    pub otherwise: Option<Schema>,
    /// `$defs`.
    pub defs: BTreeMap<String, Schema>,
    /// Every other keyword, printed as it is in any draft.
    pub other: BTreeMap<String, Document>,
}

/// The subschemas of `$keywords`, borrowed by `$iter` and `$values`.
macro_rules! subschemas {
    ($keywords:expr, $iter:ident, $values:ident) => {{
        let k = $keywords;
        (k.prefix_items.$iter().chain(k.items.$iter()))
            .chain(k.properties.$values().chain(k.pattern_properties.$values()))
            .chain(k.additional_properties.$iter())
            .chain(k.all_of.$iter().chain(k.any_of.$iter()).chain(k.one_of.$iter()))
            .chain(k.not.$iter().chain(k.condition.$iter()))
            .chain(k.then.$iter().chain(k.otherwise.$iter()))
            .chain(k.defs.$values())
    }};
}

impl Keywords {
    /// The schemas directly inside, definitions included.
    pub fn subschemas(&self) -> impl Iterator<Item = &Schema> {
        subschemas!(self, iter, values)
    }

    /// The schemas directly inside, definitions included, to change.
    pub fn subschemas_mut(&mut self) -> impl Iterator<Item = &mut Schema> {
        subschemas!(self, iter_mut, values_mut)
    }
}

impl Schema {
    /// A schema object with the keywords that `set` fills in.
    pub fn build(set: impl FnOnce(&mut Keywords)) -> Self {
        let mut keywords = Box::default();
        set(&mut keywords);
        Self(Form::Keywords(keywords))
    }

    /// The schema that accepts what any branch does: `false` for none, the branch itself for one.
    pub fn any_of(branches: impl IntoIterator<Item = Schema>) -> Self {
        let mut branches: Vec<_> = branches.into_iter().collect();
        if branches.len() > 1 {
            Self::build(|union| union.any_of = branches)
        } else {
            branches.pop().unwrap_or_else(|| false.into())
        }
    }

    /// The boolean, if the schema is `true` or `false`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Form::Boolean(boolean) = self.0 { Some(boolean) } else { None }
    }

    /// The keywords, unless the schema is `true` or `false`.
    pub fn keywords(&self) -> Option<&Keywords> {
        if let Form::Keywords(keywords) = &self.0 { Some(keywords) } else { None }
    }

    /// The keywords to change, unless the schema is `true` or `false`.
    pub fn keywords_mut(&mut self) -> Option<&mut Keywords> {
        if let Form::Keywords(keywords) = &mut self.0 { Some(keywords) } else { None }
    }

    /// It, with this `title` and this identifier in the words of `draft`, where they are given.
    #[must_use]
    pub fn with_heading(self, title: Option<&str>, id: Option<&str>, draft: crate::Draft) -> Self {
        let mut root = self.into_keywords();
        root.title = title.map(str::to_owned).or(root.title);
        let keyword = if draft == crate::Draft::Draft4 { "id" } else { "$id" };
        root.other.extend(id.map(|id| (keyword.to_owned(), Document::build(|out| out.string(id)))));
        root.into()
    }

    /// Calls `change` on each `$ref` in it, those in its definitions included.
    pub fn for_each_reference(&mut self, mut change: impl FnMut(&mut Reference)) {
        let mut pending = vec![self];
        while let Some(schema) = pending.pop() {
            let Some(keywords) = schema.keywords_mut() else { continue };
            keywords.reference.iter_mut().for_each(&mut change);
            pending.extend(keywords.subschemas_mut());
        }
    }

    /// The keywords, which for `true` are none and for `false` are `"not": true`.
    pub fn into_keywords(mut self) -> Keywords {
        match std::mem::replace(&mut self.0, Form::Boolean(true)) {
            Form::Keywords(keywords) => *keywords,
            Form::Boolean(accepts) => {
                Keywords { not: (!accepts).then(|| true.into()), ..Keywords::default() }
            }
        }
    }
}

impl From<bool> for Schema {
    fn from(accepts: bool) -> Self {
        Self(Form::Boolean(accepts))
    }
}

impl From<Keywords> for Schema {
    fn from(keywords: Keywords) -> Self {
        Self(Form::Keywords(Box::new(keywords)))
    }
}

impl From<Type> for Schema {
    fn from(only: Type) -> Self {
        Self::build(|schema| schema.types = only.into())
    }
}

impl From<Reference> for Schema {
    fn from(reference: Reference) -> Self {
        Self::build(|schema| schema.reference = Some(reference))
    }
}

// What would be derived is written out, so that each level of a deep schema checks the stack.

impl Clone for Schema {
    fn clone(&self) -> Self {
        with_stack(|| Self(self.0.clone()))
    }
}

impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| self.0 == other.0)
    }
}

impl Eq for Schema {}

impl Hash for Schema {
    fn hash<H: Hasher>(&self, state: &mut H) {
        with_stack(|| self.0.hash(state));
    }
}

impl Drop for Schema {
    fn drop(&mut self) {
        with_stack(|| self.0 = Form::Boolean(true));
    }
}

impl fmt::Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_document(crate::Draft::default()), f)
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_fragment(crate::Draft::default()), f)
    }
}

/// Whether a schema can quote a document's key or string, and mean the same to every validator.
///
/// It cannot if the text has U+FFFD, which may stand for a lone surrogate.
#[inline]
pub fn is_quotable(text: &str) -> bool {
    text.is_ascii() || !text.contains(char::REPLACEMENT_CHARACTER)
}
