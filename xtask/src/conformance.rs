//! `cargo xtask conformance`: the official JSON Schema test suite.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jsonloom_json::{Document, Node};
use jsonloom_schema::{Draft, Validator, ValidatorBuilder};

use crate::files;

/// Run the official test suite, in the yes/no and in the explaining mode
///
/// Every test is also run without tag dispatch, and those of draft 4 on the schema's core form.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// A copy of the JSON-Schema-Test-Suite repository, with tests/ and remotes/
    dir: PathBuf,
}

/// The optional files that are not meant to pass. `docs/validation.md` gives the reasons.
const EXCEPTIONS: [&str; 1] = ["draft7/optional/content.json"];

#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    total: usize,
    /// Failures outside [`EXCEPTIONS`].
    unexpected: usize,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.passed, self.total))
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    println!("{:<10}{:>12}{:>12}{:>12}", "draft", "required", "optional", "formats");
    let print = |name: &str, [a, b, c]: [Tally; 3]| println!("{name:<10}{a:>12}{b:>12}{c:>12}");
    let mut sums = [Tally::default(); 3];
    for &draft in Draft::ALL.iter().rev() {
        let mut row = [Tally::default(); 3];
        for (column, part) in ["", "optional", "optional/format"].into_iter().enumerate() {
            let options = Validator::builder()
                .draft(draft)
                .assert_formats(part == "optional/format")
                .resolve("http://localhost:1234/", args.dir.join("remotes"));
            let folder = args.dir.join(format!("tests/draft{draft}")).join(part);
            for file in files::json_files(&folder)? {
                let excepted = EXCEPTIONS.iter().any(|exception| file.ends_with(exception));
                for passed in run_file(&file, &options, excepted)? {
                    for tally in [&mut row[column], &mut sums[column]] {
                        tally.total += 1;
                        tally.passed += usize::from(passed);
                        tally.unexpected += usize::from(!passed && !excepted);
                    }
                }
            }
        }
        print(draft.name(), row);
    }
    print("all", sums);
    let failed: usize = sums.iter().map(|tally| tally.unexpected).sum();
    ensure!(failed == 0, "{failed} tests failed");
    Ok(())
}

/// Whether each test in `file` passes.
fn run_file(file: &Path, options: &ValidatorBuilder, quiet: bool) -> Result<Vec<bool>> {
    let groups = Document::parse(files::read(file)?)?;
    let mut results = Vec::new();
    for group in groups.root().as_array().context("a test file is an array")? {
        let validators = compile(field(group, "schema")?, options);
        for test in field(group, "tests")?.as_array().context("tests are an array")? {
            let expected = field(test, "valid")?.as_bool().context("`valid` is a boolean")?;
            let outcome = match &validators {
                Ok(validators) => judge(validators, field(test, "data")?, expected),
                Err(error) => Err(anyhow::anyhow!("{error:#}")),
            };
            if let (Err(error), false) = (&outcome, quiet) {
                let (group, test) = (field(group, "description")?, field(test, "description")?);
                eprintln!("{}: {group}: {test}: {error}", file.display());
            }
            results.push(outcome.is_ok());
        }
    }
    Ok(results)
}

fn field<'a>(object: Node<'a>, key: &str) -> Result<Node<'a>> {
    object.get(key).with_context(|| format!("a test has no `{key}`"))
}

fn compile(schema: Node<'_>, options: &ValidatorBuilder) -> Result<Vec<(&'static str, Validator)>> {
    let plain = options.build(schema)?;
    let mut all =
        vec![("without tag dispatch", options.clone().tag_dispatch(false).build(schema)?)];
    if let Some(core) = plain.to_core() {
        all.push(("in core form", Validator::new(core).context("the core form")?));
    }
    all.insert(0, ("as written", plain));
    Ok(all)
}

fn judge(validators: &[(&str, Validator)], data: Node<'_>, expected: bool) -> Result<()> {
    for (name, validator) in validators {
        ensure!(validator.is_valid(data)? == expected, "wrong verdict {name}");
        ensure!(validator.explain(data)?.is_empty() == expected, "wrong explanation {name}");
    }
    Ok(())
}
