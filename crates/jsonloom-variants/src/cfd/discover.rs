//! [`discover`]: the unary constant dependencies of one relation (sections 4.1 and 4.2).

use std::collections::BTreeSet;

use jsonloom_gold::Tag;

use super::Cfd;
use super::relation::{Column, Relation};
use super::types::{MAX_DEPTH, SCHEMA_STEPS};
use crate::Proposal;
use crate::budget::Budget;

/// One value of a candidate tag, with all that it implies.
pub(super) struct Cluster<'r, 'a> {
    pub(super) tag: &'a str,
    pub(super) value: Tag,
    pub(super) rows: Vec<usize>,
    pub(super) dependencies: Vec<Dependency<'r, 'a>>,
}

/// What a tag value implies for one sibling.
pub(super) struct Dependency<'r, 'a> {
    pub(super) sibling: &'r Column<'a>,
    /// The depth of the implied type. Without one, only the sibling's presence is implied.
    pub(super) depth: Option<usize>,
    /// The rows that break it, ascending.
    pub(super) outliers: Vec<usize>,
}

/// The tag values that imply something, by tag and value. It stops when the budget is spent.
pub(super) fn discover<'r, 'a>(
    cfd: &Cfd,
    relation: &'r Relation<'a>,
    budget: &mut Budget,
) -> Vec<Cluster<'r, 'a>> {
    let support = cfd.min_support.of(relation.rows).max(if cfd.heuristics { 2 } else { 1 });
    // Outliers are fewer than half, so no rarer key takes part in any dependency.
    let columns: Vec<_> = relation.columns.iter().filter(|c| c.rows.len() * 2 > support).collect();
    let mut clusters = Vec::new();
    for tag in columns.iter().filter(|tag| tag.rows.len() >= support) {
        let lists = tag.position_lists();
        if cfd.heuristics && lists.len() == 1 {
            continue;
        }
        let frequent = lists.into_iter().filter(|(_, rows)| rows.len() >= support);
        let mut frequent: Vec<_> =
            frequent.filter_map(|(value, rows)| Some((Tag::of(value)?, rows))).collect();
        frequent.sort_unstable();
        for (value, rows) in frequent {
            let allowed = cfd.max_outliers.of(rows.len()).min((rows.len() - 1) / 2);
            let test = Test { cfd, total: relation.rows, rows: &rows, allowed };
            let mut dependencies = Vec::new();
            for sibling in columns.iter().filter(|sibling| sibling.key != tag.key) {
                if budget.is_spent() {
                    return clusters;
                }
                let before = dependencies.len();
                test.sibling(sibling, &mut dependencies);
                budget.spend(rows.len() + (dependencies.len() - before) * SCHEMA_STEPS);
            }
            if !dependencies.is_empty() {
                clusters.push(Cluster { tag: tag.key, value, rows, dependencies });
            }
        }
    }
    clusters
}

/// Tests whether the rows of one tag value lie within one position list of a sibling.
struct Test<'t> {
    cfd: &'t Cfd,
    /// How many rows the relation has.
    total: usize,
    rows: &'t [usize],
    /// How many of them may be outliers.
    allowed: usize,
}

impl Test<'_> {
    fn sibling<'r, 'a>(&self, sibling: &'r Column<'a>, found: &mut Vec<Dependency<'r, 'a>>) {
        let Some(missing) = self.outliers(|row| sibling.cell(row).is_some()) else { return };
        if self.cfd.presence && self.is_telling(self.total - sibling.rows.len(), &missing) {
            found.push(Dependency { sibling, depth: None, outliers: missing });
        }
        // The deepest type that holds, and the deepest that nearly does.
        let (mut exact, mut near) = (None, None);
        for depth in 1..=MAX_DEPTH {
            let types = sibling.types(depth);
            let type_of = |row| sibling.cell(row).map(|cell| types.ids[cell]);
            let voters = self.rows.iter().take(2 * self.allowed + 1);
            let Some(usual) = majority(voters.map(|&row| type_of(row))) else { break };
            let Some(outliers) = self.outliers(|row| type_of(row) == Some(usual)) else { break };
            if self.is_telling(types.others(usual), &outliers) {
                let deepest = if outliers.is_empty() { &mut exact } else { &mut near };
                *deepest = Some(Dependency { sibling, depth: Some(depth), outliers });
            }
            if !types.goes_deeper {
                break;
            }
        }
        found.extend(exact.into_iter().chain(near));
    }

    /// The rows that do not fit, unless they are too many.
    fn outliers(&self, fits: impl Fn(usize) -> bool) -> Option<Vec<usize>> {
        let misfits = self.rows.iter().copied().filter(|&row| !fits(row));
        Some(misfits.take(self.allowed + 1).collect::<Vec<_>>()).filter(|o| o.len() <= self.allowed)
    }

    /// The heuristic of single-valued attributes: of the rows that `differ` in the whole relation,
    /// most must be other than the dependency's own outliers.
    fn is_telling(&self, differ: usize, outliers: &[usize]) -> bool {
        !self.cfd.heuristics || differ > 2 * outliers.len()
    }
}

/// The item that more than half are equal to, if there is one, by Boyer and Moore's vote.
fn majority(items: impl Iterator<Item = Option<u64>>) -> Option<u64> {
    let vote = |(leader, lead), item| match lead {
        0 => (item, 1),
        _ if item == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    items.fold((None, 0_usize), vote).0
}

impl Cluster<'_, '_> {
    /// The siblings of the dependencies that have no outliers.
    pub(super) fn siblings(&self) -> impl Iterator<Item = &str> {
        self.dependencies.iter().filter(|d| d.outliers.is_empty()).map(|d| d.sibling.key)
    }
}

/// The tags that have rules: first those that cover most of the `total` rows, then most siblings.
pub(super) fn rank(clusters: &[Cluster<'_, '_>], total: usize) -> Vec<Proposal> {
    const NAMED: usize = 3;
    let mut ranked = Vec::new();
    for values in clusters.chunk_by(|a, b| a.tag == b.tag) {
        let ruled = || values.iter().filter(|cluster| cluster.siblings().next().is_some());
        let covered: usize = ruled().map(|cluster| cluster.rows.len()).sum();
        let siblings: BTreeSet<_> = ruled().flat_map(Cluster::siblings).collect();
        let names: Vec<_> = siblings.iter().take(NAMED).map(|key| format!("`{key}`")).collect();
        let evidence = format!(
            "`{}` decides {}{} in {covered} of {total} objects, by {} of its values",
            values[0].tag,
            names.join(", "),
            if siblings.len() > NAMED { " and more" } else { "" },
            ruled().count(),
        );
        let (key, score) = (values[0].tag.to_owned(), covered as f64 / total as f64);
        ranked.push(((covered, siblings.len()), Proposal { key, score, evidence }));
    }
    ranked.retain(|((covered, _), _)| *covered > 0);
    ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(*rank));
    ranked.into_iter().map(|(_, proposal)| proposal).collect()
}
