//! The schema for OpenAI's strict structured outputs.
//!
//! The keywords are those that `toStrictJsonSchema`, in `src/lib/transform.ts` of the npm package
//! `openai` 6.49, lets through and that the guide named in `limits` supports.

mod limits;

use foldhash::HashMap;
use indexmap::IndexSet;
use jsonloom_json::{Kind, with_stack};
use jsonloom_schema::{DefNames, Subschema, Type};

use crate::json::{Json, Members, members, object};
use crate::note::{Notes, below};
use crate::shape::{Field, Shape, Shapes, Term};
use crate::{Effect, Error, keywords};

const FORMATS: [&str; 9] =
    ["date-time", "time", "date", "duration", "email", "hostname", "ipv4", "ipv6", "uuid"];

/// Writing stops at this many subschemas, or this deep, far past what the limits allow. Schemas
/// that combine recursive ones may have no end.
const MAX_SCHEMAS: usize = 100_000;
const MAX_DEPTH: usize = 3_000;

pub(crate) fn write(
    root: Subschema<'_>,
    title: Option<&str>,
    notes: &mut Notes,
) -> Result<String, Error> {
    let (references, open, defs, count) = Default::default();
    let mut writer = Writer {
        shapes: Shapes::new(),
        names: DefNames::new("_"),
        references,
        open,
        defs,
        count,
        notes,
    };
    let mut schema: Members<'_> =
        title.map(|title| ("title".to_owned(), title.into())).into_iter().collect();
    schema.extend(writer.root(root)?);
    if !writer.defs.is_empty() {
        schema.insert("$defs".into(), Json::Map(writer.defs));
    }
    let schema = Json::Map(schema).to_document();
    limits::check(schema.root())?;
    Ok(format!("{schema:#}\n"))
}

struct Writer<'w, 'v> {
    shapes: Shapes<'v>,
    names: DefNames,
    /// The name of each term that is a definition. That of the root is empty.
    references: HashMap<Term, String>,
    /// The terms that are being written.
    open: IndexSet<Term>,
    defs: Members<'v>,
    count: usize,
    notes: &'w mut Notes,
}

type Written<'v> = Result<Members<'v>, Error>;

