//! [`Row`]: one line of the tree that both reports show.
//!
//! The summary is a graph, and the tree shows each part of it once: a shared place where it is
//! nearest to the top, and the fields that a union's variants have in common at the union.

mod common;
mod find;
mod types;

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use jsonloom_gold::view::Place;
use jsonloom_json::{Kind, Pointer, Segment};
use serde::Serialize;

use crate::decisions::{Decision, Site};
use crate::survey::{Survey, holder, inside};
use crate::trail::Trail;
use crate::words;
pub(crate) use find::find;
pub(crate) use types::kinds;

/// Its texts are ready to show. The rows at the top come first, and a parent before its children.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Row {
    pub(crate) parent: Option<usize>,
    /// Its key, with `?` if that is optional, or its index, `*` or variant.
    pub(crate) label: String,
    pub(crate) is_variant: bool,
    pub(crate) path: String,
    /// Its types in words, the commonest first.
    pub(crate) types: String,
    /// The key that its union is told apart by.
    pub(crate) tag: Option<String>,
    /// How many values it has.
    pub(crate) count: u64,
    /// How many objects could have had this key, or how many values its union has.
    pub(crate) out_of: Option<u64>,
    pub(crate) definition: Option<String>,
    /// The row that shows what is inside, if this one does not.
    pub(crate) same_as: Option<usize>,
    pub(crate) decisions: Vec<Decision>,
    /// How many of its place's values have each kind. They may be pooled with other rows'.
    pub(crate) kinds: Vec<(&'static str, u64)>,
    /// Its strings, if they are few and may be shown.
    pub(crate) values: Vec<(String, u64)>,
    pub(crate) children: Vec<usize>,
    /// The places that it shows.
    #[serde(skip)]
    pub(crate) places: Vec<usize>,
}

/// The tree of `tops`, which are all at `path`.
pub(crate) fn build(survey: &Survey, tops: &[Place<'_>], path: &Pointer) -> Vec<Row> {
    let (rows, pending, shown) = (Vec::new(), VecDeque::new(), HashMap::default());
    let mut tree = Tree { survey, rows, pending, shown };
    for &place in tops {
        let row =
            Row { label: words::path(path.segments()), count: place.total(), ..Row::default() };
        tree.add(row, place, Trail::new(path), HashSet::default());
    }
    while let Some(job) = tree.pending.pop_front() {
        tree.fill(&job);
    }
    tree.rows
}

struct Tree<'a> {
    survey: &'a Survey,
    rows: Vec<Row>,
    /// Rows in the order of their depth in the documents.
    pending: VecDeque<Job<'a>>,
    /// The first row of each place.
    shown: HashMap<usize, usize>,
}

/// The fields, by key and place, that a union above has shown.
type Hoisted<'a> = HashSet<(&'a str, usize)>;

struct Job<'a> {
    row: usize,
    place: Place<'a>,
    path: Trail,
    hoisted: Hoisted<'a>,
}

impl<'a> Tree<'a> {
    fn add(&mut self, row: Row, place: Place<'a>, path: Trail, hoisted: Hoisted<'a>) {
        let index = self.rows.len();
        row.parent.into_iter().for_each(|parent| self.rows[parent].children.push(index));
        self.rows.push(Row { path: path.label(), ..row });
        self.pending.push_back(Job { row: index, place, path, hoisted });
    }

    fn fill(&mut self, job: &Job<'a>) {
        let (survey, place) = (self.survey, job.place);
        let holder = holder(place);
        let row = &mut self.rows[job.row];
        row.types = types::describe(survey, place);
        row.tag = types::tag(place);
        row.definition =
            [place, holder].into_iter().find_map(|at| survey.verdicts(at).definition.clone());
        row.kinds = types::kinds(place).into_iter().map(|(kind, n)| (kind.name(), n)).collect();
        if survey.shows_values {
            let strings = place.strings().into_iter().flatten();
            row.values = strings.map(|(text, seen)| (words::quoted(text), seen.times)).collect();
            row.values.sort_by_key(|&(_, times)| Reverse(times));
        }
        if !self.claim(job, place) {
            return;
        }
        if place.count(Kind::Object) > 0 && (place.shared().is_none() || self.claim(job, holder)) {
            self.contents(job, holder, Kind::Object);
        }
        self.contents(job, place, Kind::Array);
    }

    /// Has the job's row show `place`, and says whether its contents are left to this row.
    fn claim(&mut self, job: &Job<'a>, place: Place<'a>) -> bool {
        let first = *self.shown.entry(place.index()).or_insert(job.row);
        let row = &mut self.rows[job.row];
        let has_contents =
            |kind| !inside(place, kind).is_empty() || !place.variants(kind).is_empty();
        if first != job.row && (has_contents(Kind::Object) || has_contents(Kind::Array)) {
            row.same_as = Some(first);
            return false;
        }
        row.places.push(place.index());
        row.decisions.extend(Site::new(self.survey, place, &job.path).decisions());
        true
    }

    fn contents(&mut self, job: &Job<'a>, place: Place<'a>, kind: Kind) {
        let child = |label, count| Row { parent: Some(job.row), label, count, ..Row::default() };
        let mut hoisted = job.hoisted.clone();
        let mut variants = place.variants(kind);
        let fields = if kind == Kind::Object { common::fields(self.survey, place) } else { vec![] };
        for field in fields {
            let is_new = hoisted.insert((field.key, field.place.index()));
            if is_new && !self.survey.address(field.place).is_tag {
                let mark = if field.is_required { "" } else { "?" };
                let row = Row {
                    out_of: Some(place.count(kind)),
                    decisions: field.exception.into_iter().collect(),
                    ..child(words::key(field.key) + mark, field.count)
                };
                self.add(row, field.place, job.path.join(field.key), HashSet::default());
            }
        }
        for (step, inner) in inside(place, kind) {
            if kind == Kind::Array || step == Segment::Any {
                let row = child(step.to_string(), inner.total());
                self.add(row, inner, job.path.join(step), HashSet::default());
            }
        }
        variants.sort_by_key(|variant| Reverse(variant.place.total()));
        for variant in variants.iter().map(|variant| variant.place) {
            let label = self.survey.address(variant).within.last().cloned().unwrap_or_default();
            let (is_variant, out_of) = (true, Some(place.count(kind)));
            let row = Row { is_variant, out_of, ..child(label, variant.total()) };
            self.add(row, variant, job.path.clone(), hoisted.clone());
        }
        // A variant is no deeper than its union.
        self.pending.rotate_right(variants.len());
    }
}
