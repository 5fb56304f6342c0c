//! The `jsonloom` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    jsonloom_cli::main(std::env::args_os().collect()).into()
}
