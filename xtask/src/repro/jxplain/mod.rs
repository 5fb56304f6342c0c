//! JXPLAIN, section 7: Tables 1 to 5, Figures 4 and 5, and the edits of section 7.5.

mod claims;
mod edits;
mod entities;
mod memory;
mod trials;

use anyhow::{Context, Result, ensure};
use jsonloom::json::Kind;
use jsonloom::jxplain::Jxplain;

use super::data::Dataset;
use super::report::{Case, Cell, Claim, Figure, Panel, Report, Table};
use super::{Effort, Study};
use trials::{Learner, Measure, SHARES, Trials};

pub(super) const STUDY: Study = Study {
    name: "jxplain",
    title: "Spoth et al., Reducing Ambiguity in Json Schema Discovery",
    datasets: &[
        ("NYT", "nyt"),
        ("Synapse", "synapse"),
        ("Twitter", "twitter-stream"),
        ("GitHub", "github-events"),
        ("Pharma", "pharma"),
        ("Wikidata", "wikidata"),
        ("Yelp-Merged", "yelp-merged"),
        ("Yelp-Photos", "yelp-photos"),
    ],
    run,
};

/// The tables in Yelp-Merged that are datasets too. Its edition has no photos.
const YELP: [&str; 5] = ["Business", "Checkin", "Review", "Tip", "User"];

fn run(loaded: &[Dataset], effort: Effort) -> Result<Report> {
    let (photos, main) = loaded.split_last().context("there are no datasets")?;
    let merged = main.last().context("there are no datasets")?;
    ensure!(!merged.labels.is_empty(), "{} has no labels.txt", merged.folder);
    let tables = YELP.map(|table| {
        let is_member = |index: usize| merged.labels[index].eq_ignore_ascii_case(table);
        merged.subset(&format!("Yelp-{table}"), is_member)
    });
    let datasets: Vec<_> = main.iter().chain(&tables).chain([photos]).collect();

    let count = effort.pick(2, 5);
    let runs = datasets.iter().map(|dataset| Trials::run(dataset, count));
    let runs = runs.collect::<Result<Vec<_>>>()?;
    // Tables 1 and 2 leave out the Yelp tables after the first.
    let (shown, omitted) = runs.split_at(main.len() + 1);

    let mut report = Report { claims: claims::of(shown, omitted)?, ..Report::default() };
    let recall = "The share of a held-out tenth of the records that the schema accepts, by the \
        share of the records learned from. Each figure is a mean over seeded trials. `default` is \
        the method `auto`, which also constrains values.";
    let entropy = "Log2 of the number of types that the schema admits; lower is tighter.";
    let time = "Milliseconds on one thread from JSON text to schema. The paper's are of Spark on \
        80 cores and far more data, so compare only the ratios.";
    report.tables.extend([
        table("1", "Table 1: recall", recall, shown, Measure::Recall).quoting("jxplain-1"),
        table("2", "Table 2: schema entropy", entropy, shown, Measure::Entropy)
            .quoting("jxplain-2"),
    ]);
    entities::study(&runs, count, &mut report)?;
    report
        .tables
        .push(table("5-times", "Table 5: time", time, &runs, Measure::Time).quoting("jxplain-5"));
    report.figures.push(recall_figure(shown));
    key_space_entropy(shown, &runs[main.len()..], &mut report);
    memory::study(&datasets, &mut report)?;
    edits::study(&datasets, count, &mut report)?;
    Ok(report)
}

/// The method with no cap on entities, as in the paper.
fn uncapped() -> Result<Jxplain> {
    Ok(Jxplain::new().max_entities(usize::MAX)?)
}

fn table(
    name: &'static str,
    title: &str,
    caption: &str,
    runs: &[Trials<'_>],
    measure: Measure,
) -> Table {
    let headings = ["dataset"].into_iter().chain(Learner::ALL.map(Learner::name));
    let mut table = Table::new(name, title, caption, headings);
    let decimals = if measure == Measure::Recall { 4 } else { 2 };
    for run in runs {
        for share in SHARES {
            let cell = |learner| Cell::mean(run.all(share, learner, measure), decimals);
            table.row(
                &format!("{} {share}%", run.dataset.name),
                run.dataset.origin,
                Learner::ALL.map(cell),
            );
        }
    }
    table
}

fn recall_figure(runs: &[Trials<'_>]) -> Figure {
    let panel = |run: &Trials<'_>| {
        let point = |learner, share| (f64::from(share), run.mean(share, learner, Measure::Recall));
        Panel {
            title: run.dataset.name.clone(),
            origin: run.dataset.origin,
            x_label: "% of the records learned from",
            is_logarithmic: false,
            lines: Learner::ALL.map(|it| SHARES.map(|share| point(it, share)).to_vec()).to_vec(),
        }
    };
    Figure {
        name: "recall",
        title: "Recall by the size of the sample",
        caption: "Our figures of Table 1.",
        legend: Learner::ALL.map(|learner| learner.name().to_owned()).to_vec(),
        y_label: "recall",
        panels: runs.iter().map(panel).collect(),
    }
}

/// Figure 4 for the Yelp tables, and its claim for every dataset that is `shown`.
fn key_space_entropy(shown: &[Trials<'_>], yelp: &[Trials<'_>], report: &mut Report) {
    let similar = |run: &Trials<'_>| {
        Jxplain::new().designations(&run.dataset.records).into_iter().filter(|it| it.is_similar)
    };
    let cases = shown.iter().map(|run| {
        let all: Vec<_> = similar(run).collect();
        let near = all.iter().filter(|path| (0.5..2.0).contains(&path.entropy));
        let (arrays, near) =
            (near.clone().filter(|it| it.kind == Kind::Array).count(), near.count());
        Case::new(
            run.dataset,
            near * 10 <= all.len(),
            format!("{near} of {}, {arrays} of them arrays", all.len()),
        )
    });
    let claim = "The entropy threshold hardly matters (5.3): at most a tenth of the paths with \
        similar values lie between 0.5 and 2";
    report.claims.push(Claim::new(claim, cases).or_because(
        "Most of those are short arrays, whose few lengths give an entropy \
        near 1. The paper's test for tuples does hang on the threshold there, but the \
        authors' code has it switched off.",
    ));

    let origin = yelp[0].dataset.origin;
    let tables = yelp.iter().filter(|run| run.dataset.origin == origin);
    let mut sorted: Vec<_> = tables.flat_map(similar).map(|path| path.entropy).collect();
    sorted.sort_by(f64::total_cmp);
    let threshold = vec![(1.0, 1.0), (sorted.len() as f64, 1.0)];
    let points = (1_u32..).map(f64::from).zip(sorted.into_iter().map(|it| it.max(0.01))).collect();
    report.figures.push(Figure {
        name: "figure-4",
        title: "Figure 4: key-space entropy",
        caption: "A point for each path in Yelp's tables that holds objects or arrays with similar \
            values. An entropy below 0.01 is drawn at 0.01.",
        legend: vec!["paths".to_owned(), "threshold".to_owned()],
        y_label: "key-space entropy",
        panels: vec![Panel {
            title: "Yelp".to_owned(),
            origin,
            x_label: "paths, in order of entropy",
            is_logarithmic: true,
            lines: vec![points, threshold],
        }],
    });
}
