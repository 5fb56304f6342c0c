//! Errors as the user reads them, with the flag that would help.

use std::io;
use std::process::ExitCode;

use jsonloom::json::{self, Clue, ErrorKind, Escaped};

use crate::messages::say;

pub(crate) const PREFIX_FLAG: &str = "--skip-prefix reads each line's document from after it";
pub(crate) const INCLUDE_FLAG: &str = "--include GLOB reads other files, as in --include '*.yaml'";
const ARRAY_FLAGS: &str = "--each reads a top-level array, and --at POINTER an inner one";

/// Prints `error` and gives the exit code for it. A closed pipe downstream is no error.
pub(crate) fn report(error: &anyhow::Error) -> ExitCode {
    if is_closed_pipe(error) {
        return ExitCode::SUCCESS;
    }
    let own = error.downcast_ref::<jsonloom::Error>();
    let read =
        if let Some(jsonloom::Error::Read(read)) = own { Some(read) } else { error.downcast_ref() };
    match read {
        Some(read) => say(format_args!("error: {read:#}")),
        None => say(format_args!("error: {error:#}")),
    }
    read.and_then(flag_for).iter().for_each(|help| say(format_args!("help: {help}")));
    if let Some(jsonloom::Error::TooFewDocuments(_)) = own {
        say(format_args!("help: {ARRAY_FLAGS}"));
    }
    ExitCode::from(2)
}

/// Ends the run with help or an error of usage, which may quote an argument as it was given.
pub(crate) fn exit(error: &clap::Error) -> ! {
    let text = error.render().to_string();
    if text.contains(|c| c != '\n' && Escaped::hides(c)) {
        say(format_args!("{}", text.trim_end()));
        std::process::exit(error.exit_code());
    }
    error.exit()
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
        ErrorKind::TooLarge => "--each or --at POINTER does that",
        ErrorKind::NotAnArray(_) | ErrorKind::NothingAt(_) => ARRAY_FLAGS,
        ErrorKind::Unclosed
        | ErrorKind::UnclosedString
        | ErrorKind::Expected("the end of the line") => "--skip-invalid goes on past bad lines",
        _ => return None,
    })
}
