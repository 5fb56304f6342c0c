//! Random schemas, edits of them, and documents, over a vocabulary so small that they often meet.

use fastrand::Rng;
use serde_json::{Map, Value, json};

use crate::{catch_all, record};

const KEYS: [&str; 4] = ["a", "b", "ab", "kind"];
const TEXTS: [&str; 7] = ["", "a", "b", "ab", "ba", "7", "2020-01-01"];
const PATTERNS: [&str; 6] = ["^a", "b$", "^[ab]+$", r"\d", "^.?$", "^(?!a)"];
const TYPES: [&str; 7] = ["object", "array", "string", "integer", "number", "boolean", "null"];

pub(crate) struct Generator(pub(crate) Rng);

impl Generator {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.0.usize(..options.len())]
    }

    fn several<T>(&mut self, least: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.0.usize(least..=3)).map(|_| make(self)).collect()
    }

    fn number(&mut self) -> Value {
        if self.0.bool() {
            json!(self.0.i32(-1..5))
        } else {
            json!(self.pick(&[-0.5, 0.25, 1.5, 2.5]))
        }
    }

    pub(crate) fn document(&mut self, depth: usize) -> Value {
        match self.0.usize(..if depth == 0 { 6 } else { 14 }) {
            0 => Value::Null,
            1 => json!(self.0.bool()),
            2 | 3 => self.number(),
            4 | 5 => json!(self.pick(&TEXTS)),
            6..9 => self.several(0, |own| own.document(depth - 1)).into(),
            _ => {
                let member = |own: &mut Self| {
                    let key = if own.0.u8(..8) == 0 { own.pick(&TEXTS) } else { own.pick(&KEYS) };
                    let is_tag = key == "kind" && own.0.bool();
                    (
                        key.to_owned(),
                        if is_tag { json!(own.pick(&KEYS)) } else { own.document(depth - 1) },
                    )
                };
                Map::from_iter(self.several(0, member)).into()
            }
        }
    }

    /// A schema for a part of the value, where it may refer to the whole.
    fn part(&mut self, depth: usize) -> Value {
        if self.0.u8(..7) == 0 { json!({"$ref": "#"}) } else { self.schema(depth) }
    }

    pub(crate) fn schema(&mut self, depth: usize) -> Value {
        if self.0.u8(..12) == 0 {
            return json!(self.0.bool());
        }
        let groups = self.several(1, |own| own.keywords(depth));
        groups.into_iter().flat_map(|group| group.as_object().unwrap().clone()).collect()
    }

    /// A schema with so many branches that the solver takes its shortcuts.
    pub(crate) fn wide_schema(&mut self) -> Value {
        let (combinator, style) = (self.pick(&["allOf", "anyOf", "oneOf"]), self.0.u8(..3));
        let branch = |_| match (combinator, style) {
            ("allOf", _) => json!({"if": self.schema(1), "then": self.keywords(1)}),
            (_, 0) if self.0.u8(..8) > 0 => json!({"const": self.document(0)}),
            (_, 1) => json!({"type": self.pick(&TYPES), "allOf": [self.schema(0), self.schema(0)]}),
            _ => {
                json!({"type": "object", "required": [self.pick(&KEYS)], "allOf": [self.schema(1)]})
            }
        };
        json!({combinator: (0..14).map(branch).collect::<Vec<_>>()})
    }

    fn keywords(&mut self, depth: usize) -> Value {
        let below = depth.saturating_sub(1);
        match self.0.usize(..if depth == 0 { 11 } else { 30 }) {
            0 | 1 => json!({"type": self.pick(&TYPES)}),
            2 => json!({"type": [self.pick(&TYPES[..3]), self.pick(&TYPES[3..])]}),
            3 => json!({"enum": self.several(1, |own| own.document(depth.min(1)))}),
            4 => {
                let bound =
                    self.pick(&["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"]);
                json!({bound: self.number()})
            }
            5 => json!({"multipleOf": self.pick(&[0.5, 1.5, 2.0])}),
            6 | 7 => {
                let count =
                    [self.pick(&["min", "max"]), self.pick(&["Length", "Items", "Properties"])];
                json!({count.concat(): self.0.u8(..3)})
            }
            8 => json!({"pattern": self.pick(&PATTERNS)}),
            9 => json!({"required": [self.pick(&KEYS)]}),
            10 if self.0.bool() => json!({"format": "date"}),
            10 => json!({"uniqueItems": true}),
            11..14 => {
                let fields = self.several(1, |own| (own.pick(&KEYS).to_owned(), own.part(below)));
                json!({"properties": Map::from_iter(fields)})
            }
            14 => json!({"additionalProperties": false}),
            15 => json!({"patternProperties": {self.pick(&PATTERNS): self.part(below)}}),
            16..19 => json!({self.pick(&["items", "additionalProperties"]): self.part(below)}),
            19 => json!({"prefixItems": self.several(1, |own| own.part(below))}),
            20 => json!({self.pick(&["contains", "propertyNames"]): self.schema(below)}),
            21..25 => {
                let combinator = self.pick(&["allOf", "anyOf", "oneOf"]);
                json!({combinator: self.several(1, |own| own.schema(below))})
            }
            25 => json!({"not": self.schema(below)}),
            26 => {
                json!({"if": self.schema(below), self.pick(&["then", "else"]): self.schema(below)})
            }
            27 if self.0.bool() => {
                json!({"dependentSchemas": {self.pick(&KEYS): self.schema(below)}})
            }
            27 => {
                json!({self.pick(&["unevaluatedProperties", "unevaluatedItems"]): self.schema(0)})
            }
            _ => {
                let tags = &KEYS[..self.0.usize(1..3)];
                let variant = |tag| record(json!({"kind": {"const": tag}, "a": self.part(below)}));
                let mut branches: Vec<_> = tags.iter().map(variant).collect();
                branches.extend(self.0.bool().then(|| catch_all(tags)));
                json!({"oneOf": branches})
            }
        }
    }

    /// Adds, drops or replaces keywords somewhere in `schema`.
    pub(crate) fn edit(&mut self, schema: &mut Value) {
        let mut inner = subschemas(schema);
        if !inner.is_empty() && self.0.u8(..3) > 0 {
            let at = self.0.usize(..inner.len());
            return self.edit(inner.swap_remove(at));
        }
        match schema.as_object_mut() {
            Some(keywords) if !keywords.is_empty() && self.0.bool() => {
                let dropped = keywords.keys().nth(self.0.usize(..keywords.len())).cloned();
                keywords.remove(&dropped.unwrap());
            }
            Some(keywords) => keywords.append(self.keywords(1).as_object_mut().unwrap()),
            None => *schema = self.schema(1),
        }
    }

    /// Writes `schema` in a roundabout way that accepts the same documents.
    pub(crate) fn respell(&mut self, schema: &mut Value) {
        for inner in subschemas(schema) {
            self.respell(inner);
        }
        let (same, cut) = (schema.clone(), json!({"required": [self.pick(&KEYS)]}));
        *schema = match self.0.u8(..12) {
            0 => json!({"oneOf": [{"allOf": [same, cut]}, {"allOf": [same], "not": cut}]}),
            1 => json!({"if": same, "else": false}),
            2 => json!({"anyOf": [{"allOf": [same], "type": self.pick(&TYPES)}, same]}),
            _ => same,
        };
    }
}

fn subschemas(schema: &mut Value) -> Vec<&mut Value> {
    let mut all = Vec::new();
    for (keyword, value) in schema.as_object_mut().into_iter().flatten() {
        match keyword.as_str() {
            "properties" | "patternProperties" => {
                all.extend(value.as_object_mut().unwrap().values_mut())
            }
            "allOf" | "anyOf" | "oneOf" | "prefixItems" => {
                all.extend(value.as_array_mut().unwrap())
            }
            "items" | "additionalProperties" | "not" | "if" | "then" | "else" => all.push(value),
            _ => {}
        }
    }
    all
}
