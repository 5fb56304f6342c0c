//! Pezoa et al.: the border cases of Table 1, Figures 5 and 6, and Wikidata (section 4.2).

use anyhow::{Context, Result, ensure};
use jsonloom::json::{Document, Item};
use jsonloom::schema::{SchemaError, SchemaErrorKind, Validator};
use jsonloom::{Draft, Reader};
use serde_json::{Value, json};

use super::data::{self, Dataset, Origin};
use super::report::{Case, Claim, Figure, Panel, Quoted, Report, Table};
use super::timing::{self, LINEAR};
use super::{Effort, Study};

pub(super) const STUDY: Study = Study {
    name: "pezoa",
    title: "Pezoa et al., Foundations of JSON Schema",
    datasets: &[("Wikidata", "wikidata")],
    run,
};

const WIKIDATA: &str = include_str!("../../data/wikidata.schema.json");

fn run(datasets: &[Dataset], effort: Effort) -> Result<Report> {
    let mut report = Report::default();
    border_cases(&mut report)?;
    scaling(effort, &mut report)?;
    for dataset in datasets {
        wikidata_schema(dataset, &mut report)?;
        wikidata_speed(dataset, effort, &mut report)?;
    }
    Ok(report)
}

fn compile(schema: &Value) -> Result<Validator, SchemaError> {
    Validator::builder().draft(Draft::Draft4).build(schema)
}

