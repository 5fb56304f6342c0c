//! `cargo xtask schemastore`: what `jsonloom check` says of real schemas, beside a second opinion.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use jsonloom_schema::{SchemaErrorKind, Validator};
use jsonschema::error::ValidationErrorKind;
use jsonschema::{Retrieve, Uri};
use serde_json::Value;

use crate::files;

/// Check every schema in a folder, and compare each answer with the jsonschema crate's
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A folder of schemas that refer to each other by file name, as SchemaStore's do
    dir: PathBuf,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Answer {
    Sound,
    Unresolvable,
    Invalid,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (mut answers, mut differences) = (Vec::new(), 0);
    for file in files::json_files(&args.dir)? {
        let outcome = Validator::builder().open(&file);
        let ours = match outcome.as_ref().map_err(jsonloom_schema::SchemaError::kind) {
            Ok(_) => Answer::Sound,
            Err(SchemaErrorKind::MissingDocument(_) | SchemaErrorKind::DanglingReference(_)) => {
                Answer::Unresolvable
            }
            Err(_) => Answer::Invalid,
        };
        if let Err(error) = outcome {
            println!("{error}");
        }
        let theirs = second_opinion(&file)?;
        if ours != theirs {
            eprintln!("{}: we say {ours:?}, the crate {theirs:?}", file.display());
            differences += 1;
        }
        answers.push(ours);
    }
    let [sound, unresolvable, invalid] = [Answer::Sound, Answer::Unresolvable, Answer::Invalid]
        .map(|answer| answers.iter().filter(|&&given| given == answer).count());
    println!("{sound} sound, {unresolvable} unresolvable, {invalid} invalid");
    ensure!(differences == 0, "{differences} answers differ");
    Ok(())
}

fn second_opinion(file: &Path) -> Result<Answer> {
    let mut schema: Value = serde_json::from_str(&files::read(file)?)?;
    if !jsonschema::meta::is_valid(&schema) {
        return Ok(Answer::Invalid);
    }
    use_every_definition(&mut schema);
    let built = jsonschema::options()
        .with_base_uri(format!("file:///{}", files::name(file)))
        .with_retriever(Neighbours(file.with_file_name("")))
        .build(&schema);
    Ok(match built.as_ref().map_err(jsonschema::ValidationError::kind) {
        Ok(_) => Answer::Sound,
        Err(ValidationErrorKind::Referencing(_)) => Answer::Unresolvable,
        Err(_) => Answer::Invalid,
    })
}

/// The crate looks only at the definitions that are used, and `check` at all.
fn use_every_definition(schema: &mut Value) {
    let Some(root) = schema.as_object_mut() else { return };
    let definitions =
        ["definitions", "$defs"].into_iter().filter_map(|key| root.get(key)?.as_object());
    let mut all: Vec<_> = definitions.flat_map(|map| map.values().cloned()).collect();
    // Before draft 2019-09, a `$ref` would make the `allOf` beside it void.
    all.extend(root.remove("$ref").map(|target| serde_json::json!({"$ref": target})));
    all.extend(root.remove("allOf").map(|rest| serde_json::json!({"allOf": rest})));
    if !all.is_empty() {
        root.insert("allOf".to_owned(), all.into());
    }
}

/// Finds a URI by its last segment, in this folder.
struct Neighbours(PathBuf);

impl Retrieve for Neighbours {
    fn retrieve(
        &self,
        uri: &Uri<String>,
    ) -> Result<Value, Box<dyn std::error::Error + Send + Sync>> {
        let name = uri.path().as_str().rsplit('/').next().unwrap_or_default();
        Ok(serde_json::from_slice(&std::fs::read(self.0.join(name))?)?)
    }
}
