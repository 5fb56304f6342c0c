//! Castro's thesis: the survey of chapter 4, the findings of chapter 5, and Table 6.1.

mod findings;
mod survey;
mod uses;

use anyhow::{Result, bail};
use jsonloom::compact::Compactor;
use jsonloom::gold::Class;
use jsonloom::schema::Validator;
use jsonloom::{Draft, Plan, Schema, Summary};

use super::data::{self, Dataset, SCHEMAS};
use super::report::{Case, Claim, Report, Table};
use super::{Effort, Study};

pub(super) const STUDY: Study = Study {
    name: "castro",
    title: "Castro, Identifiability of JSON Schema from Positive Examples",
    datasets: &[
        ("GitHub", "github-contents"),
        ("OpenWeather", "openweather-current"),
        ("Twitter", "twitter-search"),
        ("Wikidata", "wikidata"),
        ("Twitter stream", "twitter-stream"),
        ("SchemaStore", SCHEMAS),
    ],
    run,
};

/// A dataset, and its schema in the class of section 4.2.
struct Learned<'d> {
    dataset: &'d Dataset,
    schema: Schema,
}

fn run(datasets: &[Dataset], _: Effort) -> Result<Report> {
    let [github, weather, twitter, wikidata, stream, schemas] = datasets else {
        bail!("expected six datasets");
    };
    let plan = Plan::for_class(Class::new());
    let [github, weather, twitter, wikidata, stream] = [github, weather, twitter, wikidata, stream]
        .map(|dataset| Learned { dataset, schema: Summary::of(&plan, &dataset.records).schema() });

    let mut report = Report::default();
    survey::study(schemas, &mut report);
    report.claims.extend(findings::of(&github, &weather, [&twitter, &stream]));
    sizes([&github, &weather, &twitter, &wikidata], &mut report)?;
    Ok(report)
}

/// Table 6.1.
fn sizes(all: [&Learned<'_>; 4], report: &mut Report) -> Result<()> {
    let caption = "Characters without white space, before and after cluster-and-join.";
    let headings = ["dataset", "gold", "compact", "change, %"];
    let mut table = Table::new("6", "Table 6.1: sizes", caption, headings).quoting("castro-6");
    let (mut smaller, mut sound) = (Vec::new(), Vec::new());
    let mut wikidata = Vec::new();
    for &Learned { dataset, ref schema } in all {
        let compact = Compactor::new().compact(schema);
        let [before, after] =
            [schema, &compact].map(|it| it.to_fragment(Draft::Draft4).to_string().chars().count());
        let change = 100.0 * (after as f64 / before as f64 - 1.0);
        let cells = [before.to_string(), after.to_string(), format!("{change:.1}")];
        table.row(&dataset.name, dataset.origin, cells);
        smaller.push(Case::new(dataset, after < before, ""));

        let validator = Validator::new(compact.to_document(Draft::Draft4))?;
        let accepted = data::accepted(&validator, &dataset.nodes())?;
        sound.push(Case::new(dataset, accepted == dataset.records.len(), ""));

        if dataset.folder == "wikidata" {
            let claims = findings::object(&compact, &["claims"]);
            let (patterns, keys) =
                claims.map_or((0, 0), |it| (it.pattern_properties.len(), it.properties.len()));
            let evidence = format!("patterns {patterns}, named keys {keys}");
            let one = Case::new(dataset, (patterns, keys) == (1, 0), evidence);
            let tiny = Case::new(dataset, change <= -99.0, "");
            wikidata.extend([
                Claim::new("Wikidata's schema shrinks by 99% or more (6.2)", [tiny]),
                Claim::new("Its `claims` become one pattern (Figure 6.9)", [one]),
            ]);
        }
    }
    report.tables.push(table);
    report.claims.extend([
        Claim::new("Cluster-and-join makes each schema smaller (6.2)", smaller),
        Claim::new("The smaller schema still accepts all the data", sound),
    ]);
    report.claims.extend(wikidata);
    Ok(())
}
