//! [`describe`]: the types of a place, in words.

use std::cmp::Reverse;

use jsonloom_gold::view::Place;
use jsonloom_json::Kind;

use crate::survey::{Survey, holder, tag_path};
use crate::words;

/// The kinds of value at `place` with their counts, the commonest first.
pub(crate) fn kinds(place: Place<'_>) -> Vec<(Kind, u64)> {
    let all = [Kind::Object, Kind::Array, Kind::String, Kind::Number, Kind::Boolean, Kind::Null];
    let counts = all.into_iter().map(|kind| (kind, place.count(kind)));
    let mut seen: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
    seen.sort_by_key(|&(_, count)| Reverse(count));
    seen
}

/// Such as `integer`, or `map 98% | null 2%`.
pub(super) fn describe(survey: &Survey, place: Place<'_>) -> String {
    let kinds = kinds(place);
    let described = kinds.iter().map(|&(kind, count)| match name(survey, place, kind) {
        name if kinds.len() == 1 => name,
        name => format!("{name} {}", words::percent(count, place.total())),
    });
    described.collect::<Vec<_>>().join(" | ")
}

/// The tag of the union that the objects at `place` are, if they have one.
pub(super) fn tag(place: Place<'_>) -> Option<String> {
    tag_path(holder(place)).map(|path| words::key(&path.join("/")))
}

fn name(survey: &Survey, place: Place<'_>, kind: Kind) -> String {
    let objects = holder(place);
    if let (Kind::Object, Some(tag)) = (kind, tag(place)) {
        return format!("union on {tag}");
    }
    let name = match kind {
        Kind::Object if !objects.variants(kind).is_empty() => "union",
        Kind::Object if objects.other_fields().is_some() => "map",
        Kind::Object if !survey.keeps(objects, |it| it.closed) => "open object",
        Kind::Array if !place.variants(kind).is_empty() => "union of arrays",
        Kind::Array if survey.keeps(place, |it| it.tuple) => "tuple",
        Kind::String if !survey.keeps(place, |it| it.kinds) => "string",
        Kind::String if survey.keeps(place, |it| it.listed) => "enum",
        Kind::String if survey.keeps(place, |it| it.format) => place.format().unwrap_or("string"),
        Kind::Number if survey.keeps(place, |it| it.whole) => "integer",
        _ => kind.name(),
    };
    name.to_owned()
}
