//! A schema in one line, so that a test can say all that it expects.
//!
//! `{a: integer, b?: string, ..}` is an open record, `{*: T}` a map, `[T ..]` a list, `[T, U]` a
//! tuple and `[T; 2]` a list of fixed length. `|` is `anyOf`, `^` is `oneOf`, and definitions
//! follow after `;`.

use jsonloom::Schema;
use jsonloom::schema::{Keywords, Reference, Type};

pub(crate) fn of(schema: &Schema) -> String {
    let defs = schema.keywords().into_iter().flat_map(|root| &root.defs);
    let defs = defs.map(|(name, schema)| format!("{name} = {}", part(schema)));
    join(std::iter::once(part(schema)).chain(defs), "; ")
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str) -> String {
    parts.into_iter().collect::<Vec<_>>().join(separator)
}

fn part(schema: &Schema) -> String {
    let Some(schema) = schema.keywords() else { return format!("{schema:?}") };
    match schema {
        Keywords { reference: Some(Reference::Def(name)), .. } => name.clone(),
        Keywords { constant: Some(constant), .. } => constant.to_string(),
        Keywords { not: Some(not), .. } if !schema.properties.is_empty() => {
            let not = not.keywords().unwrap();
            let pairs = not.any_of.iter().filter_map(Schema::keywords).chain([not]);
            let pairs = pairs.filter(|pair| !pair.required.is_empty());
            let pairs = pairs.map(|pair| join(pair.required.iter().cloned(), "+"));
            format!("{} never {}", typed(schema, Type::Object), join(pairs, ", "))
        }
        Keywords { not: Some(not), .. } => format!("not {}", part(not)),
        _ if !schema.enumeration.is_empty() => {
            join(schema.enumeration.iter().map(ToString::to_string), "/")
        }
        _ if !schema.any_of.is_empty() => join(schema.any_of.iter().map(part), " | "),
        _ if !schema.one_of.is_empty() => join(schema.one_of.iter().map(part), " ^ "),
        _ if schema.types.is_empty() => "any".to_owned(),
        _ => join(schema.types.iter().map(|member| typed(schema, member)), " or "),
    }
}

fn typed(schema: &Keywords, member: Type) -> String {
    match member {
        Type::Object => {
            let optional = |key| if schema.required.contains(key) { "" } else { "?" };
            let fields = schema
                .properties
                .iter()
                .map(|(key, value)| format!("{key}{}: {}", optional(key), part(value)));
            let patterns = schema
                .pattern_properties
                .iter()
                .map(|(pattern, value)| format!("{pattern}: {}", part(value)));
            let rest = match &schema.additional_properties {
                Some(rest) => rest.keywords().map(|_| format!("*: {}", part(rest))),
                None => Some("..".to_owned()),
            };
            format!("{{{}}}", join(fields.chain(patterns).chain(rest), ", "))
        }
        Type::Array => match (&schema.items, schema.max_items) {
            (Some(items), Some(len)) => format!("[{}; {len}]", part(items)),
            (items, len) => {
                let places = join(schema.prefix_items.iter().chain(items).map(part), ", ");
                format!("[{places}{}]", if len.is_some() { "" } else { " .." })
            }
        },
        Type::String => schema.format.clone().or(schema.pattern.clone()).unwrap_or("string".into()),
        other => other.to_string(),
    }
}
