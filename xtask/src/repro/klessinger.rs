//! Klessinger et al., section 5: Table 2.

use anyhow::Result;
use jsonloom::json::Document;
use jsonloom::schema::Validator;
use jsonloom::variants::{Amount, Cfd, Notice, Rule};
use jsonloom::{Draft, Schema};
use serde_json::Value;

use super::data::{self, Dataset, Origin};
use super::report::{Case, Claim, Quoted, Report, Table};
use super::{Effort, Study};

pub(super) const STUDY: Study = Study {
    name: "klessinger",
    title: "Klessinger et al., Extracting JSON Schemas with Tagged Unions",
    datasets: &[
        ("Map Germany", "topojson-germany"),
        ("Map EU", "topojson-eu"),
        ("WorldGen Berlin", "geojson-berlin"),
        ("US House Members", "geojson-us-house"),
        ("Wildlife Sites", "wildlife-sites"),
    ],
    run,
};

/// The thresholds of support, in percent.
const SUPPORTS: [u8; 3] = [50, 35, 15];

/// The method's results on one dataset.
struct Outcome<'d> {
    dataset: &'d Dataset,
    lines: usize,
    /// How many dependencies there are with no heuristics, of tag values seen more than once.
    all: usize,
    rows: Vec<Row>,
}

/// Those at one threshold.
struct Row {
    name: String,
    base_lines: usize,
    union_lines: usize,
    /// The unions' share of the composite schema, in percent.
    ratio: f64,
    supported: usize,
    rules: Vec<Rule>,
    is_valid: bool,
}

fn run(datasets: &[Dataset], _: Effort) -> Result<Report> {
    let (missing, present): (Vec<_>, Vec<_>) =
        datasets.iter().partition(|it| it.origin == Origin::Missing);
    let outcomes = present.into_iter().map(Outcome::of).collect::<Result<Vec<_>>>()?;
    let caption = "D, S and T are the lines of the data, of our base schema and of the unions, \
        printed with a line for each value, and the ratio is T's share of the composite \
        schema. DetGeo, the dependencies that the authors counted in the geometry, is only \
        quoted. All CFDs, and those with support, are of tag values seen more than once, with \
        no other heuristic. Valid means that the schema is of draft 7 and accepts the data, \
        by our validator and by the `jsonschema` crate.";
    let headings = ["dataset", "D", "S", "DetGeo", "T", "ratio, %", "all CFDs", "with support"];
    let headings = headings.into_iter().chain(["with heuristics", "valid"]);
    let mut table = Table::new("2", "Table 2", caption, headings).quoting("klessinger-2");
    for Outcome { dataset, lines, all, rows } in &outcomes {
        for row in rows {
            let cells = [
                lines.to_string(),
                row.base_lines.to_string(),
                String::new(),
                row.union_lines.to_string(),
                format!("{:.1}", row.ratio),
                all.to_string(),
                row.supported.to_string(),
                row.rules.len().to_string(),
                (if row.is_valid { "yes" } else { "no" }).to_owned(),
            ];
            table.row(&row.name, dataset.origin, cells);
        }
    }
    for (dataset, percent) in
        missing.into_iter().flat_map(|it| SUPPORTS.map(|percent| (it, percent)))
    {
        table.row(
            &format!("{} {percent}%", dataset.name),
            dataset.origin,
            [""; 9].map(str::to_owned),
        );
    }
    Ok(Report { claims: claims(&outcomes)?, tables: vec![table], ..Report::default() })
}

impl<'d> Outcome<'d> {
    fn of(dataset: &'d Dataset) -> Result<Self> {
        let unpruned = |support| {
            let found = Cfd::new().heuristics(false).min_support(support).infer(&dataset.records);
            let is_cut = found.notices().iter().any(|it| matches!(it, Notice::BudgetSpent { .. }));
            anyhow::ensure!(!is_cut, "the budget ran out on {}", dataset.name);
            Ok(found.rules().to_vec())
        };
        let count = |support| {
            unpruned(support).map(|rules| rules.iter().filter(|it| it.support > 1).count())
        };
        let row = |percent: u8| {
            let support = Amount::share(f64::from(percent) / 100.0)?;
            let found = Cfd::new().min_support(support).infer(&dataset.records);
            let size = |schema: &Schema| lines(&schema.to_fragment(Draft::Draft7));
            Ok(Row {
                name: format!("{} {percent}%", dataset.name),
                base_lines: size(found.base())?,
                union_lines: size(found.unions())?,
                ratio: 100.0 * size(found.unions())? as f64 / size(found.schema())? as f64,
                supported: count(support)?,
                rules: found.rules().to_vec(),
                is_valid: is_valid(found.schema(), dataset)?,
            })
        };
        Ok(Self {
            dataset,
            lines: dataset.records.iter().map(lines).sum::<Result<_>>()?,
            all: count(Amount::count(2))?,
            rows: SUPPORTS.into_iter().map(row).collect::<Result<_>>()?,
        })
    }

