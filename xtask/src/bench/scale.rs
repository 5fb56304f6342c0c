//! Time and memory at the extremes of size and shape.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::inputs::{self, Input};
use super::measure::{self, Measure};
use super::{Args, Targets};
use crate::files;

struct Bench<'t> {
    jsonloom: PathBuf,
    /// Where the last schema went.
    schema: PathBuf,
    targets: &'t mut Targets,
}

#[derive(Clone, Copy)]
enum Limit {
    Seconds(f64),
    Mebibytes(f64),
}

pub(super) fn run(args: &Args, targets: &mut Targets) -> Result<()> {
    let schema = files::cache("inputs")?.join("schema.json");
    let mut bench = Bench { jsonloom: crate::process::jsonloom()?, schema, targets };
    println!("| work | seconds | peak MiB | target |\n|---|--:|--:|---|");
    bench.small(args)?;
    bench.long(args)?;
    bench.one_document(args)?;
    bench.many_distinct(args)?;
    bench.one_object(args)
}

impl Bench<'_> {
    fn infer(&self, input: &Path) -> Command {
        let mut command = Command::new(&self.jsonloom);
        command.arg("infer").arg(input).arg("-o").arg(&self.schema);
        command
    }

    fn validate(&self, input: &Path) -> Command {
        let mut command = Command::new(&self.jsonloom);
        command.arg("validate").arg(&self.schema).arg(input);
        command
    }

    fn row(&mut self, work: &str, measure: Measure, limit: Limit) {
        let (holds, target) = match limit {
            Limit::Seconds(most) => (measure.seconds < most, format!("under {most} s")),
            Limit::Mebibytes(most) => {
                (measure.peak_mebibytes() < most, format!("under {most} MiB"))
            }
        };
        println!(
            "| {work} | {:.3} | {:.0} | {target} |",
            measure.seconds,
            measure.peak_mebibytes()
        );
        self.targets.expect(holds, work, &target);
    }

    fn bounded(&mut self, work: &str, input: &Input) -> Result<()> {
        let measure = measure::process(&mut self.infer(&input.path))?;
        self.row(work, measure, Limit::Mebibytes(256.0));
        Ok(())
    }

    fn small(&mut self, args: &Args) -> Result<()> {
        let median = |path: &Path| {
            let run = || measure::process(Command::new(&self.jsonloom).arg("infer").arg(path));
            measure::side_by_side(args.runs, [&run]).map(|[median]| median)
        };
        let mut corpus = Vec::new();
        for folder in files::entries(&args.data)? {
            for path in ["data.jsonl", "data.json"]
                .map(|name| folder.join(name))
                .iter()
                .filter(|path| path.exists())
            {
                corpus.push((files::name(&folder), median(path)?));
            }
        }
        let kilobyte = median(&inputs::kilobyte()?.path)?;
        let folder = median(&inputs::small_files(args.size(100_000))?.path)?;
        self.row("a file of 1 kB", kilobyte, Limit::Seconds(0.01));
        if let Some((name, slowest)) =
            corpus.into_iter().max_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))
        {
            self.row(&format!("the slowest corpus file ({name})"), slowest, Limit::Seconds(1.0));
        }
        self.row(&format!("a folder of {} files", args.size(100_000)), folder, Limit::Seconds(5.0));
        Ok(())
    }

    fn long(&mut self, args: &Args) -> Result<()> {
        let dataset = args.data.join("github-events");
        for megabytes in [500, 5_000].map(|size| args.size(size)) {
            let file = inputs::repeated(&dataset, megabytes)?;
            self.bounded(&format!("{megabytes} MB from a file"), &file)?;
            let piped = measure::piped(&mut self.infer(Path::new("-")), &file.path)?;
            self.row(&format!("{megabytes} MB from a pipe"), piped, Limit::Mebibytes(256.0));
            drop(file);
            self.bounded(
                &format!("{megabytes} MB from gzip"),
                &inputs::gzipped(&dataset, megabytes)?,
            )?;
        }
        Ok(())
    }

    fn one_document(&mut self, args: &Args) -> Result<()> {
        let megabytes = args.size(2_000);
        for (name, dataset, before, after) in [
            ("array", "github-events", "[", "]"),
            (
                "FeatureCollection",
                "geojson-features",
                r#"{"type":"FeatureCollection","features":["#,
                "]}",
            ),
        ] {
            let input = inputs::one_document(&args.data.join(dataset), megabytes, before, after)?;
            for (threads, words) in [("1", "one thread"), ("2", "two threads")] {
                let infer = measure::process(self.infer(&input.path).args(["--threads", threads]))?;
                self.row(
                    &format!("one {megabytes} MB {name}, {words}"),
                    infer,
                    Limit::Mebibytes(512.0),
                );
            }
            let validate = measure::process(&mut self.validate(&input.path))?;
            self.row("`validate` on it", validate, Limit::Mebibytes(512.0));
        }
        Ok(())
    }

    fn one_object(&mut self, args: &Args) -> Result<()> {
        let count = args.size(10_000_000);
        let input = inputs::keyed_export(count)?;
        for flags in [&[][..], &["--each-value"]] {
            let infer = measure::process(self.infer(&input.path).args(flags))?;
            self.row(
                format!("one object of {count} keys {}", flags.concat()).trim_end(),
                infer,
                Limit::Mebibytes(256.0),
            );
            let validate = measure::process(self.validate(&input.path).args(flags))?;
            self.row("`validate` on it", validate, Limit::Mebibytes(256.0));
        }
        Ok(())
    }

    fn many_distinct(&mut self, args: &Args) -> Result<()> {
        let count = args.size(10_000_000);
        self.bounded(
            &format!("{count} distinct keys, ten to a line"),
            &inputs::distinct_keys(count)?,
        )?;
        self.bounded(
            &format!("{count} distinct tags after a union's"),
            &inputs::distinct_tags(count)?,
        )
    }
}
