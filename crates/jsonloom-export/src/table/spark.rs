//! The JSON of Spark's `StructType`.
//!
//! The form is that of `jsonValue` in `pyspark/sql/types.py`, of Spark 4. Its JSON reader refuses
//! fields that differ only in case unless `spark.sql.caseSensitive` is set.

use foldhash::HashSet;
use jsonloom_schema::Subschema;

use super::{Column, Data, Engine, Options, WHOLE, columns};
use crate::json::{Json, object};
use crate::note::{Notes, below};
use crate::{Effect, Error};

pub(crate) fn write(
    root: Subschema<'_>,
    options: Options,
    notes: &mut Notes,
) -> Result<String, Error> {
    let json = if options.no_variant { "string" } else { "variant" };
    let engine = Engine {
        json: if options.no_variant { "a string of JSON" } else { "a variant" },
        max_depth: 40,
        has_containers: true,
        // As in Spark's own inference, times stay strings: a timestamp would lose its offset.
        formats: &[],
        fold: |key| Some(key.to_lowercase()),
        takes_any_columns: true,
    };
    let fields = columns(root, &engine, options, notes)?.into_fields().unwrap_or_else(|whole| {
        let how =
            if options.no_variant { "as text" } else { "with the option singleVariantColumn" };
        *notes = Notes::default();
        notes.add(
            "",
            Effect::Reshaped,
            format!(
                "the documents are no records, so read each into the one column `{WHOLE}`, {how}"
            ),
        );
        vec![(WHOLE, Column { data: Data::Json, is_nullable: true, ..whole })]
    });
    let mut names = HashSet::default();
    for (key, _) in fields.iter().filter(|(key, _)| !names.insert(key.to_lowercase())) {
        notes.add(
            &below("", key),
            Effect::Stricter,
            "columns that differ only in case need spark.sql.caseSensitive=true",
        );
    }
    Ok(data(&Data::Struct(fields), json).to_text())
}

fn data(of: &Data<'_>, json: &str) -> Json<'static> {
    match of {
        Data::Boolean => "boolean".into(),
        Data::Integer => "long".into(),
        Data::WideInteger => "decimal(38,0)".into(),
        Data::Float => "double".into(),
        Data::Text | Data::Formatted(_) => "string".into(),
        Data::Json => json.into(),
        Data::List(element) => object([
            ("type", "array".into()),
            ("elementType", data(&element.data, json)),
            ("containsNull", element.is_nullable.into()),
        ]),
        Data::Map(value) => object([
            ("type", "map".into()),
            ("keyType", "string".into()),
            ("valueType", data(&value.data, json)),
            ("valueContainsNull", value.is_nullable.into()),
        ]),
        Data::Struct(fields) => {
            let field = |(name, column): &(&str, Column<'_>)| {
                let comment = column.description.map(|text| ("comment".to_owned(), text.into()));
                object([
                    ("name", (*name).into()),
                    ("type", data(&column.data, json)),
                    ("nullable", column.is_nullable.into()),
                    ("metadata", Json::Map(comment.into_iter().collect())),
                ])
            };
            object([("type", "struct".into()), ("fields", fields.iter().map(field).collect())])
        }
    }
}