    fn counts(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.rules.len()).collect()
    }

    /// The row of the lowest threshold.
    fn lenient(&self) -> &Row {
        &self.rows[SUPPORTS.len() - 1]
    }
}

fn claims(outcomes: &[Outcome<'_>]) -> Result<Vec<Claim>> {
    let quoted = Quoted::table("klessinger-2")?;
    let (mut same, mut missed) = (Vec::new(), Vec::new());
    for outcome in outcomes.iter().filter(|outcome| outcome.dataset.origin == Origin::Own) {
        let theirs = |row: &Row| quoted.get(&row.name, "with heuristics")?.parse().ok();
        let agrees = outcome.rows.iter().all(|row| theirs(row) == Some(row.rules.len()));
        same.push(Case::new(outcome.dataset, agrees, ""));
        let row = outcome.lenient();
        let (found, target) = (geometric(row), quoted.number(&row.name, "DetGeo")?);
        let allowed = match outcome.dataset.folder {
            "topojson-eu" => 2.0,
            "geojson-berlin" => 3.0,
            _ => 0.0,
        };
        let is_close = target - found as f64 <= allowed;
        missed.push(Case::new(outcome.dataset, is_close, format!("{found} of {target}")));
    }
    let each = |text: &str, test: &dyn Fn(&Outcome<'_>) -> (bool, String)| {
        let tested = outcomes.iter().map(|outcome| (outcome.dataset, test(outcome)));
        Claim::new(text, tested.map(|(dataset, (holds, why))| Case::new(dataset, holds, why)))
    };
    Ok(vec![
        each("Every composite schema is valid and accepts its data", &|it| {
            (it.rows.iter().all(|row| row.is_valid), String::new())
        }),
        Claim::new("The rules that remain are as many as in Table 2, at each threshold", same),
        each("A lower threshold never gives fewer rules", &|it| {
            (it.counts().is_sorted(), format!("{:?}", it.counts()))
        }),
        each("Threshold and heuristics prune drastically: at 15%, to half or less", &|it| {
            let left = it.lenient().rules.len();
            (2 * left <= it.all, format!("{} to {left}", it.all))
        }),
        Claim::new(
            "At 15%, only two of DetGeo's dependencies are missed in EU, three in Berlin",
            missed,
        ),
        each("At 15%, the only rule that is not about geometry is one of Wildlife Sites", &|it| {
            let others = it.lenient().rules.len() - geometric(it.lenient());
            (others <= usize::from(it.dataset.folder == "wildlife-sites"), others.to_string())
        }),
        each("The unions are the lesser part of the composite schema: at 15%, under half", &|it| {
            (it.lenient().ratio < 50.0, format!("{:.0}%", it.lenient().ratio))
        }),
    ])
}

/// How many rules tie a geometry's type to its shape.
fn geometric(row: &Row) -> usize {
    let is_shape = |rule: &&Rule| ["coordinates", "arcs"].contains(&rule.sibling.as_str());
    row.rules.iter().filter(|rule| rule.tag == "type").filter(is_shape).count()
}

fn value(document: &Document) -> Result<Value> {
    Ok(document.to_string().parse()?)
}

/// The paper's measure of size.
fn lines(document: &Document) -> Result<usize> {
    Ok(serde_json::to_string_pretty(&value(document)?)?.lines().count())
}

fn is_valid(schema: &Schema, dataset: &Dataset) -> Result<bool> {
    let printed = schema.to_document(Draft::Draft7);
    let (Ok(peer), Ok(ours)) =
        (jsonschema::draft7::new(&value(&printed)?), Validator::new(printed))
    else {
        return Ok(false);
    };
    let values = dataset.records.iter().map(value).collect::<Result<Vec<_>>>()?;
    Ok(values.iter().all(|record| peer.is_valid(record))
        && data::accepted(&ours, &dataset.nodes())? == values.len())
}
