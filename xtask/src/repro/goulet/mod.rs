//! Goulet's thesis, chapter 7: the walkthrough, the trees, and the times of search and validation.

mod speed;
mod walkthrough;

use std::collections::VecDeque;

use anyhow::{Context, Result, bail, ensure};
use jsonloom::json::{Kind, Node};
use jsonloom::variants::{DecisionTree, Forest, Group, Notice, Similarity, Tree};

use super::data::Dataset;
use super::report::{Case, Claim, Quoted, Report, Table};
use super::{Effort, Study};

pub(super) const STUDY: Study = Study {
    name: "goulet",
    title: "Goulet, Schema Decision Trees for Heterogeneous JSON Arrays",
    datasets: &[("iTunes", "itunes-search"), ("OMDb", "omdb"), ("Spotify", "spotify")],
    run,
};

const THRESHOLDS: [f64; 4] = [0.2, 0.35, 0.5, 0.7];

/// The threshold that the thesis recommends.
const ADVISED: f64 = 0.7;

/// Why the thesis's figures do not bind another sample.
const OTHER_RESULTS: &str = "This describes the thesis's own results, which are not to be had. \
    One rare key changes a group's similarity, and the table of trees shows how ours differ.";

fn run(loaded: &[Dataset], effort: Effort) -> Result<Report> {
    let [itunes, omdb, spotify] = loaded else { bail!("expected three datasets") };
    // The thesis has only titles, and no error replies.
    let omdb = omdb.subset(&omdb.name, |index| omdb.records[index].root().get("Type").is_some());
    let datasets = [itunes, &omdb, spotify];
    for Dataset { name, records, .. } in datasets {
        let are_objects = records.iter().all(|record| record.root().kind() == Kind::Object);
        ensure!(are_objects && !records.is_empty(), "the records of {name} are not its results");
    }

    let mut report = Report::default();
    let fifty = walkthrough::sample(itunes)?;
    walkthrough::study(&fifty, &mut report)?;
    trees(datasets, &fifty, &mut report)?;
    speed::search(datasets, effort, &mut report)?;
    speed::validation(datasets, effort, &mut report)?;
    Ok(report)
}

fn grow(objects: &[Node<'_>], similarity: Similarity) -> Forest {
    Tree::new().similarity(similarity).infer(objects.iter().copied())
}

/// The tree of the objects themselves.
fn outermost(forest: &Forest) -> Result<&DecisionTree> {
    forest.trees().first().context("there are no objects")
}

/// The keys that a tree splits on, from the top down.
fn keys(root: &Group) -> String {
    let (mut keys, mut pending) = (Vec::new(), VecDeque::from([root]));
    while let Some(group) = pending.pop_front() {
        let Some(split) = &group.split else { continue };
        let key = split.key.to_string().trim_start_matches('/').to_owned();
        if !keys.contains(&key) {
            keys.push(key);
        }
        pending.extend(split.branches.iter().map(|(_, inner)| inner));
    }
    if keys.is_empty() { "none".to_owned() } else { keys.join(", ") }
}

fn trees(datasets: [&Dataset; 3], fifty: &Dataset, report: &mut Report) -> Result<()> {
    let caption = "The best grouping at each threshold, and with the threshold and keys that \
        `auto` picks. Splits are the split operations of the search. OMDb's error replies are left \
        out, as the thesis has none.";
    let headings = ["dataset and threshold", "keys", "groups", "splits"];
    let mut table = Table::new("trees", "Trees", caption, headings).quoting("goulet-trees");
    let quoted = Quoted::table("goulet-trees")?;
    let (mut advised, mut lower, mut auto) = (Vec::new(), Vec::new(), Vec::new());

    for dataset in [fifty].into_iter().chain(datasets) {
        let (nodes, is_whole) = (dataset.nodes(), dataset.name != fifty.name);
        let fixed = THRESHOLDS.into_iter().filter(|&it| is_whole || it >= ADVISED);
        for threshold in fixed.map(Some).chain(is_whole.then_some(None)) {
            let similarity = threshold.map_or(Ok(Similarity::AUTO), Similarity::fixed)?;
            let forest = grow(&nodes, similarity);
            let (tree, name) = (outermost(&forest)?, format!("{} {similarity}", dataset.name));
            let is_cut = forest.notices().iter().any(|it| matches!(it, Notice::BudgetSpent { .. }));
            let splits =
                format!("{}{}", tree.splits_tried, if is_cut { ", out of budget" } else { "" });
            let keys = keys(&tree.root);
            table.row(
                &name,
                dataset.origin,
                [keys.clone(), tree.root.groups().to_string(), splits],
            );

            let reference = format!("{} {}", dataset.name, threshold.unwrap_or(ADVISED));
            let Some(theirs) = quoted.get(&reference, "keys") else { continue };
            let case = Case::new(dataset, keys == theirs, "");
            match threshold {
                Some(it) if it < ADVISED => lower.push(Case { name, ..case }),
                Some(_) => advised.push(case),
                None => {
                    auto.push(case);
                    let title =
                        format!("The tree of {} by `auto` ({})", dataset.name, dataset.origin);
                    report.listings.push((title, tree.to_string()));
                }
            }
        }
    }
    report.tables.push(table);
    report.claims.extend([
        Claim::new("At 0.7 the tree splits on the identification keys alone (7.1, 7.2)", advised)
            .or_unjudged(OTHER_RESULTS),
        Claim::new("Lower thresholds split on the keys that the thesis reports (7.2)", lower)
            .or_unjudged(OTHER_RESULTS),
        Claim::new("The thesis's trees are there to be found: `auto` splits on their keys", auto),
    ]);
    Ok(())
}
