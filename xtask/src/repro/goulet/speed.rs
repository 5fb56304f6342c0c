//! Figures 7.2 to 7.9: the time of the search, and of validation by the three methods.

use anyhow::{Result, ensure};
use jsonloom::json::Node;
use jsonloom::schema::Validator;
use jsonloom::variants::Similarity;
use jsonloom::{Draft, Schema};

use super::{ADVISED, THRESHOLDS, grow, outermost};
use crate::repro::Effort;
use crate::repro::data::{self, Dataset};
use crate::repro::report::{Case, Claim, Figure, Panel, Report, Table};
use crate::repro::timing::{self, LINEAR};

const METHODS: [&str; 3] = ["linear schema", "tree as a schema", "tree as a program"];

/// A method is clearly faster than another if it takes at most this share of its time.
const CLEARLY: f64 = 0.9;

/// A method is only slightly faster than another if it takes at least this share of its time.
const SLIGHTLY: f64 = 0.75;

/// The time of `work` on the records, repeated up to the thesis's 15,000 objects.
fn line<T>(
    dataset: &Dataset,
    effort: Effort,
    work: impl Fn(&[Node<'_>]) -> Result<T>,
) -> Result<Vec<(f64, f64)>> {
    let sizes: &[usize] = effort.pick(&[1_500, 3_000], &[3_000, 6_000, 9_000, 12_000, 15_000]);
    let point = |&size: &usize| {
        // Copies, since an array's objects would not share their memory either.
        let copies: Vec<_> = dataset.records.iter().cycle().take(size).cloned().collect();
        let objects: Vec<_> = copies.iter().map(Into::into).collect();
        Ok((size as f64, timing::least(effort, || work(&objects))?))
    };
    sizes.iter().map(point).collect()
}

fn panel(dataset: &Dataset, lines: Vec<Vec<(f64, f64)>>) -> Panel {
    let (title, origin) = (dataset.name.clone(), dataset.origin);
    Panel { title, origin, x_label: "objects", is_logarithmic: false, lines }
}

/// The time on the largest array.
fn last(line: &[(f64, f64)]) -> f64 {
    line.last().map_or(f64::NAN, |&(_, time)| time)
}

/// A table of the times on the largest array in each of a figure's panels.
fn table(name: &'static str, title: &str, figure: &Figure) -> Table {
    let headings =
        ["dataset", "objects"].into_iter().chain(figure.legend.iter().map(String::as_str));
    let mut table =
        Table::new(name, title, "Milliseconds, at the last point of the plot.", headings);
    for Panel { title, origin, lines, .. } in &figure.panels {
        let size = lines[0].last().map(|(size, _)| size.to_string());
        let times = lines.iter().map(|line| format!("{:.1}", last(line)));
        table.row(title, origin, size.into_iter().chain(times));
    }
    table
}

pub(super) fn search(datasets: [&Dataset; 3], effort: Effort, report: &mut Report) -> Result<()> {
    let (mut panels, mut linear, mut constant) = (Vec::new(), Vec::new(), Vec::new());
    for dataset in datasets {
        let splits = |times| {
            let forest = grow(&dataset.nodes().repeat(times), Similarity::fixed(ADVISED)?);
            Ok::<_, anyhow::Error>(outermost(&forest)?.splits_tried)
        };
        let (few, many) = (splits(2)?, splits(effort.pick(3, 10))?);
        constant.push(Case::new(dataset, few == many, format!("{few} and {many}")));
        let lines = THRESHOLDS.map(|threshold| {
            line(dataset, effort, |objects| Ok(grow(objects, Similarity::fixed(threshold)?)))
        });
        let lines = lines.into_iter().collect::<Result<Vec<_>>>()?;
        let steepest = lines.iter().map(|line| timing::exponent(line)).fold(0.0, f64::max);
        linear.push(Case::new(dataset, steepest < LINEAR, format!("{steepest:.2}")));
        panels.push(panel(dataset, lines));
    }
    report
        .claims
        .push(Claim::new("More of the same objects take no more splits (7.3), at 0.7", constant));
    let claim = format!(
        "The search is near linear (7.3): at each threshold, time's exponent is below {LINEAR}"
    );
    let cause = "The machine's caches or noise. Under Callgrind, five times the objects of iTunes \
        take four times the instructions at 0.7.";
    report.claims.push(Claim::new(claim, linear).timed().or_because(cause));
    let figure = Figure {
        name: "search-times",
        title: "Figures 7.2, 7.5 and 7.8: search",
        caption: "The time of `Tree::infer`, which also writes the schema, without parsing. The \
            records are repeated to each size.",
        legend: THRESHOLDS.map(|threshold| format!("threshold {threshold}")).to_vec(),
        y_label: "milliseconds",
        panels,
    };
    report.tables.push(table("largest-search-times", "Search time", &figure));
    report.figures.push(figure);
    Ok(())
}

pub(super) fn validation(
    datasets: [&Dataset; 3],
    effort: Effort,
    report: &mut Report,
) -> Result<()> {
    let (mut panels, [mut schema_wins, mut level, mut program_wins]) =
        (Vec::new(), [const { Vec::new() }; 3]);
    for dataset in datasets {
        let forest = grow(&dataset.nodes(), Similarity::AUTO);
        let tree = forest.schema();
        let lines =
            [(&flatten(tree), false), (tree, false), (tree, true)].map(|(schema, dispatch)| {
                let builder = Validator::builder().tag_dispatch(dispatch);
                let validator = builder.build(schema.to_document(Draft::default()))?;
                line(dataset, effort, |objects| {
                    let valid = data::accepted(&validator, objects)?;
                    ensure!(valid == objects.len(), "a schema rejects some of {}", dataset.name);
                    Ok(())
                })
            });
        let lines = lines.into_iter().collect::<Result<Vec<_>>>()?;
        let [schema, program] =
            [1, 2].map(|method| last(&lines[method]) / last(&lines[method - 1]));
        let case = |holds, ratio: f64| Case::new(dataset, holds, format!("{ratio:.2}"));
        if dataset.name == "iTunes" {
            schema_wins.push(case(schema <= CLEARLY, schema));
        } else {
            level.push(case((SLIGHTLY..=1.0).contains(&schema), schema));
        }
        program_wins.push(case(program <= CLEARLY, program));
        panels.push(panel(dataset, lines));
    }
    let schema = format!(
        "On iTunes the tree as a schema beats the linear one (7.2.2), in at most {CLEARLY} \
            of its time"
    );
    let close = format!(
        "On OMDb and Spotify it gains only slightly (7.2.3, 7.2.4): the ratio is \
            from {SLIGHTLY} to 1"
    );
    let program = format!(
        "The tree as a program beats the tree as a schema, in at most {CLEARLY} of its time"
    );
    let cheap = "Our leaves are closed, and a compiled validator leaves a wrong one at its first \
        foreign key. That costs less than the tree's own checks.";
    report.claims.extend([
        Claim::new(schema, schema_wins).timed().or_because(cheap),
        Claim::new(close, level).timed().or_because(cheap),
        Claim::new(program, program_wins).timed().or_because(
            "The program saves only the checks of a few tags, and the leaf costs the same.",
        ),
    ]);
    let figure = Figure {
        name: "validation-times",
        title: "Figures 7.3, 7.6 and 7.9: validation",
        caption: "With the trees of `auto`, without parsing. The first two methods run with tag \
            dispatch off; the third is the second's schema with it on.",
        legend: METHODS.map(str::to_owned).to_vec(),
        y_label: "milliseconds",
        panels,
    };
    report.tables.push(table("largest-validation-times", "Validation time", &figure));
    report.figures.push(figure);
    Ok(())
}

/// Method one: the tree's leaves, one after another.
fn flatten(tree: &Schema) -> Schema {
    fn leaves(decision: &Schema) -> Vec<Schema> {
        let branches = decision.keywords().map_or(&[][..], |it| &it.any_of);
        // A branch is a check of the key, and then what follows.
        let inner = branches.iter().filter_map(|branch| branch.keywords()?.all_of.last());
        if branches.is_empty() { vec![decision.clone()] } else { inner.flat_map(leaves).collect() }
    }
    let mut flat = tree.clone();
    if let Some(root) = flat.keywords_mut().filter(|root| !root.any_of.is_empty()) {
        root.any_of = leaves(tree);
    }
    flat
}

#[test]
fn the_linear_schema_lists_the_leaves_of_every_level() {
    let objects = r#"[{"a": 1, "b": 1, "x": 0}, {"a": 1, "b": 2, "y": 0}, {"a": 2, "z": 0}]"#;
    let objects = jsonloom::Document::parse(objects).unwrap();
    let objects: Vec<_> = objects.root().as_array().unwrap().iter().collect();
    let flat = flatten(grow(&objects, Similarity::fixed(1.0).unwrap()).schema()).into_keywords();
    assert_eq!(flat.any_of.len(), 3);
    assert!(flat.any_of.iter().all(|leaf| leaf.keywords().unwrap().reference.is_some()));
}
