//! `--config FILE`: flags from a TOML file, put among the words of the command line.

use std::ffi::OsString;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};
use toml::{Table, Value};

use crate::messages::name;

/// `words`, with the flags of the file that they name, if they do.
pub(crate) fn arguments(mut program: Command, mut words: Vec<OsString>) -> Result<Vec<OsString>> {
    if !words.iter().any(|word| word.as_encoded_bytes().starts_with(b"--config")) {
        return Ok(words);
    }
    // The file may have a flag that is required. Any other fault is told when all is parsed.
    program = program.ignore_errors(true);
    let Ok(matches) = program.try_get_matches_from_mut(&words) else { return Ok(words) };
    let Some((title, given)) = matches.subcommand() else { return Ok(words) };
    let Some(path) = given.get_one::<PathBuf>("config") else { return Ok(words) };
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {}", name(path)))?;
    program.build();
    let flags = flags(&program, title, given, &text).with_context(|| name(path))?;
    // They go first, since of two hints the later wins.
    let is_title = |at: &usize| words[*at] == title && words[at - 1] != "--config";
    let at = (1..words.len()).find(is_title).map_or(words.len(), |at| at + 1);
    words.splice(at..at, flags.into_iter().map(OsString::from));
    Ok(words)
}

/// The flags that `text` has for one command, but for those that the `given` ones overrule.
fn flags(program: &Command, title: &str, given: &ArgMatches, text: &str) -> Result<Vec<String>> {
    let file: Table = text.parse().map_err(|error| anyhow!("{}", format!("{error}").trim_end()))?;
    check(program, &file)?;
    let Some(command) = program.find_subcommand(title) else { return Ok(Vec::new()) };
    let is_given =
        |flag: &&Arg| given.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine);
    let clash = |a: &Arg, b: &Arg| {
        let excludes = |a, b: &Arg| command.get_arg_conflicts_with(a).contains(&b);
        excludes(a, b) || excludes(b, a)
    };
    let mut stronger: Vec<_> = command.get_arguments().filter(is_given).collect();
    // A hint on the command line adds to those of the file.
    stronger.retain(|flag| !matches!(flag.get_action(), ArgAction::Append));
    let mut words = Vec::new();
    // The flags of a method rest while the command line asks for another.
    let method = flag(command, "method")
        .filter(is_given)
        .and_then(|_| given.get_raw("method")?.next()?.to_str());
    let is_of_another_method = |flag: &Arg| {
        let heading = flag.get_help_heading().filter(|heading| heading.starts_with("Method"));
        heading.zip(method).is_some_and(|(heading, method)| !heading.contains(method))
    };
    for table in file.get(title).and_then(Value::as_table).into_iter().chain([&file]) {
        let own = table.iter().filter(|(_, value)| !value.is_table());
        let mut own: Vec<_> =
            own.filter_map(|(key, value)| Some((flag(command, key)?, key, value))).collect();
        own.retain(|(flag, ..)| stronger.iter().all(|other| other != flag && !clash(flag, other)));
        own.retain(|(flag, ..)| !is_of_another_method(flag));
        for (flag, key, value) in own {
            words.extend(spell(flag, key, value)?);
            stronger.push(flag);
        }
    }
    Ok(words)
}

fn flags_of(command: &Command) -> impl Iterator<Item = &Arg> {
    let is_setting = |long: &str| !["config", "help"].contains(&long);
    command.get_arguments().filter(move |flag| flag.get_long().is_some_and(is_setting))
}

fn flag<'c>(command: &'c Command, key: &str) -> Option<&'c Arg> {
    flags_of(command).find(|flag| flag.get_long() == Some(key))
}

/// Fails on a key that no command would take, whichever is run.
fn check(program: &Command, file: &Table) -> Result<()> {
    for (key, value) in file {
        let commands = program.get_subcommands();
        let Some(table) = value.as_table() else {
            expect("key", key, commands.flat_map(flags_of).filter_map(Arg::get_long))?;
            continue;
        };
        expect("command", key, commands.map(Command::get_name))?;
        for (inner, value) in table {
            let flags = program.find_subcommand(key).into_iter().flat_map(flags_of);
            expect("key", inner, flags.filter_map(Arg::get_long))
                .with_context(|| format!("[{key}]"))?;
            if value.is_table() {
                bail!("[{key}]: {inner} cannot be a table");
            }
        }
    }
    Ok(())
}

fn expect<'k>(noun: &str, word: &str, known: impl Iterator<Item = &'k str>) -> Result<()> {
    match known.min_by_key(|known| strsim::osa_distance(word, known)) {
        Some(nearest) if nearest == word => Ok(()),
        nearest => {
            bail!("unknown {noun} {word:?}; the nearest is {:?}", nearest.unwrap_or_default())
        }
    }
}

/// The words that give `flag` this `value`.
fn spell(flag: &Arg, key: &str, value: &Value) -> Result<Vec<String>> {
    if !flag.get_action().takes_values() {
        let is_on = value.as_bool().with_context(|| format!("{key} must be true or false"))?;
        return Ok(Vec::from_iter(is_on.then(|| format!("--{key}"))));
    }
    let word = |value: &Value| match value {
        Value::String(text) => Ok(format!("--{key}={text}")),
        Value::Integer(number) => Ok(format!("--{key}={number}")),
        Value::Float(number) => Ok(format!("--{key}={number}")),
        _ => bail!("{key} must be a string or a number"),
    };
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice).iter().map(word).collect()
}
