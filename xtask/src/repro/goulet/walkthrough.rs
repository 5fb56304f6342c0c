//! Tables 7.1 and 7.2: what each split of fifty iTunes results scores.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use jsonloom::json::{Kind, Node};
use jsonloom::variants::Similarity;

use super::{ADVISED, grow, outermost};
use crate::repro::data::Dataset;
use crate::repro::report::{Case, Claim, Quoted, Report, Table};

/// The five structures: four kinds of track, and one other wrapper.
const STRUCTURES: [&str; 5] = ["song", "feature-movie", "tv-episode", "podcast", "audiobook"];

/// Fifty results, drawn from the five structures in turn.
pub(super) fn sample(itunes: &Dataset) -> Result<Dataset> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut order: Vec<_> = itunes.nodes().into_iter().enumerate().collect();
    order.sort_by_cached_key(|_| rng.u64(..));
    let mut turns = Vec::new();
    for structure in STRUCTURES {
        let members = order.iter().filter(|(_, result)| {
            result.get("kind").or(result.get("wrapperType")).and_then(Node::as_str)
                == Some(structure)
        });
        turns.extend(members.enumerate().map(|(turn, &(index, _))| (turn, index)));
    }
    turns.sort_unstable();
    let chosen: BTreeSet<_> = turns.into_iter().take(50).map(|(_, index)| index).collect();
    ensure!(!chosen.is_empty(), "{} has none of {}", itunes.name, STRUCTURES.join(", "));
    Ok(itunes.subset("walkthrough", |index| chosen.contains(&index)))
}

pub(super) fn study(fifty: &Dataset, report: &mut Report) -> Result<()> {
    let all = fifty.nodes();
    let is_track = |it: &Node<'_>| it.get("wrapperType").and_then(Node::as_str) == Some("track");
    let tracks: Vec<_> = all.iter().copied().filter(is_track).collect();
    let (first, second) = (splits(&all)?, splits(&tracks)?);

    let caption = "Fifty seeded iTunes results, taken in turn from songs, films, episodes, \
        podcasts and audiobooks, and split on each key that all have. simGroup is the mean \
        similarity, or 0 if a group is below 0.7.";
    report.tables.extend([
        table(("7-1", "goulet-7-1"), ("Table 7.1: splits of all objects", caption), &first, fifty)?,
        table(("7-2", "goulet-7-2"), ("Table 7.2: splits of the tracks", ""), &second, fifty)?,
    ]);

    let wrapper = first.get("wrapperType").map(|split| Case::new(fifty, !split.is_valid, ""));
    let fewest = second.iter().filter(|(_, split)| split.is_valid).min_by_key(|(_, it)| it.groups);
    let kind = Case::new(
        fifty,
        fewest.is_some_and(|(&key, _)| key == "kind"),
        fewest.map_or("none", |it| it.0),
    );
    report.claims.extend([
        Claim::new("`wrapperType` alone leaves a group below 0.7 (Table 7.1)", wrapper),
        Claim::new(
            "Of the valid splits of the tracks, `kind` has the fewest groups (Table 7.2)",
            [kind],
        )
        .or_unjudged(
            "This describes the thesis's own fifty results. Among ours, one group by \
            `kind` is below 0.7.",
        ),
    ]);
    Ok(())
}

/// The score of one split operation.
struct Split {
    groups: usize,
    similarity: f64,
    /// Whether every group reaches the threshold.
    is_valid: bool,
}

/// The splits on each key at which all the objects have a basic value, and not all the same.
fn splits<'a>(objects: &[Node<'a>]) -> Result<BTreeMap<&'a str, Split>> {
    let mut partitions = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for &object in objects {
        for (key, value) in object.as_object().into_iter().flatten() {
            if !matches!(value.kind(), Kind::Object | Kind::Array) {
                partitions
                    .entry(key)
                    .or_default()
                    .entry(value.to_string())
                    .or_default()
                    .push(object);
            }
        }
    }
    partitions
        .retain(|_, it| it.len() > 1 && it.values().map(Vec::len).sum::<usize>() == objects.len());

    // At a threshold of 0 a group stays whole, and the search reports its similarity.
    let whole = Similarity::fixed(0.0)?;
    let similarity = |group: &Vec<_>| Ok(outermost(&grow(group, whole))?.root.similarity);
    let splits = partitions.into_iter().map(|(key, groups)| {
        let each = groups.values().map(similarity).collect::<Result<Vec<_>>>()?;
        let (groups, is_valid) = (each.len(), each.iter().all(|&it| it >= ADVISED));
        Ok((key, Split { groups, similarity: each.iter().sum::<f64>() / groups as f64, is_valid }))
    });
    splits.collect()
}

fn table(
    (name, quotes): (&'static str, &'static str),
    (title, caption): (&str, &str),
    splits: &BTreeMap<&str, Split>,
    fifty: &Dataset,
) -> Result<Table> {
    let headings = ["key", "groups", "similarity", "simGroup"];
    let mut table = Table::new(name, title, caption, headings).quoting(quotes);
    for (key, Split { groups, similarity, is_valid }) in splits {
        let mean = format!("{similarity:.3}");
        let score = if *is_valid { mean.clone() } else { "0".to_owned() };
        table.row(key, fifty.origin, [groups.to_string(), mean, score]);
    }
    for key in Quoted::table(quotes)?.rows().filter(|key| !splits.contains_key(key)) {
        table.row(key, fifty.origin, ["no split", "", ""].map(str::to_owned));
    }
    Ok(table)
}

#[test]
fn a_split_scores_the_mean_similarity_of_its_groups() {
    let objects =
        r#"[{"k": 1, "same": 0, "a": 0, "b": 0}, {"k": 1, "same": 0}, {"k": 2, "same": 0}]"#;
    let objects = jsonloom::Document::parse(objects).unwrap();
    let splits = splits(&objects.root().as_array().unwrap().iter().collect::<Vec<_>>()).unwrap();
    let scores: Vec<_> =
        splits.iter().map(|(&key, it)| (key, it.groups, it.similarity, it.is_valid)).collect();
    assert_eq!(scores, [("k", 2, 0.75, false)]);
}
