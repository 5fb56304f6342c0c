//! `jsonloom check`, and the flags for reading a schema that `validate` shares with it.

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use jsonloom::json::{ErrorKind, expand};
use jsonloom::schema::{
    SchemaError, SchemaErrorKind, SchemaWarning, SchemaWarningKind, Validator, ValidatorBuilder,
};
use jsonloom::{Document, Draft};

use super::draft_parser;
use crate::failure::syntax_flag_for;
use crate::guard::{Content, Guard};
use crate::input::{self, SyntaxFlags};
use crate::messages::{name, say, warn};

/// Check that schemas are valid under their metaschema, resolvable and well formed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  jsonloom check schemas/*.json")]
pub(crate) struct Args {
    /// The schemas: files, parts such as api.yaml#/components/schemas/Pet, patterns, or -
    #[arg(value_name = "SCHEMA", required = true)]
    schemas: Vec<PathBuf>,

    #[command(flatten)]
    flags: SchemaFlags,

    #[command(flatten)]
    syntax: SyntaxFlags,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        let options = self.flags.options(&self.syntax);
        let schemas: Vec<_> = self.schemas.iter().flat_map(expand).collect();
        let guard = Guard::of_printing()?;
        schemas.iter().try_for_each(|path| guard.reads(path, Content::Schema))?;
        let mut status = 0;
        for path in &schemas {
            let verdict = match compile(&options, path) {
                Ok(_) => format!("{}: ok", name(path)),
                Err(error) if is_unreadable(&error) => {
                    say(format_args!("error: {}", described(&error)));
                    status = 2;
                    continue;
                }
                Err(error) => {
                    status = status.max(1);
                    described(&error)
                }
            };
            match writeln!(io::stdout(), "{verdict}") {
                // The exit code still has to be right for the remaining schemas.
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
                written => written.context("cannot write the result")?,
            }
        }
        Ok(status)
    }
}

#[derive(clap::Args)]
pub(super) struct SchemaFlags {
    /// The draft of a schema that names none
    #[arg(long, value_parser = draft_parser(), default_value = "2020-12")]
    draft: Draft,

    /// Read references to a URI from a file, or those under a URI prefix from a folder
    #[arg(long, value_name = "URI=PATH", value_parser = mapping)]
    resolve: Vec<(String, PathBuf)>,
}

impl SchemaFlags {
    pub(super) fn options(&self, syntax: &SyntaxFlags) -> ValidatorBuilder {
        let options = syntax.options().draft(self.draft);
        self.resolve.iter().fold(options, |options, (uri, path)| options.resolve(uri, path))
    }
}

/// Either side may hold a `=`, so the split is where the rest is a path that exists.
fn mapping(text: &str) -> Result<(String, PathBuf), &'static str> {
    let mut splits =
        text.match_indices('=').map(|(at, _)| (&text[..at], Path::new(&text[at + 1..])));
    let (uri, path) = (splits.find(|(_, path)| path.exists()))
        .ok_or("expected URI=PATH, with a file or folder that exists")?;
    Ok((uri.to_owned(), path.to_owned()))
}

/// Compiles the schema in a file, or on standard input for `-`, and prints its warnings.
pub(super) fn compile(options: &ValidatorBuilder, path: &Path) -> Result<Validator, SchemaError> {
    let validator = if input::is_stream(path) {
        options.build(input::schema(path, options)?)
    } else {
        options.open(path)
    }?;
    print_warnings(&validator.warnings(), path);
    Ok(validator)
}

/// Prints the warnings of `schema`, which was read from `path`, for a command that needs no
/// validator. If it does not compile there are none: what to refuse is up to the command.
pub(super) fn warn_of_schema(options: ValidatorBuilder, path: &Path, schema: &Document) {
    let options = options.tolerant(true);
    // Only a file can be read again, and has others around it.
    let is_file = path != Path::new("-") && path.is_file();
    if let Ok(validator) = if is_file { options.open(path) } else { options.build(schema.clone()) }
    {
        print_warnings(&validator.warnings(), path);
    }
}

pub(super) fn print_warnings(warnings: &[SchemaWarning], path: &Path) {
    let input = input::name_of(path);
    for warning in warnings {
        match warning.document() {
            Some(_) => warn(format_args!("{warning:#}")),
            None => warn(format_args!("{input}:{warning:#}")),
        }
    }
}

/// An error that prints with the flag or the advice that would help.
#[derive(Debug)]
pub(crate) struct Described(pub(crate) SchemaError);

impl fmt::Display for Described {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&described(&self.0))
    }
}

impl std::error::Error for Described {}

fn described(error: &SchemaError) -> String {
    match error.kind() {
        SchemaErrorKind::MissingDocument(_) | SchemaErrorKind::UnknownMetaschema(_) => {
            format!("{error}\nhelp: --resolve URI=PATH names a local copy")
        }
        SchemaErrorKind::Json(json) if let Some(flag) = syntax_flag_for(json) => {
            format!("{error:#}\nhelp: {flag}")
        }
        _ if is_like_data(error) => {
            format!("{error:#}\nhelp: {}", SchemaWarningKind::AssertsNothing.advice())
        }
        _ => format!("{error:#}"),
    }
}

/// Whether the file holds several documents, as JSON Lines does, or one that is no schema at all.
fn is_like_data(error: &SchemaError) -> bool {
    match error.kind() {
        SchemaErrorKind::Json(error) => {
            matches!(error.kind(), ErrorKind::Expected("the end of the document"))
        }
        SchemaErrorKind::Invalid { .. } => error.pointer().is_empty(),
        _ => false,
    }
}

/// Whether a file could not be read at all, which says nothing about the schema.
fn is_unreadable(error: &SchemaError) -> bool {
    matches!(error.kind(), SchemaErrorKind::Json(error) if matches!(error.kind(), ErrorKind::Io(..)))
}
