//! [`fields`]: those of a record, or those that nearly all variants of a union have.

use std::collections::BTreeMap;

use jsonloom_gold::view::Place;
use jsonloom_json::Kind;

use crate::decisions::Decision;
use crate::survey::Survey;
use crate::words;

/// The variants that lack a common field hold at most one in this many of the union's objects.
const FEW: u64 = 20;

/// How many of the variants that lack it are named.
const MAX_NAMED: usize = 2;

pub(super) struct Field<'a> {
    pub(super) key: &'a str,
    pub(super) place: Place<'a>,
    /// How many objects have it.
    pub(super) count: u64,
    pub(super) is_required: bool,
    /// Which variants do not share it, if any.
    pub(super) exception: Option<Decision>,
}

/// The fields to show directly under the objects at `place`, by key.
pub(super) fn fields<'a>(survey: &Survey, place: Place<'a>) -> Vec<Field<'a>> {
    let records = records(place);
    let mut owners = BTreeMap::<_, (Place<'a>, u64, Vec<usize>)>::new();
    for (index, record) in records.iter().enumerate() {
        for (key, seen, field) in record.fields() {
            let entry = owners.entry((key, field.index())).or_insert((field, 0, Vec::new()));
            entry.1 += seen.times;
            entry.2.push(index);
        }
    }
    let mut fields = Vec::new();
    for ((key, _), (field, count, owners)) in owners {
        if owners.len() * 2 <= records.len() {
            continue;
        }
        let lacks = |(index, _): &(usize, _)| owners.binary_search(index).is_err();
        let others: Vec<_> = records.iter().enumerate().filter(lacks).map(|(_, &at)| at).collect();
        if others.iter().map(|other| other.total()).sum::<u64>() > place.count(Kind::Object) / FEW {
            continue;
        }
        let exception = (!others.is_empty()).then(|| {
            let labels = others.iter().map(|&other| survey.address(other).within.join(" › "));
            let evidence = format!("to all variants but {}", words::list(labels, "; ", MAX_NAMED));
            Decision::new("common", evidence, None).routine(true)
        });
        let requires = |&record: &Place<'_>| survey.requires(record, key);
        let is_required = count == place.count(Kind::Object) && records.iter().all(requires);
        fields.push(Field { key, place: field, count, is_required, exception });
    }
    fields
}

/// The places under the unions at `place` that are no unions themselves.
fn records(place: Place<'_>) -> Vec<Place<'_>> {
    let (mut pending, mut records) = (vec![place], Vec::new());
    while let Some(place) = pending.pop() {
        let variants = place.variants(Kind::Object);
        records.extend(variants.is_empty().then_some(place));
        pending.extend(variants.iter().rev().map(|variant| variant.place));
    }
    records
}