impl<'v> Writer<'_, 'v> {
    fn root(&mut self, root: Subschema<'v>) -> Written<'v> {
        let term = self.shapes.of(root);
        let shape = self.shapes.shape(term);
        let is_object = shape.types == Type::Object.into();
        let is_untyped = shape.is_untyped();
        if shape.types.is_empty() {
            Err(Error::AcceptsNothing)
        } else if (is_object || is_untyped)
            && !shape.fields.is_empty()
            && self.shapes.variants(term).is_none()
        {
            self.references.insert(term, String::new());
            self.plain(&shape, "")
        } else {
            self.notes.add(
                "",
                Effect::Reshaped,
                "the root must be one record, so the document is under the key `value`",
            );
            Ok(record(members([("value", Json::Map(self.schema(term, "")?))])))
        }
    }

    /// The schema of a term, or a reference to it if it has a name or lies inside itself.
    fn schema(&mut self, term: Term, path: &str) -> Written<'v> {
        self.count += 1;
        Error::check("subschemas or more", self.count, MAX_SCHEMAS)?;
        Error::check("nested subschemas or more", self.open.len(), MAX_DEPTH)?;
        if !self.references.contains_key(&term) {
            let (target, is_new) = (self.shapes.target(term), self.open.insert(term));
            if target.is_some() || !is_new {
                let name = self.names.claim(&target.map_or("Nested".to_owned(), keywords::name));
                self.defs.insert(name.clone(), Json::Null);
                self.references.insert(term, name);
            }
            if is_new {
                let schema = with_stack(|| self.body(term, path))?;
                self.open.pop();
                let Some(name) = self.references.get(&term) else { return Ok(schema) };
                self.defs.insert(name.clone(), Json::Map(schema));
            }
        }
        let name = &self.references[&term];
        Ok(members([(
            "$ref",
            Json::Text(if name.is_empty() { "#".into() } else { format!("#/$defs/{name}") }),
        )]))
    }

    fn body(&mut self, term: Term, path: &str) -> Written<'v> {
        let shape = self.shapes.shape(term);
        let is_enum = shape.values.is_some() && !shape.has(Kind::Object) && !shape.has(Kind::Array);
        let mut variants = self.shapes.variants(term).filter(|_| !is_enum).unwrap_or_default();
        variants.retain(|&variant| !self.shapes.shape(variant).types.is_empty());
        if variants.is_empty() {
            return self.plain(&shape, path);
        }
        let types = variants.iter().map(|&variant| self.shapes.shape(variant).types.len());
        if types.sum::<usize>() > shape.types.len() {
            self.notes.add(
                path,
                Effect::Looser,
                "a union is an `anyOf`, whose variants may overlap",
            );
        }
        let variants = variants.into_iter().map(|variant| self.schema(variant, path));
        Ok(described(any_of(variants.collect::<Result<_, _>>()?), &shape))
    }

    /// The schema of a shape, with a branch for each of its types.
    fn plain(&mut self, shape: &Shape<'v>, path: &str) -> Written<'v> {
        let mut kinds = shape.kinds();
        let mut is_nullable = shape.has(Kind::Null) || kinds.is_empty();
        if shape.is_untyped() {
            if shape.fields.is_empty() {
                return Ok(self.json_text(shape, path));
            }
            self.notes.add(
                path,
                Effect::Stricter,
                "a schema that lists keys and no type is taken for an object",
            );
            (kinds, is_nullable) = (vec![Type::Object], false);
        }
        shape.unsaid.iter().for_each(|keyword| self.notes.left_out(path, keyword));
        let branches = kinds.into_iter().map(|kind| self.typed(kind, shape, path));
        let schema = any_of(branches.collect::<Result<_, _>>()?);
        Ok(described(if is_nullable { nullable(schema) } else { schema }, shape))
    }

    fn json_text(&mut self, shape: &Shape<'v>, path: &str) -> Members<'v> {
        self.notes.add(
            path,
            Effect::Reshaped,
            "a value of no known form is a string that holds its JSON",
        );
        let description = format!("{} As JSON text.", shape.description.unwrap_or("Any value."));
        members([("type", "string".into()), ("description", Json::Text(description))])
    }

    fn typed(&mut self, kind: Type, shape: &Shape<'v>, path: &str) -> Written<'v> {
        let mut schema = members([("type", kind.name().into())]);
        if let Some(values) = &shape.values {
            if matches!(kind, Type::Object | Type::Array) {
                self.notes.left_out(path, "enum");
            } else {
                let values: IndexSet<_> =
                    values.iter().filter(|it| it.kind() == kind.kind()).collect();
                schema.insert("enum".into(), values.into_iter().copied().collect());
            }
        }
        for (&key, &(_, value)) in shape.facets.iter().filter(|(_, it)| it.0 == kind.kind()) {
            if key.ends_with("Length")
                || (key == "format" && !value.as_str().is_some_and(|it| FORMATS.contains(&it)))
            {
                self.notes.left_out(path, key);
            } else {
                schema.insert(key.into(), value.into());
            }
        }
        if kind == Type::Array {
            schema
                .insert("items".into(), Json::Map(self.schema(shape.items, &format!("{path}/*"))?));
            if self.shapes.shape(shape.items).types.is_empty() {
                schema.insert("maxItems".into(), Json::Count(0));
            }
        }
        if kind == Type::Object { self.object(shape, path) } else { Ok(schema) }
    }

    fn object(&mut self, shape: &Shape<'v>, path: &str) -> Written<'v> {
        if shape.fields.is_empty() && (shape.is_open || shape.rest.is_some()) {
            let Some(rest) = shape.rest else { return Ok(self.json_text(shape, path)) };
            self.notes.add(
                path,
                Effect::Reshaped,
                "a map is an array of objects with `key` and `value`",
            );
            return self.entries(rest, path);
        }
        if shape.is_open {
            self.notes.add(path, Effect::Stricter, "the object is closed to other keys");
        }
        if shape.is_union {
            self.notes.add(path, Effect::Looser, "the object has the fields of all its variants");
        }
        let mut properties = Members::new();
        for (&key, field) in shape.fields.iter().filter(|(_, it)| it.term != Term::NEVER) {
            let path = below(path, key);
            let mut schema = self.schema(field.term, &path)?;
            if !field.is_required {
                self.notes.add(
                    &path,
                    Effect::Reshaped,
                    "an optional key is required, and null stands for its absence",
                );
                let inner = self.shapes.shape(field.term);
                let takes_null = inner.has(Kind::Null) && !inner.is_untyped();
                schema = if takes_null { schema } else { nullable(schema) };
            }
            properties.insert(key.to_owned(), Json::Map(schema));
        }
        if let Some(rest) = shape.rest {
            let mut key = "other_keys".to_owned();
            while properties.contains_key(&key) {
                key.push('_');
            }
            let message = format!(
                "the other keys are under `{key}`, as an array of objects with `key` and `value`"
            );
            self.notes.add(path, Effect::Reshaped, message);
            properties.insert(key, Json::Map(self.entries(rest, path)?));
        }
        Ok(record(properties))
    }

    fn entries(&mut self, rest: Field, path: &str) -> Written<'v> {
        let value = Json::Map(self.schema(rest.term, &format!("{path}/*"))?);
        let entry =
            record(members([("key", object([("type", "string".into())])), ("value", value)]));
        Ok(members([("type", "array".into()), ("items", Json::Map(entry))]))
    }
}

fn record(properties: Members<'_>) -> Members<'_> {
    let required = properties.keys().map(String::as_str).collect();
    members([
        ("type", "object".into()),
        ("properties", Json::Map(properties)),
        ("required", required),
        ("additionalProperties", false.into()),
    ])
}

/// With no branch it is the schema of null.
fn any_of(mut branches: Vec<Members<'_>>) -> Members<'_> {
    if branches.len() > 1 {
        return members([("anyOf", branches.into_iter().map(Json::Map).collect())]);
    }
    branches.pop().unwrap_or_else(|| members([("type", "null".into())]))
}

fn nullable(mut schema: Members<'_>) -> Members<'_> {
    let null = any_of(Vec::new());
    if let Some(Json::List(branches)) = schema.get_mut("anyOf") {
        branches.push(Json::Map(null));
        return schema;
    }
    match schema.get_mut("type") {
        Some(Json::Text(name)) if name == "null" => {}
        Some(name @ Json::Text(_)) => *name = Json::List(vec![name.clone(), "null".into()]),
        Some(_) => return schema,
        None => return any_of(vec![schema, null]),
    }
    if let Some(Json::List(values)) = schema.get_mut("enum") {
        values.push(Json::Null);
    }
    schema
}

fn described<'v>(mut schema: Members<'v>, shape: &Shape<'_>) -> Members<'v> {
    if let Some(text) = shape.description.filter(|_| !schema.contains_key("$ref")) {
        schema.entry("description".into()).or_insert(text.into());
    }
    schema
}
