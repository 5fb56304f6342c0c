//! Tables 3 and 4: the entities that each method finds among the records themselves.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{Context, Result};
use jsonloom::gold::{Objects, PositionId, Tag};
use jsonloom::json::{Node, Segment};
use jsonloom::jxplain::{Cluster, EntityDiscovery, Jxplain, k_means};
use jsonloom::{Auto, Plan, Reader, Summary};
use rayon::prelude::*;

use super::trials::{Split, Trials, mean, pick};
use crate::repro::data::{self, Dataset};
use crate::repro::report::{Case, Cell, Claim, Report, Table};

/// Groups of records, by their indices.
type Clusters = Vec<Vec<usize>>;

/// The figures of each trial, for each of four methods.
type Figures = [Vec<f64>; 4];

pub(super) fn study(runs: &[Trials<'_>], trials: u64, report: &mut Report) -> Result<()> {
    distances(runs, trials, report)?;
    counts(runs, trials, report)
}

/// Table 3.
fn distances(runs: &[Trials<'_>], trials: u64, report: &mut Report) -> Result<()> {
    let caption = "For each true entity, the number of paths in which the closest cluster differs \
        from it, at 90%. The truth is Yelp's table and GitHub's `type`; k-means is given the true \
        k. Here and in Table 4 all arrays are lists, as in the authors' code.";
    let headings = ["entity", "K-reduce", "Bimax-Merge", "k-means", "default"];
    let title = "Table 3: distance from the true entities";
    let mut table = Table::new("3", title, caption, headings).quoting("jxplain-3");
    let (mut better, mut exact) = (Vec::new(), Vec::new());
    for dataset in runs.iter().map(|run| run.dataset) {
        let Some(labels) = truth(dataset)? else { continue };
        let all = (0..trials).into_par_iter().map(|trial| trial_distances(dataset, &labels, trial));
        let mut entities = BTreeMap::<_, Figures>::new();
        for (label, distances) in all.collect::<Result<Vec<_>>>()?.into_iter().flatten() {
            push(entities.entry(label).or_default(), distances);
        }
        for (label, figures) in &entities {
            table.row(label, dataset.origin, figures.iter().map(|trials| Cell::mean(trials, 1)));
        }
        let of = |method: usize| entities.values().map(move |figures| mean(&figures[method]));
        let (merge, k_means): (f64, f64) = (of(1).sum(), of(2).sum());
        better.push(Case::new(
            dataset,
            merge < k_means,
            format!("{merge:.0} against {k_means:.0}"),
        ));
        let (found, all) = (of(1).filter(|&distance| distance < 1.0).count(), entities.len());
        exact.push(Case::new(dataset, 3 * found >= 2 * all, format!("{found} of {all}")));
    }
    report.tables.push(table);
    report.claims.extend([
        Claim::new("(iii) Bimax-Merge is closer to the true entities than k-means, in sum", better),
        Claim::new(
            "It is near perfect (7.3): two thirds of the entities are under a path away",
            exact,
        ),
    ]);
    Ok(())
}

/// The true entity of each record, for the two datasets where it is known.
fn truth(dataset: &Dataset) -> Result<Option<Vec<&str>>> {
    Ok(match dataset.name.as_str() {
        "Yelp-Merged" => Some(dataset.labels.iter().map(String::as_str).collect()),
        "GitHub" => {
            let types = dataset.records.iter().map(|event| event.root().get("type")?.as_str());
            Some(types.collect::<Option<_>>().context("a GitHub event has no type")?)
        }
        _ => None,
    })
}

fn trial_distances<'l>(
    dataset: &Dataset,
    labels: &[&'l str],
    trial: u64,
) -> Result<Vec<(&'l str, [usize; 4])>> {
    let training = Split::new(labels.len(), 90, trial).training;
    let records = pick(&dataset.nodes(), &training);
    let entities = group(pick(labels, &training));
    let features = as_the_authors().feature_vectors(records.iter().copied());
    let members = |all: &[Cluster]| all.iter().map(|it| it.members().to_vec()).collect();
    let clusterings: [Clusters; 4] = [
        vec![(0..records.len()).collect()],
        members(discovery()?.partition(features.vectors()).entities()),
        members(&k_means(features.vectors(), entities.len())?),
        variants(&records)?,
    ];

    let mut numbers = Paths::default();
    let mut paths = |members: &Vec<usize>| numbers.of(&pick(&records, members));
    let clusterings = clusterings.map(|all| all.iter().map(&mut paths).collect::<Vec<_>>());
    let distances = entities.into_iter().map(|(label, members)| {
        let truth = paths(&members);
        let closest = |clusters: &Vec<BTreeSet<usize>>| {
            clusters.iter().map(|it| it.symmetric_difference(&truth).count()).min().unwrap_or(0)
        };
        (label, clusterings.each_ref().map(closest))
    });
    Ok(distances.collect())
}

/// Numbers each path by its parent and its last step. All elements of an array are at one path.
#[derive(Default)]
struct Paths(HashMap<(usize, Segment), usize>);

impl Paths {
    /// The paths that any of the records has.
    fn of(&mut self, records: &[Node<'_>]) -> BTreeSet<usize> {
        let mut found = BTreeSet::new();
        let mut pending: Vec<_> = records.iter().map(|&record| (0, record)).collect();
        while let Some((parent, value)) = pending.pop() {
            let members = value.as_object().into_iter().flatten().map(|(key, it)| (key.into(), it));
            let elements = value.as_array().into_iter().flatten().map(|it| (Segment::Any, it));
            for (step, inner) in members.chain(elements) {
                let next = self.0.len() + 1;
                let path = *self.0.entry((parent, step)).or_insert(next);
                found.insert(path);
                pending.push((path, inner));
            }
        }
        found
    }
}

/// Table 4.
fn counts(runs: &[Trials<'_>], trials: u64, report: &mut Report) -> Result<()> {
    let caption = "Entities at the root, at 90%. Section 7.3 says that Pharma is run without \
        collection detection, but its one entity fits a run with it. Both are here.";
    let headings = ["dataset", "L-reduce", "Bimax-Naive", "Bimax-Merge", "default"];
    let mut table = Table::new("4", "Table 4: entities", caption, headings).quoting("jxplain-4");
    let (mut cases, mut github) = (Vec::new(), Vec::new());
    for run in runs {
        let mut settings = vec![(run.dataset.name.clone(), as_the_authors())];
        if run.dataset.folder == "pharma" {
            let name = format!("{} without collections", run.dataset.name);
            settings.push((name, as_the_authors().entropy_threshold(f64::INFINITY)?));
        }
        for (name, jxplain) in settings {
            let all = (0..trials).into_par_iter().map(|trial| trial_counts(run, jxplain, trial));
            let mut figures = Figures::default();
            all.collect::<Result<Vec<_>>>()?.into_iter().for_each(|it| push(&mut figures, it));
            table.row(&name, run.dataset.origin, figures.iter().map(|it| Cell::mean(it, 1)));
            let (naive, merge) = (mean(&figures[1]), mean(&figures[2]));
            let case = |holds| Case::new(run.dataset, holds, format!("{naive:.0} to {merge:.0}"));
            if run.dataset.folder == "github-events" {
                github.push(case(merge >= 0.9 * naive));
            } else if naive >= 2.0 {
                cases.push(Case { name, ..case(2.0 * merge <= naive) });
            }
        }
    }
    report.tables.push(table);
    let critical =
        "(iv) GreedyMerge is critical: where Bimax-Naive finds several entities, it halves them";
    let few = "What it merges comes from rare keys, which take many records to show: the paper \
        has 800,000 tweets.";
    let minimal = "But on GitHub it changes little (7.3): nine tenths of the entities stay";
    report
        .claims
        .extend([Claim::new(critical, cases).or_unjudged(few), Claim::new(minimal, github)]);
    Ok(())
}

fn trial_counts(run: &Trials<'_>, jxplain: Jxplain, trial: u64) -> Result<[usize; 4]> {
    let training = Split::new(run.dataset.records.len(), 90, trial).training;
    let records = pick(&run.dataset.nodes(), &training);
    let found = discovery()?.partition(jxplain.feature_vectors(records.iter().copied()).vectors());
    let types = run.types(&training).len();
    Ok([types, found.naive_entities(), found.entities().len(), variants(&records)?.len()])
}

/// By the paper's test a short list is a tuple, and GitHub's events split by their lists' lengths.
/// The code that made these tables has that test switched off.
fn as_the_authors() -> Jxplain {
    Jxplain::new().arrays_as_lists(true)
}

fn discovery() -> Result<EntityDiscovery> {
    Ok(EntityDiscovery::new().max_entities(usize::MAX)?)
}

fn push(figures: &mut Figures, trial: [usize; 4]) {
    figures.iter_mut().zip(trial).for_each(|(all, one)| all.push(one as f64));
}

/// The indices of each key.
fn group<K: Ord>(keys: impl IntoIterator<Item = K>) -> BTreeMap<K, Vec<usize>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    keys.into_iter()
        .enumerate()
        .for_each(|(index, key)| groups.entry(key).or_default().push(index));
    groups
}

/// The records, by the variant of the root's union that the default method puts them in.
fn variants(records: &[Node<'_>]) -> Result<Clusters> {
    let (plan, _) = Auto::new().plan(&mut Reader::new(data::lines(records)).threads(1))?;
    Ok(group(records.iter().map(|&record| variant(&plan, record))).into_values().collect())
}

fn variant(plan: &Plan, record: Node<'_>) -> PositionId {
    let inner = |at: &PositionId| match &plan.get(*at)?.objects {
        Objects::Tagged(union) => {
            let tag = union.path.iter().try_fold(record, |object, key| object.get(key));
            let planned = tag.and_then(Tag::of).and_then(|tag| union.variants.get(&tag));
            Some(*planned.unwrap_or(&union.untagged))
        }
        Objects::Entities(entities) => {
            let alone = Summary::of(plan, [record]);
            entities.iter().map(|it| it.position).find(|&it| alone.documents_at(it) > 0)
        }
        Objects::Shared(other) => Some(*other),
        _ => None,
    };
    std::iter::successors(Some(PositionId::ROOT), inner).last().unwrap_or(PositionId::ROOT)
}

#[test]
fn the_distance_of_one_cluster_is_the_paths_that_an_entity_lacks() {
    let small = serde_json::json!({"id": 1, "tags": ["x"]});
    let large = serde_json::json!({"id": 1, "user": {"name": "x", "age": 1}});
    let records = [small, large].iter().cycle().take(200).map(Into::into).collect();
    let (name, origin) = (String::new(), data::Origin::Synthetic);
    let dataset = Dataset { name, folder: "", origin, records, labels: Vec::new() };
    let distances = trial_distances(&dataset, &["small", "large"].repeat(100), 0).unwrap();
    let by_paper: Vec<_> = distances.iter().map(|(label, all)| (*label, &all[..3])).collect();
    assert_eq!(by_paper, [("large", &[2, 0, 0][..]), ("small", &[3, 0, 0])]);
}
