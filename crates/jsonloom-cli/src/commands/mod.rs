//! One module for each subcommand: its flags as `Args`, and `Args::run`.

pub(crate) mod backtest;
pub(crate) mod check;
pub(crate) mod compact;
pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod export;
pub(crate) mod fold;
pub(crate) mod generate;
pub(crate) mod infer;
pub(crate) mod merge;
pub(crate) mod plan;
pub(crate) mod update;
pub(crate) mod validate;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use jsonloom::Draft;

/// Parses the value of `--draft`.
fn draft_parser() -> impl TypedValueParser<Value = Draft> {
    PossibleValuesParser::new(Draft::ALL.iter().map(|draft| draft.name()))
        .try_map(|name| name.parse::<Draft>())
}

/// Parses a number from 0 to 1.
fn share(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or("expected a number from 0 to 1")
}
