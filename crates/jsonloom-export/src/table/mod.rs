//! [`columns`]: a schema as the columns of a table, within what an [`Engine`] can hold.
//!
//! Whatever does not fit a column of a plain type is kept whole as JSON, so that no value is lost.

pub(crate) mod bigquery;
pub(crate) mod duckdb;
pub(crate) mod spark;

use foldhash::HashSet;
use jsonloom_json::Kind;
use jsonloom_schema::{Subschema, Type};

use crate::note::{Notes, below};
use crate::shape::{Shape, Shapes, Term};
use crate::{Effect, Error};

/// The most columns, inner ones included. It is BigQuery's limit, and keeps shared definitions from
/// multiplying without end for the others.
const MAX_COLUMNS: usize = 10_000;

/// The one column of documents that are no records.
const WHOLE: &str = "json";

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    pub(crate) wide_integers: bool,
    pub(crate) keep_unknown: bool,
    pub(crate) no_variant: bool,
}

/// What a kind of table can hold.
struct Engine {
    /// What it calls a column of any JSON.
    json: &'static str,
    /// How many types may lie inside one another.
    max_depth: usize,
    /// Whether it has maps, and lists of lists and of nulls.
    has_containers: bool,
    /// The formats that it has types for.
    formats: &'static [&'static str],
    /// A key as it is compared with others, if it can be the name of a field.
    fold: fn(&str) -> Option<String>,
    /// Whether it has a way to hold any keys as the names of columns.
    takes_any_columns: bool,
}

enum Data<'v> {
    Boolean,
    Integer,
    WideInteger,
    Float,
    Text,
    /// A string of one of the engine's formats.
    Formatted(&'static str),
    Json,
    List(Box<Column<'v>>),
    Map(Box<Column<'v>>),
    Struct(Vec<(&'v str, Column<'v>)>),
}

struct Column<'v> {
    data: Data<'v>,
    is_nullable: bool,
    description: Option<&'v str>,
}

/// The documents as one column, which is a struct if they are records.
fn columns<'v>(
    root: Subschema<'v>,
    engine: &Engine,
    options: Options,
    notes: &mut Notes,
) -> Result<Column<'v>, Error> {
    let mut shapes = Shapes::new();
    let (root, mut max_depth) = (shapes.of(root), engine.max_depth);
    if shapes.shape(root).types.is_empty() {
        return Err(Error::AcceptsNothing);
    }
    loop {
        let (above, count, found) = Default::default();
        let mut layout =
            Layout { shapes: &mut shapes, engine, options, max_depth, above, count, notes: found };
        let column = layout.column(root, "", 0);
        if layout.count <= MAX_COLUMNS || max_depth == 1 {
            Error::check("columns", layout.count, MAX_COLUMNS)?;
            *notes = layout.notes;
            return Ok(column);
        }
        max_depth = if max_depth > 16 { 16 } else { max_depth - 1 };
    }
}

struct Layout<'l, 'v> {
    shapes: &'l mut Shapes<'v>,
    engine: &'l Engine,
    options: Options,
    max_depth: usize,
    /// The subschemas of the containers that the column lies in.
    above: Vec<Term>,
    count: usize,
    notes: Notes,
}

