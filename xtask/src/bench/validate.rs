//! Validation from bytes to verdict, beside the `jsonschema` crate and Blaze.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use jsonloom_json::Reader;
use jsonloom_schema::Validator;

use super::measure::{self, geometric_mean};
use super::{Args, Targets, inputs};
use crate::{files, tools};

const DATASETS: [&str; 5] =
    ["cmake-presets", "pulumi", "helm-chart-lock", "geojson-features", "cql2"];

pub(super) fn run(args: &Args, targets: &mut Targets) -> Result<()> {
    let (jsonloom, sourcemeta) = (crate::process::jsonloom()?, tools::sourcemeta()?);
    println!(
        "| MB/s | library, one thread | `jsonschema` crate | ratio | command | Sourcemeta | ratio | command's peak MiB |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let mut ratios = [Vec::new(), Vec::new()];
    for name in DATASETS {
        let schema = args.data.join(name).join("schema.json");
        let input = inputs::repeated(&args.data.join(name), args.size(50))?;
        let command = |program: &Path, flags: &[&str]| {
            measure::process(
                Command::new(program).arg("validate").args([&schema, &input.path]).args(flags),
            )
        };
        let measures = measure::side_by_side(
            args.runs,
            [
                &|| measure::call(|| with_library(&schema, &input.path)),
                &|| measure::call(|| with_crate(&schema, &input.path)),
                &|| command(&jsonloom, &[]),
                &|| command(&sourcemeta, &["--fast"]),
            ],
        )?;

        let rates = measures.map(|measure| measure.megabytes_per_second(input.bytes));
        print!("| {name} |");
        for (&[ours, theirs], ratios) in rates.as_chunks().0.iter().zip(&mut ratios) {
            print!(" {ours:.0} | {theirs:.0} | {:.1} |", ours / theirs);
            ratios.push(ours / theirs);
        }
        println!(" {:.0} |", measures[2].peak_mebibytes());
    }
    let [library, command] = ratios.map(|ratios| geometric_mean(&ratios));
    println!("| geometric mean | | | {library:.1} | | | {command:.1} | |");
    targets.expect(library >= 4.0, "the library", "4 times as fast as the jsonschema crate");
    targets.expect(command >= 8.0, "the command", "8 times as fast as Sourcemeta's");
    Ok(())
}

fn with_library(schema: &Path, input: &Path) -> Result<()> {
    let validator = Validator::builder().open(schema)?;
    let (invalid, _) = validator.count_invalid(&mut Reader::new(input).threads(1))?;
    ensure!(invalid == 0, "we reject documents of {}", input.display());
    Ok(())
}

fn with_crate(schema: &Path, input: &Path) -> Result<()> {
    let schema = serde_json::from_str(&files::read(schema)?)?;
    let validator = jsonschema::options().should_validate_formats(false).build(&schema)?;
    let (mut file, mut line) =
        (BufReader::with_capacity(1 << 18, File::open(input)?), String::new());
    while file.read_line(&mut line)? > 0 {
        let valid = validator.is_valid(&serde_json::from_str(&line)?);
        ensure!(valid, "the crate rejects documents of {}", input.display());
        line.clear();
    }
    Ok(())
}
