//! Errors as the user reads them, with the flag that would help.

use std::io;

use jsonloom::json::{self, Clue, ErrorKind, Escaped, Kind};

use crate::messages::say;

pub(crate) const PREFIX_FLAG: &str = "--skip-prefix reads each line's document from after it";
pub(crate) const INCLUDE_FLAG: &str = "--include GLOB reads other files, as in --include '*.yaml'";
const ARRAY_FLAGS: &str = "--each reads a top-level array, --at POINTER an inner one, and --each-value the values of an object";

/// Prints `error` and gives the exit code for it. A closed pipe downstream is no error.
pub(crate) fn report(error: &anyhow::Error) -> u8 {
    if is_closed_pipe(error) {
        return 0;
    }
    match error.downcast_ref::<clap::Error>() {
        // Help and errors of usage may quote an argument as it was given.
        Some(usage) if !usage.render().to_string().contains(|c| c != '\n' && Escaped::hides(c)) => {
            drop(usage.print())
        }
        _ => say(format_args!("error: {}", describe(error))),
    }
    error.downcast_ref::<clap::Error>().map_or(2, |usage| usage.exit_code().unsigned_abs() as u8)
}

/// The error of a reader that `error` is.
pub(crate) fn of_reading(error: &anyhow::Error) -> Option<&json::Error> {
    match error.downcast_ref() {
        Some(jsonloom::Error::Read(read)) => Some(read),
        _ => error.downcast_ref(),
    }
}

/// The cause, and the lines that help.
pub(crate) fn describe(error: &anyhow::Error) -> String {
    let (read, own) = (of_reading(error), error.downcast_ref::<jsonloom::Error>());
    let cause = match read {
        Some(read) => format!("{read:#}"),
        None if error.is::<clap::Error>() => error.to_string(),
        None => format!("{error:#}"),
    };
    let is_too_few = matches!(own, Some(jsonloom::Error::TooFewDocuments(_)));
    let help = read.and_then(flag_for).or(is_too_few.then_some(ARRAY_FLAGS));
    let cause = cause.strip_prefix("error: ").unwrap_or(&cause).trim_end();
    help.map_or_else(|| cause.to_owned(), |help| format!("{cause}\nhelp: {help}"))
}

pub(crate) fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe)
}

/// The flag that helps with a schema as with documents.
pub(crate) fn syntax_flag_for(error: &json::Error) -> Option<&'static str> {
    match error.clue() {
        Some(Clue::Yaml) => Some("--format yaml reads it, and so does a name that ends in .yaml"),
        Some(_) => None,
        None => error.kind().is_accepted_when_lenient().then_some("--lenient accepts this"),
    }
}

fn flag_for(error: &json::Error) -> Option<&'static str> {
    Some(match error.kind() {
        _ if let Some(flag) = syntax_flag_for(error) => flag,
        ErrorKind::AllSkipped(_, first) if first.clue().is_some() => return flag_for(first),
        _ if let Some(Clue::Prefix) = error.clue() => PREFIX_FLAG,
        _ if let Some(Clue::Ignored(_)) = error.clue() => INCLUDE_FLAG,
        ErrorKind::NotUtf8 | ErrorKind::NotInEncoding(_) => {
            "--encoding NAME names it, as in --encoding windows-1252"
        }
        ErrorKind::TooLarge => "--each, --each-value or --at POINTER does that",
        ErrorKind::NotAnArray(Kind::Object) => {
            "--each-value reads the values of an object, and --at POINTER an inner array"
        }
        ErrorKind::NotAnObject(_) | ErrorKind::NoObjectAt(_) => {
            "--each-value reads a top-level object, or with --at POINTER an inner one; an array needs --each or --at alone"
        }
        ErrorKind::NotAnArray(_) | ErrorKind::NothingAt(_) => ARRAY_FLAGS,
        ErrorKind::Unclosed
        | ErrorKind::UnclosedString
        | ErrorKind::Expected("the end of the line") => "--skip-invalid goes on past bad lines",
        _ => return None,
    })
}