impl<'v> Layout<'_, 'v> {
    fn column(&mut self, term: Term, path: &str, depth: usize) -> Column<'v> {
        let shape = self.shapes.shape(term);
        self.count += usize::from(depth > 0);
        // A schema of documents often lists their keys and leaves their type unsaid.
        let is_record = path.is_empty() && shape.is_untyped() && !shape.fields.is_empty();
        if is_record {
            self.notes.add(path, Effect::Stricter, "the documents are taken to be objects");
        }
        let data = match if is_record { vec![Type::Object] } else { shape.kinds() }[..] {
            [] => Ok(Data::Text),
            [Type::Boolean] => Ok(Data::Boolean),
            [Type::Integer] if self.options.wide_integers || shape.is_wide => Ok(Data::WideInteger),
            [Type::Integer] => Ok(Data::Integer),
            [Type::Number] => Ok(Data::Float),
            [Type::String] => Ok(self.string(&shape, path)),
            [kind] => self.container(term, kind, &shape, path, depth),
            _ if term == Term::ANY => Err("it may be any value"),
            _ => Err("it has several types"),
        };
        let data = data.unwrap_or_else(|reason| {
            self.notes.add(
                path,
                Effect::Looser,
                format!("{reason}, so it is kept whole as {}", self.engine.json),
            );
            Data::Json
        });
        if !matches!(data, Data::Json) {
            let is_kept = |key: &str| key == "format" && matches!(data, Data::Formatted(_));
            let facets = shape.facets.iter().filter(|(key, it)| shape.has(it.0) && !is_kept(key));
            let listed = shape.values.as_ref().filter(|it| !it.is_empty()).map(|_| "enum");
            let keywords =
                facets.map(|(&key, _)| key).chain(listed).chain(shape.unsaid.iter().copied());
            keywords.for_each(|keyword| self.notes.left_out(path, keyword));
        }
        let is_nullable = shape.has(Kind::Null) || shape.types.is_empty();
        Column { data, is_nullable, description: shape.description }
    }

    fn string(&mut self, shape: &Shape<'_>, path: &str) -> Data<'v> {
        let format = self.engine.formats.iter().find(|&&it| Some(it) == shape.format());
        if format == Some(&"date-time") {
            self.notes.add(
                path,
                Effect::Reshaped,
                "a timestamp keeps microseconds, and not its offset from UTC",
            );
        }
        format.map_or(Data::Text, |format| Data::Formatted(format))
    }

    /// A list, map or struct, or else why there is none.
    fn container(
        &mut self,
        term: Term,
        kind: Type,
        shape: &Shape<'v>,
        path: &str,
        depth: usize,
    ) -> Result<Data<'v>, &'static str> {
        let members = self.shapes.members(term);
        if self.above.iter().any(|outer| members.contains(outer)) {
            return Err("it is recursive");
        } else if depth == self.engine.max_depth {
            return Err("it is nested too deep");
        } else if depth == self.max_depth || self.count > MAX_COLUMNS {
            return Err("there would be too many columns");
        }
        let len = self.above.len();
        self.above.extend(members);
        let data = if kind == Type::Array {
            self.list(shape, path, depth)
        } else {
            self.object(shape, path, depth)
        };
        self.above.truncate(len);
        data
    }

    fn list(
        &mut self,
        shape: &Shape<'v>,
        path: &str,
        depth: usize,
    ) -> Result<Data<'v>, &'static str> {
        let element = self.shapes.shape(shape.items);
        if !self.engine.has_containers && (element.has(Kind::Array) || element.has(Kind::Null)) {
            return Err("its elements may be arrays or null");
        }
        // Without containers a list is a mode of its element, and no level of its own.
        let depth = depth + usize::from(self.engine.has_containers);
        Ok(Data::List(Box::new(self.column(shape.items, &format!("{path}/*"), depth))))
    }

    fn object(
        &mut self,
        shape: &Shape<'v>,
        path: &str,
        depth: usize,
    ) -> Result<Data<'v>, &'static str> {
        let fields: Vec<_> = shape.fields.iter().filter(|(_, it)| it.term != Term::NEVER).collect();
        let mut names = HashSet::default();
        let are_names = (path.is_empty() && self.engine.takes_any_columns)
            || fields
                .iter()
                .all(|(key, _)| (self.engine.fold)(key).is_some_and(|it| names.insert(it)));
        if shape.is_open && self.options.keep_unknown {
            return Err("it is open to other keys");
        } else if fields.is_empty() && shape.rest.is_none() {
            return Err("it lists no keys");
        }
        if shape.has_guesses() {
            self.notes.add(
                path,
                Effect::Stricter,
                "a key has the type that the variants which list it give it",
            );
        }
        if shape.rest.is_none() && are_names {
            if shape.is_open {
                self.notes.add(
                    path,
                    Effect::Stricter,
                    "keys that the schema does not list are not loaded",
                );
            }
            if shape.is_union {
                self.notes.add(path, Effect::Looser, "a union has the fields of all its variants");
            }
            let columns = fields.into_iter().map(|(&key, field)| {
                let column = self.column(field.term, &below(path, key), depth + 1);
                (key, Column { is_nullable: column.is_nullable || !field.is_required, ..column })
            });
            return Ok(Data::Struct(columns.collect()));
        }
        let reason =
            if are_names { "its keys are data" } else { "its keys cannot all be names of fields" };
        if !self.engine.has_containers {
            return Err(reason);
        } else if !fields.is_empty() {
            self.notes.add(path, Effect::Reshaped, format!("{reason}, so it is a map"));
        }
        if shape.is_open {
            self.notes.add(
                path,
                Effect::Stricter,
                "other keys must have values like those of the known ones",
            );
        }
        let values =
            self.shapes.any(fields.iter().map(|it| it.1).chain(&shape.rest).map(|it| it.term));
        Ok(Data::Map(Box::new(self.column(values, &format!("{path}/*"), depth + 1))))
    }
}

impl<'v> Column<'v> {
    /// The columns of a table of these documents, or else they are no records.
    fn into_fields(self) -> Result<Vec<(&'v str, Self)>, Self> {
        match self.data {
            Data::Struct(fields) if !self.is_nullable => Ok(fields),
            Data::Struct(fields) => Ok(fields
                .into_iter()
                .map(|(key, it)| (key, Self { is_nullable: true, ..it }))
                .collect()),
            _ => Err(self),
        }
    }
}
