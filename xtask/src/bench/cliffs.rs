//! Inputs within every limit, on which a careless design costs the square of their size.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde_json::{Value, json};

use super::measure::{self, Measure};
use super::{Args, Targets};
use crate::files;

/// A schema of some size, in its old form or in a new one that differs in one place.
type Pair = fn(usize, bool) -> Value;

pub(super) fn run(args: &Args, targets: &mut Targets) -> Result<()> {
    let jsonloom = crate::process::jsonloom()?;
    let time = |line: &str, files: &[&Path], code| {
        let run =
            || measure::ending(Command::new(&jsonloom).args(line.split(' ')).args(files), code);
        measure::side_by_side(args.runs, [&run]).map(|[median]| median)
    };
    println!("| work | seconds | peak MiB | target |\n|---|--:|--:|---|");
    let mut row = |work: &str, measure: Measure, (seconds, mebibytes): (f64, f64)| {
        let target = format!("under {seconds:.2} s and {mebibytes:.0} MiB");
        println!(
            "| {work} | {:.2} | {:.0} | {target} |",
            measure.seconds,
            measure.peak_mebibytes()
        );
        targets.expect(
            measure.seconds < seconds && measure.peak_mebibytes() < mebibytes,
            work,
            &target,
        );
    };

    let words = |letter: char, count| (0..count).map(move |n| format!("{letter}{n}"));
    let schema =
        write("schema", &json!({"items": {"enum": words('v', 3_000).collect::<Value>()}}))?;
    let document = write("document", &words('w', 20_000).collect())?;
    let measure = time("validate --max-errors 1", &[&schema, &document], 1)?;
    row("`validate --max-errors 1`: 20,000 values outside an enum of 3,000", measure, (1.0, 100.0));
    let keys =
        |letter, count| words(letter, count).map(|key| (key, json!(true))).collect::<Value>();
    let schema =
        write("schema", &json!({"properties": keys('v', 3_000), "additionalProperties": false}))?;
    let measure = time("validate", &[&schema, &write("document", &keys('w', 20_000))?], 1)?;
    row("`validate`: 20,000 unexpected keys beside 3,000 known ones", measure, (1.0, 100.0));

    let pairs: [(&str, Pair, usize, i32); 4] = [
        ("definitions that refer to one another", linked, 10_000, 1),
        ("key patterns", patterns, 80, 0),
        ("conditions", conditions, 1_000, 0),
        ("constants", constants, 5_000, 0),
    ];
    for (name, pair, size, code) in pairs {
        let (old, new) = (write("old", &pair(size, false))?, write("new", &pair(size, true))?);
        row(
            &format!("`diff`: one change among {size} {name}"),
            time("diff", &[&old, &new], code)?,
            (2.0, 256.0),
        );
    }

    let [shallow, deep] = [250, 1_000].map(|depth| -> Result<_> {
        let chain = |chain| {
            let keys = (1..depth).map(|level| format!(r#"{{"k{chain}_{level}":"#));
            format!(r#""c{chain}":{}1{}"#, keys.collect::<Vec<_>>().concat(), "}".repeat(depth - 1))
        };
        let path = files::cache("inputs")?.join("deep.json");
        fs::write(&path, format!("{{{}}}", (0..10).map(chain).collect::<Vec<_>>().join(",")))?;
        time("explain", &[&path], 0)
    });
    let shallow = shallow?;
    // Half way, as a power, between the depth and its square.
    let limit = (8.0 * shallow.seconds, 8.0 * shallow.peak_mebibytes());
    row("`explain`: 1,000 levels, against 8 times the cost of 250", deep?, limit);
    Ok(())
}

fn write(name: &str, value: &Value) -> Result<PathBuf> {
    let path = files::cache("inputs")?.join(format!("{name}.json"));
    fs::write(&path, value.to_string())?;
    Ok(path)
}

fn number(is_widened: bool) -> Value {
    json!({"type": if is_widened { "number" } else { "integer" }})
}

fn linked(size: usize, is_new: bool) -> Value {
    let link = |to: usize| json!({"$ref": format!("#/$defs/d{}", to % size)});
    let definition = |n: usize| {
        let value = json!({"type": if is_new && n == size - 1 { "integer" } else { "string" }});
        let fields =
            json!({"v": value, "a": link(3 * n + 1), "b": link(3 * n + 2), "c": link(3 * n + 3)});
        (format!("d{n}"), json!({"type": "object", "properties": fields}))
    };
    json!({"$ref": "#/$defs/d0", "$defs": (0..size).map(definition).collect::<Value>()})
}

fn patterns(size: usize, is_new: bool) -> Value {
    let pattern = |n| (format!("^p{n}_[a-z]+$"), number(is_new && n == 0));
    json!({"patternProperties": (0..size).map(pattern).collect::<Value>()})
}

fn conditions(size: usize, is_new: bool) -> Value {
    let condition = |n| {
        let test = json!({"properties": {"t": {"const": format!("k{n}")}}, "required": ["t"]});
        json!({"if": test, "then": {"properties": {format!("f{n}"): number(is_new && n == 0)}}})
    };
    json!({"allOf": (0..size).map(condition).collect::<Value>()})
}

fn constants(size: usize, is_new: bool) -> Value {
    let constant = |n| json!({"const": format!("v{n}")});
    json!({"oneOf": (0..size + usize::from(is_new)).map(constant).collect::<Value>()})
}
