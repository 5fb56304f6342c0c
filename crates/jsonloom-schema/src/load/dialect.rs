//! [`Dialect`]: which keywords a schema resource has, and which of them hold subschemas.

use foldhash::HashSet;
use jsonloom_json::{Kind, Node, Value};

use crate::Draft::{self, Draft4, Draft6, Draft7, Draft2019_09, Draft2020_12};
use crate::draft::is_schema;
use crate::error::SchemaErrorKind;
use crate::{Type, Types};

/// The keywords that neither constrain a value, nor name or hold a schema.
pub(super) const ANNOTATIONS: &[&str] = &[
    "title",
    "description",
    "default",
    "examples",
    "deprecated",
    "readOnly",
    "writeOnly",
    "$comment",
    "contentEncoding",
    "contentMediaType",
];

/// A draft, and those of its optional vocabularies that are in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub(crate) draft: Draft,
    vocabularies: u8,
    /// Whether a metaschema other than the draft's own defines it.
    pub(crate) is_custom: bool,
    variant: Variant,
}

/// Who has changed the draft's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Variant {
    Nobody,
    Swagger,
    OpenApi30,
}

const CORE: u8 = 1;
const APPLICATOR: u8 = 2;
const VALIDATION: u8 = 4;
const UNEVALUATED: u8 = 8;
const FORMAT_ASSERTION: u8 = 16;

impl Default for Dialect {
    fn default() -> Self {
        Draft::default().into()
    }
}

impl From<Draft> for Dialect {
    fn from(draft: Draft) -> Self {
        Self::of(draft, Variant::Nobody)
    }
}

impl Dialect {
    pub(super) const SWAGGER: Self = Self::of(Draft4, Variant::Swagger);
    pub(super) const OPENAPI_3_0: Self = Self::of(Draft4, Variant::OpenApi30);

    const fn of(draft: Draft, variant: Variant) -> Self {
        let vocabularies = CORE | APPLICATOR | VALIDATION | UNEVALUATED;
        Self { draft, vocabularies, is_custom: false, variant }
    }

    /// It with all its vocabularies, as a document that it refers to has by default.
    pub(crate) fn inherited(self) -> Self {
        Self::of(self.draft, self.variant)
    }

    /// The dialect that `metaschema`, itself written in `draft`, defines.
    pub(super) fn defined_by(metaschema: Node<'_>, draft: Draft) -> Result<Self, SchemaErrorKind> {
        let listed = metaschema.get("$vocabulary").and_then(Node::as_object);
        let Some(listed) = listed.filter(|_| draft >= Draft2019_09) else {
            return Ok(Self { is_custom: true, ..draft.into() });
        };
        let mut vocabularies = CORE;
        for (uri, required) in listed {
            let required = required.as_bool() == Some(true);
            let standard = uri.strip_prefix("https://json-schema.org/draft/");
            vocabularies |= match standard.and_then(|rest| rest.split_once("/vocab/")) {
                Some(("2019-09", "applicator")) => APPLICATOR | UNEVALUATED,
                Some((_, "applicator")) => APPLICATOR,
                Some((_, "validation")) => VALIDATION,
                Some((_, "unevaluated")) => UNEVALUATED,
                Some((_, "format")) if required => FORMAT_ASSERTION,
                Some((_, "format-assertion")) => FORMAT_ASSERTION,
                Some((_, "core" | "content" | "meta-data" | "format" | "format-annotation")) => 0,
                _ if required => return Err(SchemaErrorKind::UnknownVocabulary(uri.to_owned())),
                _ => 0,
            };
        }
        Ok(Self { vocabularies, is_custom: true, ..draft.into() })
    }

    pub(crate) fn asserts_formats(self) -> bool {
        self.vocabularies & FORMAT_ASSERTION != 0
    }

