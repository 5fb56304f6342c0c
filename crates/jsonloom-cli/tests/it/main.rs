//! The `jsonloom` command, run as a user runs it.
#![cfg(test)]

mod backtest;
mod diff;
mod explain;
mod export;
mod folder;
mod generate;
mod infer;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod outputs;
mod reading;
mod state;
mod update;
mod validate;
mod warnings;

const SHOP: &str = include_str!("../../../../testdata/shop.jsonl");
