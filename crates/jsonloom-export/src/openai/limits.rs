//! [`check`]: the limits of strict structured outputs.
//!
//! They are those of OpenAI's guide to structured outputs, under "Supported schemas", as
//! <https://jsonschemaprofiles.unitvectorylabs.com/schemas/openai> records them for February 2026.
//! The guide allows recursion, so levels are counted as they are written, and not through references.

use jsonloom_json::{Node, Object};

use crate::Error;

#[derive(Default)]
struct Totals {
    properties: usize,
    levels: usize,
    values: usize,
    characters: usize,
    /// The most characters in one enum of many values.
    long_enum: usize,
}

pub(super) fn check(root: Node<'_>) -> Result<(), Error> {
    let (mut totals, mut pending) = (Totals::default(), vec![(root, 0)]);
    let length = |value: Node<'_>| {
        value.as_str().map_or_else(|| value.to_string().len(), |it| it.chars().count())
    };
    while let Some((schema, level)) = pending.pop() {
        let members =
            |key| schema.get(key).and_then(Node::as_object).into_iter().flat_map(Object::entries);
        let elements = |key| schema.get(key).and_then(Node::as_array).into_iter().flatten();
        let level = level + usize::from(schema.get("properties").is_some());
        let (values, characters) = (elements("enum").count(), elements("enum").map(length).sum());
        totals.properties += members("properties").count();
        totals.levels = totals.levels.max(level);
        totals.values += values;
        totals.characters += members("properties")
            .chain(members("$defs"))
            .map(|(key, _)| length(key))
            .sum::<usize>();
        totals.characters += characters;
        totals.long_enum = totals.long_enum.max(if values > 250 { characters } else { 0 });
        let inner = members("properties")
            .map(|(_, it)| it)
            .chain(elements("anyOf"))
            .chain(schema.get("items"));
        pending.extend(inner.map(|it| (it, level)).chain(members("$defs").map(|(_, it)| (it, 0))));
    }
    Error::check("properties", totals.properties, 5_000)?;
    Error::check("levels of objects", totals.levels, 10)?;
    Error::check("enum values", totals.values, 1_000)?;
    Error::check("characters of names and values", totals.characters, 120_000)?;
    Error::check("characters in an enum of over 250 values", totals.long_enum, 15_000)
}
