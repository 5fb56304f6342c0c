//! Inference beside genson-rs, with scanning alone as the limit.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use jsonloom_json::Reader;

use super::inputs::{self, Input};
use super::measure::{self, Measure};
use super::{Args, Targets, tools};

const DATASETS: [&str; 3] = ["github-events", "wikidata", "openweather-current"];

pub(super) fn run(args: &Args, targets: &mut Targets) -> Result<()> {
    let (jsonloom, genson) = (crate::process::jsonloom()?, tools::genson()?);
    let schema = crate::files::cache("inputs")?.join("schema.json");
    let megabytes = args.size(500);
    println!(
        "| MB/s | scanning | `infer` | genson-rs | ratio | two threads to one | `validate` | `gold` | peak MiB: `infer`, `gold`, genson-rs |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for name in DATASETS.into_iter().map(Some).chain([None]) {
        let input = match name {
            Some(name) => inputs::repeated(&args.data.join(name), megabytes)?,
            None => inputs::distinct_events(megabytes)?,
        };
        let infer = |flags: &[&str]| {
            measure::process(Command::new(&jsonloom).arg("infer").arg(&input.path).args(flags))
        };
        measure::process(
            Command::new(&jsonloom).arg("infer").arg(&input.path).arg("-o").arg(&schema),
        )?;
        let [scan, two, one, gold, peer, validate] = measure::side_by_side(
            args.runs,
            [
                &|| measure::call(|| scan(&input.path)),
                &|| infer(&["--threads", "2"]),
                &|| infer(&["--threads", "1"]),
                &|| infer(&["--threads", "2", "--method", "gold"]),
                &|| {
                    measure::process(
                        Command::new(&genson)
                            .args(["-d", "newline"])
                            .arg(&input.path)
                            .env("RAYON_NUM_THREADS", "2"),
                    )
                },
                &|| {
                    measure::process(
                        Command::new(&jsonloom)
                            .args(["validate", "--threads", "2"])
                            .args([&schema, &input.path]),
                    )
                },
            ],
        )?;
        let (ratio, scaling) = (peer.seconds / two.seconds, one.seconds / two.seconds);
        let rate = |measure| rate(measure, &input);
        let name = name.unwrap_or("generated, no record twice");
        let peaks = [two, gold, peer].map(|measure| format!("{:.0}", measure.peak_mebibytes()));
        println!(
            "| {name} | {} | {} | {} | {ratio:.1} | {scaling:.2} | {} | {} | {} |",
            rate(scan),
            rate(two),
            rate(peer),
            rate(validate),
            rate(gold),
            peaks.join(", "),
        );
        targets.expect(ratio >= 4.0, name, "infer is 4 times as fast as genson-rs");
        targets.expect(scaling >= 1.7, name, "two threads are 1.7 times as fast as one");
        targets.expect(validate.seconds <= two.seconds, name, "validate is no slower than infer");
        targets.expect(two.peak_mebibytes() < 256.0, name, "infer stays under 256 MiB");
        if name == DATASETS[0] {
            let holds = peer.seconds >= 3.0 * gold.seconds && gold.peak_mebibytes() < 200.0;
            targets.expect(holds, name, "gold is 3 times as fast as genson-rs, in under 200 MiB");
        }
    }
    Ok(())
}

fn rate(measure: Measure, input: &Input) -> String {
    format!("{:.0}", measure.megabytes_per_second(input.bytes))
}

fn scan(path: &Path) -> Result<()> {
    Reader::new(path).threads(2).fold(|| (), |(), _| {})?;
    Ok(())
}
