//! [`Schema::read`]: a schema document of any [`Draft`] as a tree.

use std::collections::{BTreeMap, BTreeSet};

use jsonloom_json::{Document, Kind, Node, Object, Pointer, Segment, with_stack};

use super::{Keywords, Reference, Schema, Type, Types};
use crate::draft::{Draft, is_schema, is_unversioned};

impl Schema {
    /// Reads a schema written in `draft`. It is `None` unless `node` is an object or a boolean.
    ///
    /// Printing the result in the same draft gives a schema of the same meaning, with every
    /// subschema at the same JSON Pointer. These stay as they are written, in [`Keywords::other`]:
    ///
    /// - a keyword that has no field, that `draft` lacks, or whose value has the wrong shape;
    /// - up to draft 7, a `$ref` together with the constraints beside it, which it cancels;
    /// - every keyword of a subschema whose `$schema` names another dialect;
    /// - the root's `$schema`, if it names a custom metaschema.
    ///
    /// Only what says nothing is dropped, such as `"required": []` and `"uniqueItems": false`.
    ///
    /// ```
    /// use jsonloom_json::Document;
    /// use jsonloom_schema::{Draft, Schema};
    ///
    /// let pair = Document::parse(r#"{"items": [{"type": "string"}], "additionalItems": false}"#)?;
    /// let pair = Schema::read(pair.root(), Draft::Draft7).ok_or("no schema")?;
    /// assert_eq!(
    ///     pair.to_fragment(Draft::Draft2020_12).to_string(),
    ///     r#"{"prefixItems":[{"type":"string"}],"items":false}"#,
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(node: Node<'_>, draft: Draft) -> Option<Self> {
        let Some(object) = node.as_object() else { return node.as_bool().map(Self::from) };
        let mut root = TreeReader { draft, embedded: false }.keywords(object);
        if dialect(node).is_some_and(|uri| Draft::from_uri(uri).is_some() || is_unversioned(uri)) {
            root.other.remove("$schema");
        }
        Some(root.into())
    }

    /// The draft that the `$schema` of `node` names.
    ///
    /// It is `None` without one, for a custom metaschema, and for the unversioned
    /// `http://json-schema.org/schema#` that GenSON writes.
    pub fn declared_draft(node: Node<'_>) -> Option<Draft> {
        dialect(node).and_then(Draft::from_uri)
    }
}

fn dialect(node: Node<'_>) -> Option<&str> {
    node.get("$schema")?.as_str()
}

/// Whether a `$ref` beside this keyword, up to draft 7, changes what the keyword does.
pub(super) fn is_cancelled_by_reference(name: &str) -> bool {
    const CANCELLED: &str = "$id id type enum const format multipleOf minimum maximum \
        exclusiveMinimum exclusiveMaximum minLength maxLength pattern contentEncoding \
        contentMediaType items additionalItems contains minItems maxItems uniqueItems properties \
        patternProperties additionalProperties propertyNames required dependencies minProperties \
        maxProperties allOf anyOf oneOf not if then else \
        prefixItems minContains maxContains dependentRequired dependentSchemas unevaluatedItems \
        unevaluatedProperties $anchor $dynamicAnchor $dynamicRef $recursiveAnchor $recursiveRef";
    CANCELLED.split(' ').any(|cancelled| cancelled == name)
}

#[derive(Clone, Copy)]
struct TreeReader {
    draft: Draft,
    /// Inside a subschema with its own URI, where `#` is no longer the root.
    embedded: bool,
}

impl TreeReader {
    fn schema(mut self, node: Node<'_>) -> Option<Schema> {
        let Some(object) = node.as_object() else { return node.as_bool().map(Schema::from) };
        if dialect(node).is_some_and(|uri| Draft::from_uri(uri) != Some(self.draft)) {
            let verbatim = object.iter().map(|(name, value)| (name.to_owned(), value.into()));
            return Some(Schema::build(|foreign| foreign.other = verbatim.collect()));
        }
        let id = object.get(if self.draft == Draft::Draft4 { "id" } else { "$id" });
        self.embedded |= id.and_then(Node::as_str).is_some_and(|id| !id.starts_with('#'));
        Some(with_stack(|| self.keywords(object).into()))
    }

    fn keywords(self, object: Object<'_>) -> Keywords {
        let cancels = self.draft <= Draft::Draft7
            && object.get("$ref").is_some()
            && object.keys().any(is_cancelled_by_reference);
        let mut keywords = Keywords::default();
        for (name, value) in object {
            let verbatim = cancels && (name == "$ref" || is_cancelled_by_reference(name));
            if verbatim || self.field(name, value, object, &mut keywords).is_none() {
                keywords.other.insert(name.to_owned(), value.into());
            }
        }
        keywords
    }

