//! DuckDB's `CREATE TABLE`.
//!
//! The rules are those of DuckDB 2.0, by trial: a name may hold anything but may not be empty, names
//! that differ in the case of ASCII letters clash, and `COPY` matches keys to them exactly.

use std::fmt::Write;

use jsonloom_json::Escaped;
use jsonloom_schema::Subschema;

use super::{Column, Data, Engine, Options, WHOLE, columns};
use crate::note::Notes;
use crate::{Effect, Error};

const ENGINE: Engine = Engine {
    json: "JSON",
    max_depth: 40,
    has_containers: true,
    formats: &["date-time", "date", "uuid"],
    fold: |key| is_name(key).then(|| key.to_ascii_lowercase()),
    takes_any_columns: false,
};

const AS_VALUES: &str = "(FORMAT json, RECORDS false, ARRAY false)";

/// SQL has no escapes in names, so one that a terminal would act on is not written.
fn is_name(name: &str) -> bool {
    !name.is_empty() && !name.contains(Escaped::hides)
}

pub(crate) fn write(
    root: Subschema<'_>,
    name: &str,
    options: Options,
    notes: &mut Notes,
) -> Result<String, Error> {
    if !is_name(name) {
        return Err(Error::BadName {
            name: name.to_owned(),
            rule: "it must be printable, and not empty",
        });
    }
    let mut sql = String::new();
    let fields = columns(root, &ENGINE, options, notes)?.into_fields().unwrap_or_else(|whole| {
        let message =
            format!("each document goes into the one column `{WHOLE}`, by COPY with {AS_VALUES}");
        notes.add("", Effect::Reshaped, message);
        sql = format!("-- Fill it by COPY with {AS_VALUES}.\n");
        vec![(WHOLE, whole)]
    });
    let _ = write!(sql, "CREATE TABLE {} ", quoted(name));
    list(&fields, 0, &mut sql);
    Ok(sql + ";\n")
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn list(fields: &[(&str, Column<'_>)], depth: usize, sql: &mut String) {
    let margin = "  ".repeat(depth);
    for (index, (name, column)) in fields.iter().enumerate() {
        let _ = write!(sql, "{}\n{margin}  {} ", if index == 0 { '(' } else { ',' }, quoted(name));
        data(&column.data, depth + 1, sql);
        // Only a column can have a constraint, and no field of a struct.
        sql.push_str(if depth == 0 && !column.is_nullable { " NOT NULL" } else { "" });
    }
    let _ = write!(sql, "\n{margin})");
}

fn data(of: &Data<'_>, depth: usize, sql: &mut String) {
    let end = match of {
        Data::Boolean => "BOOLEAN",
        Data::Integer => "BIGINT",
        Data::WideInteger => "HUGEINT",
        Data::Float => "DOUBLE",
        Data::Formatted("date-time") => "TIMESTAMPTZ",
        Data::Formatted("date") => "DATE",
        Data::Formatted("uuid") => "UUID",
        Data::Text | Data::Formatted(_) => "VARCHAR",
        Data::Json => "JSON",
        Data::List(element) => {
            data(&element.data, depth, sql);
            "[]"
        }
        Data::Map(value) => {
            sql.push_str("MAP(VARCHAR, ");
            data(&value.data, depth, sql);
            ")"
        }
        Data::Struct(fields) => {
            sql.push_str("STRUCT");
            return list(fields, depth, sql);
        }
    };
    sql.push_str(end);
}
