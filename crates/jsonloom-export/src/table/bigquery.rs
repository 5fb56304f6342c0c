//! The JSON list of a BigQuery table's fields.
//!
//! The rules for names are from <https://cloud.google.com/bigquery/docs/schemas>, without its
//! flexible names, which not every API takes. The form is that of `SchemaField` in Google's client.

use foldhash::HashSet;
use jsonloom_schema::Subschema;

use super::{Column, Data, Engine, Options, WHOLE, columns};
use crate::json::{Json, members};
use crate::note::{Notes, below};
use crate::{Effect, Error};

const ENGINE: Engine = Engine {
    json: "JSON",
    max_depth: 15,
    has_containers: false,
    formats: &["date-time", "date"],
    fold: |key| (name_for(key) == key).then(|| key.to_ascii_lowercase()),
    takes_any_columns: true,
};

const MAX_NAME: usize = 300;
const MAX_DESCRIPTION: usize = 1024;
const RESERVED: [&str; 9] = [
    "_TABLE_",
    "_FILE_",
    "_PARTITION",
    "_ROW_TIMESTAMP",
    "__ROOT__",
    "_COLIDENTIFIER",
    "_CHANGE_SEQUENCE_NUMBER",
    "_CHANGE_TYPE",
    "_CHANGE_TIMESTAMP",
];

/// The nearest name that is allowed, which is `key` itself if that is.
fn name_for(key: &str) -> String {
    let name = key.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let is_reserved = RESERVED.iter().any(|prefix| name.to_ascii_uppercase().starts_with(prefix));
    let starts_well = name.starts_with(|c: char| !c.is_ascii_digit()) && !is_reserved;
    let mut name = if starts_well { name } else { format!("f_{name}") };
    name.truncate(MAX_NAME);
    name
}

pub(crate) fn write(
    root: Subschema<'_>,
    options: Options,
    notes: &mut Notes,
) -> Result<String, Error> {
    let fields = columns(root, &ENGINE, options, notes)?.into_fields().unwrap_or_else(|whole| {
        notes.add(
            "",
            Effect::Reshaped,
            format!("each document must be wrapped as {{\"{WHOLE}\": ...}} to be loaded"),
        );
        vec![(WHOLE, whole)]
    });
    // A key that is a name keeps it, so the others are named after all of those.
    let mut taken = HashSet::default();
    let keeps: Vec<_> = fields
        .iter()
        .map(|(key, _)| (ENGINE.fold)(key).is_some_and(|it| taken.insert(it)))
        .collect();
    let fields = fields.iter().zip(keeps).enumerate().map(|(index, ((key, column), keeps))| {
        if keeps {
            return field(key, column, column.description);
        }
        let stem = name_for(key);
        let numbered = (index + 1..)
            .map(|number| format!("{}_{number}", &stem[..stem.len().min(MAX_NAME - 10)]));
        let mut names = [stem.clone()].into_iter().chain(numbered);
        let name = names.find(|name| taken.insert(name.to_ascii_lowercase())).unwrap_or_default();
        notes.add(
            &below("", key),
            Effect::Reshaped,
            format!("the key is no name of a column, and must be renamed to {name} to be loaded"),
        );
        field(&name, column, Some(&format!("The key {key}")))
    });
    Ok(fields.collect::<Json<'_>>().to_text())
}

fn field(name: &str, column: &Column<'_>, description: Option<&str>) -> Json<'static> {
    let (data, mode) = match &column.data {
        Data::List(element) => (&element.data, "REPEATED"),
        data => (data, if column.is_nullable { "NULLABLE" } else { "REQUIRED" }),
    };
    let kind = match data {
        Data::Boolean => "BOOLEAN",
        Data::Integer => "INTEGER",
        Data::WideInteger => "BIGNUMERIC",
        Data::Float => "FLOAT",
        Data::Formatted("date-time") => "TIMESTAMP",
        Data::Formatted("date") => "DATE",
        Data::Text | Data::Formatted(_) => "STRING",
        Data::Json | Data::List(_) | Data::Map(_) => "JSON",
        Data::Struct(_) => "RECORD",
    };
    let mut out = members([("name", name.into()), ("type", kind.into()), ("mode", mode.into())]);
    if let Some(text) = description {
        out.insert("description".into(), Json::Text(text.chars().take(MAX_DESCRIPTION).collect()));
    }
    if let Data::Struct(fields) = data {
        out.insert(
            "fields".into(),
            fields.iter().map(|(name, it)| field(name, it, it.description)).collect(),
        );
    }
    Json::Map(out)
}