/// Table 1.
fn border_cases(report: &mut Report) -> Result<()> {
    let caption = "The paper gives the cases in prose, so these are rebuilt, and a Y of its five \
        validators may be about another document. Y is valid, N invalid and - unsupported.";
    let headings = ["case", "schema", "document", "ours", "V1", "V2", "V3", "V4", "V5"];
    let mut table = Table::new("1", "Table 1: border cases", caption, headings).quoting("pezoa-1");
    let mut cases = Vec::new();
    // The last of each is what the paper's semantics give.
    for (name, schema, document, formal) in [
        ("T1", json!({"enum": [{"a": 1, "b": 2}]}), r#"{"b":2,"a":1}"#, "Y"),
        ("T2", json!({"type": "integer", "allOf": [{"type": "string"}]}), "1", "N"),
        ("T3", json!({"type": "object", "multipleOf": 3}), r#"{"a":1}"#, "Y"),
        ("T4", json!({"anyOf": [{"type": "string"}, {"$ref": "#"}]}), r#""a""#, "not well formed"),
    ] {
        let ours = match compile(&schema) {
            Err(error) if matches!(error.kind(), SchemaErrorKind::Cycle(_)) => "not well formed",
            Err(error) => return Err(error.into()),
            Ok(validator) if validator.is_valid(document.as_bytes())? => "Y",
            Ok(_) => "N",
        };
        let cells = [&format!("`{schema}`"), &format!("`{document}`"), ours, "", "", "", "", ""];
        table.row(name, Origin::Synthetic, cells.map(str::to_owned));
        cases.push(Case::built(name, ours == formal, String::new()));
    }
    report.tables.push(table);
    let claim = "The semantics settle each border case: members have no order, types exclude each \
        other, a keyword concerns only its type, and a loop is refused";
    report.claims.push(Claim::new(claim, cases));
    Ok(())
}

/// The times of one schema on growing documents.
struct Curve {
    panel: Panel,
    /// The exponent of time in the number of keys and values.
    exponent: f64,
}

impl Curve {
    fn measure(
        (title, x_label): (&str, &'static str),
        schema: &Value,
        documents: impl IntoIterator<Item = (usize, String)>,
        effort: Effort,
    ) -> Result<Self> {
        let validator = compile(schema)?;
        let (mut line, mut by_size) = (Vec::new(), Vec::new());
        for (x, text) in documents {
            let document = Document::parse(text)?;
            ensure!(
                validator.is_valid(document.root())?,
                "{title}: the document for {x} is invalid"
            );
            let time = timing::least(effort, || Ok(validator.is_valid(document.root())?))?;
            line.push((x as f64, time));
            by_size.push((document.root().size() as f64, time));
        }
        let (title, origin) = (title.to_owned(), Origin::Synthetic);
        let panel = Panel { title, origin, x_label, is_logarithmic: false, lines: vec![line] };
        Ok(Self { panel, exponent: timing::exponent(&by_size) })
    }

    fn is_linear(&self) -> Case {
        Case::built(&self.panel.title, self.exponent < LINEAR, format!("{:.2}", self.exponent))
    }
}

/// A complete binary tree, of which the last leaf is `last`.
fn tree(depth: usize, last: &str) -> String {
    let grow = |(plain, marked), _| (format!("[{plain},{plain}]"), format!("[{plain},{marked}]"));
    (0..depth).fold(("null".to_owned(), last.to_owned()), grow).1
}

/// Figures 5 and 6.
fn scaling(effort: Effort, report: &mut Report) -> Result<()> {
    let steps = |step: usize| (1..=5).map(move |n| n * step);
    let or_self = |leaf: &str, inner: Value| json!({"anyOf": [{"type": leaf}, inner]});
    let again = json!({"$ref": "#"});

    let pair = json!({"type": "array", "minItems": 2, "maxItems": 2, "items": [again, again]});
    let depths = (8..=effort.pick(16, 22)).step_by(2).map(|depth| (depth, tree(depth, "null")));
    let mut trees =
        Curve::measure(("5a: binary trees", "depth"), &or_self("null", pair), depths, effort)?;
    trees.panel.is_logarithmic = true;

    let link = json!({"type": "object", "required": ["x"], "properties": {"x": again}});
    let chains = steps(200).map(|n| (n, format!("{}true{}", r#"{"x":"#.repeat(n), "}".repeat(n))));
    let nested =
        Curve::measure(("5b: nested objects", "depth"), &or_self("boolean", link), chains, effort)?;

    let typed = json!({"type": "object", "additionalProperties": {"type": "integer"}});
    let object =
        |keys| (0..keys).map(|key| (format!("k{key}"), key)).collect::<Value>().to_string();
    let objects = steps(effort.pick(10_000, 100_000)).map(|keys| (keys, object(keys)));
    let wide = Curve::measure(("5c: wide objects", "keys"), &typed, objects, effort)?;

    let array =
        |len| (0..len).map(|n: usize| tree(11, &n.to_string())).collect::<Vec<_>>().join(",");
    let arrays = steps(effort.pick(20, 200)).map(|len| (len, format!("[{}]", array(len))));
    let distinct = json!({"type": "array", "uniqueItems": true});
    let unique =
        Curve::measure(("6: uniqueItems", "trees in the array"), &distinct, arrays, effort)?;

    let linear =
        format!("Time is linear in the document (Figure 5): its exponent is below {LINEAR}");
    report.claims.extend([
        Claim::new(linear, [&trees, &nested, &wide].map(Curve::is_linear)).timed(),
        Claim::new(
            "With `uniqueItems` it stays so if a hash table checks them (3.1), as ours \
                does. Figure 6 is of the authors' validator, where it does not",
            [unique.is_linear()],
        )
        .timed(),
    ]);
    let figure = |name, title, caption, panels| {
        let legend = vec!["validation".to_owned()];
        Figure { name, title, caption, legend, y_label: "milliseconds", panels }
    };
    let five = "The least time of several runs, without parsing. The nested objects end at the \
        1,000 levels that a document may have.";
    let six = "Each tree has 4,095 nodes, and differs from the others only in its last leaf.";
    let panels = vec![trees.panel, nested.panel, wide.panel];
    report.figures.extend([
        figure("figure-5-times", "Figure 5: growing documents", five, panels),
        figure("figure-6-times", "Figure 6: unique items", six, vec![unique.panel]),
    ]);
    Ok(())
}

/// Whether the schema of section 4.2 accepts the entities, as printed and completed.
fn wikidata_schema(dataset: &Dataset, report: &mut Report) -> Result<()> {
    let completed: Value = WIKIDATA.parse()?;
    let mut printed = completed.clone();
    let keys = printed["properties"].as_object_mut().context("the schema has no properties")?;
    keys.retain(|key, _| ["id", "type", "labels", "claims"].contains(&key.as_str()));

    for (claim, schema) in [
        ("The schema of 4.2 accepts every entity, with only the four keys that it prints", printed),
        ("It does once it is completed", completed),
    ] {
        let (valid, all) =
            (data::accepted(&compile(&schema)?, &dataset.nodes())?, dataset.records.len());
        let case = Case::new(dataset, valid == all, format!("{valid} of {all}"));
        let why = "The schema is closed, and the paper prints only four of an entity's keys.";
        report.claims.push(Claim::new(claim, [case]).or_because(why));
    }
    Ok(())
}

fn wikidata_speed(dataset: &Dataset, effort: Effort, report: &mut Report) -> Result<()> {
    let validator = Validator::parse(WIKIDATA)?;
    let once = data::lines(&dataset.nodes());
    let text = once.repeat(effort.pick(5_000_000_usize, 100_000_000).div_ceil(once.len()));
    let megabytes = text.len() as f64 / 1e6;
    let mut reader = Reader::new(text).threads(1);
    let ((counts, read), time) = timing::once(|| {
        let judge = |valid: &mut u64, entity: Item<'_>| {
            *valid += u64::from(validator.is_valid(entity).is_ok_and(|is_valid| is_valid));
        };
        Ok(reader.fold(|| 0, judge)?)
    })?;
    let (seconds, valid) = (time / 1e3, counts.iter().sum::<u64>());
    let rate = read.documents as f64 / seconds;

    let caption = "The entities, repeated to the size shown, from JSON text to verdict on one \
        thread. The completed schema is `xtask/data/wikidata.schema.json`.";
    let headings = ["dataset", "entities", "valid", "MB", "entities a second"];
    let mut table =
        Table::new("wikidata-times", "Wikidata", caption, headings).quoting("pezoa-wikidata");
    let figures = [read.documents as f64, valid as f64, megabytes, rate];
    table.row(&dataset.name, dataset.origin, figures.map(|figure| format!("{figure:.0}")));
    report.tables.push(table);

    let theirs = Quoted::table("pezoa-wikidata")?.number(&dataset.name, "entities a second")?;
    let fast =
        Case::new(dataset, rate >= theirs, format!("{:.0} times the paper's rate", rate / theirs));
    let per_hundred = seconds * 100.0 / megabytes;
    let large = Case::new(dataset, per_hundred <= 180.0, format!("{per_hundred:.2} s"));
    report.claims.extend([
        Claim::new("An entity takes a few milliseconds at most (4.2)", [fast]).timed(),
        Claim::new("100 MB take a few minutes at most (4.1)", [large]).timed(),
    ]);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_last_leaf_of_a_tree_is_marked() {
        assert_eq!(tree(2, "7"), "[[null,null],[null,7]]");
    }

    #[test]
    fn the_completed_schema_looks_into_claims() {
        let is_valid = |property: &str, id: Value| {
            let value = json!({"entity-type": "item", "numeric-id": id});
            let datavalue = json!({"type": "wikibase-entityid", "value": value});
            let snak = json!({"snaktype": "value", "property": "P6", "datavalue": datavalue});
            let claim = json!({"id": "a", "type": "statement", "rank": "normal", "mainsnak": snak});
            let entity =
                json!({"type": "item", "id": "Q1", "labels": {}, "claims": {property: [claim]}});
            Validator::parse(WIKIDATA).unwrap().is_valid(&entity).unwrap()
        };
        assert!(is_valid("P6", json!(1)));
        assert!(!is_valid("Q6", json!(1)));
        assert!(!is_valid("P6", json!("1")));
    }
}