    /// Fills the field for one keyword of `object`, or gives `None` and fills nothing.
    fn field(
        self,
        name: &str,
        value: Node<'_>,
        object: Object<'_>,
        k: &mut Keywords,
    ) -> Option<()> {
        let text = || value.as_str().map(str::to_owned);
        let number = || value.as_number().map(Into::into);
        let count = || value.as_number()?.as_u64();
        let since = |draft| self.draft >= draft;
        match name {
            "title" => k.title = Some(text()?),
            "$ref" => k.reference = Some(self.reference(value.as_str()?)),
            "type" => k.types = types(value)?,
            "const" if since(Draft::Draft6) => k.constant = Some(value.into()),
            "enum" => k.enumeration = elements(value)?.map(Document::from).collect(),
            "minimum" => k.minimum = Some(number()?),
            "maximum" => k.maximum = Some(number()?),
            "multipleOf" => k.multiple_of = Some(number()?),
            "format" => k.format = Some(text()?),
            "minLength" => k.min_length = Some(count()?),
            "maxLength" => k.max_length = Some(count()?),
            "pattern" => k.pattern = Some(text()?),
            "prefixItems" | "items" | "additionalItems" => self.array(name, value, object, k)?,
            "minItems" => k.min_items = Some(count()?),
            "maxItems" => k.max_items = Some(count()?),
            "uniqueItems" => k.unique_items = value.as_bool()?,
            "properties" => k.properties = self.named(value)?,
            "patternProperties" => k.pattern_properties = self.named(value)?,
            "required" => k.required = names(value)?,
            "additionalProperties" => {
                // The field means "the keys that the other two fields leave".
                let mut listed = ["properties", "patternProperties"].into_iter();
                listed.all(|name| object.get(name).is_none_or(is_schema_map)).then_some(())?;
                k.additional_properties = Some(self.schema(value)?);
            }
            "minProperties" => k.min_properties = Some(count()?),
            "maxProperties" => k.max_properties = Some(count()?),
            "allOf" => k.all_of = self.list(value)?,
            "anyOf" => k.any_of = self.list(value)?,
            "oneOf" => k.one_of = self.list(value)?,
            "not" => k.not = Some(self.schema(value)?),
            "if" if since(Draft::Draft7) => k.condition = Some(self.schema(value)?),
            "then" if since(Draft::Draft7) => k.then = Some(self.schema(value)?),
            "else" if since(Draft::Draft7) => k.otherwise = Some(self.schema(value)?),
            _ if name == self.draft.defs_keyword() => k.defs = self.named(value)?,
            _ => return None,
        }
        Some(())
    }

    /// Reads the keywords for leading and remaining elements, whose names depend on the draft.
    fn array(
        self,
        name: &str,
        value: Node<'_>,
        object: Object<'_>,
        k: &mut Keywords,
    ) -> Option<()> {
        let (prefix, rest) = match object.get("items").map(Node::kind) {
            _ if self.draft >= Draft::Draft2020_12 => (Some("prefixItems"), "items"),
            Some(Kind::Array) => (Some("items"), "additionalItems"),
            _ => (None, "items"),
        };
        if Some(name) == prefix {
            k.prefix_items = self.list(value)?;
        } else if name == rest
            && prefix.and_then(|name| object.get(name)).is_none_or(is_schema_list)
        {
            k.items = Some(self.schema(value)?);
        } else {
            return None;
        }
        Some(())
    }

    fn list(self, node: Node<'_>) -> Option<Vec<Schema>> {
        is_schema_list(node).then_some(())?;
        elements(node)?.map(|element| self.schema(element)).collect()
    }

    fn named(self, node: Node<'_>) -> Option<BTreeMap<String, Schema>> {
        let members = node.as_object().filter(|_| is_schema_map(node))?.iter();
        members.map(|(key, value)| Some((key.to_owned(), self.schema(value)?))).collect()
    }

    fn reference(self, uri: &str) -> Reference {
        let local = || match Reference::fragment_pointer(uri.strip_prefix('#')?)?.as_slice() {
            [] => Some(Reference::Root),
            [defs, name] if defs == self.draft.defs_keyword() => Some(Reference::Def(name.clone())),
            _ => None,
        };
        local().filter(|_| !self.embedded).unwrap_or_else(|| Reference::Uri(uri.to_owned()))
    }
}

impl Reference {
    /// The decoded steps of a URI fragment, given without its `#`, if it is a JSON Pointer.
    ///
    /// ```
    /// let steps = jsonloom_schema::Reference::fragment_pointer("/$defs/a~1%C3%A9");
    /// assert_eq!(steps, Some(vec!["$defs".into(), "a/é".into()]));
    /// ```
    pub fn fragment_pointer(fragment: &str) -> Option<Vec<String>> {
        let mut pieces = fragment.split('%');
        let mut bytes = pieces.next()?.as_bytes().to_vec();
        for piece in pieces {
            let (hex, rest) = piece.split_at_checked(2).filter(|_| !piece.starts_with('+'))?;
            bytes.push(u8::from_str_radix(hex, 16).ok()?);
            bytes.extend(rest.bytes());
        }
        // `~2` is an escape in a path into documents, and none in a JSON Pointer.
        let text = String::from_utf8(bytes).ok().filter(|text| !text.contains("~2"))?;
        let step = |segment: &Segment| match segment {
            Segment::Key(key) => key.clone(),
            _ => "*".to_owned(),
        };
        Some(text.parse::<Pointer>().ok()?.segments().iter().map(step).collect())
    }
}

fn is_schema_list(node: Node<'_>) -> bool {
    elements(node).is_some_and(|mut elements| elements.all(is_schema))
}

fn is_schema_map(node: Node<'_>) -> bool {
    node.as_object().is_some_and(|object| object.iter().all(|(_, value)| is_schema(value)))
}

/// The elements of an array that has some. An empty field would stand for no keyword.
fn elements(node: Node<'_>) -> Option<impl Iterator<Item = Node<'_>>> {
    Some(node.as_array().filter(|array| !array.is_empty())?.iter())
}

fn types(node: Node<'_>) -> Option<Types> {
    match node.as_str() {
        Some(name) => Type::from_name(name).map(Types::from),
        None => elements(node)?.map(|name| Type::from_name(name.as_str()?)).collect(),
    }
}

fn names(node: Node<'_>) -> Option<BTreeSet<String>> {
    node.as_array()?.iter().map(|name| name.as_str().map(str::to_owned)).collect()
}
