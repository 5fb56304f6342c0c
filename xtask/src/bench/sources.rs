//! Inference from a file on two threads, beside the same from other sources and in other ways.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use flate2::bufread::MultiGzDecoder;

use super::{Args, Targets, inputs, measure};

pub(super) fn run(args: &Args, targets: &mut Targets) -> Result<()> {
    let jsonloom = crate::process::jsonloom()?;
    let command = |line: &str, input: &Path| {
        let mut command = Command::new(&jsonloom);
        command.args(line.split(' ')).arg(input);
        command
    };
    let time = |line, input: &Path| measure::process(&mut command(line, input));
    println!(
        "| rate as a share | pipe, of file | gzip, of unpacking alone | `explain`, of `infer` |"
    );
    println!("|---|--:|--:|--:|");
    let mut threads = Vec::new();
    for stream in inputs::streams(&args.data, args.size(200)) {
        let (name, input) = stream?;
        let (file, packed) = (&input.path, inputs::packed(&input)?);
        let unpacked = || {
            Ok::<_, io::Error>(MultiGzDecoder::new(BufReader::with_capacity(
                128 << 10,
                File::open(&packed.path)?,
            )))
        };
        let [two, one, planning, reading, pipe, gzip, unpacking, explain] = measure::side_by_side(
            args.runs,
            [
                &|| time("infer --threads 2", file),
                &|| time("infer --threads 1", file),
                &|| time("plan --one-pass --threads 2", file),
                &|| measure::call(|| Ok(measure::copy(File::open(file)?, io::sink())?)),
                &|| measure::piped(&mut command("infer --threads 2", Path::new("-")), file),
                &|| time("infer --threads 2", &packed.path),
                &|| measure::call(|| Ok(measure::copy(unpacked()?, io::sink())?)),
                &|| time("explain --threads 2", file),
            ],
        )?
        .map(|measure| measure.seconds);
        let (pipe, gzip, explain) = (two / pipe, unpacking / gzip, two / explain);
        println!("| {name} | {pipe:.2} | {gzip:.2} | {explain:.2} |");
        targets.expect(pipe >= 0.7, name, "a pipe has 0.7 of a file's rate");
        targets.expect(gzip >= 0.85, name, "gzip is within 15% of unpacking alone");
        targets.expect(explain >= 0.5, name, "explain has half of infer's rate");
        targets.expect(one / two >= 1.8, name, "two threads are 1.8 times as fast as one");
        threads.push((name, one / two, Serial { one, planning, reading }));
    }
    println!(
        "\n| | two threads to one | planning, ms | reading, ms | serial share | 16 cores | 64 cores |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, scaling, serial) in threads {
        let (planning, reading) = (serial.planning * 1e3, serial.reading * 1e3);
        let (share, [some, many]) =
            (serial.share() * 100.0, [16.0, 64.0].map(|cores| serial.speed_up(cores)));
        println!(
            "| {name} | {scaling:.2} | {planning:.0} | {reading:.0} | {share:.0}% | {some:.1} | {many:.1} |"
        );
    }
    Ok(())
}

/// The seconds of a run on one thread, and of its two parts that more threads do not shorten.
struct Serial {
    one: f64,
    planning: f64,
    reading: f64,
}

impl Serial {
    fn share(&self) -> f64 {
        (self.planning + self.reading) / self.one
    }

    /// Planning comes before the pass. Reading goes on beside the rest of it, and so is its floor.
    fn speed_up(&self, cores: f64) -> f64 {
        self.one / (self.planning + self.reading.max((self.one - self.planning) / cores))
    }
}