    pub(crate) fn id_keyword(self) -> &'static str {
        if self.draft == Draft4 { "id" } else { "$id" }
    }

    /// Whether schemas can have URIs of their own.
    pub(super) fn has_ids(self) -> bool {
        self.variant == Variant::Nobody
    }

    /// What `type` allows in `schema`. In OpenAPI 3.0, `nullable` adds null to a `type` beside it.
    pub(crate) fn types(self, schema: Node<'_>) -> Types {
        let value = schema.get("type").filter(|_| self.is_in_force("type", schema));
        let names = value.into_iter().chain(value.and_then(Node::as_array).into_iter().flatten());
        let types: Types = names.filter_map(|name| Type::from_name(name.as_str()?)).collect();
        let is_nullable = !types.is_empty() && self.has("nullable") && is_set(schema, "nullable");
        if is_nullable { types.union(Type::Null) } else { types }
    }

    /// The keys that `required` asks for in `schema`.
    ///
    /// OpenAPI 3.0 asks for a `readOnly` key only in responses, and for a `writeOnly` one only in
    /// requests. A document may be either, so it needs neither.
    pub(crate) fn required(self, schema: Node<'_>) -> impl Iterator<Item = &str> {
        let listed = schema.get("required").filter(|_| self.is_in_force("required", schema));
        let properties = schema.get("properties").filter(|_| self.variant == Variant::OpenApi30);
        let is_one_way =
            |&(_, it): &(&str, Node<'_>)| is_set(it, "readOnly") || is_set(it, "writeOnly");
        let one_way = properties.and_then(Node::as_object).into_iter().flatten().filter(is_one_way);
        let one_way: HashSet<_> = one_way.map(|(key, _)| key).collect();
        let keys = listed.and_then(Node::as_array).into_iter().flatten().filter_map(Node::as_str);
        keys.filter(move |key| !one_way.contains(key))
    }

    /// Whether `schema` has a `$ref` that makes its other keywords void.
    pub(super) fn is_bare_reference(self, schema: Node<'_>) -> bool {
        self.draft <= Draft7 && schema.get("$ref").is_some_and(|uri| uri.kind() == Kind::String)
    }

    /// Whether the dialect has `keyword`, and no `$ref` in `schema` makes it void.
    pub(crate) fn is_in_force(self, keyword: &str, schema: Node<'_>) -> bool {
        self.has(keyword)
            && (matches!(keyword, "$ref" | "definitions") || !self.is_bare_reference(schema))
    }

    /// Whether `keyword` bears on validation or holds subschemas in this dialect.
    pub(crate) fn has(self, keyword: &str) -> bool {
        let (vocabulary, since) = match keyword {
            "$recursiveRef" => return self.draft == Draft2019_09,
            "nullable" => return self.variant == Variant::OpenApi30,
            "additionalItems" if self.draft == Draft2020_12 => return false,
            "$ref" | "definitions" | "format" => (CORE, Draft4),
            "$defs" | "contentSchema" => (CORE, Draft2019_09),
            "$dynamicRef" => (CORE, Draft2020_12),
            "allOf"
            | "anyOf"
            | "oneOf"
            | "not"
            | "items"
            | "additionalItems"
            | "properties"
            | "patternProperties"
            | "additionalProperties"
            | "dependencies" => (APPLICATOR, Draft4),
            "contains" | "propertyNames" => (APPLICATOR, Draft6),
            "if" | "then" | "else" => (APPLICATOR, Draft7),
            "dependentSchemas" => (APPLICATOR, Draft2019_09),
            "prefixItems" => (APPLICATOR, Draft2020_12),
            "unevaluatedItems" | "unevaluatedProperties" => (UNEVALUATED, Draft2019_09),
            "type" | "enum" | "multipleOf" | "minimum" | "maximum" | "exclusiveMinimum"
            | "exclusiveMaximum" | "minLength" | "maxLength" | "pattern" | "minItems"
            | "maxItems" | "uniqueItems" | "minProperties" | "maxProperties" | "required" => {
                (VALIDATION, Draft4)
            }
            "const" => (VALIDATION, Draft6),
            "minContains" | "maxContains" | "dependentRequired" => (VALIDATION, Draft2019_09),
            _ => return false,
        };
        self.draft >= since && self.vocabularies & vocabulary != 0
    }

    /// The schemas directly inside `schema`.
    pub(super) fn subschemas(self, schema: Node<'_>) -> Vec<Node<'_>> {
        let mut found = Vec::new();
        let members = schema.as_object().into_iter().flatten();
        for (keyword, value) in members.filter(|(keyword, _)| self.has(keyword)) {
            match (keyword, value.value()) {
                (
                    "definitions" | "$defs" | "properties" | "patternProperties" | "dependencies"
                    | "dependentSchemas",
                    Value::Object(map),
                ) => found.extend(map.iter().map(|(_, schema)| schema)),
                ("allOf" | "anyOf" | "oneOf" | "items" | "prefixItems", Value::Array(list)) => {
                    found.extend(list);
                }
                (
                    "not"
                    | "if"
                    | "then"
                    | "else"
                    | "items"
                    | "additionalItems"
                    | "contains"
                    | "additionalProperties"
                    | "propertyNames"
                    | "unevaluatedItems"
                    | "unevaluatedProperties"
                    | "contentSchema",
                    _,
                ) => found.push(value),
                _ => {}
            }
        }
        found.retain(|&schema| is_schema(schema));
        found
    }
}

fn is_set(schema: Node<'_>, keyword: &str) -> bool {
    schema.get(keyword).and_then(Node::as_bool) == Some(true)
}
