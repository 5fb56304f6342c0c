//! `jsonloom backtest`.

use std::io::{self, Write};

use clap::ArgMatches;
use jsonloom::json::Escaped;
use jsonloom::{Backtest, Cause, Cure, Document};

use super::infer::auto::AutoFlags;
use super::share;
use crate::guard::Guard;
use crate::input::InputArgs;
use crate::messages::count;
use crate::output;
use crate::report::warn_of_input;

const EXAMPLES: &str = "\
Examples:
  jsonloom backtest events.jsonl
  jsonloom backtest logs/ --learn 0.9 --open --output json

The exit code is 0 whatever share is accepted.";

/// Learn from the start of the input, and say how much of the rest that schema accepts
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The share of the documents, from 0 to 1, to learn from
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = 0.5)]
    learn: f64,

    /// How the result is printed
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = Format::Text)]
    output: Format,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    auto: AutoFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The share accepted, and the constraints that rejected most
    Text,
    /// One object
    Json,
}

impl Args {
    pub(crate) fn run(self, given: &ArgMatches) -> anyhow::Result<u8> {
        let (mut reader, progress) = self.input.reader(&Guard::of_printing()?)?;
        let backtest = self.auto.method(given).backtest(&mut reader, self.learn)?;
        drop(progress);
        warn_of_input(&backtest.report);
        output::write(None, |out| match self.output {
            Format::Text => write_text(out, &backtest),
            Format::Json => writeln!(out, "{}", to_json(&backtest)),
        })?;
        Ok(0)
    }
}

fn write_text(out: &mut dyn Write, backtest: &Backtest) -> io::Result<()> {
    let Backtest { learned, tested, accepted, causes, .. } = backtest;
    // Rounded down, so that 100% is all.
    let permille = u128::from(*accepted) * 1000 / u128::from(*tested).max(1);
    writeln!(
        out,
        "learned from {}; accepted {accepted} of the next {tested} ({}.{}%)",
        count(*learned, "document"),
        permille / 10,
        permille % 10,
    )?;
    if !causes.is_empty() {
        writeln!(out, "\nrejected  by")?;
    }
    for cause in causes {
        let path = if cause.path.is_root() { "(document)".into() } else { cause.path.to_string() };
        let cure = flag(cause).unwrap_or_else(|| "no flag lifts it".to_owned());
        let line = format!("{path}: {}  [{cure}]", cause.message);
        writeln!(out, "{:8}  {}", cause.documents, Escaped(&line))?;
    }
    Ok(())
}

fn to_json(backtest: &Backtest) -> Document {
    Document::build(|out| {
        out.object(|out| {
            out.key("learned").integer(backtest.learned);
            out.key("tested").integer(backtest.tested);
            out.key("accepted").integer(backtest.accepted);
            out.key("causes").array(|out| {
                for cause in &backtest.causes {
                    out.element().object(|out| {
                        out.key("documents").integer(cause.documents);
                        out.key("path").string(&cause.path.to_string());
                        out.key("keyword").string(&cause.keyword);
                        out.key("message").string(&cause.message);
                        match flag(cause) {
                            Some(flag) => out.key("flag").string(&flag),
                            None => out.key("flag").null(),
                        }
                    });
                }
            });
        });
    })
}

/// The flag that lifts a constraint, as words for a shell.
fn flag(cause: &Cause) -> Option<String> {
    Some(match cause.cure.as_ref()? {
        Cure::Hint(hint) => format!("--{} {}", hint.decision(), hint.path().for_shell()?),
        Cure::NoBounds => "without --bounds".to_owned(),
        Cure::NoPatterns => "--no-patterns".to_owned(),
        Cure::NoFormats => "--no-formats".to_owned(),
        Cure::Open => "--open".to_owned(),
        Cure::Risk(risk) => format!("--risk {risk}"),
        _ => return None,
    })
}
