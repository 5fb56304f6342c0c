//! Inference beside its peers, with scanning alone as the limit.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use jsonloom_json::Reader;

use super::measure::{self, Measure, geometric_mean};
use super::{Args, Targets, chart, inputs};
use crate::tools;

pub(super) fn run(args: &Args, targets: &mut Targets) -> Result<()> {
    let (jsonloom, genson) = (crate::process::jsonloom()?, tools::genson()?);
    let schema = crate::files::cache("inputs")?.join("schema.json");
    println!(
        "| MB/s | scanning | `infer` | genson-rs | ratio | DuckDB | Polars | `validate` | `gold` | peak MiB: `infer`, `gold`, genson-rs |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    let (mut ratios, mut groups) = (Vec::new(), Vec::new());
    for stream in inputs::streams(&args.data, args.size(200)) {
        let (name, input) = stream?;
        let ours = |words: &[&str], file: &[&Path]| {
            measure::process(
                Command::new(&jsonloom)
                    .args(words)
                    .args(file)
                    .arg(&input.path)
                    .args(["--threads", "2"]),
            )
        };
        ours(&["infer", "-o"], &[&schema])?;
        let [scan, infer, gold, peer, validate] = measure::side_by_side(
            args.runs,
            [
                &|| measure::call(|| scan(&input.path)),
                &|| ours(&["infer"], &[]),
                &|| ours(&["infer", "--method", "gold"], &[]),
                &|| {
                    measure::process(
                        Command::new(&genson)
                            .args(["-d", "newline"])
                            .arg(&input.path)
                            .env("RAYON_NUM_THREADS", "2"),
                    )
                },
                &|| ours(&["validate"], &[&schema]),
            ],
        )?;
        let rate = |measure: Measure| measure.megabytes_per_second(input.bytes);
        let engine = |engine| -> Result<_> {
            let seconds = measure::self_timed(&mut tools::table_engine(engine, &input.path)?)?;
            Ok(seconds.map(|seconds| rate(Measure { seconds, peak_bytes: 0 })))
        };
        let engines = [engine("duckdb")?, engine("polars")?];
        let ratio = peer.seconds / infer.seconds;
        println!(
            "| {name} | {:.0} | {:.0} | {:.0} | {ratio:.1} | {} | {:.0} | {:.0} | {} |",
            rate(scan),
            rate(infer),
            rate(peer),
            engines.map(chart::label).join(" | "),
            rate(validate),
            rate(gold),
            [infer, gold, peer]
                .map(|measure| format!("{:.0}", measure.peak_mebibytes()))
                .join(", "),
        );
        targets.expect(ratio >= 4.5, name, "infer is 4.5 times as fast as genson-rs");
        targets.expect(validate.seconds <= infer.seconds, name, "validate is no slower than infer");
        targets.expect(infer.peak_mebibytes() < 256.0, name, "infer stays under 256 MiB");
        if ratios.is_empty() {
            let holds = peer.seconds >= 3.0 * gold.seconds && gold.peak_mebibytes() < 200.0;
            targets.expect(holds, name, "gold is 3 times as fast as genson-rs, in under 200 MiB");
        }
        ratios.push(ratio);
        groups.push((name, [Some(rate(infer)), Some(rate(peer)), engines[0], engines[1]]));
    }
    let mean = geometric_mean(&ratios);
    println!("| geometric mean | | | | {mean:.1} | | | | | |");
    targets.expect(mean >= 9.0, "the mean", "infer is 9 times as fast as genson-rs");
    if let Some(file) = &args.chart {
        std::fs::write(file, chart::svg(["jsonloom", "genson-rs", "DuckDB", "Polars"], &groups)?)?;
    }
    Ok(())
}

fn scan(path: &Path) -> Result<()> {
    Reader::new(path).threads(2).fold(|| (), |(), _| {})?;
    Ok(())
}
