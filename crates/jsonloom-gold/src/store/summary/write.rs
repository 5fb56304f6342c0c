//! [`write()`]: the second line of a summary's file.
//!
//! Each statistic is taken apart field by field, so that a new field cannot be left out unnoticed.

use jsonloom_json::{ArrayWriter, ObjectWriter, ValueWriter};

use super::FORMATS;
use crate::stats::{Detail, Formats, Numbers, Strings, Tally, Values};
use crate::store::{KINDS, plan, word};
use crate::summary::{Counts, Elements, Members, PlaceId};
use crate::{Objects, PositionId, Summary, Tag};

/// Writes a summary whose plan is numbered canonically.
pub(super) fn write(out: ValueWriter<'_>, summary: &Summary) {
    let writer = PlacesWriter { summary, planned: summary.plan().len() };
    out.object(|out| {
        out.key("documents").integer(summary.documents());
        plan::write(out.key("plan"), summary.plan());
        out.key("places")
            .array(|out| (0..writer.planned).for_each(|id| writer.place(out.element(), id)));
    });
}

struct PlacesWriter<'s> {
    summary: &'s Summary,
    /// How many places are planned.
    planned: usize,
}

impl PlacesWriter<'_> {
    fn place(&self, out: ValueWriter<'_>, id: PlaceId) {
        let Counts { seen, kinds, numbers, strings, members, elements } = &self.summary.places[id];
        out.object(|out| {
            count(out, "documents", seen.documents);
            KINDS.iter().for_each(|&(word, kind)| count(out, word, kinds[kind as usize]));
            write_numbers(out, numbers);
            write_strings(out, strings);
            self.members(out, id, members);
            self.elements(out, elements);
        });
    }

    /// Writes a place under `key`, if there is one and the plan does not have it.
    fn unplanned(&self, out: &mut ObjectWriter<'_>, key: &str, id: Option<PlaceId>) {
        id.filter(|&id| id >= self.planned).into_iter().for_each(|id| self.place(out.key(key), id));
    }

    fn members(&self, out: &mut ObjectWriter<'_>, id: PlaceId, members: &Members) {
        let Members { named, rest, rest_count, misfits, together } = members;
        let position = self.summary.plan().get(PositionId(id));
        let is_union = position.is_some_and(|at| matches!(at.objects, Objects::Tagged(_)));
        if !named.is_empty() {
            out.key("members").array(|out| {
                for (key, member) in named {
                    out.element().array(|out| {
                        match is_union.then(|| Tag::from_key(key)).flatten() {
                            Some(tag) => out.element().node(tag.to_document().root()),
                            None => out.element().string(key),
                        }
                        tally(out, member.seen);
                        if member.place >= self.planned {
                            self.place(out.element(), member.place);
                        }
                    });
                }
            });
        }
        count(out, "otherMembers", *rest_count);
        count(out, "misfits", *misfits);
        count(out, "together", *together);
        self.unplanned(out, "rest", *rest);
    }

    fn elements(&self, out: &mut ObjectWriter<'_>, elements: &Elements) {
        let Elements { min_len, max_len, repeats, prefix, rest } = elements;
        if min_len <= max_len {
            out.key("minItems").integer(*min_len);
            out.key("maxItems").integer(*max_len);
        }
        flag(out, "repeats", *repeats);
        if prefix.first().is_some_and(|&first| first >= self.planned) {
            out.key("tuple")
                .array(|out| prefix.iter().for_each(|&id| self.place(out.element(), id)));
        }
        self.unplanned(out, "elements", *rest);
    }
}

fn write_numbers(out: &mut ObjectWriter<'_>, Numbers { fractions, detail }: &Numbers) {
    count(out, "fractions", *fractions);
    let Some(Detail { min, max, gcd, non_finite, values }) = detail.as_deref() else { return };
    out.key("numbers").object(|out| {
        for (key, number) in [("min", min), ("max", max), ("gcd", gcd)] {
            number.iter().for_each(|number| out.key(key).number(number.as_number()));
        }
        flag(out, "nonFinite", *non_finite);
        write_values(out, values);
    });
}

fn write_strings(out: &mut ObjectWriter<'_>, strings: &Strings) {
    let Strings { formats, values, min_length, max_length, misses_pattern } = strings;
    if *formats != Formats::Unseen {
        out.key("format").string(word(&FORMATS, formats));
    }
    min_length.iter().for_each(|&length| out.key("minLength").integer(length));
    max_length.iter().for_each(|&length| out.key("maxLength").integer(length));
    flag(out, "missesPattern", *misses_pattern);
    write_values(out, values);
}

fn write_values(out: &mut ObjectWriter<'_>, values: &Values) {
    match values.all() {
        None => out.key("values").null(),
        Some(all) if all.is_empty() => {}
        Some(all) => out.key("values").array(|out| {
            for (text, seen) in all {
                out.element().array(|out| {
                    out.element().string(text);
                    tally(out, seen);
                });
            }
        }),
    }
}

fn tally(out: &mut ArrayWriter<'_>, seen: Tally) {
    out.element().integer(seen.count);
    out.element().integer(seen.documents);
}

fn count(out: &mut ObjectWriter<'_>, key: &str, count: u64) {
    if count > 0 {
        out.key(key).integer(count);
    }
}

fn flag(out: &mut ObjectWriter<'_>, key: &str, is_set: bool) {
    if is_set {
        out.key(key).boolean(true);
    }
}
